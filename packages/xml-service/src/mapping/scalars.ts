import { trimSpace } from '../characters.js';
import { unwritable } from '../write/markup.js';
import { formatDate } from '../write/writer.js';

/** The types of field that are written as text, in the forms of XML Schema. */
export type ScalarType = 'string' | 'number' | 'bigint' | 'boolean' | 'date';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const INTEGER = /^[+-]?\d+$/;
const DATE = /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(T\d\d:\d\d:\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?$/;
const SPECIAL_NUMBERS = new Map([
  ['INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);
// Converting digits to a bigint takes more than linear time.
const MAX_BIGINT_DIGITS = 4096;

export function isScalarType(type: unknown): type is ScalarType {
  return type === 'string' || type === 'number' || type === 'bigint' || type === 'boolean' || type === 'date';
}

/** The value that `text` spells, or `undefined` if it spells none of this type. Only strings keep their padding. */
export function parseScalar(type: ScalarType, text: string): unknown {
  if (type === 'string') return text;
  const word = trimSpace(text);
  if (type === 'boolean') return BOOLEANS.get(word);
  if (type === 'bigint') return word.length <= MAX_BIGINT_DIGITS && INTEGER.test(word) ? BigInt(word) : undefined;
  return type === 'date' ? parseDate(word) : parseNumber(word);
}

export function formatScalar(type: ScalarType, value: unknown, field: string): string {
  if (type === 'date' && value instanceof Date) return formatDate(value);
  if (typeof value !== type) throw unwritable(`The field ${field} must hold a ${type}`);
  if (typeof value !== 'number' || Number.isNaN(value)) return String(value);
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : '-INF';
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

function parseNumber(word: string): number | undefined {
  if (!DECIMAL.test(word)) return SPECIAL_NUMBERS.get(word);
  const number = Number(word);
  // A long integer is usually an identifier, and rounding would make it another one.
  return (INTEGER.test(word) ? Number.isSafeInteger(number) : Number.isFinite(number)) ? number : undefined;
}

function parseDate(word: string): Date | undefined {
  const [, day, time = 'T00:00:00', zone = 'Z'] = DATE.exec(word) ?? [];
  if (day === undefined) return undefined;
  const date = new Date(day + time + zone);
  // Date would roll 30 February over into March.
  const dayExists = new Date(`${day}T00:00:00Z`).getUTCDate() === Number(day.slice(-2));
  return dayExists && !Number.isNaN(date.getTime()) ? date : undefined;
}
