import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConfigError } from './errors.js';

/** A test, and what it wants in words. */
export type Check = readonly [(value: unknown, hint?: Wording['hint']) => boolean, string];

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
export const has = (value: unknown, method: string): boolean =>
  isObject(value) && typeof Reflect.get(value, method) === 'function';
export const either = (...checks: Check[]): Check => [
  (value, hint) => checks.some(([test]) => test(value, hint)),
  checks.map(([, wanted]) => wanted).join(', or '),
];
export const oneOf = (...values: unknown[]): Check => [
  (value) => values.includes(value),
  values.map((value) => JSON.stringify(value)).join(' or '),
];
export const listOf = ([test, wanted]: Check): Check => [
  (value) => Array.isArray(value) && value.every((each) => test(each)),
  `a list, each ${wanted}`,
];
export const shape = (name: string, checks: Record<string, Check>): Check => [
  (value, hint) => isObject(value) && checkOptions(value, checks, { prefix: `${name}.`, hint }),
  'an object',
];

export const ANY: Check = [() => true, 'anything'];
export const FLAG: Check = [(value) => typeof value === 'boolean', 'true or false'];
export const TEXT: Check = [(value) => typeof value === 'string', 'a string'];
export const OBJECT: Check = [isObject, 'an object'];
export const FUNCTION: Check = [(value) => typeof value === 'function', 'a function'];
export const LOCATION: Check = [(value) => typeof value === 'string' || value instanceof URL, 'a string or a URL'];
export const PATH: Check = [
  (value) => (value instanceof URL ? value.protocol === 'file:' : typeof value === 'string' && value !== ''),
  'a path or a file: URL',
];
export const COUNT: Check = [
  (value) => value === Number.POSITIVE_INFINITY || (Number.isInteger(value) && Number(value) >= 0),
  'a whole number from 0 up',
];
// Node runs a longer timer at once.
export const TIME: Check = [
  (value) => typeof value === 'number' && value >= 0 && value < 2 ** 31,
  'milliseconds, from 0 to 2147483647',
];

export const SIGNAL: Check = [(value) => has(value, 'addEventListener'), 'an AbortSignal'];

/** The absolute path that an argument names. */
export function checkPath(name: string, value: string | URL): string {
  if (!PATH[0](value)) throw new ConfigError('INVALID_OPTION', `${name} must be ${PATH[1]}`);
  return typeof value === 'string' ? resolve(value) : fileURLToPath(value);
}

interface Wording {
  /** What stands before each name, for the options within an option. */
  prefix?: string;
  /** What follows "… is not an option". It gets the name with its prefix. */
  hint?: (name: string) => string | undefined;
}

/** Throws for a name or a value that does not fit. It never quotes a value, which may be a secret. */
export function checkOptions(
  options: object,
  checks: Record<string, Check>,
  { prefix = '', hint }: Wording = {},
): true {
  if (!isObject(options) || options instanceof URL) {
    throw new ConfigError('INVALID_OPTION', `The options must be an object, such as { ${Object.keys(checks)[0]}: … }`);
  }
  for (const name of Object.keys(options)) {
    const value: unknown = Reflect.get(options, name);
    if (value === undefined) continue;
    const check = Object.hasOwn(checks, name) ? checks[name] : undefined;
    if (check?.[0](value, hint)) continue;
    if (check) throw new ConfigError('INVALID_OPTION', `The option ${prefix}${name} must be ${check[1]}`);
    const alike = Object.keys(checks).find((known) => known.toLowerCase() === name.toLowerCase());
    const advice = alike ? `: write ${alike}` : (hint?.(prefix + name) ?? '');
    throw new ConfigError('INVALID_OPTION', `${prefix}${name} is not an option${advice}`);
  }
  return true;
}

/** For a size or a count that must be at least 1. */
export function checkPositive(name: string, value: number): number {
  if (COUNT[0](value) && value > 0) return value;
  throw new ConfigError('INVALID_OPTION', `The option ${name} must be a whole number from 1 up`);
}
