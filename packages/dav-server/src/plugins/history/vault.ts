import { randomBytes } from 'node:crypto';
import { pathKey, treeKey } from '../../backend/path-keys.js';
import { PathMutex } from '../../backend/path-mutex.js';
import { KEPT_FOLDER } from '../../backend/place.js';
import { type RecordStore, readRecords } from '../../backend/records.js';
import type { Backend, Entry, Stores } from '../../backend/types.js';
import { measureTree } from '../../backend/usage/measure.js';
import { ancestorsOf, isWithin, nameOf, rebase, SCRATCH_PREFIX } from '../../paths.js';
import {
  aliasKey,
  type Event,
  keptPath,
  keys,
  readOne,
  recordsOf,
  SPACE,
  type Totals,
  timeKey,
  type Version,
  versionOf,
} from './log.js';
import { Pins } from './pins.js';

/** A path that no request can name, and that whoever changes the totals holds. */
const KEEPER_PATH = `${SCRATCH_PREFIX}history`;
const STEP = 100;
const FRESH_MS = 1000;
const SWEEP_MS = 3_600_000;

export interface Retention {
  keep: number;
  maxBytes: number;
  now(): number;
}

/** Whether what had this stored path may be purged. */
export type Permit = (path: string) => Promise<boolean>;

/** One turn at the history of a backend. */
interface Turn {
  readonly stores: Stores;
  readonly records: RecordStore;
  readonly totals: Totals;
}

const measure = async ({ files }: Stores, path: string): Promise<number> => measureTree(files, await files.stat(path));

async function discard({ files }: Stores, path: string): Promise<void> {
  if ((await files.stat(path))?.path === path) await files.remove(path);
}

const save = ({ records, totals }: Turn, changes: [string, string | undefined][]): Promise<void> =>
  records.update(SPACE, new Map([...changes, [keys.totals, JSON.stringify(totals)]]));

/** Counts, expires and purges the history of one backend. Files go before their records, so that none is ever left over. */
export class Vault {
  readonly backend: Backend;
  retention: Retention;
  /** The events whose change is still being made. */
  readonly running: Set<string> = new Set();
  readonly pins: Pins;
  readonly #turns = new PathMutex();
  #last = { time: Number.NEGATIVE_INFINITY, count: 0 };
  #tidied: number | undefined;
  #swept = Number.NEGATIVE_INFINITY;

  constructor(backend: Backend, retention: Retention) {
    this.backend = backend;
    this.pins = new Pins(backend);
    this.retention = retention;
  }

  /** The id and time of a new event. They do not go back with the clock. */
  next(): Pick<Event, 'id' | 'time'> {
    const time = Math.max(Math.floor(this.retention.now()), this.#last.time);
    this.#last = { time, count: time === this.#last.time ? this.#last.count + 1 : 0 };
    const count = this.#last.count.toString(36).padStart(5, '0');
    return { id: `${timeKey(time)}${count}-${randomBytes(4).toString('hex')}`, time };
  }

  /** Something has been kept. */
  touch(): void {
    this.#tidied = undefined;
  }

  /** Counts what is new, and drops what is too old or too much. */
  async tidy(): Promise<void> {
    if (this.backend.isReadOnly?.('')) return;
    await this.#turns.run([''], async () => {
      const now = this.retention.now();
      if (this.#tidied !== undefined && Math.abs(now - this.#tidied) < FRESH_MS) return;
      this.#tidied = now;
      await this.#held(async (turn) => {
        const { keep, maxBytes } = this.retention;
        await this.#settle(turn);
        await this.#dropOldest(turn, ({ time }) => time <= now - keep || turn.totals.bytes > maxBytes);
        if (Math.abs(now - this.#swept) < SWEEP_MS) return;
        this.#swept = now;
        await sweep(turn, timeKey(now - keep));
      });
    });
  }

  /** Drops the oldest versions until they have freed this much. Tells whether there was any. */
  giveWay(bytes: number): Promise<boolean> {
    return this.#turn((turn) => this.#dropOldest(turn, (_, freed) => freed < bytes, true));
  }

