import { mkdir, statfs, utimes } from 'node:fs/promises';
import { notFound } from '../../errors.js';
import { joinPath, nameOf, parentOf, SCRATCH_PREFIX } from '../../paths.js';
import { SMALL_FILE, syncFolder } from '../disk/calls.js';
import { onDisk } from '../disk/errors.js';
import { Keeps } from '../keeping.js';
import { KEPT_FOLDER } from '../place.js';
import type { Entry, FileStore, OpenFile, Staged, StageOptions } from '../types.js';
import { UsageCache } from '../usage/usage-cache.js';
import type { Site } from './names/root.js';
import { Notes } from './notes.js';
import { listFolder } from './read/listing.js';
import { Watchers } from './read/watchers.js';
import { isKeptByRename, keepCopy, keptSite } from './write/keep.js';
import { patchFile } from './write/patch.js';
import { requireWritable } from './write/permissions.js';
import { remove } from './write/remove.js';
import { respell } from './write/respell.js';
import { copy, move, putAway } from './write/transfer.js';
import { requireRemovable } from './write/tree-checks.js';
import { commitUpload, stageUpload, type Upload } from './write/upload.js';
import type { Workshop } from './write/workshop.js';

const isScratch = (path: string): boolean => path !== KEPT_FOLDER && nameOf(path).startsWith(SCRATCH_PREFIX);
const sizeOf = ({ size }: Entry): number => size;

interface Received extends Staged {
  onDisk(site: Site, beside: boolean): Promise<Upload>;
}

