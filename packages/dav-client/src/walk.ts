import { createHash } from 'node:crypto';
import { ConfigError, isAbortError } from '@sabrewing/client';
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
  /** How many folders to list at a time before their turn, and so before `descend` is asked. The order stays. 0 by default. */
  ahead?: number | undefined;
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

/** A folder that the walk will come to. */
interface Stop {
  folder: Place;
  above: readonly Visit[];
  /** There once its listing has been asked for. */
  opening?: Promise<Opened>;
}

interface Opened {
  members: DavEntry[];
  /** Of its members, to be told when the walk gets there. */
  failures: DavClientError[];
  stops: Map<DavEntry, Stop>;
}

/** For each listing at a time, how many of the next folders may be listed before their turn. */
const REACH = 8;

/** Everything below a folder, each folder before its members, with one `Depth: 1` request for each. */
export async function* walk(session: Session, start: Place, options: WalkOptions): AsyncGenerator<DavEntry, void> {
  const { descend, onError, maxDepth = 100, ahead = 0 } = options;
  if (!Number.isSafeInteger(ahead) || ahead < 0)
    throw new ConfigError('INVALID_OPTION', 'ahead must be a whole number of folders, or 0');
  /** In the order of the walk, as far as they are known. */
  let coming: Stop[] = [];
  let running = 0;

  async function open(stop: Stop): Promise<Opened> {
    const { folder, above } = stop;
    if (above.length > maxDepth) {
      throw new DavClientError('FOLDER_LOOP', folder.path, `it is more than ${maxDepth} folders deep (maxDepth)`);
    }
    const failures: DavClientError[] = [];
    const members = await list(session, folder, { ...options, onError: onError && ((error) => failures.push(error)) });
    const here = { url: asFolder(folder.url), fingerprint: fingerprintOf(members) };
    if (await isLoop(session, here, above, options))
      throw new DavClientError('FOLDER_LOOP', folder.path, 'the server lists this folder inside itself');
    const way = [...above, here];
    const folders = members.filter(({ isCollection }) => isCollection);
    const stops = new Map(folders.map((entry): [DavEntry, Stop] => [entry, { folder: entry, above: way }]));
    const after = coming.indexOf(stop) + 1;
    if (after > 0 && stops.size > 0) coming = [...coming.slice(0, after), ...stops.values(), ...coming.slice(after)];
    return { members, failures, stops };
  }

  function begin(stop: Stop): Promise<Opened> {
    running++;
    stop.opening = open(stop).finally(() => {
      running--;
      lookAhead();
    });
    stop.opening.catch(() => {});
    return stop.opening;
  }

  function lookAhead(): void {
    for (const stop of coming.slice(0, ahead * REACH)) if (running < ahead && !stop.opening) void begin(stop);
  }

  async function* visit(stop: Stop): AsyncGenerator<DavEntry, void> {
    const opened = await (stop.opening ?? begin(stop)).catch((error: unknown) => {
      if (!onError || stop.above.length === 0 || isAbortError(error) || !(error instanceof Error)) throw error;
      onError(error, stop.folder.path);
    });
    coming.shift();
    lookAhead();
    if (!opened) return;
    for (const error of opened.failures) onError?.(error, error.path);
    for (const entry of opened.members) {
      // What has been walked is let go.
      const next = opened.stops.get(entry);
      opened.stops.delete(entry);
      yield entry;
      if (!next) continue;
      if (!descend || (await descend(entry))) yield* visit(next);
      else for (coming.shift(); (coming[0]?.above.length ?? 0) > next.above.length; ) coming.shift();
    }
  }

  const first = { folder: start, above: [] };
  if (ahead > 0) coming = [first];
  try {
    yield* visit(first);
  } finally {
    coming = [];
  }
}
