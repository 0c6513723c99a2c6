import { placeOf } from '../../backend/place.js';
import type { RecordStore } from '../../backend/records.js';
import type { Entry, Place, Stores } from '../../backend/types.js';
import { usageOf } from '../../backend/usage/measure.js';
import type { Change, DavContext } from '../../core/plugin.js';
import type { Resource } from '../../core/resource.js';
import { nameOf, parentOf } from '../../paths.js';
import type { KeptEntry } from './history-files.js';
import {
  type Alias,
  aliasKey,
  type Event,
  keptPath,
  newestVersion,
  readOne,
  recordsOf,
  SPACE,
  type Version,
  versionOf,
} from './log.js';
import { folderOfSave, isBackup, isNoise, isSaving } from './names.js';
import { restoring } from './restore.js';
import { givingWay, isFull } from './room.js';
import type { Vault } from './vault.js';

/** How long a save or an upload may take from its first request to its last. */
const SAVE_MS = 3_600_000;
const PLACEHOLDER_MS = 60_000;

/** One end of a change, where it is stored. */
interface End extends Place {
  readonly entry: Entry | undefined;
  readonly records: RecordStore;
  readonly vault: Vault;
}

/** An event that is about to happen. */
interface Step {
  readonly end: End;
  readonly event: Event;
  /** Whether the version has to be copied, because the change itself does not destroy it. */
  readonly copied: boolean;
  readonly aliases: [string, string | undefined][];
}

const ageOf = (entry: Entry, now: number): number => now - (entry.created ?? entry.modified);

/** Writes one change into the history, and has what it destroys kept. */
export class Recorder {
  readonly #change: Change;
  readonly #context: DavContext;
  readonly #stores: Stores;
  readonly #vaultAt: (place: Place) => Vault;

  constructor(change: Change, context: DavContext, stores: Stores, vaultAt: (place: Place) => Vault) {
    this.#change = change;
    this.#context = context;
    this.#stores = stores;
    this.#vaultAt = vaultAt;
  }

