import { randomBytes } from 'node:crypto';
import type { RecordStore } from '../../backend/records.js';
import { ancestorsOf, parentOf } from '../../paths.js';
import { type Head, keys, numberKey, type Row, readJson, SPACE, type Tracked } from './ledger.js';

const BATCH_RECORDS = 1500;
const MAX_STAMPS = 100_000;
/** A quiet folder's tokens stay good although the stamps of a busy server have moved on. */
const OWN_MARKS = 8;
const PRUNE_STEP = 500;

const randomText = (): string => randomBytes(6).toString('hex');

/** Changes the index in batches, each of which leaves it whole. There is one at a time. */
export class Writer {
  readonly records: RecordStore;
  readonly #maxRemoved: number;
  readonly #head: Head;
  #pending = new Map<string, string | undefined>();
  /** The folders in which this batch has changed something, and whether any of that is news. */
  readonly #touched = new Map<string, boolean>();
  /** Those whose life begins in it. */
  readonly #fresh = new Set<string>();

  private constructor(records: RecordStore, head: Head, maxRemoved: number) {
    this.records = records;
    this.#head = head;
    this.#maxRemoved = maxRemoved;
  }

  static async open(records: RecordStore, maxRemoved: number): Promise<Writer> {
    const [head] = await readJson<Head>(records, [keys.head]);
    return new Writer(records, head ?? { seq: 0, removed: 0, stamps: 0 }, maxRemoved);
  }

  /** Also sees what has not been flushed, which a range does not. */
  read<T>(wanted: readonly string[]): Promise<(T | undefined)[]> {
    const get: RecordStore['get'] = async (space) => {
      const found = new Map(await this.records.get(space, wanted));
      for (const key of wanted.filter((key) => this.#pending.has(key))) {
        const value = this.#pending.get(key);
        if (value === undefined) found.delete(key);
        else found.set(key, value);
      }
      return found;
    };
    return readJson<T>({ get }, wanted);
  }

  set(key: string, value: string | object | undefined): void {
    this.#pending.set(key, typeof value === 'object' ? JSON.stringify(value) : value);
  }

  /** Gives a member the next number. It is no `news` if its folder is being read for the first time. */
  change(old: Row | undefined, { path, entry, signature, earlier }: Omit<Row, 'seq' | 'born'>, news = true): void {
    if (old) this.#unlink(old);
    const seq = ++this.#head.seq;
    this.set(keys.row(path), { path, seq, born: old?.born ?? seq, entry, signature, earlier } satisfies Row);
    for (const key of indexKeys({ path, seq, signature })) this.set(key, path);
    if (signature === undefined) this.#head.removed++;
    this.#touched.set(parentOf(path), news || (this.#touched.get(parentOf(path)) ?? false));
  }

  /** Starts a new life of a folder, in which no earlier token holds. */
  track(path: string): void {
    this.#head.seq++;
    this.set(keys.tracked(path), {
      path,
      life: randomText(),
      marks: [[0, '']],
      floor: 0,
      deepFloor: 0,
    } satisfies Tracked);
    this.#fresh.add(path);
  }

  async flushIfLarge(): Promise<void> {
    if (this.#pending.size < BATCH_RECORDS) return;
    await this.flush();
    await new Promise(setImmediate);
  }

  async flush(): Promise<void> {
    await this.#mark();
    await this.#store();
    while (this.#head.removed > this.#maxRemoved && (await this.#forgetRemovals())) await this.#store();
    if (this.#head.stamps <= MAX_STAMPS) return;
    const oldest = await this.records.range(SPACE, { prefix: keys.stamps, limit: PRUNE_STEP });
    for (const [key] of oldest) this.set(key, undefined);
    this.#head.stamps -= PRUNE_STEP;
    await this.#store();
  }

  async #store(): Promise<void> {
    if (this.#pending.size === 0) return;
    this.set(keys.head, this.#head);
    const changes = this.#pending;
    this.#pending = new Map();
    await this.records.update(SPACE, changes);
  }

  async #amend(folders: Iterable<string>, change: (folder: Tracked) => Tracked): Promise<void> {
    for (const folder of await this.read<Tracked>([...new Set(folders)].map(keys.tracked)))
      if (folder) this.set(keys.tracked(folder.path), change(folder));
  }

  async #mark(): Promise<void> {
    const touched = [...this.#touched].map(([path, news]) => ({ news, paths: [path, ...ancestorsOf(path)] }));
    const folders = [...this.#fresh, ...touched.flatMap(({ paths }) => paths)];
    const changed = new Set([...this.#fresh, ...touched.flatMap(({ news, paths }) => (news ? paths : []))]);
    if (folders.length === 0) return;
    this.#touched.clear();
    this.#fresh.clear();
    const { seq } = this.#head;
    const stamp = randomText();
    this.set(keys.stamps + numberKey(seq), stamp);
    this.#head.stamps++;
    await this.#amend(folders, (folder) => ({
      ...folder,
      changed: changed.has(folder.path) ? seq : folder.changed,
      marks: [[seq, stamp], ...folder.marks.slice(0, OWN_MARKS - 1)],
    }));
  }

  async #forgetRemovals(): Promise<boolean> {
    const limit = Math.min(this.#head.removed - this.#maxRemoved, PRUNE_STEP);
    const oldest = await this.records.range(SPACE, { prefix: keys.removals, limit });
    const [floors, deepFloors] = [new Map<string, number>(), new Map<string, number>()];
    for (const row of await this.read<Row>(oldest.map(([, path]) => keys.row(path)))) {
      if (!row) continue;
      this.#unlink(row);
      this.set(keys.row(row.path), undefined);
      floors.set(parentOf(row.path), row.seq);
      for (const folder of ancestorsOf(row.path)) deepFloors.set(folder, row.seq);
    }
    await this.#amend(deepFloors.keys(), (folder) => ({
      ...folder,
      floor: floors.get(folder.path) ?? folder.floor,
      deepFloor: deepFloors.get(folder.path) ?? folder.deepFloor,
    }));
    return floors.size > 0;
  }

  #unlink(row: Row): void {
    for (const key of indexKeys(row)) this.set(key, undefined);
    if (row.signature === undefined) this.#head.removed--;
  }
}

function indexKeys({ path, seq, signature }: Pick<Row, 'path' | 'seq' | 'signature'>): string[] {
  const indexes = [keys.changesIn(parentOf(path)), keys.changes, ...(signature === undefined ? [keys.removals] : [])];
  return indexes.map((prefix) => prefix + numberKey(seq));
}
