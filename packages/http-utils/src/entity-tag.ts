import { HttpSyntaxError } from './errors.js';
import { type HeaderInput, linesOf, Scanner } from './scanner.js';

// Not a quoted-string: a backslash is an ordinary character here (RFC 9110 §8.8.3).
const ENTITY_TAG = /(?:W\/)?"[^"]*"/y;
const UP_TO_COMMA = /[^,]*/y;

/** An entity tag, with `value` the text between its quotes. */
export interface EntityTag {
  value: string;
  weak: boolean;
}

/** Parses an `ETag` value. Gives `undefined` if it is not quoted. */
export function parseEntityTag(text: string | null | undefined): EntityTag | undefined {
  const scanner = new Scanner(text?.trim() ?? '');
  const tag = scanner.match(ENTITY_TAG);
  if (tag === undefined || !scanner.done) return undefined;
  const weak = tag.startsWith('W');
  return { value: tag.slice(weak ? 3 : 1, -1), weak };
}

/** The reverse of `parseEntityTag`. */
export function formatEntityTag({ value, weak = false }: { value: string; weak?: boolean }): string {
  if (/[^\x21\x23-\x7e\x80-\xff]/.test(value)) {
    throw new HttpSyntaxError('INVALID_VALUE', 'An entity tag cannot hold a quote, a space or a control character');
  }
  return `${weak ? 'W/' : ''}"${value}"`;
}

/** Parses `If-Match` or `If-None-Match`. Members that are not entity tags are skipped, so they match nothing. */
export function parseEntityTags(header: HeaderInput): '*' | EntityTag[] {
  const tags: EntityTag[] = [];
  for (const line of linesOf(header)) {
    if (line.trim() === '*') return '*';
    const scanner = new Scanner(line);
    do {
      scanner.skipSpace();
      const tag = parseEntityTag(scanner.match(ENTITY_TAG));
      const trailing = scanner.match(UP_TO_COMMA)?.trim();
      if (tag && !trailing) tags.push(tag);
    } while (scanner.accept(','));
  }
  return tags;
}

/** Whether two tags match (RFC 9110 §8.8.3.2). Text is parsed first, and a missing or malformed tag matches none. */
export function entityTagsMatch(
  a: EntityTag | string | undefined,
  b: EntityTag | string | undefined,
  comparison: 'strong' | 'weak',
): boolean {
  const left = typeof a === 'string' ? parseEntityTag(a) : a;
  const right = typeof b === 'string' ? parseEntityTag(b) : b;
  if (!left || !right || left.value !== right.value) return false;
  return comparison === 'weak' || (!left.weak && !right.weak);
}