  /** What is being copied out of the history must not give way to its own copy. */
  async around(apply: () => Promise<void>): Promise<void> {
    const change = this.#change;
    const { kept } = 'source' in change ? (change.source.entry as Partial<KeptEntry>) : {};
    const release = kept && (await this.#vaultAt(kept.place).pins.add(kept.version.id));
    await this.#record(apply).finally(release);
  }

  async #record(apply: () => Promise<void>): Promise<void> {
    const change = this.#change;
    const target = await this.#endOf(change.target);
    const source = change.type === 'move' ? await this.#endOf(change.source) : undefined;
    const main = target ?? source;
    if (!main) return apply();
    const needed = async (): Promise<number> => {
      const copies = 'source' in change && change.recursive && source?.backend !== main.backend;
      return copies ? usageOf(this.#stores.files, change.source.path) : 0;
    };
    const run = (keeping: boolean) => async (): Promise<void> =>
      this.#run(await this.#plan(target, source, keeping), apply);
    await givingWay(main.vault, parentOf(main.path), needed, run(true)).catch((error: unknown) => {
      // Deleting must work on a full disk, and so must a write that fits where its history does not.
      if (!isFull(error) || !main.backend.exclusive || !(target?.entry || source) || restoring.has(this.#context))
        throw error;
      return run(false)();
    });
  }

  async #endOf({ path, entry }: Resource): Promise<End | undefined> {
    const place = await placeOf(this.#context.backend, path, this.#stores);
    const records = place?.stores.records;
    return place && records && { ...place, entry, records, vault: this.#vaultAt(place) };
  }

  async #plan(target: End | undefined, source: End | undefined, keeping: boolean): Promise<Step[]> {
    const change = this.#change;
    if (change.type === 'properties' || change.type === 'lock' || change.type === 'unlock') return [];
    const arriving =
      'source' in change ? change.source.entry.kind : 'kind' in change ? change.kind : change.target.entry.kind;
    const counted = (end: End | undefined): End | undefined =>
      end && (arriving === 'folder' || end.entry?.kind === 'folder' || !isNoise(end.path)) ? end : undefined;
    const [to, from] = [counted(target), counted(source)];
    const follows = to !== undefined && to.backend === from?.backend;
    const steps: Step[] = [];
    // What leaves for another backend, or for a name of which nothing is kept, is as good as deleted here.
    if (from && !follows)
      steps.push({ ...(await this.#destroy(from, 'move', keeping)), copied: from.backend === target?.backend });
    if (!to) return steps;

    const step = await this.#destroy(to, change.type === 'create' ? 'write' : change.type, keeping);
    if (change.type === 'write' && step.event.before === 'nothing') return steps;
    if (from && follows) {
      step.event.from = from.path;
      if (isBackup(from.path)) step.aliases.push([aliasKey(from.path), undefined]);
      const alias: Alias = { path: from.path, time: step.event.time };
      if (
        arriving === 'file' &&
        isBackup(to.path) &&
        !isSaving(from.path) &&
        folderOfSave(to.path) === parentOf(from.path)
      )
        step.aliases.push([aliasKey(to.path), JSON.stringify(alias)]);
    }
    return [...steps, step];
  }

  async #destroy(end: End, cause: Version['cause'], keeping: boolean): Promise<Step> {
    const change = this.#change;
    const { path, entry, records } = end;
    const { id, time } = end.vault.next();
    const step = (before: Event['before'], aliases: Step['aliases'] = []): Step => ({
      end,
      event: { id, time, path, before },
      copied: false,
      aliases,
    });
    if (!entry) return step('nothing');
    if (change.type === 'write' && (change.offset ?? -1) >= entry.size) return step(entry.size);
    const file = entry.kind === 'file';
    // Finder and Explorer make a file empty, and then send it.
    if (file && cause === 'write' && entry.size === 0 && ageOf(entry, time) < PLACEHOLDER_MS) return step('nothing');
    // Vim's test of a folder.
    if (file && entry.size === 0 && nameOf(path) === '4913') return step('nothing');
    if (!keeping || entry.linkTo !== undefined) return step('lost');

    const exact = restoring.has(this.#context);
    const found = file && !exact && isBackup(path) ? await readOne<Alias>(records, aliasKey(path)) : undefined;
    const alias = found && time - found.time < SAVE_MS ? found : undefined;
    if (
      !alias &&
      !exact &&
      isSaving(path) &&
      ageOf(entry, time) < SAVE_MS &&
      (file || (await usageOf(end.stores.files, path)) === 0)
    )
      return step('lost');
    const filed = alias?.path ?? path;
    const earlier = (await newestVersion(records, filed))?.time ?? Number.NEGATIVE_INFINITY;
    const version: Version = {
      id,
      path: filed,
      time: Math.max(time, earlier + 1),
      user: this.#context.user?.name,
      cause: alias ? 'write' : cause,
    };
    return step(version, found ? [[aliasKey(path), undefined]] : []);
  }

  /**
   * A version is written down before it is kept, and the upkeep drops the record if a crash came in between. An event
   * without one cannot be checked like that, so it is written afterwards.
   */
  async #run(steps: Step[], apply: () => Promise<void>): Promise<void> {
    const write = ({ end, event, aliases }: Step): Promise<void> =>
      end.records.update(SPACE, new Map([...recordsOf(event, true), ...aliases]));
    const keeping = steps.filter(({ event }) => versionOf(event));
    try {
      for (const step of keeping) {
        step.end.vault.running.add(step.event.id);
        await write(step);
        await step.end.stores.keep?.(step.end.path, step.event.id, step.copied ? 'now' : 'destroyed');
      }
      await apply();
    } catch (error) {
      for (const step of keeping) await undo(step).catch(() => {});
      throw error;
    } finally {
      for (const { end, event } of keeping) end.vault.running.delete(event.id);
    }
    for (const step of steps.filter((step) => !keeping.includes(step))) {
      await write(step).catch((error: unknown) => {
        // The change stands, unless this has ended its transaction.
        if (!step.end.backend.exclusive) throw error;
        if (!isFull(error)) this.#context.server.report(error, this.#context.request);
      });
    }
  }
}

/** If something has been kept after all, as by a move between backends that got half way, its record stays. */
async function undo({ end: { stores, records, path }, event, copied }: Step): Promise<void> {
  await stores.keep?.(path, undefined);
  const kept = await stores.files.stat(keptPath(event));
  if (kept && copied) await stores.files.remove(kept.path);
  if (!kept || copied) await records.update(SPACE, new Map(recordsOf(event, false)));
}
