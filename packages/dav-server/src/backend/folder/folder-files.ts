import { mkdir, statfs, utimes } from 'node:fs/promises';
import { notFound } from '../../errors.js';
import { joinPath, nameOf, parentOf, SCRATCH_PREFIX } from '../../paths.js';
import { SMALL_FILE, syncFolder } from '../disk/calls.js';
import { onDisk } from '../disk/errors.js';
import type { Entry, FileStore, OpenFile, Staged, StageOptions } from '../types.js';
import { UsageCache } from '../usage/usage-cache.js';
import type { Site } from './names/root.js';
import { Notes } from './notes.js';
import { listFolder } from './read/listing.js';
import { patchFile } from './write/patch.js';
import { requireWritable } from './write/permissions.js';
import { remove } from './write/remove.js';
import { respell } from './write/respell.js';
import { copy, move } from './write/transfer.js';
import { requireRemovable } from './write/tree-checks.js';
import { commitUpload, stageUpload, type Upload } from './write/upload.js';
import type { Workshop } from './write/workshop.js';

const isScratch = (path: string): boolean => nameOf(path).startsWith(SCRATCH_PREFIX);
const sizeOf = ({ size }: Entry): number => size;

interface Received extends Staged {
  onDisk(site: Site): Promise<Upload>;
}

/** The files of an ordinary folder. */
export class FolderFiles implements FileStore<Received> {
  readonly #workshop: Workshop;
  readonly #notes: Notes;
  readonly #usage = new UsageCache(this);

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
    this.#notes = new Notes(workshop.state);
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
    return (seen && readers.recall(path, seen)) ?? onDisk(readers.open(path, this.#notes));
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
      onDisk: async (site) => (upload ??= await stageUpload(workshop, site, chunks, options)),
      discard: async () => upload?.discard(),
    };
  }

  write(path: string, received: Received): Promise<Entry> {
    return this.#rewrite(path, received, async (site, upload) => {
      if (isScratch(path)) await this.#workshop.scratch.remember(path, site);
      return commitUpload(this.#workshop, site, upload);
    });
  }

  patch(path: string, received: Received, offset: number): Promise<Entry> {
    return this.#rewrite(path, received, (site, upload) => patchFile(this.#workshop, site, upload, offset));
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
      await remove(this.#workshop, site, (detach) => this.#usage.track(site.path, detach, () => 0));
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
        this.#replace(target, () => copy(this.#workshop, source, target, recursive)),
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
      const work = (): Promise<void> =>
        respelled ? respell(this.#workshop, source, nameOf(to)) : move(this.#workshop, source, target);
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

  /** The path under which the disk lists what has just been put at the site. */
  async #storedPath({ path, stats, volume }: Site): Promise<string> {
    const stored = stats || volume.keepsSpelling ? path : ((await this.#workshop.root.stat(path))?.path ?? path);
    this.#notes.storedAs(path, stored);
    return stored;
  }

  #rewrite(path: string, received: Received, work: (site: Site, upload: Upload) => Promise<Entry>): Promise<Entry> {
    const notes = this.#notes;
    return this.#at(path, async (site) => {
      await requireWritable(this.#workshop.root, site);
      const upload = await received.onDisk(site);
      const entry = await this.#usage.track(site.path, () => notes.versioning(site, () => work(site, upload)), sizeOf);
      const stored = await this.#storedPath(site);
      notes.written(stored, site.stats);
      return notes.complete(stored === entry.path ? entry : { ...entry, path: stored });
    });
  }

  /** Runs a copy, or a move `from` a path. */
  async #replace(target: Site, work: () => Promise<void>, from?: string): Promise<void> {
    await requireWritable(this.#workshop.root, target);
    if (target.stats?.isDirectory()) await requireRemovable(target);
    await this.#notes.versioning(target, work);
    const stored = await this.#storedPath(target);
    if (stored === from) return;
    await this.#notes.replaced(stored);
    if (from !== undefined) await this.#notes.gone(from, stored);
  }
}