  /** What giving way altogether would free. */
  size(): Promise<number> {
    return this.#turn(async (turn) => {
      let { bytes } = turn.totals;
      for await (const batch of readRecords(turn.records, SPACE, { prefix: keys.unsettled }))
        for (const [key] of batch) bytes += await measure(turn.stores, keptPath({ id: key.slice(1) }));
      return bytes;
    });
  }

  /** Drops all versions at and below the path, and what kept folders above it hold of it. Gives how many that were. */
  purge(path: string, may?: Permit): Promise<number> {
    return this.#turn(async (turn) => {
      let count = 0;
      for (const prefix of [treeKey(path), ...ancestorsOf(path).map(pathKey)]) {
        for await (const batch of readRecords(turn.records, SPACE, { prefix: keys.versions + prefix })) {
          for (const version of batch.map(([, text]): Version => JSON.parse(text))) {
            if (isWithin(version.path, path)) count += await this.#erase(turn, version, '', may);
            else if (isWithin(path, version.path))
              count += await this.#erase(turn, version, rebase(path, version.path, ''), may);
          }
        }
      }
      return count;
    });
  }

  /** Drops one version, or what lies at `rest` in it. */
  erase(version: Version, rest: string, may: Permit): Promise<number> {
    return this.#turn((turn) => this.#erase(turn, version, rest, may));
  }

  #turn<T>(work: (turn: Turn) => Promise<T>): Promise<T> {
    return this.#turns.run([''], () => this.#held(work));
  }

  /** A backend of our own needs no transaction, so room can be made from inside one. */
  #held<T>(work: (turn: Turn) => Promise<T>): Promise<T> {
    const run = async (stores: Stores): Promise<T> => {
      const records = stores.records as RecordStore;
      const totals = (await readOne<Totals>(records, keys.totals)) ?? { bytes: 0, horizon: 0 };
      return work({ stores, records, totals });
    };
    return this.backend.exclusive ? run(this.backend) : this.backend.transaction([KEEPER_PATH], run);
  }

  async #settle(turn: Turn): Promise<void> {
    for await (const batch of readRecords(turn.records, SPACE, { prefix: keys.unsettled }, STEP)) {
      const ids = batch.map(([key]) => key.slice(1)).filter((id) => !this.running.has(id));
      const changes: [string, string | undefined][] = [];
      for (const text of (
        await turn.records.get(
          SPACE,
          ids.map((id) => keys.events + id),
        )
      ).values()) {
        const event: Event = JSON.parse(text);
        const entry = await turn.stores.files.stat(keptPath(event));
        const bytes = await measureTree(turn.stores.files, entry);
        // With nothing kept, a crash came before the change. One that is too large by itself must not cost all others.
        if (!entry) changes.push(...recordsOf(event, false));
        else if (bytes > this.retention.maxBytes) changes.push(...(await lose(turn, event)));
        else {
          turn.totals.bytes += bytes;
          changes.push(...recordsOf({ ...event, bytes }, true));
        }
      }
      if (changes.length > 0) await save(turn, changes);
    }
  }

  /** With `forRoom`, events that free nothing go only along with a later one that does. */
  async #dropOldest(turn: Turn, goes: (event: Event, freed: number) => boolean, forRoom = false): Promise<boolean> {
    const { totals, records, stores } = turn;
    if (
      forRoom &&
      (await records.range(SPACE, { prefix: keys.versions, limit: this.running.size + 1 })).every(([, text]) =>
        this.running.has(JSON.parse(text).id),
      )
    )
      return false;
    let [freed, any] = [0, false];
    const isPinned = await this.pins.read(records);
    for await (const batch of readRecords(records, SPACE, { prefix: keys.events }, STEP)) {
      const changes: [string, string | undefined][] = [];
      let enough = false;
      for (const event of batch.map(([, text]): Event => JSON.parse(text))) {
        enough = !goes(event, freed) || isPinned(event.id);
        if (enough) break;
        if (this.running.has(event.id)) continue;
        if (versionOf(event)) {
          freed += event.bytes ?? (await measure(stores, keptPath(event)));
          any = true;
          await discard(stores, keptPath(event));
        }
        totals.bytes -= event.bytes ?? 0;
        totals.horizon = Math.max(totals.horizon, event.time);
        changes.push(...recordsOf(event, false));
        if (event.from !== undefined) changes.push([aliasKey(event.path), undefined]);
      }
      if (changes.length > 0) await save(turn, changes);
      if (enough) break;
    }
    return any;
  }

  async #erase(turn: Turn, version: Version, rest: string, may: Permit | undefined): Promise<number> {
    const event = await readOne<Event>(turn.records, keys.events + version.id);
    const path = keptPath(version, rest);
    const entry = await turn.stores.files.stat(path);
    // The look may have gone through a link, to something that is live.
    if (!event || this.running.has(event.id) || !entry || !isWithin(entry.path, keptPath(version))) return 0;
    if (may && !(await permitsAll(turn, entry, (kept) => may(rebase(kept, keptPath(version), version.path))))) return 0;
    const bytes = event.bytes === undefined ? 0 : rest === '' ? event.bytes : await measure(turn.stores, path);
    turn.totals.bytes -= bytes;
    if (rest !== '') await turn.stores.files.remove(entry.path);
    const smaller = { ...event, bytes: event.bytes === undefined ? undefined : event.bytes - bytes };
    await save(turn, rest === '' ? await lose(turn, event) : recordsOf(smaller, true));
    return 1;
  }
}

async function permitsAll(turn: Turn, entry: Entry, may: Permit): Promise<boolean> {
  if (!(await may(entry.path))) return false;
  if (entry.kind !== 'folder' || entry.linkTo !== undefined) return true;
  for await (const batch of turn.stores.files.list(entry.path))
    for (const member of batch) if (!(await permitsAll(turn, member, may))) return false;
  return true;
}

/** Removes what has expired and has no record, as after the state was deleted or put back from a backup. */
async function sweep({ stores, records }: Turn, before: string): Promise<void> {
  if (!(await stores.files.stat(KEPT_FOLDER))) return;
  for await (const batch of stores.files.list(KEPT_FOLDER)) {
    const ids = batch
      .map(({ path }) => nameOf(path))
      .filter((id) => /^[\da-z]{15}-[\da-f]{8}$/.test(id) && id < before);
    const known = await records.get(
      SPACE,
      ids.map((id) => keys.events + id),
    );
    for (const id of ids) if (!known.has(keys.events + id)) await discard(stores, keptPath({ id }));
  }
}

/** Drops an event's version. The event stays, so that a restore can say what it cannot bring back. */
async function lose({ stores }: Turn, event: Event): Promise<[string, string | undefined][]> {
  await discard(stores, keptPath(event));
  return [...recordsOf(event, false), ...recordsOf({ ...event, before: 'lost', bytes: undefined }, true)];
}

const vaults = new WeakMap<Backend, Vault>();

/** One for each backend, so that a server that takes over from another knows what that one is still doing. */
export function vaultOf(backend: Backend, retention: Retention): Vault {
  const vault = vaults.get(backend) ?? new Vault(backend, retention);
  vaults.set(backend, vault);
  vault.retention = retention;
  return vault;
}
