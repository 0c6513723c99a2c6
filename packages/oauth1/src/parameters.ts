import { parseMimeType, percentEncode, splitUrl } from '@sabrewing/http-utils';

/** A name and a value, both encoded as RFC 5849 §3.6 has it. */
export type Pair = readonly [name: string, value: string];

/** Parameters as an object, or as pairs where a name repeats. Those that are `undefined` are left out. */
export type OAuth1Parameters =
  | Iterable<readonly [string, string | number | undefined]>
  | Readonly<Record<string, string | number | undefined>>
  // A value whose type is an interface fits no index signature.
  | (object & { readonly [Symbol.iterator]?: never });

export const FORM_TYPE = 'application/x-www-form-urlencoded';

export function isForm(contentType: string | null | undefined): boolean {
  return contentType === FORM_TYPE || (!!contentType && parseMimeType(contentType)?.essence === FORM_TYPE);
}

type GivenPairs = Iterable<readonly [string, string | number | undefined]>;

const isPairs = (parameters: OAuth1Parameters): parameters is GivenPairs => Symbol.iterator in parameters;

export const pairsOf = (parameters: OAuth1Parameters): GivenPairs =>
  isPairs(parameters) ? parameters : Object.entries(parameters);

export function encodePairs(parameters: OAuth1Parameters = []): Pair[] {
  const pairs: Pair[] = [];
  for (const [name, value] of pairsOf(parameters)) {
    if (value !== undefined && value !== null) pairs.push([percentEncode(name), percentEncode(String(value))]);
  }
  return pairs;
}

const SPELLINGS = Array.from({ length: 256 }, (_, byte) =>
  byte < 0x80 ? percentEncode(String.fromCharCode(byte)) : `%${byte.toString(16).toUpperCase()}`,
);
const NOT_PLAIN = /[^\w.~-]/;
const ESCAPE_OR_BYTE = /%[0-9a-f]{2}|[^\w.~-]/gi;

const spell = (found: string): string =>
  SPELLINGS[found.length === 1 ? found.charCodeAt(0) : Number.parseInt(found.slice(1), 16)] ?? '';

/** Respells encoded bytes as §3.6 wants them. Decoding them to text first would change those that are not UTF-8. */
export function respell(bytes: string): string {
  return NOT_PLAIN.test(bytes) ? bytes.replace(ESCAPE_OR_BYTE, spell) : bytes;
}

/** The pairs of a query or form, given as a string of bytes (§3.4.1.3.1). */
export function parsePairs(bytes: string): Pair[] {
  const pairs: Pair[] = [];
  for (const field of (bytes.includes('+') ? bytes.replaceAll('+', ' ') : bytes).split('&')) {
    const equals = field.indexOf('=');
    if (equals >= 0) pairs.push([respell(field.slice(0, equals)), respell(field.slice(equals + 1))]);
    else if (field !== '') pairs.push([respell(field), '']);
  }
  return pairs;
}

export function formatPairs(pairs: readonly Pair[]): string {
  return pairs.map((pair) => pair.join('=')).join('&');
}

/** One character for each byte. Text counts as UTF-8. */
export function bytesOf(body: string | Uint8Array): string {
  return typeof body === 'string' && !/[^\0-\x7f]/.test(body) ? body : Buffer.from(body).toString('latin1');
}

/** Appends to a URL's query, and leaves what is there as it is. */
export function appendQuery(url: string, pairs: readonly Pair[]): string {
  const end = url.includes('#') ? url.indexOf('#') : url.length;
  const head = url.slice(0, end);
  const { query } = splitUrl(head);
  const joint = query === undefined ? '?' : query === '' ? '' : '&';
  return head + joint + formatPairs(pairs) + url.slice(end);
}
