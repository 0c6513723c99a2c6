import type { Stats } from 'node:fs';
import { utimes } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { DavError, notFound } from '../../../errors.js';
import { type Disk, pooledDisk, SMALL_FILE, syncDescriptor, syncFolder, writeFully } from '../../disk/calls.js';
import { isUnsupported } from '../../disk/errors.js';
import { repeatsItself } from '../../disk/volume.js';
import type { Entry, Staged, StageOptions } from '../../types.js';
import type { Site } from '../names/root.js';
import { entryOf, nextStamp } from '../read/entries.js';
import { install } from './install.js';
import { inherit } from './permissions.js';
import { rename } from './rename.js';
import { referTo, type Scratch } from './scratch.js';
import type { Workshop } from './workshop.js';

/** How much is gathered from the network while the disk takes the batch before. */
const BATCH_BYTES = 1024 * 1024;

type Content = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** An upload in a scratch file. */
export interface Upload extends Staged {
  readonly place: Scratch;
  readonly stats: Stats;
  readonly modified: number | undefined;
  /** Set once a rename has taken the file away. */
  placed: boolean;
}

async function receive(disk: Disk, fd: number, content: Content): Promise<number> {
  let batch: Uint8Array[] = [];
  let written = 0;
  let size = 0;
  let writing: Promise<void> | undefined;
  try {
    for await (const chunk of content) {
      batch.push(chunk);
      size += chunk.length;
      if (size - written < BATCH_BYTES && batch.length < 1024) continue;
      await writing;
      writing = writeFully(pooledDisk, fd, batch, written);
      writing.catch(() => {});
      [batch, written] = [[], size];
    }
    await writing;
    await writeFully(size <= SMALL_FILE ? disk : pooledDisk, fd, batch, written);
    return size;
  } finally {
    // The descriptor must not be closed under a running write.
    await writing?.catch(() => {});
  }
}

/** Sets the time that a client asked for, or a present that no other write has, if this process may set times. */
export async function stamp(disk: Disk, fd: number, modified: number | undefined): Promise<void> {
  const now = nextStamp();
  try {
    await disk.futimes(fd, now, modified === undefined ? now : new Date(modified));
  } catch (error) {
    if (!isUnsupported(error)) throw error;
  }
}

/** With `beside`, it must be put in place at once, by a plain rename. */
export async function stageUpload(
  { root, scratch, fsync }: Workshop,
  site: Site,
  content: Content,
  { modified, mode = 0o666 }: StageOptions,
  beside = false,
): Promise<Upload> {
  const { disk } = root;
  // Among the served files, others could open it: it starts no more open than the file that it replaces.
  const first = (site.stats?.isFile() ? site.stats.mode & 0o666 : mode) | 0o600;
  const place = await (beside ? scratch.makeBeside(site, first) : scratch.make(site, 'file', first));
  const { location, fd = -1 } = place;
  let open = true;
  try {
    const size = await receive(disk, fd, content);
    await stamp(disk, fd, modified);
    const stats = await disk.fstat(fd);
    await inherit(location, stats, site);
    if (fsync) await syncDescriptor(fd);
    open = false;
    await (size <= SMALL_FILE ? disk : pooledDisk).close(fd);
    const discard = (): Promise<void> => (upload.placed ? scratch.forget(place.beside) : scratch.discard(place));
    const upload: Upload = { size, place, stats, modified, placed: false, discard };
    return upload;
  } catch (error) {
    if (open) await Promise.allSettled([pooledDisk.close(fd)]);
    await scratch.discard(place);
    throw error;
  }
}

/** The file after a write. If the disk's clock is too coarse to tell it from the version before, waits for a tick. */
export async function entryAfterWrite({ root }: Workshop, site: Site): Promise<Entry> {
  const { path, location, volume } = site;
  // A slower clock than the kernel's is not waited for. There, the file's version tells them apart.
  const old = repeatsItself(volume) ? undefined : site.stats;
  let stats = await root.disk.lstat(location);
  for (let tries = 0; tries < 20 && old && stats?.ctimeMs === old.ctimeMs && stats.mtimeMs <= old.mtimeMs; tries++) {
    await sleep(1);
    await utimes(location, stats.atime, stats.mtime).catch(() => {});
    stats = await root.disk.lstat(location);
  }
  const entry = stats && entryOf(path, stats, volume);
  if (!entry) throw notFound();
  return entry;
}

/** Puts an upload in its place with one rename, so that a reader or a crash sees the old file or the new. */
export async function commitUpload(workshop: Workshop, site: Site, upload: Upload): Promise<Entry> {
  const { root, state, fsync } = workshop;
  const old = site.stats;
  if (old && !old.isFile()) throw new DavError(409, 'Something other than a file has taken this name');
  if (!old) await state.prepare(site.path);
  // Again, since the file may have appeared or changed its mode during the upload.
  const { location } = upload.place;
  await inherit(location, upload.stats, site);
  const free = site.volume.openFiles === 'free';
  const inSteps = old && (!free || site.keepAt);
  if (inSteps) await install(workshop, { incoming: location, reference: referTo(upload.place), target: site });
  // Replacing a file frees its blocks and, on ext4, starts writing the new ones. Both can wait for the disk.
  else if (old || !free) await rename(workshop, site.volume, location, site.location);
  else await root.disk.rename(location, site.location);
  upload.placed = true;
  if (!old) root.changed(site, true);
  if (fsync && !inSteps) await syncFolder(site.folder);
  return entryAfterWrite(workshop, site);
}
