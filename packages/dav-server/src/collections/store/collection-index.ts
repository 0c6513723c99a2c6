import { placeOf } from '../../backend/place.js';
import type { Entry } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { isDavError } from '../../errors.js';
import { nameOf } from '../../paths.js';
import type { SyncChanges } from '../../plugins/sync/changes.js';
import type { SyncCollectionPlugin } from '../../plugins/sync/sync-collection.js';
import type { Summary } from '../format.js';
import { type ItemReader, inBatches } from './item-reader.js';
import { ItemRecords, type Note } from './item-records.js';

/** A file in a collection. It has no summary if it is no item. */
export interface Member<Summed> {
  readonly entry: Entry;
  readonly summary: Summed | undefined;
}

/** Where a look at the folder takes longer than this, a run of requests spends only a tenth of its time on it. */
const CHEAP_LOOK_MS = 20;
/** With fewer members, a slow look is only a busy machine. */
const LARGE = 1000;

export function syncOf({ server }: DavContext): SyncCollectionPlugin | undefined {
  return server.plugin('sync-collection') as SyncCollectionPlugin | undefined;
}

/** One collection as one user sees it. It is filled from records, and reads only the files that those do not describe. */
export class CollectionIndex<Parsed, Summed extends Summary> {
  readonly members: Map<string, Member<Summed>> = new Map();
  readonly #byUid = new Map<string, Set<string>>();
  readonly #reader: ItemReader<Parsed, Summed>;
  readonly #path: string;
  /** A token holds for one address of the folder. */
  #since: string | undefined;
  #running: Promise<unknown> = Promise.resolve();
  #restUntil = 0;

  constructor(reader: ItemReader<Parsed, Summed>, path: string) {
    this.#reader = reader;
    this.#path = path;
  }

  /** The sync token up to which `members` has all changes, for the folder under its own path. */
  get token(): string | undefined {
    return this.#since;
  }

  /** The names that had this UID at the last refresh. */
  holdersOf(uid: string): Iterable<string> {
    return this.#byUid.get(uid) ?? [];
  }

  /** Takes in all that has changed in the folder. Never call it inside a transaction. */
  refresh(context: DavContext, folder: Existing): Promise<void> {
    const done = this.#running.then(() => this.#refresh(context, { ...folder, address: folder.path }));
    this.#running = done.catch(() => {});
    return done;
  }

  /** For a write or a multiget, which can do without. It tells whether it has refreshed. */
  async refreshIfCheap(context: DavContext, folder: Existing): Promise<boolean> {
    if (performance.now() < this.#restUntil) return false;
    await this.refresh(context, folder);
    return true;
  }

  /**
   * The summaries of some files of the collection. It leaves `members` alone, since the files may have been seen
   * before the last refresh. Never call it inside a transaction.
   */
  async describe(context: DavContext, files: readonly Existing[]): Promise<(Summed | undefined)[]> {
    const summaries = new Map<Existing, Summed | undefined>();
    const unknown = files.filter((file) => {
      const member = this.members.get(nameOf(file.entry.path));
      if (member?.entry.etag !== file.entry.etag) return true;
      summaries.set(file, member?.summary);
      return false;
    });
    if (unknown.length > 0) await this.#learn(context, unknown, summaries);
    return files.map((file) => summaries.get(file));
  }

  async #learn(
    context: DavContext,
    files: readonly Existing[],
    summaries: Map<Existing, Summed | undefined>,
  ): Promise<void> {
    const { format } = this.#reader;
    const records = await this.#records(context);
    const notes = await records.notes(files.map(({ entry }) => nameOf(entry.path)));
    const unread = files.filter((file, index) => {
      const note = notes[index];
      const holds = note !== undefined && note.etag === file.entry.etag;
      if (holds) summaries.set(file, note.summary);
      return !holds;
    });
    const learned = new Map<string, Note<Summed>>();
    for (const batch of inBatches(unread)) {
      const readings = await this.#reader.readAll(context, batch);
      for (const [index, file] of batch.entries()) {
        const reading = readings[index];
        const summary = reading && !isDavError(reading) ? format.summarize(reading.parsed) : undefined;
        summaries.set(file, summary);
        // A file that is no item today may be one under another limit, or once its permissions are mended.
        if (summary) learned.set(nameOf(file.entry.path), { etag: file.entry.etag, summary });
      }
      await new Promise(setImmediate);
    }
    await this.#remember(context, learned);
  }

  /** What has changed since the last refresh, if the sync plugin can tell. */
  async #news(context: DavContext, folder: Existing): Promise<SyncChanges | undefined> {
    try {
      return this.#since === undefined
        ? undefined
        : await syncOf(context)?.changes(context, folder, { since: this.#since });
    } catch (error) {
      if (isDavError(error) && error.condition === '{DAV:}valid-sync-token') return undefined;
      throw error;
    }
  }

  async #refresh(context: DavContext, folder: Existing): Promise<void> {
    const [began, isLarge] = [performance.now(), this.members.size > LARGE];
    const news = await this.#news(context, folder);
    const looked = performance.now();
    // Not a listing, which could show a file that comes and goes again before the sync plugin has seen it.
    const changes = news ?? (await syncOf(context)?.changes(context, folder));
    const gone = new Set(news ? [] : this.members.keys());
    const present = async (resources: readonly Existing[]): Promise<void> => {
      const files = resources.filter(({ entry }) => entry.kind === 'file');
      for (const { entry } of files) gone.delete(nameOf(entry.path));
      const summaries = await this.describe(context, files);
      for (const [index, { entry }] of files.entries())
        this.#put(nameOf(entry.path), { entry, summary: summaries[index] });
    };
    if (changes) {
      for await (const batch of changes) {
        for (const { resource } of batch) gone.add(nameOf(resource.address));
        await present(batch.filter(({ removed }) => !removed).map(({ resource }) => resource));
      }
    } else for await (const batch of context.tree.list(folder)) await present(batch);
    for (const name of gone) this.#put(name, undefined);
    this.#since = changes?.token;
    const cost = (changes ? looked : performance.now()) - began;
    this.#restUntil = isLarge && cost > CHEAP_LOOK_MS ? performance.now() + cost * 10 : 0;
    if (gone.size === 0) return;
    const names = [...gone];
    const notes = await (await this.#records(context)).notes(names);
    await this.#remember(context, new Map(names.filter((_, index) => notes[index]).map((name) => [name, undefined])));
  }

  async #records(context: DavContext): Promise<ItemRecords<Summed>> {
    return new ItemRecords(await placeOf(context.backend, this.#path), this.#reader.format);
  }

  /** A full disk must not stop reading. */
  async #remember(context: DavContext, notes: ReadonlyMap<string, Note<Summed> | undefined>): Promise<void> {
    await (await this.#records(context))
      .catchUp(notes)
      .catch((error: unknown) => context.server.report(error, context.request));
  }

  #put(name: string, member: Member<Summed> | undefined): void {
    const old = this.members.get(name)?.summary?.uid;
    if (old !== undefined && this.#byUid.get(old)?.delete(name) && this.#byUid.get(old)?.size === 0)
      this.#byUid.delete(old);
    if (!member) return void this.members.delete(name);
    this.members.set(name, member);
    const uid = member.summary?.uid;
    if (uid) this.#byUid.set(uid, (this.#byUid.get(uid) ?? new Set<string>()).add(name));
  }
}
