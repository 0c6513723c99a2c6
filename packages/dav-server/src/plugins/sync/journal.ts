import { randomUUID } from 'node:crypto';
import { PathMap } from '../../backend/path-map.js';
import { PathMutex } from '../../backend/path-mutex.js';
import { type RecordStore, readRecords } from '../../backend/records.js';
import { memoryRecords } from '../../backend/state/memory-records.js';
import type { Backend, Stores } from '../../backend/types.js';
import { isWithin, joinPath, overlaps, SCRATCH_PREFIX } from '../../paths.js';
import { keys, readJson, SPACE, type Tracked } from './ledger.js';
import { Survey } from './survey.js';
import { Writer } from './writer.js';

/** How long a reading of a folder is believed: one that is watched, the one that is asked about, and one below that. */
const BELIEF_MS = { watched: 5 * 60_000, asked: 3000, below: 30_000 };

/** More hints than this in memory are dropped, and all folders are read again. */
const MAX_HINTS = 50_000;
/** A node works its stored hints in after writing this many, whether or not anybody asks. */
const DRAIN_EVERY = 1000;

/** A path that no request can name, and that whoever writes the index holds. */
const WRITER_PATH = `${SCRATCH_PREFIX}sync`;

const NEVER = Number.NEGATIVE_INFINITY;

/** What this process knows of a folder. */
interface Known {
  readAt: number;
  /** What a link leads to changes with no sign in the link's folder. */
  hasLinks: boolean;
  unwatch: (() => void) | undefined;
}

/** Keeps the index of one backend current, as far as it is asked about. */
export class Journal {
  readonly records: RecordStore;
  maxRemoved: number = Number.POSITIVE_INFINITY;
  readonly #backend: Backend;
  /** Whether other processes write too, so that hints and turns go through the backend. */
  readonly #shared: boolean;
  readonly #turns = new PathMutex();
  readonly #known = new PathMap<Known>();
  #hints = new Map<string, boolean>();
  #stored = 0;
  #indexed = false;

  constructor(backend: Backend) {
    const records = backend.isReadOnly?.('') ? undefined : backend.records;
    this.#backend = backend;
    this.#shared = records !== undefined && !backend.exclusive;
    this.records = records ?? memoryRecords();
  }

