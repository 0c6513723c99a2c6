import fs, { type Stats, type StatsFs } from 'node:fs';
import { promisify } from 'node:util';
import type { Maybe } from '../../maybe.js';
import { attempt, codeOf } from './errors.js';
import { SharedSync } from './shared-sync.js';
import { WINDOWS } from './system.js';

/** The most bytes that a blocking call reads, writes or frees. */
export const SMALL_FILE: number = 64 * 1024;

/** The calls that every request makes. They exist twice: blocking, and on Node's thread pool. */
export interface Disk {
  /** `undefined` if nothing is there. */
  lstat(location: string): Maybe<Stats | undefined>;
  realpath(location: string): Maybe<string>;
  /** `undefined` if the disk does not say. */
  statfs(location: string): Maybe<StatsFs | undefined>;
  access(location: string, mode: number): Maybe<void>;
  open(location: string, flags: number | string, mode?: number): Maybe<number>;
  fstat(fd: number): Maybe<Stats>;
  read(fd: number, buffer: Uint8Array, position: number): Maybe<number>;
  write(fd: number, chunks: Uint8Array[], position: number): Maybe<number>;
  /** Times are in seconds. */
  futimes(fd: number, accessed: number | Date, modified: number | Date): Maybe<void>;
  close(fd: number): Maybe<void>;
  rename(from: string, to: string): Maybe<void>;
}

const QUIET = { throwIfNoEntry: false } as const;

function absent(error: unknown): undefined {
  if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
  throw error;
}

const pooled = {
  open: promisify(fs.open),
  fstat: promisify(fs.fstat),
  read: promisify(fs.read),
  futimes: promisify(fs.futimes),
  close: promisify(fs.close),
};

export const pooledDisk: Disk = {
  lstat: (location) => fs.promises.lstat(location).catch(absent),
  realpath: (location) => fs.promises.realpath(location),
  statfs: (location) => fs.promises.statfs(location).catch(() => undefined),
  access: (location, mode) => fs.promises.access(location, mode),
  open: (location, flags, mode) => pooled.open(location, flags, mode),
  fstat: (fd) => pooled.fstat(fd),
  read: async (fd, buffer, position) => (await pooled.read(fd, buffer, 0, buffer.length, position)).bytesRead,
  write: async (fd, chunks, position) => (await promisify(fs.writev)(fd, chunks, position)).bytesWritten,
  futimes: (fd, accessed, modified) => pooled.futimes(fd, accessed, modified),
  close: (fd) => pooled.close(fd),
  rename: (from, to) => fs.promises.rename(from, to),
};

/** On a local disk these take a few microseconds, far less than a trip to the thread pool. */
export const blockingDisk: Disk = {
  lstat(location) {
    try {
      return fs.lstatSync(location, QUIET);
    } catch (error) {
      return absent(error);
    }
  },
  realpath: (location) => fs.realpathSync.native(location),
  statfs: (location) => attempt(() => fs.statfsSync(location)),
  access: (location, mode) => fs.accessSync(location, mode),
  open: (location, flags, mode) => fs.openSync(location, flags, mode),
  fstat: (fd) => fs.fstatSync(fd),
  read: (fd, buffer, position) => fs.readSync(fd, buffer, 0, buffer.length, position),
  write: (fd, chunks, position) => fs.writevSync(fd, chunks, position),
  futimes: (fd, accessed, modified) => fs.futimesSync(fd, accessed, modified),
  close: (fd) => fs.closeSync(fd),
  rename: (from, to) => fs.renameSync(from, to),
};

/** Writes all of the chunks. A disk that is nearly full takes only some at a time. */
export async function writeFully(disk: Disk, fd: number, chunks: Uint8Array[], position: number): Promise<void> {
  const total = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  let written = total === 0 ? 0 : await disk.write(fd, chunks, position);
  if (written === total) return;
  const joined = Buffer.concat(chunks);
  while (written < total) written += await disk.write(fd, [joined.subarray(written)], position + written);
}

export function syncDescriptor(fd: number): Promise<void> {
  return promisify(fs.fsync)(fd);
}

/** Waits until a file's content is on the disk. */
export async function syncFile(location: string | Buffer, flags: string = WINDOWS ? 'r+' : 'r'): Promise<void> {
  const fd = await pooled.open(location, flags);
  await syncDescriptor(fd).finally(() => pooledDisk.close(fd));
}

async function syncFolderNow(location: string | Buffer): Promise<void> {
  if (WINDOWS) return;
  await syncFile(location).catch((error: unknown) => {
    if (!['EINVAL', 'ENOTSUP', 'ENOSYS', 'EACCES'].includes(codeOf(error) ?? '')) throw error;
  });
}

const folderSyncs = new SharedSync(syncFolderNow);

/** Waits until a folder's list of names is on the disk, where the system offers that. */
export function syncFolder(location: string | Buffer): Promise<void> {
  return typeof location === 'string' ? folderSyncs.run(location) : syncFolderNow(location);
}
