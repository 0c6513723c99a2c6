import { constants, type Stats } from 'node:fs';
import { chmod, copyFile, lstat, mkdir, readdir, readlink, symlink, utimes } from 'node:fs/promises';
import { DavError } from '../../../errors.js';
import { isReserved, joinPath } from '../../../paths.js';
import { syncFile, syncFolder, WINDOWS } from '../../disk/calls.js';
import type { Site } from '../names/root.js';
import { below } from './tree-checks.js';
import type { Workshop } from './workshop.js';

const PARALLEL_FILES = 8;

export interface CopyOptions {
  recursive: boolean;
  /** The source is about to be removed: keep its times, and refuse rather than leave anything behind. */
  moving: boolean;
}

/** Copies to a scratch location. Links are copied as links, and never followed. */
export async function copyTree(
  workshop: Workshop,
  source: Pick<Site, 'path' | 'location'>,
  target: string,
  options: CopyOptions,
): Promise<void> {
  const { root, fsync } = workshop;
  const { recursive, moving } = options;

  const leaveOut = (): void => {
    if (moving) throw new DavError(409, 'The folder holds special files that cannot be moved to another disk');
  };

  async function copyMembers(path: string, from: Buffer, to: Buffer): Promise<void> {
    const members = await readdir(from, { withFileTypes: true, encoding: 'buffer' });
    const copyMember = async ({ name: bytes }: (typeof members)[number]): Promise<void> => {
      const name = Buffer.from(bytes);
      const member = joinPath(path, name.toString());
      if (isReserved(name.toString()) || root.hides(member)) return leaveOut();
      await copyOne(member, below(from, name), below(to, name), await lstat(below(from, name)));
    };
    const files = members.filter((member) => !member.isDirectory());
    for (let start = 0; start < files.length; start += PARALLEL_FILES) {
      // All must have ended before a failure lets the caller remove the copy.
      const results = await Promise.allSettled(files.slice(start, start + PARALLEL_FILES).map(copyMember));
      for (const result of results) if (result.status === 'rejected') throw result.reason;
    }
    for (const member of members) if (member.isDirectory()) await copyMember(member);
  }

  async function copyOne(path: string, from: Buffer, to: Buffer, stats: Stats): Promise<void> {
    if (stats.isSymbolicLink()) return symlink(await readlink(from, 'buffer'), to);
    const folder = stats.isDirectory();
    if (!folder && !stats.isFile()) return leaveOut();
    // A folder stays writable for us, or it could not be filled and renamed.
    const mode = (stats.mode & 0o777) | (folder ? 0o700 : 0);
    if (folder) {
      await mkdir(to, { mode });
      if (recursive) await copyMembers(path, from, to);
    } else {
      await copyFile(from, to, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
      // Windows syncs only what is writable. Elsewhere, setuid must not pass to a copy that we own.
      if (WINDOWS || (stats.mode & 0o6000) !== 0) await chmod(to, WINDOWS ? 0o666 : mode);
    }
    if (moving) await utimes(to, stats.atime, stats.mtime);
    if (fsync) await (folder ? syncFolder(to) : syncFile(to));
  }

  await copyOne(source.path, Buffer.from(source.location), Buffer.from(target), await lstat(source.location));
}
