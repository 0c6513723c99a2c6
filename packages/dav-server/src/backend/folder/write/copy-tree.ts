import type { Stats } from 'node:fs';
import { chmod, lchown, link, lstat, mkdir, readlink, symlink, utimes } from 'node:fs/promises';
import { DavError } from '../../../errors.js';
import { isReserved, joinPath } from '../../../paths.js';
import { pooledDisk, syncFile, syncFolder } from '../../disk/calls.js';
import { codeOf, isUnsupported } from '../../disk/errors.js';
import { WINDOWS } from '../../disk/system.js';
import { below, visitMembers } from '../../disk/trees.js';
import { isLitter } from '../../disk/volume.js';
import { requireStorable, type Site } from '../names/root.js';
import { copyContent } from './copy-content.js';
import type { Scratch } from './scratch.js';
import type { Workshop } from './workshop.js';

const SETGID = 0o2000;
const SPECIAL = 'The folder holds special files that cannot be moved to another disk';

/** What is copied. */
export type Source = Pick<Site, 'path' | 'location' | 'volume'>;

export interface CopyOptions {
  recursive: boolean;
  /** The source is about to be removed: keep its times, owners, modes and hard links, and refuse rather than leave anything behind. */
  moving: boolean;
}

/** A folder stays writable for us, or it could not be filled and renamed. */
const modeFor = (stats: Stats): number => (stats.mode & 0o777) | (stats.isDirectory() ? 0o700 : 0);

function unlessUnsupported(error: unknown): void {
  if (!isUnsupported(error)) throw error;
}

/** Whether a move failed because it would have left something behind. */
export function isUncopyable(error: unknown): boolean {
  return error instanceof DavError && error.message === SPECIAL;
}

/** Only root may give a file away, and setuid and setgid stay only with their owner. */
async function keepRights(location: Buffer, stats: Stats, needed: number): Promise<void> {
  const owned = await lchown(location, stats.uid, stats.gid).then(
    () => true,
    () =>
      lchown(location, -1, stats.gid).then(
        () => false,
        () => false,
      ),
  );
  if (stats.isSymbolicLink()) return;
  await chmod(location, (stats.mode & (owned ? 0o7777 : 0o1777)) | needed).catch(unlessUnsupported);
}

/** Copies to a scratch name from which one rename reaches the target. Links are copied as links, and never followed. */
export async function copyTree(
  workshop: Workshop,
  source: Source,
  target: Site,
  { recursive, moving }: CopyOptions,
): Promise<Scratch> {
  const { root, scratch, fsync } = workshop;
  const { volume, folderStats } = target;
  const group = folderStats.mode & SETGID && volume.modes === 'kept' ? folderStats.gid : undefined;

  const keepsRights = moving && !WINDOWS && volume.modes === 'kept' && source.volume.modes === 'kept';
  /** The first copy of each file that has several names. */
  const firstCopies = new Map<string, Promise<Buffer>>();

  const leaveOut = (): void => {
    if (moving) throw new DavError(409, SPECIAL);
  };

  async function copyMember(folder: string, from: Buffer, to: Buffer, bytes: Buffer): Promise<void> {
    const name = bytes.toString();
    const path = joinPath(folder, name);
    if (isLitter(name, source.volume)) return;
    if (isReserved(name) || root.hides(path)) return leaveOut();
    requireStorable(name, volume);
    try {
      await copyOrLink(path, below(from, bytes), below(to, bytes), await lstat(below(from, bytes)));
    } catch (cause) {
      if (codeOf(cause) !== 'EEXIST') throw cause;
      throw new DavError(409, 'Two names in the source are one name at the destination', { cause });
    }
  }

  async function copyOrLink(path: string, from: Buffer, to: Buffer, stats: Stats): Promise<void> {
    const linked = moving && stats.isFile() && stats.nlink > 1 && volume.hardLinks && source.volume.lastingIds;
    if (!linked || !Number.isSafeInteger(stats.ino)) return copyOne(path, from, to, stats, false);
    const key = `${stats.dev}:${stats.ino}`;
    const first = firstCopies.get(key);
    if (first) return link(await first, to);
    const copied = copyOne(path, from, to, stats, false).then(() => to);
    firstCopies.set(key, copied);
    await copied;
  }

  async function copyLink(from: Buffer, to: Buffer): Promise<void> {
    await symlink(await readlink(from, 'buffer'), to).catch((cause: unknown) => {
      if (!isUnsupported(cause)) throw cause;
      throw new DavError(409, 'The source holds a symbolic link, which the destination cannot store', { cause });
    });
  }

  async function copyOne(path: string, from: Buffer, to: Buffer, stats: Stats, made: boolean): Promise<void> {
    if (stats.isSymbolicLink()) {
      await copyLink(from, to);
      return keepsRights ? keepRights(to, stats, 0) : undefined;
    }
    const folder = stats.isDirectory();
    if (!folder && !stats.isFile()) return leaveOut();
    if (folder) {
      if (!made) await mkdir(to, { mode: modeFor(stats) });
      if (recursive) await visitMembers(from, ({ name }) => copyMember(path, from, to, name));
    } else {
      await copyContent(from, to, volume, made ? 'r+' : 'wx');
      // Later versions of Node also copy the owner, and with it the group.
      if (group !== undefined && stats.gid !== group) await lchown(to, -1, group).catch(unlessUnsupported);
      // Windows syncs only what is writable. Elsewhere, setuid must not pass to a copy that we own.
      if (WINDOWS ? (stats.mode & 0o200) === 0 : (stats.mode & 0o6000) !== 0 && volume.modes !== 'refused')
        await chmod(to, WINDOWS ? 0o666 : modeFor(stats));
    }
    if (moving) await utimes(to, stats.atime, stats.mtime).catch(unlessUnsupported);
    if (fsync) await (folder ? syncFolder(to) : syncFile(to));
    // Last, since it may take away our own right to open it.
    if (keepsRights) await keepRights(to, stats, made && folder ? 0o700 : 0);
  }

  const stats = await lstat(source.location);
  const made = stats.isSymbolicLink()
    ? undefined
    : await scratch.make(target, stats.isDirectory() ? 'folder' : 'file', modeFor(stats) | 0o600);
  const copy = made ?? (await scratch.allocate(target));
  try {
    if (made?.fd !== undefined) await pooledDisk.close(made.fd);
    await copyOne(source.path, Buffer.from(source.location), Buffer.from(copy.location), stats, true);
    return copy;
  } catch (error) {
    await scratch.discard(copy);
    throw error;
  }
}
