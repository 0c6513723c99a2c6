import type { Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { DavError, notFound } from '../../../errors.js';
import { isReserved, isWithin, joinPath, nameOf, parentOf } from '../../../paths.js';
import { codeOf, toDavError } from '../../disk/errors.js';
import { WINDOWS } from '../../disk/system.js';
import { isLitter } from '../../disk/volume.js';
import type { Entry } from '../../types.js';
import type { Found, Root } from '../names/root.js';
import { entryOf } from './entries.js';

/** Also the most blocking calls that a listing makes before it lets other requests in. */
const BATCH_SIZE = 256;

/** One bad member must not break a listing. But if none can be looked at, an empty list would be a lie. */
function skip(error: unknown): undefined {
  if (!WINDOWS && codeOf(error) === 'EACCES') throw error;
  return undefined;
}

async function describe(root: Root, { volume }: Found, paths: string[]): Promise<Entry[]> {
  let pending = false;
  const looks = paths.map((path): Stats | undefined | Promise<Stats | undefined> => {
    try {
      const look = root.disk.lstat(root.locationOf(path));
      if (!(look instanceof Promise)) return look;
      pending = true;
      return look.catch(skip);
    } catch (error) {
      return skip(error);
    }
  });
  const entries: Entry[] = [];
  for (const [index, stats] of (pending ? await Promise.all(looks) : (looks as (Stats | undefined)[])).entries()) {
    const path = paths[index] ?? '';
    // What is missing may be in the middle of being replaced.
    const entry =
      stats && !stats.isSymbolicLink() ? entryOf(path, stats, volume) : await root.stat(path).catch(() => undefined);
    if (entry?.path === path) entries.push(entry);
  }
  return entries;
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
    const { path, volume } = folder;
    const names = await namesIn(root, folder);
    for (let start = 0; start < names.length; start += BATCH_SIZE) {
      if (start > 0) await new Promise(setImmediate);
      const paths: string[] = [];
      let wanted = 0;
      for (const [index, name] of names.slice(start, start + BATCH_SIZE).entries()) {
        const member = joinPath(path, name);
        if (!isLitter(name, volume)) wanted++;
        // Two names that are not UTF-8 can decode to the same text, which a third may really have.
        const repeated = name.includes('\ufffd') && names.indexOf(name) !== start + index;
        if (!repeated && !isReserved(name) && !root.hides(member, volume)) paths.push(member);
      }
      const entries = await describe(root, folder, paths);
      if (complete && entries.length < wanted) {
        throw new DavError(409, 'The folder holds files that the server does not serve, and they would be lost');
      }
      if (entries.length > 0) yield entries;
    }
  } catch (error) {
    throw codeOf(error) === 'ENOENT' ? notFound() : toDavError(error);
  }
}
