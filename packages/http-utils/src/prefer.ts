import { parseDirectives } from './header-list.js';
import type { HeaderInput } from './scanner.js';

const DRAFT_SPELLINGS = new Map<string, [string, string | true]>([
  ['return-asynch', ['respond-async', true]],
  ['return-minimal', ['return', 'minimal']],
  ['return-representation', ['return', 'representation']],
  ['strict', ['handling', 'strict']],
  ['lenient', ['handling', 'lenient']],
]);

/**
 * Parses `Prefer` (RFC 7240) into an object without a prototype: `foo, wait=10` gives `{ foo: true, wait: '10' }`.
 * Spellings from the RFC's drafts, such as `return-minimal`, come back in their final form.
 */
export function parsePrefer(header: HeaderInput): Record<string, string | true> {
  const preferences: Record<string, string | true> = Object.create(null);
  for (const directive of parseDirectives(header)) {
    const [name, value] = DRAFT_SPELLINGS.get(directive[0]) ?? directive;
    // §2: an empty value is the same as none.
    preferences[name] ??= value === '' ? true : value;
  }
  return preferences;
}