  /** Runs a change of the path, inside its transaction. With `replaced`, it removes or replaces what is there. */
  async around(stores: Stores, path: string, replaced: boolean, apply: () => Promise<void>): Promise<void> {
    const store = (): Promise<void> | undefined =>
      stores.records?.update(SPACE, new Map([[keys.hints + randomUUID(), JSON.stringify([path, replaced])]]));
    if (this.#shared) {
      this.#stored++;
      await store();
      return apply();
    }
    try {
      await apply();
    } finally {
      this.#hint(path, false);
    }
    // A restart reads every folder again, but could not tell what has ended meanwhile. That is not worth waiting for the disk.
    this.#indexed ||= replaced && (await this.records.get(SPACE, [keys.head])).size > 0;
    if (!replaced || !this.#indexed) return;
    this.#stored++;
    store()?.catch(() => this.#hint(path, true));
  }

  /** Works in the stored hints, if there are many. */
  tidy(): Promise<void> | undefined {
    if (this.#stored < DRAIN_EVERY) return undefined;
    this.#stored = 0;
    return this.#turns.run([''], () => this.#write((survey, writer) => this.#drain(survey, writer)));
  }

  /** Brings the rows of a folder up to date, or with `deep` all below it. Gives `undefined` if there is no such folder. */
  async refresh(folder: string, deep: boolean): Promise<Tracked | undefined> {
    // What the system has already noticed is told in the next turn.
    if (!this.#shared) await new Promise(setImmediate).then(() => new Promise(setImmediate));
    return this.#turns.run([''], async () => {
      const hinted =
        this.#hints.size > 0 || (await this.records.range(SPACE, { prefix: keys.hints, limit: 1 })).length > 0;
      const current =
        hinted || (await this.#due(this.records, folder, deep)).length > 0 ? undefined : await this.tracked(folder);
      if (current) return current;
      await this.#write(async (survey, writer) => {
        // So that the folder above knows of it first.
        if (!(await writer.read([keys.tracked(folder)]))[0]) this.#hints.set(folder, this.#hints.get(folder) ?? false);
        await this.#drain(survey, writer);
        const scanned = new Set<string>();
        const [tracked] = await writer.read([keys.tracked(folder)]);
        for (let first = tracked ? [] : [folder]; ; first = []) {
          const due = [...first, ...(await this.#due(writer.records, folder, deep))].filter(
            (path) => !scanned.has(path),
          );
          if (due.length === 0) break;
          for (const path of new Set(due)) await this.#scan(survey, path, scanned);
          await writer.flush();
        }
      });
      return this.tracked(folder);
    });
  }

  /** As `refresh` for a caller that holds the folder in a transaction, and so must not wait for another one. */
  async peek(folder: string): Promise<Tracked | undefined> {
    if (!this.#shared) return this.refresh(folder, true);
    for await (const batch of readRecords(this.records, SPACE, { prefix: keys.hints }))
      if (batch.some(([, hint]) => overlaps(JSON.parse(hint)[0], folder))) return undefined;
    return this.tracked(folder);
  }

  async tracked(folder: string): Promise<Tracked | undefined> {
    return (await readJson<Tracked>(this.records, [keys.tracked(folder)]))[0];
  }

  #hint(path: string, replaced: boolean): void {
    if (this.#known.size === 0 && !replaced) return;
    if (this.#hints.size >= MAX_HINTS) this.#doubt();
    this.#hints.set(path, replaced || (this.#hints.get(path) ?? false));
  }

  #doubt(): void {
    this.#hints = new Map();
    for (const [, known] of this.#known.within('')) known.readAt = NEVER;
  }

  async #write(work: (survey: Survey, writer: Writer) => Promise<void>): Promise<void> {
    const run = async (stores: Stores, records = this.records): Promise<void> => {
      const writer = await Writer.open(records, this.maxRemoved);
      await work(new Survey(stores, writer, (folder) => this.#forget(folder)), writer);
      await writer.flush();
    };
    try {
      await (this.#shared
        ? this.#backend.transaction([WRITER_PATH], (stores) => run(stores, stores.records))
        : run(this.#backend));
    } catch (error) {
      this.#doubt();
      throw error;
    }
  }

  /** A hint is taken before its path is looked at, so a later change has one of its own. */
  async #drain(survey: Survey, writer: Writer): Promise<void> {
    const hints = this.#hints;
    this.#hints = new Map();
    const taken: string[] = [];
    for await (const batch of readRecords(writer.records, SPACE, { prefix: keys.hints })) {
      for (const [key, hint] of batch) {
        const [path, replaced]: [string, boolean] = JSON.parse(hint);
        hints.set(path, replaced || (hints.get(path) ?? false));
        taken.push(key);
      }
    }
    await survey.follow(hints);
    for (const key of taken) writer.set(key, undefined);
  }

  /** The folders that have to be read. */
  async #due(records: RecordStore, folder: string, deep: boolean): Promise<string[]> {
    const now = performance.now();
    const isOld = (path: string, known: Known | undefined): boolean => {
      const role = known?.unwatch && !known.hasLinks ? 'watched' : path === folder ? 'asked' : 'below';
      return now - (known?.readAt ?? NEVER) >= BELIEF_MS[role];
    };
    const due = isOld(folder, this.#known.get(folder)) ? [folder] : [];
    if (!deep) return [...due, ...(await records.get(SPACE, [keys.unread(folder)])).values()];
    for (const [path, known] of this.#known.within(folder)) if (isOld(path, known)) due.push(path);
    for await (const batch of readRecords(records, SPACE, { prefix: keys.unreadBelow(folder) }))
      for (const [, path] of batch) if (isWithin(path, folder)) due.push(path);
    return due;
  }

  /** The watch starts before the reading, so that nothing falls between the two. */
  async #scan(survey: Survey, path: string, scanned: Set<string>): Promise<void> {
    scanned.add(path);
    const known = this.#know(path);
    known.readAt = performance.now();
    known.unwatch ??= await this.#backend.files.watch?.(path, (name) => {
      if (name !== undefined) return this.#hint(joinPath(path, name), false);
      known.readAt = NEVER;
      known.unwatch = undefined;
    });
    const found = await survey.scan(path);
    known.hasLinks = found?.hasLinks ?? false;
    for (const folder of found?.folders ?? []) this.#know(folder);
  }

  #know(path: string): Known {
    const known = this.#known.get(path) ?? { readAt: NEVER, hasLinks: false, unwatch: undefined };
    this.#known.set(path, known);
    return known;
  }

  #forget(folder: string): void {
    for (const [, { unwatch }] of this.#known.within(folder)) unwatch?.();
    this.#known.deleteWithin(folder);
  }
}

const journals = new WeakMap<Backend, Journal>();

/** One for each backend, so that a server that takes over from another goes on where that one was. */
export function journalOf(backend: Backend, maxRemoved: number): Journal {
  const journal = journals.get(backend) ?? new Journal(backend);
  journals.set(backend, journal);
  journal.maxRemoved = maxRemoved;
  return journal;
}
