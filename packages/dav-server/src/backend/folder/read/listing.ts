import { readdir } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { DavError, notFound } from '../../../errors.js';
import type { Maybe } from '../../../maybe.js';
import { isReserved, isWithin, joinPath, nameOf, parentOf } from '../../../paths.js';
import { blockingDisk } from '../../disk/calls.js';
import { codeOf, toDavError } from '../../disk/errors.js';
import { type Facts, factsAt, lstatThread } from '../../disk/lstat-thread.js';
import { WINDOWS } from '../../disk/system.js';
import { isLitter } from '../../disk/volume.js';
import type { Entry } from '../../types.js';
import type { Found, Root } from '../names/root.js';
import { entryOf } from './entries.js';

/** Also the most blocking calls that a listing makes before it lets other requests in. */
const BATCH_SIZE = 256;

/** A folder of this many names shares its work with another thread, which gets all but one batch in `OWN_SHARE`. */
const SHARED_FROM = 1000;
const OWN_SHARE = 8;
const BATCHES_AHEAD = 8;

/** One bad member must not break a listing. But if none can be looked at, an empty list would be a lie. */
function skip(error: unknown): undefined {
  if (!WINDOWS && codeOf(error) === 'EACCES') throw error;
  return undefined;
}

/** Members of a folder that are to be served, and how many more it has that are somebody's. */
interface Batch {
  names: string[];
  left: number;
  /** What the other thread has found, if it was asked. */
  looked?: Promise<Float64Array | undefined> | undefined;
}

function batchAt(root: Root, folder: Found, all: string[], start: number): Batch {
  const batch: Batch = { names: [], left: 0 };
  const hides = root.hiderIn(folder);
  all.slice(start, start + BATCH_SIZE).forEach((name, index) => {
    // Two names that are not UTF-8 can decode to the same text, which a third may really have.
    const repeated = name.includes('\ufffd') && all.indexOf(name) !== start + index;
    if (!repeated && !isReserved(name) && !hides(name)) batch.names.push(name);
    else if (!isLitter(name, folder.volume)) batch.left++;
  });
  return batch;
}

async function lookAt(root: Root, prefix: string, { names, looked }: Batch): Promise<(Facts | undefined)[]> {
  const numbers = await looked;
  let pending = false;
  const looks = names.map((name, index): Maybe<Facts | undefined> => {
    try {
      const look = (numbers && factsAt(numbers, index)) ?? root.disk.lstat(prefix + name);
      if (!(look instanceof Promise)) return look;
      pending = true;
      return look.catch(skip);
    } catch (error) {
      return skip(error);
    }
  });
  return pending ? Promise.all(looks) : (looks as (Facts | undefined)[]);
}

async function describe(root: Root, folder: Found, prefix: string, batch: Batch): Promise<Entry[]> {
  const looks = await lookAt(root, prefix, batch);
  const paths = batch.names.map((name) => joinPath(folder.path, name));
  const entries = paths.map((path, index) => {
    const facts = looks[index];
    return facts && entryOf(path, facts, folder.volume);
  });
  // The slow way is for a link, and for what is missing because it is in the middle of being replaced.
  for (let index = entries.indexOf(undefined); index >= 0; index = entries.indexOf(undefined, index + 1)) {
    const entry = await root.stat(paths[index] ?? '').catch(() => undefined);
    if (entry?.path === paths[index]) entries[index] = entry;
  }
  return entries.filter((entry) => entry !== undefined);
}

/** The folder's names, along with those that were being replaced while it was read. */
async function namesIn({ gaps }: Root, { path, location }: Found): Promise<string[]> {
  for (let { mark } = gaps; ; mark = gaps.mark) {
    const names = await readdir(location).catch((error: unknown) => error as Error);
    const around = gaps.since(mark, (open) => isWithin(path, open));
    if (around.length > 0) await Promise.all(around.map(({ over }) => over));
    else if (names instanceof Error) throw names;
    else {
      const within = gaps.since(mark, (open) => parentOf(open) === path).map((gap) => nameOf(gap.path));
      return within.length === 0 ? names : [...new Set([...names, ...within])];
    }
  }
}

/** Leaves out special files, links that lead nowhere or outside, and names that are not UTF-8. */
export async function* listFolder(root: Root, given: string, complete: boolean): AsyncGenerator<Entry[]> {
  try {
    const folder = await root.folder(given);
    if (!folder) throw notFound();
    const names = await namesIn(root, folder);
    const prefix = join(folder.location, sep);
    // A call that hangs must not hold up the listings of other disks.
    const shared = names.length >= SHARED_FROM && root.disk === blockingDisk && lstatThread.ready();
    const ahead: Batch[] = [];
    for (let start = 0; ; await new Promise(setImmediate)) {
      for (; start < names.length && ahead.length < (shared ? BATCHES_AHEAD : 1); start += BATCH_SIZE) {
        const batch = batchAt(root, folder, names, start);
        const own = (start / BATCH_SIZE) % OWN_SHARE === 0;
        if (shared && !own && batch.names.length > 0) batch.looked = lstatThread.look(prefix, batch.names);
        ahead.push(batch);
      }
      const batch = ahead.shift();
      if (!batch) return;
      const entries = await describe(root, folder, prefix, batch);
      if (complete && entries.length < batch.names.length + batch.left) {
        throw new DavError(409, 'The folder holds files that the server does not serve, and they would be lost');
      }
      if (entries.length > 0) yield entries;
      if (start >= names.length && ahead.length === 0) return;
    }
  } catch (error) {
    throw codeOf(error) === 'ENOENT' ? notFound() : toDavError(error);
  }
}
