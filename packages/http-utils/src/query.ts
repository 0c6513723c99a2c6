import { HttpSyntaxError } from './errors.js';
import { percentDecode, percentEncode } from './percent-encoding.js';
import { classOf, type PlainObject } from './plain-object.js';

/** A parameter's value. `null` is a name without `=`, `undefined` is left out, and an object gives `name[key]`. */
export type QueryValue =
  | string
  | number
  | bigint
  | boolean
  | Date
  | null
  | undefined
  | readonly QueryValue[]
  | { readonly [key: string]: QueryValue }
  | PlainObject;

/** A query string, pairs (`URLSearchParams`, a `Map`, another `Query`) or an object. */
export type QueryInit =
  string | Iterable<readonly [string, QueryValue]> | Readonly<Record<string, QueryValue>> | PlainObject;

/** How a query is written. */
export interface QueryFormat {
  /** `a=1&a=2` (the default), `a[]=1&a[]=2`, `a[0]=1&a[1]=2` or `a=1,2`. */
  lists?: 'repeat' | 'brackets' | 'indices' | 'comma' | undefined;
  /** A space as `%20` (the default) or as `+`, or no encoding at all. */
  encoding?: 'rfc3986' | 'form' | 'none' | undefined;
}

interface Entry {
  name: string;
  value: QueryValue;
  /** The pair as it was parsed. Writing it back unchanged keeps a signed URL valid. */
  raw?: string;
  /** It came through `add`, so it forms one list with the other values of its name. */
  isAdded?: boolean;
}

const ENCODERS = {
  rfc3986: percentEncode,
  form: (text: string): string => percentEncode(text).replaceAll('%20', '+'),
  none: (text: string): string => text,
};

const decode = (text: string): string => percentDecode(text.replaceAll('+', ' '));
const isList = (value: QueryValue): value is readonly QueryValue[] => Array.isArray(value);
const isDate = (value: QueryValue): value is Date => typeof value === 'object' && classOf(value) === 'Date';
const isNested = (value: QueryValue): boolean => typeof value === 'object' && value !== null && !isDate(value);

function textOf(value: QueryValue): string {
  if (typeof value === 'function') throw new HttpSyntaxError('INVALID_VALUE', 'A query cannot hold a function');
  if (!isDate(value)) return String(value ?? '');
  if (Number.isNaN(value.getTime())) throw new HttpSyntaxError('INVALID_VALUE', 'A query cannot hold an invalid Date');
  return value.toISOString();
}

/** A URL, a Set or a Map has no entries, and would vanish from the query without a word. */
function membersOf(name: string, value: QueryValue): [string, QueryValue][] {
  if (isList(value) || classOf(value) === 'Object') return Object.entries(value ?? {});
  const rule = 'must be a scalar, a Date, an array or a plain object';
  throw new HttpSyntaxError('INVALID_VALUE', `The query parameter ${JSON.stringify(name)} ${rule}`);
}

function entriesOf(init: QueryInit): Entry[] {
  if (typeof init !== 'string') {
    return Array.from(Symbol.iterator in init ? init : Object.entries(init), ([name, value]) => ({ name, value }));
  }
  const pairs = (init.startsWith('?') ? init.slice(1) : init).split('&').filter((raw) => raw !== '');
  return pairs.map((raw) => {
    const equals = raw.indexOf('=');
    if (equals < 0) return { name: decode(raw), value: null, raw };
    return { name: decode(raw.slice(0, equals)), value: decode(raw.slice(equals + 1)), raw };
  });
}

/** Gives each name with its texts: none for a bare name, several for a list that is joined by commas. */
function* flatten(name: string, value: QueryValue, lists: QueryFormat['lists']): Generator<[string, string[]]> {
  if (value === undefined) return;
  if (value === null) yield [name, []];
  else if (!isNested(value)) yield [name, [textOf(value)]];
  else if (!isList(value) || lists === 'indices' || value.some(isNested)) {
    for (const [key, member] of membersOf(name, value)) yield* flatten(`${name}[${key}]`, member, lists);
  } else if (lists === 'comma') {
    const texts = value.filter((member) => member !== undefined).map(textOf);
    if (texts.length > 0) yield [name, texts];
  } else {
    for (const member of value) yield* flatten(lists === 'brackets' ? `${name}[]` : name, member, lists);
  }
}

