import { constants } from 'node:fs';
import type { Facts } from '../../disk/lstat-thread.js';
import type { Volume } from '../../disk/volume.js';
import type { Entry } from '../../types.js';

const { S_IFDIR, S_IFMT, S_IFREG } = constants;
const WORD = 2 ** 32;

/** A tag is put together here, since making its four numbers into strings and joining those takes twice as long. */
const draft = Buffer.alloc(160);
const DIGITS = Buffer.from('0123456789abcdefghijklmnopqrstuvwxyz');

/** Writes a whole number and the mark after it, and gives the position behind them. */
function put(start: number, value: number, radix: number, mark: string): number {
  let at = start;
  if (value >= 0 && value <= Number.MAX_SAFE_INTEGER) {
    at++;
    for (let rest = value; rest >= radix; rest = Math.floor(rest / radix)) at++;
    for (let index = at, rest = value; index > start; ) {
      const next = Math.floor(rest / radix);
      draft[--index] = DIGITS[rest - next * radix] ?? 0;
      rest = next;
    }
  } else at += draft.write(value.toString(radix), at, 'latin1');
  draft[at] = mark.charCodeAt(0);
  return at + 1;
}

/**
 * The change time is part of the tag because a client or another program can set the modified time to anything, and
 * inodes are reused at once. What would be different after the next mount stays out.
 */
function etagOf({ ino, size, mtimeMs, ctimeMs }: Facts, { lastingIds, changeTimes }: Volume): string {
  const lag = changeTimes ? Math.round((ctimeMs - mtimeMs) * 1000) : 0;
  const time = Math.round(mtimeMs * 1000);
  draft[0] = 0x22;
  let at = put(1, lastingIds ? ino : 0, 10, '-');
  at = put(at, size, 10, '-');
  at = put(at, Math.floor(time / WORD), 36, '.');
  at = put(at, time >>> 0, 36, '-');
  return draft.toString('latin1', 0, put(at, lag, 10, '"'));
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
