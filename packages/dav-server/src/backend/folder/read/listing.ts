import type { Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { DavError, notFound } from '../../../errors.js';
import { isReserved, joinPath } from '../../../paths.js';
import { WINDOWS } from '../../disk/calls.js';
import { codeOf, toDavError } from '../../disk/errors.js';
import type { Entry } from '../../types.js';
import type { Root } from '../names/root.js';
import { entryOf } from './entries.js';

/** Also the most blocking calls that a listing makes before it lets other requests in. */
const BATCH_SIZE = 256;

/** One bad member must not break a listing. But if none can be looked at, an empty list would be a lie. */
function skip(error: unknown): undefined {
  if (!WINDOWS && codeOf(error) === 'EACCES') throw error;
  return undefined;
}

async function describe(root: Root, paths: string[]): Promise<Entry[]> {
  let pending = false;
  const looks = paths.map((path): Stats | undefined | Promise<Stats | undefined> => {
    try {
      const look = root.hides(path) ? undefined : root.disk.lstat(root.locationOf(path));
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
    const link = stats?.isSymbolicLink() ? await root.follow(path).catch(() => undefined) : undefined;
    const entry = stats && entryOf(path, link?.stats ?? stats, link?.linkTo);
    if (entry) entries.push(entry);
  }
  return entries;
}

/** Leaves out special files, links that lead nowhere or outside, and names that are not UTF-8. */
export async function* listFolder(root: Root, path: string, complete: boolean): AsyncGenerator<Entry[]> {
  try {
    if (!(await root.folder(path))) throw notFound();
    const names = await readdir(root.locationOf(path));
    for (let start = 0; start < names.length; start += BATCH_SIZE) {
      if (start > 0) await new Promise(setImmediate);
      const batch = names.slice(start, start + BATCH_SIZE);
      // Two names that are not UTF-8 can decode to the same text, which a third may really have.
      const served = batch.filter(
        (name, index) => !isReserved(name) && (!name.includes('\ufffd') || names.indexOf(name) === start + index),
      );
      const entries = await describe(
        root,
        served.map((name) => joinPath(path, name)),
      );
      if (complete && entries.length < batch.length) {
        throw new DavError(409, 'The folder holds files that the server does not serve, and they would be lost');
      }
      if (entries.length > 0) yield entries;
    }
  } catch (error) {
    throw codeOf(error) === 'ENOENT' ? notFound() : toDavError(error);
  }
}
