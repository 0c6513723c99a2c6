import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { isDavError } from '../../errors.js';
import { parentOf } from '../../paths.js';
import type { Item, Summary } from '../format.js';
import { CollectionIndex } from './collection-index.js';
import { type ItemReader, inBatches } from './item-reader.js';
import { RecentValues } from './recent-values.js';

/** Members of all indexes that stay in memory. The others are filled from records again. */
const MAX_MEMBERS = 300_000;
/** How long a search runs before it lets other requests in. */
const TURN_MS = 8;

/** An item, and where it is. */
export interface Found<Parsed> {
  readonly resource: Existing;
  readonly item: Item<Parsed>;
}

/** The items of all collections of one kind. */
export class ItemStore<Parsed, Summed extends Summary> {
  readonly reader: ItemReader<Parsed, Summed>;
  readonly #indexes = new RecentValues<CollectionIndex<Parsed, Summed>>(MAX_MEMBERS);

  constructor(reader: ItemReader<Parsed, Summed>) {
    this.reader = reader;
  }

  /** It may be out of date. Rules can show each user other members, so each has their own. */
  indexOf({ user }: DavContext, path: string): CollectionIndex<Parsed, Summed> {
    const key = `${user?.name}\0${path}`;
    const index = this.#indexes.get(key) ?? new CollectionIndex(this.reader, path);
    this.#indexes.set(key, index, index.members.size + 10);
    return index;
  }

  /** The summary of each file, or `undefined` for one that is no item. */
  async describe(context: DavContext, files: readonly Existing[]): Promise<(Summed | undefined)[]> {
    const summaries: (Summed | undefined)[][] = [];
    for (let start = 0, end = 0; start < files.length; start = end) {
      const folderOf = (at: number): string => parentOf(files[at]?.path ?? '');
      while (end < files.length && folderOf(end) === folderOf(start)) end++;
      // A link stands for what it leads to.
      const run = files
        .slice(start, end)
        .map((file) => (file.entry.path === file.path ? file : { ...file, entry: { ...file.entry, path: file.path } }));
      summaries.push(await this.indexOf(context, folderOf(start)).describe(context, run));
    }
    return summaries.flat();
  }

  /** The items of a collection that the user may read, or the one item. `narrow` spares reading those that cannot matter. */
  async *select(
    context: DavContext,
    from: Existing,
    narrow: (summary: Summed) => boolean = () => true,
  ): AsyncGenerator<Found<Parsed>> {
    let candidates = [from];
    if (from.entry.kind === 'folder') {
      const index = this.indexOf(context, from.path);
      await index.refresh(context, from);
      const entries = [];
      for (const { entry, summary } of index.members.values()) if (summary && narrow(summary)) entries.push(entry);
      entries.sort((a, b) => (a.path < b.path ? -1 : 1));
      candidates = await context.tree.sift(from, entries);
    }
    let turnEnds = performance.now() + TURN_MS;
    for (const batch of inBatches(candidates)) {
      const readings = await this.reader.readAll(context, batch);
      for (const [index, resource] of batch.entries()) {
        const item = readings[index];
        if (item && !isDavError(item)) yield { resource, item };
        if (performance.now() < turnEnds) continue;
        await new Promise(setImmediate);
        if (context.request.signal?.aborted) throw context.request.signal.reason;
        turnEnds = performance.now() + TURN_MS;
      }
    }
  }
}
