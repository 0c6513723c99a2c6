import { constants } from 'node:fs';
import type { Facts } from '../../disk/lstat-thread.js';
import type { Volume } from '../../disk/volume.js';
import type { Entry } from '../../types.js';

const { S_IFDIR, S_IFMT, S_IFREG } = constants;
const WORD = 2 ** 32;

/** Two halves, because `toString(36)` is several times slower on a number past 32 bits. */
const compact = (value: number): string => `${Math.floor(value / WORD).toString(36)}.${(value >>> 0).toString(36)}`;

/**
 * The change time is part of the tag because a client or another program can set the modified time to anything, and
 * inodes are reused at once. What would be different after the next mount stays out.
 */
function etagOf({ ino, size, mtimeMs, ctimeMs }: Facts, { lastingIds, changeTimes }: Volume): string {
  const lag = changeTimes ? Math.round((ctimeMs - mtimeMs) * 1000) : 0;
  return `"${lastingIds ? ino : 0}-${size}-${compact(Math.round(mtimeMs * 1000))}-${lag}"`;
}

/** Describes a regular file or a folder. Anything else is not served. */
export function entryOf(path: string, stats: Facts, volume: Volume, linkTo?: string): Entry | undefined {
  const type = stats.mode & S_IFMT;
  const file = type === S_IFREG;
  if (!file && type !== S_IFDIR) return undefined;
  return {
    path,
    kind: file ? 'file' : 'folder',
    size: file ? stats.size : 0,
    modified: stats.mtimeMs,
    created: stats.birthtimeMs > 0 ? stats.birthtimeMs : undefined,
    etag: file ? etagOf(stats, volume) : undefined,
    mode: stats.mode & 0o777,
    linkTo,
  };
}

let lastStamp = 0;

/** The present in seconds, later on every call. The kernel's own file times tick only every few milliseconds. */
export function nextStamp(): number {
  const now = Date.now() * 1000;
  lastStamp = now > lastStamp || now < lastStamp - 1_000_000 ? now : lastStamp + 2;
  return (lastStamp + 0.5) / 1e6;
}
