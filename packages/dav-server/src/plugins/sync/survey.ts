import { createHash } from 'node:crypto';
import { readRecords } from '../../backend/records.js';
import type { Entry, Properties, Stores } from '../../backend/types.js';
import { unlessRefused } from '../../errors.js';
import { ancestorsOf, isReserved, isWithin, nameOf, parentOf } from '../../paths.js';
import { isFolder, keys, type Row, SPACE, type Tracked } from './ledger.js';
import type { Writer } from './writer.js';

const STEP = 256;

/** Stands for a member that was gone before anybody looked. */
const UNSEEN: Row['entry'] = { kind: 'file', size: 0, modified: 0 };

/** Paths that may have changed, and for each whether what was there has been removed or replaced. */
export type Hints = ReadonlyMap<string, boolean>;

/** What reading a folder has shown. */
export interface Scanned {
  folders: string[];
  hasLinks: boolean;
}

/** A folder's own time moves with its members, which speak for themselves. */
function signatureOf({ kind, etag, modified, linkTo }: Entry, properties: Properties | undefined): string {
  const own = kind === 'file' ? `${etag} ${modified}` : `/${linkTo ?? ''}`;
  if (!properties?.size) return own;
  return `${own} ${createHash('sha256')
    .update(JSON.stringify([...properties].sort()))
    .digest('base64url')
    .slice(0, 16)}`;
}

/** Brings the index into line with the files, by looking. So it needs no log of the changes, and can miss none. */
export class Survey {
  readonly #stores: Pick<Stores, 'files' | 'properties'>;
  readonly #writer: Writer;
  readonly #onGone: (folder: string) => void;

  /** `onGone` hears of each folder that has been removed or replaced. */
  constructor(stores: Pick<Stores, 'files' | 'properties'>, writer: Writer, onGone: (folder: string) => void) {
    this.#stores = stores;
    this.#writer = writer;
    this.#onGone = onGone;
  }

  /** Looks at the paths, and at the folders on the way to them. */
  async follow(hints: Hints): Promise<void> {
    for (const [path, replaced] of hints) if (replaced) await this.#renew(path);
    // Parents come first.
    const paths = [...new Set([...hints.keys()].flatMap((path) => [path, ...ancestorsOf(path)]))]
      .filter(Boolean)
      .sort();
    for (let start = 0; start < paths.length; start += STEP) {
      const some = paths.slice(start, start + STEP);
      const parents = await this.#writer.read<Tracked>(some.map((path) => keys.tracked(parentOf(path))));
      // A client may know of what came and went since it last asked, if only because it made it (RFC 6578 §3.5).
      const ended = new Set<string>();
      for (const [index, path] of some.entries()) {
        if (!hints.get(path)) continue;
        if (parents[index] || (await this.#writer.read(ancestorsOf(path).map(keys.tracked))).some(Boolean))
          ended.add(path);
      }
      await this.#look(
        some.filter((path, index) => parents[index] || ended.has(path)),
        ended,
      );
    }
    await this.#writer.flush();
  }

  /** Reads a folder. It gives `undefined` if there is none. One that cannot be read keeps the rows that it has. */
  async scan(folder: string): Promise<Scanned | undefined> {
    const writer = this.#writer;
    const { files } = this.#stores;
    const own = await files.stat(folder).catch(unlessRefused);
    if (own?.path !== folder || !isFolder(own)) {
      await this.follow(new Map([[folder, false]]));
      await this.#bury(folder);
      return undefined;
    }
    const [tracked] = await writer.read<Tracked>([keys.tracked(folder)]);
    if (!tracked) writer.track(folder);
    // Until the end, so that a crash leaves no half of a folder that passes for all of it.
    if (!tracked) writer.set(keys.unread(folder), folder);
    const scanned: Scanned = { folders: [], hasLinks: false };
    const seen = new Set<string>();
    try {
      for await (const batch of files.list(folder)) {
        const entries = batch.filter(({ path }) => !isReserved(nameOf(path)));
        for (const entry of entries) {
          seen.add(entry.path);
          if (isFolder(entry)) scanned.folders.push(entry.path);
          if (entry.linkTo !== undefined) scanned.hasLinks = true;
        }
        await this.#settle(new Map(entries.map((entry) => [entry.path, entry])), tracked !== undefined);
      }
      for await (const batch of readRecords(writer.records, SPACE, { prefix: keys.rowsIn(folder) })) {
        const rows = batch.map(([, text]): Row => JSON.parse(text));
        await this.#look(rows.filter((row) => row.signature && !seen.has(row.path)).map(({ path }) => path));
      }
    } catch (error) {
      unlessRefused(error);
    }
    writer.set(keys.unread(folder), undefined);
    return scanned;
  }

  async #look(paths: readonly string[], ended?: ReadonlySet<string>): Promise<void> {
    const found = new Map<string, Entry | undefined>();
    for (const path of paths) {
      const entry = await this.#stores.files.stat(path).catch((error: unknown) => unlessRefused(error) ?? null);
      if (entry === null) continue;
      if (!found.has(path)) found.set(path, undefined);
      // It may be stored in another spelling.
      if (entry && parentOf(entry.path) === parentOf(path)) found.set(entry.path, entry);
    }
    if (found.size > 0) await this.#settle(found, true, ended);
  }