/** Makes one list, at the place of the first, of the values of each name that was added to. */
function gathered(entries: readonly Entry[]): readonly Entry[] {
  const groups = new Map<string, QueryValue[]>();
  // A name with brackets of its own spells a list already.
  for (const { name, isAdded } of entries) if (isAdded && !name.endsWith('[]')) groups.set(name, []);
  for (const { name, value } of entries) {
    // Objects have keys of their own, under which nothing is lost.
    if (isNested(value) && !isList(value)) groups.delete(name);
    else if (value !== undefined) groups.get(name)?.push(value);
  }
  const placed = new Set<string>();
  return entries.flatMap((entry) => {
    const values = groups.get(entry.name) ?? [];
    if (values.length < 2) return entry;
    if (placed.has(entry.name)) return [];
    placed.add(entry.name);
    return { name: entry.name, value: values.flatMap((value) => (isList(value) ? value : [value])) };
  });
}

/** An ordered list of query or form parameters, in which a name may repeat. */
export class Query implements Iterable<[string, string | null]> {
  #entries: Entry[];

  /** In a string, a leading `?` is dropped and `+` is a space. */
  constructor(init: QueryInit = '') {
    this.#entries = init instanceof Query ? [...init.#entries] : entriesOf(init);
  }

  /** The first value of the name. A name without `=` gives the empty string. */
  get(name: string): string | undefined {
    for (const [key, value] of this) if (key === name) return value ?? '';
    return undefined;
  }

  getAll(name: string): string[] {
    return [...this].filter(([key]) => key === name).map(([, value]) => value ?? '');
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** Replaces every value of the name, at the place of the first. */
  set(name: string, value: QueryValue): this {
    return this.merge([[name, value]]);
  }

  /** Appends a value, and keeps those that the name already has. Together they are written as a list. */
  add(name: string, value: QueryValue): this {
    this.#entries.push({ name, value, isAdded: true });
    return this;
  }

  remove(name: string): this {
    return this.set(name, undefined);
  }

  /** Sets every name that `init` holds, and leaves the others alone. */
  merge(init: QueryInit): this {
    const incoming = new Query(init).#entries;
    const unplaced = new Map<string, Entry[]>(incoming.map(({ name }) => [name, []]));
    for (const entry of incoming) unplaced.get(entry.name)?.push(entry);
    const kept = this.#entries.flatMap((entry) => unplaced.get(entry.name)?.splice(0) ?? entry);
    this.#entries = [...kept, ...incoming.filter(({ name }) => unplaced.get(name)?.length)];
    return this;
  }

  /** Each decoded pair in order, with `null` for a name without `=`. */
  *[Symbol.iterator](): Iterator<[string, string | null]> {
    for (const { name, value } of this.#entries) {
      for (const [key, [text]] of flatten(name, value, 'repeat')) yield [key, text ?? null];
    }
  }

  /** The query without a `?`. Parsed pairs keep their spelling unless an `encoding` is given. */
  toString(format: QueryFormat = {}): string {
    const encode = ENCODERS[format.encoding ?? 'rfc3986'];
    const entries = (format.lists ?? 'repeat') === 'repeat' ? this.#entries : gathered(this.#entries);
    const pairs = entries.flatMap(({ name, value, raw }) => {
      if (raw !== undefined && format.encoding === undefined) return raw;
      return Array.from(flatten(name, value, format.lists), ([key, texts]) =>
        texts.length === 0 ? encode(key) : `${encode(key)}=${texts.map(encode).join(',')}`,
      );
    });
    return pairs.join('&');
  }
}
