import type { BodyInit } from '@sabrewing/http-messages';

export type Fields = Readonly<Record<string, unknown>>;

/** `Fields` as a caller gives them. */
// biome-ignore lint/suspicious/noExplicitAny: with `unknown`, a value whose type is an interface is refused
export type GivenFields = Readonly<Record<string, any>>;

/** Whether it is the content of a body or a file, other than text. */
export function isBinary(value: unknown): value is Exclude<BodyInit, string | null | undefined> {
  if (typeof value === 'function' || ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return true;
  return typeof value === 'object' && value !== null && (Symbol.asyncIterator in value || value instanceof Blob);
}

/** Whether it is an object whose content is its own keys: no array, date, Map or stream. */
export function isFields(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === '[object Object]' && !isBinary(value);
}

export const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

/** A key such as `constructor` is not there unless it was given. */
export const own = (fields: Fields, key: string): unknown => (Object.hasOwn(fields, key) ? fields[key] : undefined);

export const textOf = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value ?? ''));

export const isNumeric = (value: unknown): value is string =>
  typeof value === 'string' && /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(value);
