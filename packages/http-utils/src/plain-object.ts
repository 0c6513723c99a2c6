/**
 * An object of names and values whose type may be an `interface`. TypeScript takes those for a record only if its
 * values are `any`, so the values are checked when they are used. Lists, Maps, promises and functions do not fit.
 */
export interface PlainObject {
  // biome-ignore lint/suspicious/noExplicitAny: `unknown` would refuse every interface
  readonly [name: string]: any;
  readonly [Symbol.toStringTag]?: never;
  readonly [Symbol.unscopables]?: never;
  readonly [Symbol.hasInstance]?: never;
}

/** The built-in class of a value. Unlike `instanceof`, it knows those of another realm, such as Jest's or `node:vm`'s. */
export const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);
