// What plugins remember in step with the files.

/** Keys from `from` on and below `to`, in the order of their code points. */
export interface RecordRange {
  from?: string | undefined;
  to?: string | undefined;
  /** Only keys that start with this. */
  prefix?: string | undefined;
  /** From the last key to the first. */
  reverse?: boolean | undefined;
  limit: number;
}

/**
 * Text by key, in a space for each plugin. A key has at most 1,024 bytes, and neither it nor a value may hold U+0000 or
 * half of a surrogate pair. Records belong to no path, so MOVE, COPY and DELETE leave them as they are: a plugin follows
 * those in `aroundChange`.
 */
export interface RecordStore {
  /** Keys that have no record are left out. */
  get(space: string, keys: readonly string[]): Promise<ReadonlyMap<string, string>>;
  range(space: string, range: RecordRange): Promise<[key: string, value: string][]>;
  /**
   * Sets them all or none. `undefined` removes one. In a transaction that can roll back, it stands or falls with that.
   * Otherwise it is durable when it resolves, so a plugin that must not miss a change writes before it is applied.
   */
  update(space: string, changes: ReadonlyMap<string, string | undefined>): Promise<void>;
}

const MAX_KEY_BYTES = 1024;
const UNSTORABLE = /[\0\p{Surrogate}]/u;
const LAST = '\u{10ffff}';

/** For a store's `update`: throws a `TypeError` for what no store has to take. */
export function checkRecordChanges(changes: ReadonlyMap<string, string | undefined>): void {
  for (const [key, value = ''] of changes) {
    if (key.length > MAX_KEY_BYTES / 3 && Buffer.byteLength(key) > MAX_KEY_BYTES)
      throw new TypeError(`A record's key is limited to ${MAX_KEY_BYTES} bytes`);
    if (UNSTORABLE.test(key) || UNSTORABLE.test(value))
      throw new TypeError('A record cannot hold U+0000 or half of a surrogate pair');
  }
}

/** By code point, which is the order of UTF-8 and not that of `<`. */
export function compareKeys(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** The first key above all that start with the prefix. */
function beyond(prefix: string): string | undefined {
  const characters = [...prefix];
  while (characters.at(-1) === LAST) characters.pop();
  const last = characters.pop()?.codePointAt(0);
  return last === undefined
    ? undefined
    : characters.join('') + String.fromCodePoint(last === 0xd7ff ? 0xe000 : last + 1);
}

/** For a store's `range`: the first key that may be given, and the first that may not. */
export function recordBounds({ from = '', to, prefix = '' }: RecordRange): [from: string, to: string] {
  const end = beyond(prefix) ?? LAST.repeat(MAX_KEY_BYTES / 4 + 1);
  return [compareKeys(from, prefix) > 0 ? from : prefix, to !== undefined && compareKeys(to, end) < 0 ? to : end];
}

/** All records of a range in batches, with nothing held in between. */
export async function* readRecords(
  store: RecordStore,
  space: string,
  range: Omit<RecordRange, 'limit'>,
  limit = 500,
): AsyncGenerator<[key: string, value: string][]> {
  for (let rest = range; ; await new Promise(setImmediate)) {
    const batch = await store.range(space, { ...rest, limit });
    const last = batch[limit - 1]?.[0];
    if (batch.length > 0) yield batch;
    if (last === undefined) return;
    rest = range.reverse ? { ...rest, to: last } : { ...rest, from: `${last}\x01` };
  }
}
