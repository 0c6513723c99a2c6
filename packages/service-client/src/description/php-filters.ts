import { createHash } from 'node:crypto';
import { percentDecode, percentEncode } from '@sabrewing/http-utils';
import { isFields, isList } from '../values.js';

type PhpFunction = (...args: unknown[]) => unknown;

/** A scalar as PHP turns it into a string. */
function text(value: unknown): string {
  if (typeof value === 'object' && value !== null) throw new TypeError('it takes text, a number or a boolean');
  return value === true ? '1' : value === false ? '' : String(value ?? '');
}

function members(value: unknown): readonly unknown[] {
  if (isList(value)) return value;
  if (isFields(value)) return Object.values(value);
  throw new TypeError('it takes an array');
}

const bytes = (value: unknown): Uint8Array => (value instanceof Uint8Array ? value : Buffer.from(text(value)));
const upper = (letters: string): string => letters.toUpperCase();
const lower = (letters: string): string => letters.toLowerCase();

/** `a..f` in the list of characters is a range. */
function trimming(sides: { start?: true; end?: true }): PhpFunction {
  return (value, list) => {
    const ranges = [...text(list ?? ' \n\r\t\v\0').matchAll(/(.)(?:\.\.(.))?/gsu)];
    const isKept = (one: string): boolean => !ranges.some(([, from = '', to = from]) => one >= from && one <= to);
    const all = [...text(value)];
    const start = sides.start ? all.findIndex(isKept) : 0;
    return start < 0 ? '' : all.slice(start, sides.end ? all.findLastIndex(isKept) + 1 : undefined).join('');
  };
}

function toFloat(value: unknown): number {
  if (typeof value === 'number') return value;
  return Number(/^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i.exec(text(value))?.[0] ?? 0);
}

/** PHP escapes slashes, and all that is not ASCII. */
function jsonEncode(value: unknown): string {
  return JSON.stringify(value).replace(/[/\u0080-\uffff]/g, (one) =>
    one === '/' ? '\\/' : `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function jsonDecode(value: unknown, _associative: unknown): unknown {
  const json = text(value);
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}

/** Bytes that are no UTF-8 stay bytes. */
function base64Decode(value: unknown): unknown {
  const decoded = Buffer.from(text(value), 'base64');
  return Buffer.from(decoded.toString()).equals(decoded) ? decoded.toString() : decoded;
}

function implode(first: unknown, second: unknown): string {
  const [glue, list] = second === undefined ? ['', first] : [first, second];
  return members(list).map(text).join(text(glue));
}

// As in PHP 8, only the `mb_` functions change the case of letters outside ASCII.
const FUNCTIONS = new Map<string, PhpFunction>([
  ['strtolower', (value) => text(value).replace(/[A-Z]+/g, lower)],
  ['strtoupper', (value) => text(value).replace(/[a-z]+/g, upper)],
  ['mb_strtolower', (value) => lower(text(value))],
  ['mb_strtoupper', (value) => upper(text(value))],
  ['lcfirst', (value) => text(value).replace(/^[A-Z]/, lower)],
  ['ucfirst', (value) => text(value).replace(/^[a-z]/, upper)],
  ['ucwords', (value) => text(value).replace(/(?<=^|[ \t\r\n\f\v])[a-z]/g, upper)],
  ['trim', trimming({ start: true, end: true })],
  ['ltrim', trimming({ start: true })],
  ['rtrim', trimming({ end: true })],
  ['strval', text],
  ['intval', (value) => Math.trunc(toFloat(value)) || 0],
  ['floatval', toFloat],
  ['boolval', (value) => (isList(value) || isFields(value) ? members(value).length > 0 : !/^0?$/.test(text(value)))],
  ['implode', implode],
  ['join', implode],
  ['explode', (separator, value) => text(value).split(text(separator))],
  ['array_values', members],
  ['count', (value) => members(value).length],
  ['json_encode', jsonEncode],
  ['json_decode', jsonDecode],
  ['base64_encode', (value) => Buffer.from(bytes(value)).toString('base64')],
  ['base64_decode', base64Decode],
  ['rawurlencode', (value) => percentEncode(text(value))],
  ['rawurldecode', (value) => percentDecode(text(value))],
  ['urlencode', (value) => percentEncode(text(value)).replaceAll('%20', '+').replaceAll('~', '%7E')],
  ['urldecode', (value) => percentDecode(text(value).replaceAll('+', ' '))],
  ['md5', (value) => createHash('md5').update(bytes(value)).digest('hex')],
  ['sha1', (value) => createHash('sha1').update(bytes(value)).digest('hex')],
]);

/** The stand-in for one of PHP's own functions, unless it is called with more arguments, such as flags, than that has. */
export function phpFilter(name: string, argumentCount: number): PhpFunction | undefined {
  const found = FUNCTIONS.get(name.replace(/^\\/, '').toLowerCase());
  return found && argumentCount <= found.length ? found : undefined;
}