/** The files of an ordinary folder. */
export class FolderFiles implements FileStore<Received> {
  readonly #workshop: Workshop;
  readonly #notes: Notes;
  readonly #usage = new UsageCache(this);
  readonly #watchers: Watchers;
  /** One for all transactions, since no two hold the same path. */
  readonly keeps: Keeps;

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
    this.#notes = new Notes(workshop.state);
    this.#watchers = new Watchers(workshop.root);
    this.keeps = new Keeps((path, kept) =>
      this.#at(path, async (site) => keepCopy(workshop, site, await keptSite(workshop, kept))),
    );
  }

  watch(folder: string, listener: (name: string | undefined) => void): Promise<(() => void) | undefined> {
    return this.#watchers.add(folder, listener);
  }

  close(): void {
    this.#watchers.close();
  }

  async stat(path: string): Promise<Entry | undefined> {
    const entry = await onDisk(this.#workshop.root.stat(path));
    return entry && this.#notes.complete(entry);
  }

  async *list(path: string, { complete = false }: { complete?: boolean } = {}): AsyncGenerator<Entry[]> {
    for await (const batch of listFolder(this.#workshop.root, path, complete))
      yield this.#notes.completeAll(parentOf(batch[0]?.path ?? ''), batch);
  }

  async open(path: string, seen?: Entry): Promise<OpenFile | undefined> {
    const { readers } = this.#workshop;
    return (seen && readers.recall(path, seen)) ?? onDisk(readers.open(path, this.#notes, seen !== undefined));
  }

  async stage(path: string, content: AsyncIterable<Uint8Array>, options: StageOptions): Promise<Received> {
    const workshop = this.#workshop;
    let upload: Upload | undefined;
    const chunks: Uint8Array[] = [];
    // A small upload waits in memory, so that its path is looked up once and not twice.
    if (options.length !== undefined && options.length <= SMALL_FILE)
      for await (const chunk of content) chunks.push(chunk);
    else {
      upload = await this.#at(path, async (site) => {
        await requireWritable(workshop.root, site);
        return stageUpload(workshop, site, content, options);
      });
    }
    return {
      size: upload?.size ?? chunks.reduce((sum, chunk) => sum + chunk.length, 0),
      onDisk: async (site, beside) => (upload ??= await stageUpload(workshop, site, chunks, options, beside)),
      discard: async () => upload?.discard(),
    };
  }

  write(path: string, received: Received): Promise<Entry> {
    return this.#rewrite(path, received, true, async (site, upload) => {
      if (isScratch(path)) await this.#workshop.scratch.remember(path, site);
      return commitUpload(this.#workshop, site, upload);
    });
  }

  patch(path: string, received: Received, offset: number): Promise<Entry> {
    return this.#rewrite(path, received, false, (site, upload) => patchFile(this.#workshop, site, upload, offset));
  }

  makeFolder(path: string, { mode = 0o777 }: Pick<StageOptions, 'mode'> = {}): Promise<void> {
    const { root, state, scratch, fsync } = this.#workshop;
    return this.#at(path, async (site) => {
      if (isScratch(path)) await scratch.remember(path, site);
      await state.prepare(site.path);
      await mkdir(site.location, { mode: mode | 0o700 });
      root.changed(site, true);
      await this.#notes.replaced(site.path);
      if (fsync) await Promise.all([syncFolder(site.location), syncFolder(site.folder)]);
    });
  }

  remove(path: string): Promise<void> {
    const { state, scratch } = this.#workshop;
    return this.#at(path, async (site) => {
      if (!site.stats) throw notFound();
      if (site.stats.isDirectory()) await requireRemovable(site);
      const track = <T>(detach: () => Promise<T>): Promise<T> => this.#usage.track(site.path, detach, () => 0);
      await this.#keeping(site, async ({ keepAt }) => {
        if (!keepAt) return remove(this.#workshop, site, track);
        // One mount may be made of several disks, which shows only now.
        await track(async () => {
          if (await putAway(this.#workshop, site, keepAt)) return;
          await keepCopy(this.#workshop, site, keepAt);
          await remove(this.#workshop, site, (detach) => detach());
        });
      });
      await state.forget(site.path);
      await this.#notes.gone(site.path);
      if (isScratch(path)) await scratch.forget(path);
    });
  }

  copy(from: string, to: string, { recursive }: { recursive: boolean }): Promise<void> {
    const { root } = this.#workshop;
    return this.#at(to, async (target) => {
      const found = await root.find(from);
      if (!found) throw notFound();
      const source = { ...found, location: root.locationOf(found.path) };
      await this.#usage.track(target.path, () =>
        this.#replace(target, (site) => copy(this.#workshop, source, site, recursive)),
      );
    });
  }

  move(from: string, to: string): Promise<void> {
    const { root, scratch } = this.#workshop;
    return this.#at(to, async (found) => {
      const source = await root.site(from);
      if (!source.stats) throw notFound();
      const respelled = found.path === source.path && nameOf(to) !== nameOf(source.path);
      const target = respelled
        ? { ...found, path: joinPath(parentOf(source.path), nameOf(to)), stats: undefined }
        : found;
      const work = (site: Site): Promise<void> =>
        respelled ? respell(this.#workshop, source, nameOf(to)) : move(this.#workshop, source, site);
      await this.#usage.trackMove(source.path, target.path, () => this.#replace(target, work, source.path));
      if (isScratch(from)) await scratch.forget(from);
    });
  }

  async setModified(path: string, time: number): Promise<void> {
    const { root, readers, fsync } = this.#workshop;
    const found = await onDisk(root.find(path, false));
    if (!found) throw notFound();
    readers.expectTime(found.stats, time);
    await onDisk(utimes(found.location, new Date(), new Date(time)));
    if (fsync) await onDisk(syncFolder(found.location));
  }

  usage(path: string, exact = false): Promise<number> {
    return this.#usage.usage(path, exact);
  }

  async space(path: string): Promise<{ used: number; available: number } | undefined> {
    const disk = await statfs(this.#workshop.root.locationOf(path)).catch(() => undefined);
    return disk && { used: (disk.blocks - disk.bfree) * disk.bsize, available: disk.bavail * disk.bsize };
  }

  checkRemovable(path: string): Promise<void> {
    return this.#at(path, requireRemovable);
  }

  #at<T>(path: string, work: (site: Site) => Promise<T>): Promise<T> {
    return onDisk(this.#workshop.root.site(path).then(work));
  }

  /** Runs a change that destroys what is at the site. If that is to be kept, the site says where, or it is copied first. */
  async #keeping<T>(site: Site, change: (site: Site) => Promise<T>): Promise<T> {
    const workshop = this.#workshop;
    const path = this.keeps.take(site.path);
    if (path === undefined || !site.stats) return change(site);
    const keepAt = await keptSite(workshop, path);
    if (await isKeptByRename(workshop, site, keepAt)) return change({ ...site, keepAt });
    await keepCopy(workshop, site, keepAt);
    return change(site).catch(async (error: unknown) => {
      await Promise.allSettled([this.remove(path)]);
      throw error;
    });
  }

  /** The path under which the disk lists what has just been put at the site. */
  async #storedPath({ path, stats, volume }: Site): Promise<string> {
    const stored = stats || volume.keepsSpelling ? path : ((await this.#workshop.root.stat(path))?.path ?? path);
    this.#notes.storedAs(path, stored);
    return stored;
  }

  #rewrite(
    path: string,
    received: Received,
    whole: boolean,
    work: (site: Site, upload: Upload) => Promise<Entry>,
  ): Promise<Entry> {
    const notes = this.#notes;
    return this.#at(path, async (site) => {
      await requireWritable(this.#workshop.root, site);
      const upload = await received.onDisk(site, whole && site.volume.unix && !this.keeps.has(site.path));
      const change = (): Promise<Entry> => this.#keeping(site, (at) => notes.versioning(at, () => work(at, upload)));
      const entry = await this.#usage.track(site.path, change, sizeOf);
      const stored = await this.#storedPath(site);
      notes.written(stored, site.stats);
      return notes.complete(stored === entry.path ? entry : { ...entry, path: stored });
    });
  }

  /** Runs a copy, or a move `from` a path. */
  async #replace(target: Site, work: (site: Site) => Promise<void>, from?: string): Promise<void> {
    await requireWritable(this.#workshop.root, target);
    if (target.stats?.isDirectory()) await requireRemovable(target);
    await this.#keeping(target, (site) => this.#notes.versioning(site, () => work(site)));
    const stored = await this.#storedPath(target);
    if (stored === from) return;
    await this.#notes.replaced(stored);
    if (from !== undefined) await this.#notes.gone(from, stored);
  }
}
