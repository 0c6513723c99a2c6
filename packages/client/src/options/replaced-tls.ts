import { warnOnce } from '../core/warn.js';
import type { TlsOptions } from '../transport/tls.js';

/** One of a group takes the place of the others. */
const GROUPS: readonly (readonly (keyof TlsOptions)[])[] = [
  ['ca', 'verify'],
  ['cert', 'pfx'],
  ['servername'],
  ['minVersion'],
];

/** The names that these options set, and that later ones could drop unnoticed. */
export function tlsNamesIn(options: TlsOptions): readonly (keyof TlsOptions)[] {
  return GROUPS.flat().filter((name) => (name === 'verify' ? options.verify === false : options[name] !== undefined));
}

/** `tls` is replaced as a whole. `tls: {}` and `ca: undefined` show that this is meant. */
export function warnOfReplacedTls(earlier: readonly (keyof TlsOptions)[], options: TlsOptions): void {
  const lost = GROUPS.filter((group) => !group.some((name) => name in options))
    .flat()
    .filter((name) => earlier.includes(name));
  if (lost.length === 0 || Object.keys(options).length === 0) return;
  const problem = `The option tls replaces the client's as a whole, so the client's ${lost.join(', ')} no longer applies`;
  warnOnce('SABREWING_TLS_REPLACED', `${problem}. Give it again, or write ${lost[0]}: undefined if that is meant`);
}
