import fs from 'node:fs';
import { attempt } from '../../disk/errors.js';
import { below } from '../../disk/trees.js';
import type { PatchIntent } from './intents.js';

// All of this blocks. It runs before the first request, or after a write has failed.

const CHUNK_BYTES = 2 ** 20;

/** Runs `work` with the files open. One that is `undefined` stays so. */
function withFiles<T>(
  [first, ...rest]: [location: string | undefined, flags: string][],
  work: (...fds: (number | undefined)[]) => T,
): T {
  if (!first) return work();
  const fd = first[0] === undefined ? undefined : fs.openSync(first[0], first[1]);
  try {
    return withFiles(rest, (...others) => work(fd, ...others));
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

function chunkAt(fd: number | undefined, position: number, length: number = CHUNK_BYTES): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, fd === undefined ? 0 : fs.readSync(fd, buffer, 0, length, position));
}

/** Gives a file back its old length, bytes and time. */
export function undoPatch(location: string, intent: PatchIntent, saved: string | undefined): void {
  withFiles(
    [
      [location, 'r+'],
      [saved, 'r'],
    ],
    (fd = -1, source) => {
      fs.ftruncateSync(fd, intent.size);
      let done = 0;
      for (let chunk = chunkAt(source, 0); chunk.length > 0; chunk = chunkAt(source, done))
        done += fs.writeSync(fd, chunk, 0, chunk.length, intent.offset + done);
      attempt(() => fs.futimesSync(fd, new Date(), new Date(intent.modified)));
      fs.fsyncSync(fd);
    },
  );
}

/**
 * Knows a file by its content, where its number is no help. It is `foreign` if a byte in the patch's range is neither
 * the old one nor the new, `torn` if it has some of each, and otherwise `whole`.
 */
export function inspectPatch(
  location: string,
  { offset, end }: PatchIntent,
  saved: string | undefined,
  incoming: string,
): 'foreign' | 'torn' | 'whole' {
  const files: [string | undefined, string][] = [location, saved, incoming].map((file) => [file, 'r']);
  return withFiles(files, (file, before, after) => {
    const seen = { old: false, new: false };
    for (let done = 0; offset + done < end; done += CHUNK_BYTES) {
      const [old, next] = [chunkAt(before, done), chunkAt(after, done)];
      const now = chunkAt(file, offset + done, next.length);
      if (now.length < next.length) seen.old = true;
      for (let index = 0; index < now.length; index++) {
        // Past the old end, a disk that had not written a block yet gives zeros.
        const [isOld, isNew] = [now[index] === (old[index] ?? 0), now[index] === next[index]];
        if (!isOld && !isNew) return 'foreign';
        if (isOld !== isNew) seen[isOld ? 'old' : 'new'] = true;
      }
    }
    return seen.old && seen.new ? 'torn' : 'whole';
  });
}

/** Moves back from a copy whatever a folder has lost. Nothing that is there is touched. */
export function restoreMissing(copy: Buffer, location: Buffer): void {
  const present = fs.lstatSync(location, { throwIfNoEntry: false });
  if (!present) fs.renameSync(copy, location);
  else if (present.isDirectory() && fs.lstatSync(copy).isDirectory()) {
    for (const name of fs.readdirSync(copy, 'buffer')) restoreMissing(below(copy, name), below(location, name));
  }
}
