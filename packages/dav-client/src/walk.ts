import { createHash } from 'node:crypto';
import { isAbortError } from '@sabrewing/client';
import type { DavEntry } from './entry.js';
import { DavClientError, isDavClientError } from './errors.js';
import { list, type StatOptions, stat } from './listing.js';
import { asFolder, type Place } from './paths.js';
import type { Session } from './session.js';

/** The options of `walk`. */
export interface WalkOptions extends StatOptions {
  /** Whether to go into a folder. It is asked after the folder has been yielded. */
  descend?: ((folder: DavEntry) => boolean | Promise<boolean>) | undefined;
  /** A folder deeper than this is a `FOLDER_LOOP`. 100 by default. */
  maxDepth?: number | undefined;
  /** Hears of each folder or member below the start that fails, and lets the walk go on. Without it, one throws. */
  onError?: ((error: Error, path: string) => void) | undefined;
}

interface Visit {
  url: string;
  fingerprint: string;
}

/** Below the number of links that a system follows in one path, which is 32 or more. */
const LAPS = 30;

function fingerprintOf(members: readonly DavEntry[]): string {
  const hash = createHash('sha256');
  for (const { name, etag } of members) hash.update(`${name}/${etag}/`);
  return hash.digest('base64');
}

/** A folder that looks like one above it may be a mere copy. In a loop, the way from there to here goes on for ever. */
async function isLoop(session: Session, here: Visit, above: readonly Visit[], options: StatOptions): Promise<boolean> {
  const twin = above.findLast(({ fingerprint }) => fingerprint === here.fingerprint);
  if (!twin) return false;
  const url = twin.url + here.url.slice(twin.url.length).repeat(LAPS);
  return stat(session, { path: '', url }, options).then(
    ({ isCollection }) => isCollection,
    (error: unknown) => (isDavClientError(error) ? false : Promise.reject(error)),
  );
}

/** Everything below a folder, each folder before its members, with one `Depth: 1` request for each. */
export function walk(session: Session, start: Place, options: WalkOptions): AsyncGenerator<DavEntry, void> {
  const { descend, onError, maxDepth = 100 } = options;
  const listing = { ...options, onError: onError && ((error: DavClientError) => onError(error, error.path)) };

  async function open(folder: Place, above: readonly Visit[]): Promise<[DavEntry[], Visit]> {
    if (above.length > maxDepth) {
      throw new DavClientError('FOLDER_LOOP', folder.path, `it is more than ${maxDepth} folders deep (maxDepth)`);
    }
    const members = await list(session, folder, listing);
    const here = { url: asFolder(folder.url), fingerprint: fingerprintOf(members) };
    if (!(await isLoop(session, here, above, options))) return [members, here];
    throw new DavClientError('FOLDER_LOOP', folder.path, 'the server lists this folder inside itself');
  }

  async function* visit(folder: Place, above: readonly Visit[]): AsyncGenerator<DavEntry, void> {
    const opened = await open(folder, above).catch((error: unknown) => {
      if (!onError || above.length === 0 || isAbortError(error) || !(error instanceof Error)) throw error;
      onError(error, folder.path);
    });
    if (!opened) return;
    const [members, here] = opened;
    for (const entry of members) {
      yield entry;
      if (entry.isCollection && (!descend || (await descend(entry)))) yield* visit(entry, [...above, here]);
    }
  }

  return visit(start, []);
}
