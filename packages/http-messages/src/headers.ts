import { isToken, type PlainObject, trimSpace } from '@sabrewing/http-utils';
import { HttpMessageError } from './errors.js';

/** A header's value, its several values, or nothing. */
export type HeaderValue = string | number | readonly (string | number)[] | null | undefined;

/** Headers as an object, or as pairs: an array, a `Map`, Fetch's `Headers` or `HttpHeaders`. */
export type HeadersInit =
  Iterable<readonly [string, HeaderValue]> | Readonly<Record<string, HeaderValue>> | PlainObject;

// A value is a string of bytes, one for each character, as in Node and Fetch.
const FORBIDDEN = /[^\t\x20-\x7e\x80-\xff]/;
const SECRET = new Set(['authorization', 'proxy-authorization', 'cookie', 'set-cookie']);
const HIDDEN = '[hidden]';

// Nearly every message uses the same few names, so checking and lower-casing each once pays.
const knownKeys = new Map<string, string>();

function remember(name: string): string {
  if (!isToken(name)) throw new HttpMessageError('INVALID_HEADER', `${JSON.stringify(name)} is not a header name`);
  const key = name.toLowerCase();
  if (knownKeys.size < 1000 && name.length <= 64) knownKeys.set(name, key);
  return key;
}

const keyOf = (name: string): string => knownKeys.get(name) ?? name.toLowerCase();

function checked(name: string, value: string | number): string {
  const text = String(value);
  if (FORBIDDEN.test(text) || typeof value === 'object' || typeof value === 'function') {
    const rule = 'must be text with no line break, control character or character above U+00FF';
    throw new HttpMessageError('INVALID_HEADER', `The value of the header ${name} ${rule}`);
  }
  return trimSpace(text);
}

interface Field {
  readonly key: string;
  readonly name: string;
  readonly value: string;
}

/** Header fields. Look-up ignores case; the case and order of names are kept; a name may have many values. */
export class HttpHeaders implements Iterable<[string, string]> {
  #fields: Field[];
  #concealed: ReadonlySet<string> | undefined;

  constructor(init?: HeadersInit) {
    this.#fields = init instanceof HttpHeaders ? init.#fields.slice() : [];
    this.#concealed = init instanceof HttpHeaders ? init.#concealed : undefined;
    if (init === undefined || init instanceof HttpHeaders) return;
    if (Symbol.iterator in init) for (const [name, value] of init) this.add(name, value);
    else for (const name of Object.keys(init)) this.add(name, init[name]);
  }

  /** Takes `[name, value, name, value, …]` from an HTTP parser that has already checked them, and checks nothing. */
  static fromRaw(raw: readonly string[]): HttpHeaders {
    const headers = new HttpHeaders();
    for (let index = 0; index < raw.length; index += 2) {
      const name = raw[index] ?? '';
      const key = knownKeys.get(name) ?? (isToken(name) ? remember(name) : undefined);
      if (key !== undefined) headers.#fields.push({ key, name, value: raw[index + 1] ?? '' });
    }
    return headers;
  }

  /** All values of the name, joined by `, ` (`; ` for `Cookie`). Read `Set-Cookie` with `getAll`. */
  get(name: string): string | undefined {
    const key = keyOf(name);
    let joined: string | undefined;
    for (const field of this.#fields) {
      if (field.key !== key) continue;
      joined = joined === undefined ? field.value : `${joined}${key === 'cookie' ? ';' : ','} ${field.value}`;
    }
    return joined;
  }

  /** One value for each line that has the name. */
  getAll(name: string): string[] {
    const key = keyOf(name);
    return this.#fields.filter((field) => field.key === key).map((field) => field.value);
  }

  has(name: string): boolean {
    const key = keyOf(name);
    return this.#fields.some((field) => field.key === key);
  }

  /** Replaces the name's values, at the place of the first. `null` or `undefined` removes them. */
  set(name: string, value: HeaderValue): this {
    const key = keyOf(name);
    const place = this.#fields.findIndex((field) => field.key === key);
    if (place < 0) return this.add(name, value);
    const replacement = new HttpHeaders().add(name, value).#fields;
    this.remove(name);
    this.#fields.splice(place, 0, ...replacement);
    return this;
  }

  /** Appends a line for each value. */
  add(name: string, value: HeaderValue): this {
    if (value === undefined || value === null) return this;
    const key = knownKeys.get(name) ?? remember(name);
    if (typeof value === 'object' && Array.isArray(value)) {
      this.#fields.push(...value.map((member) => ({ key, name, value: checked(name, member) })));
    } else {
      this.#fields.push({ key, name, value: checked(name, value as string | number) });
    }
    return this;
  }

  /** Removes every line of the name, and tells whether there was one. */
  remove(name: string): boolean {
    if (!this.has(name)) return false;
    const key = keyOf(name);
    this.#fields = this.#fields.filter((field) => field.key !== key);
    return true;
  }

  /** Sets every name that `init` holds, and leaves the others alone. */
  merge(init: HeadersInit): this {
    if (init instanceof HttpHeaders && init.#concealed) this.conceal(init.#concealed);
    if (Symbol.iterator in init) {
      const pairs = [...init];
      for (const [name] of pairs) this.remove(name);
      for (const [name, value] of pairs) this.add(name, value);
    } else {
      for (const name of Object.keys(init)) this.set(name, init[name]);
    }
    return this;
  }

  /** Hides the values of these names too in print and in JSON, here and in copies. Reading them is not affected. */
  conceal(names: ReadonlySet<string>): this {
    const earlier = this.#concealed;
    this.#concealed = earlier && earlier !== names ? new Set([...earlier, ...names]) : names;
    return this;
  }

  #isSecret(key: string): boolean {
    return SECRET.has(key) || [...(this.#concealed ?? [])].some((name) => keyOf(name) === key);
  }

  /** `[name, value, name, value, …]`, as Node and undici take them. */
  toRaw(): string[] {
    const raw: string[] = [];
    for (const field of this.#fields) raw.push(field.name, field.value);
    return raw;
  }

  /**
   * An object without a prototype, from each lower-case name to what `get` gives, with credentials and cookies hidden.
   * To pass headers on, iterate over them or use `toRaw`.
   */
  toJSON(): Record<string, string> {
    const record: Record<string, string> = Object.create(null);
    for (const { key } of this.#fields) record[key] ??= this.#isSecret(key) ? HIDDEN : (this.get(key) ?? '');
    return record;
  }

  /** The lines for people to read, with credentials and cookies hidden. */
  toString(): string {
    return this.#fields.map(({ key, name, value }) => `${name}: ${this.#isSecret(key) ? HIDDEN : value}\r\n`).join('');
  }

  /** Each line in order, with its name as it was written. */
  [Symbol.iterator](): Iterator<[string, string]> {
    return this.#fields.map(({ name, value }): [string, string] => [name, value]).values();
  }
}

Object.defineProperty(HttpHeaders.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value(this: HttpHeaders): string[] {
    return this.toString().split('\r\n').slice(0, -1);
  },
});