  /** `late` is true if tokens may have been given for the folders that these are in. What has `ended` counts as changed. */
  async #settle(
    found: ReadonlyMap<string, Entry | undefined>,
    late: boolean,
    ended?: ReadonlySet<string>,
  ): Promise<void> {
    const writer = this.#writer;
    const paths = [...found.keys()];
    const rows = await writer.read<Row>(paths.map(keys.row));
    const properties = await this.#stores.properties.get(
      [...found.values()].flatMap((entry) => entry?.linkTo ?? entry?.path ?? []),
    );
    let buried = false;
    for (const [index, path] of paths.entries()) {
      const [row] = buried ? await writer.read<Row>([keys.row(path)]) : [rows[index]];
      const entry = found.get(path);
      const signature = entry && signatureOf(entry, properties.get(entry.linkTo ?? path));
      if (signature === row?.signature && !ended?.has(path)) continue;
      const { path: _, ...facts } = entry ?? { ...(row?.entry ?? UNSEEN), path };
      const relinked = row?.signature && entry?.linkTo !== undefined && entry.linkTo !== row.entry.linkTo;
      const earlier = relinked ? row.entry : entry?.linkTo === row?.entry.linkTo || !entry ? row?.earlier : undefined;
      writer.change(row, { path, entry: facts, signature, earlier }, late);
      const was = row?.signature !== undefined && isFolder(row.entry);
      if (was === isFolder(entry)) continue;
      // Rows below a folder that has just appeared are left from an earlier one, and have numbers that are too low.
      if (
        was ||
        (late && (await writer.records.range(SPACE, { prefix: keys.trackedBelow(path), limit: 1 })).length > 0)
      ) {
        await this.#bury(path);
        buried = true;
      }
      if (!was) writer.set(keys.unread(path), path);
    }
    await writer.flushIfLarge();
  }

  /** Each record of a range whose path is at or below the folder. */
  async *#below<T extends { path: string }>(folder: string, prefix: string): AsyncGenerator<T> {
    for await (const batch of readRecords(this.#writer.records, SPACE, { prefix })) {
      for (const [, text] of batch) {
        const record: T = prefix.startsWith(keys.unreadBelow('')) ? { path: text } : JSON.parse(text);
        if (isWithin(record.path, folder)) yield record;
      }
      await this.#writer.flushIfLarge();
    }
  }

  /** Another folder may be at the path now. */
  async #renew(path: string): Promise<void> {
    for await (const folder of this.#below<Tracked>(path, keys.trackedBelow(path))) {
      this.#writer.track(folder.path);
      this.#writer.set(keys.unread(folder.path), folder.path);
    }
    this.#onGone(path);
  }

  /**
   * All below the folder is gone. What was removed before gets a new number too: a report leaves out the members of a
   * removed folder, which is safe only once it has sent that folder.
   */
  async #bury(folder: string): Promise<void> {
    const writer = this.#writer;
    await writer.flush();
    for await (const row of this.#below<Row>(folder, keys.rowsBelow(folder))) {
      // A flush may have forgotten it meanwhile.
      const [current] = row.signature === undefined ? await writer.read<Row>([keys.row(row.path)]) : [row];
      if (current && row.path !== folder) writer.change(current, { ...current, signature: undefined });
    }
    for await (const { path } of this.#below(folder, keys.trackedBelow(folder)))
      writer.set(keys.tracked(path), undefined);
    for await (const { path } of this.#below(folder, keys.unreadBelow(folder)))
      writer.set(keys.unread(path), undefined);
    this.#onGone(folder);
  }
}
