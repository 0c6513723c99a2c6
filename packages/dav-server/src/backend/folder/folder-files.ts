import { mkdir, statfs, unlink, utimes } from 'node:fs/promises';
import { notFound } from '../../errors.js';
import { fold, nameOf, SCRATCH_PREFIX } from '../../paths.js';
import { pooledDisk, SMALL_FILE, syncFolder } from '../disk/calls.js';
import { onDisk } from '../disk/errors.js';
import type { Entry, FileStore, OpenFile, Staged, StageOptions } from '../types.js';
import { UsageCache } from '../usage/usage-cache.js';
import type { Site } from './names/root.js';
import { listFolder } from './read/listing.js';
import { type CopyOptions, copyTree } from './write/copy-tree.js';
import { install } from './write/install.js';
import { patchFile } from './write/patch.js';
import { inheriting, requireWritable } from './write/permissions.js';
import { requireRemovable, requireTransferable } from './write/tree-checks.js';
import { commitUpload, stageUpload, type Upload } from './write/upload.js';
import type { Workshop } from './write/workshop.js';

const isScratch = (path: string): boolean => nameOf(path).startsWith(SCRATCH_PREFIX);

interface Received extends Staged {
  onDisk(site: Site): Promise<Upload>;
}

/** The files of an ordinary folder. */
export class FolderFiles implements FileStore<Received> {
  readonly #workshop: Workshop;
  readonly #usage = new UsageCache(this);

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
  }

  stat(path: string): Promise<Entry | undefined> {
    return onDisk(this.#workshop.root.stat(path));
  }

  list(path: string, options: { complete?: boolean } = {}): AsyncIterable<Entry[]> {
    return listFolder(this.#workshop.root, path, options.complete ?? false);
  }

  open(path: string): Promise<OpenFile | undefined> {
    return onDisk(this.#workshop.readers.open(path));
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
    return this.#rewrite(path, async (site) => {
      if (isScratch(path)) await this.#workshop.scratch.remember(path);
      return commitUpload(this.#workshop, site, await received.onDisk(site));
    });
  }

  patch(path: string, received: Received, offset: number): Promise<Entry> {
    return this.#rewrite(path, async (site) => patchFile(this.#workshop, site, await received.onDisk(site), offset));
  }

  makeFolder(path: string, { mode = 0o777 }: Pick<StageOptions, 'mode'> = {}): Promise<void> {
    const { state, scratch, fsync } = this.#workshop;
    return this.#at(path, async ({ location, folder }) => {
      if (isScratch(path)) await scratch.remember(path);
      await state.prepare(path);
      await mkdir(location, { mode: mode | 0o700 });
      if (fsync) await Promise.all([syncFolder(location), syncFolder(folder)]);
    });
  }

  remove(path: string): Promise<void> {
    const { state, scratch, fsync } = this.#workshop;
    return this.#at(path, async (site) => {
      if (!site.stats) throw notFound();
      const { stats } = site;
      const folder = stats.isDirectory();
      if (folder) await requireRemovable(site);
      // A tree leaves in one rename, so that a failure or a crash cannot leave half of it.
      const bin = folder ? await scratch.allocate(site) : undefined;
      try {
        const detach = async (): Promise<void> =>
          bin ? pooledDisk.rename(site.location, bin.location) : unlink(site.location);
        await this.#usage.track(path, detach, () => 0);
        if (fsync) await syncFolder(site.folder);
      } finally {
        if (bin) await scratch.discard(bin);
      }
      await state.forget(path);
      if (isScratch(path)) await scratch.forget(path);
    });
  }

  copy(from: string, to: string, { recursive }: { recursive: boolean }): Promise<void> {
    const { root } = this.#workshop;
    return this.#replace(undefined, to, async (target) => {
      const source = { path: from, location: root.locationOf(from) };
      const entry = await root.stat(from);
      if (entry?.path !== from) throw notFound();
      if (recursive) await requireTransferable(root, source.location, target);
      await this.#copyInto(source, target, { recursive, moving: false });
    });
  }

  move(from: string, to: string): Promise<void> {
    const { root, scratch } = this.#workshop;
    return this.#replace(from, to, async (target) => {
      const source = await root.site(from);
      if (!source.stats) throw notFound();
      await requireTransferable(root, source.location, target);
      const carry = { from, to, recursive: true, move: true };
      const same = source.stats.ino === target.stats?.ino && source.stats.dev === target.stats.dev;
      if (same && fold(from) === fold(to) && (source.stats.nlink === 1 || source.stats.isDirectory())) {
        // Another spelling of the same name, on a disk that does not tell them apart: there is nothing to replace.
        await install(this.#workshop, { incoming: source.location, target: { ...target, stats: undefined }, carry });
      } else if (!same && (await scratch.sameMount(source, target))) {
        // Saving under another name and moving that over the file must not open up its permissions.
        const step = (): Promise<void> => install(this.#workshop, { incoming: source.location, target, carry });
        await (source.stats.isFile() && target.stats?.isFile() ? inheriting(source.location, target, step) : step());
      } else {
        // Another disk, or two hard links to one file, between which a rename does nothing.
        await requireRemovable(source);
        await this.#copyInto(source, target, { recursive: true, moving: true }, source);
      }
      if (isScratch(from)) await scratch.forget(from);
    });
  }

  async setModified(path: string, time: number): Promise<void> {
    const { root, readers, fsync } = this.#workshop;
    const entry = await this.stat(path);
    if (entry?.path !== path || entry.linkTo !== undefined) throw notFound();
    const stats = await root.disk.lstat(root.locationOf(path));
    if (stats) readers.expectTime(stats, time);
    await onDisk(utimes(root.locationOf(path), new Date(), new Date(time)));
    if (fsync) await onDisk(syncFolder(root.locationOf(path)));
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

  #rewrite(path: string, work: (site: Site) => Promise<Entry>): Promise<Entry> {
    return this.#at(path, async (site) => {
      await requireWritable(this.#workshop.root, site);
      return this.#usage.track(
        path,
        () => work(site),
        (entry) => entry.size,
      );
    });
  }

  #replace(from: string | undefined, to: string, work: (target: Site) => Promise<void>): Promise<void> {
    return this.#at(to, async (target) => {
      await requireWritable(this.#workshop.root, target);
      if (target.stats?.isDirectory()) await requireRemovable(target);
      await (from === undefined
        ? this.#usage.track(to, () => work(target))
        : this.#usage.trackMove(from, to, () => work(target)));
    });
  }

  async #copyInto(
    source: Pick<Site, 'path' | 'location'>,
    target: Site,
    options: CopyOptions,
    original?: Site,
  ): Promise<void> {
    const { scratch } = this.#workshop;
    const copy = await scratch.allocate(target);
    try {
      await copyTree(this.#workshop, source, copy.location, options);

      const carry = { from: source.path, to: target.path, recursive: options.recursive, move: options.moving };
      await inheriting(copy.location, target, () =>
        install(this.#workshop, { incoming: copy.location, target, carry, original }),
      );
    } finally {
      await scratch.discard(copy);
    }
  }
}
