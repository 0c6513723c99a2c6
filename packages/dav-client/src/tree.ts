import { strongForm } from './entry.js';
import { DavClientError, hasStatus, isDavClientError } from './errors.js';
import { entries, find, statIfAllowed } from './listing.js';
import { endLocks } from './locks.js';
import type { DavCallOptions } from './options.js';
import { asFile, asFolder, folded, isWithin, locate, type Place, parentOf } from './paths.js';
import { change, type Session } from './session.js';
import { type ChangeOptions, requireVersion } from './write.js';

/** The options of `mkdir`. */
export interface MkdirOptions extends DavCallOptions {
  /** Makes missing parents too, and accepts a folder that exists. */
  recursive?: boolean | undefined;
}

/** The options of `move`. `ifMatch` is about the source. */
export interface MoveOptions extends ChangeOptions {
  /** Replaces whatever is at the destination, even a whole folder. Off by default. */
  overwrite?: boolean | undefined;
}

/** The options of `copy`. */
export interface CopyOptions extends MoveOptions {
  /** With 0, a folder is copied without its members. */
  depth?: 0 | 'infinity' | undefined;
}

export async function mkdir(session: Session, place: Place, options: MkdirOptions): Promise<void> {
  const make = (): Promise<unknown> => change(session, 'MKCOL', { ...place, url: asFolder(place.url) }, options);
  if (!options.recursive) return void (await make());
  if (place.path === '' && new URL(place.url).pathname === '/') return;
  // Looking first, since servers disagree on the answer to a MKCOL where something is, and some call it a success.
  const isThere = async (): Promise<boolean> => {
    const entry = await find(session, { ...place, url: asFile(place.url) }, options).catch((error: unknown) =>
      // Below a file, or in a folder that may be written but not read.
      hasStatus(error, 400, 403, 405, 409, 500) ? undefined : Promise.reject(error),
    );
    if (entry?.isCollection === false) throw new DavClientError('NOT_A_FOLDER', place.path, 'a file is in the way');
    return entry !== undefined;
  };
  if (await isThere()) return;
  // The base folder is made only when it is the one asked for, so that a mistyped base URL stays an error.
  const parent = parentOf(place);
  if (parent.path !== '') {
    // The server's own word on this folder is worth more than a refusal to make one above it.
    await mkdir(session, parent, options).catch((error: unknown) => {
      if (!isDavClientError(error, 'FORBIDDEN', 'NOT_ALLOWED', 'NOT_FOUND')) throw error;
    });
  }
  await make().catch(async (error: unknown) => {
    if (!isDavClientError(error) || !(await isThere())) throw error;
  });
}

/** nginx wants a slash after a folder's name, and does not redirect to it. */
async function withEitherSpelling(
  session: Session,
  place: Place,
  options: DavCallOptions,
  attempt: (spell: (url: string) => string) => Promise<unknown>,
): Promise<void> {
  if (place.url.endsWith('/')) return void (await attempt(asFolder));
  await attempt(asFile).catch(async (error: unknown) => {
    if (!hasStatus(error, 400, 409) || !(await find(session, place, options))?.isCollection) throw error;
    await attempt(asFolder);
  });
}

/** An empty path is too easily a slip. */
function refuseRoot({ path }: Place): void {
  if (path === '')
    throw new DavClientError('INVALID_PATH', path, 'the base folder cannot be deleted, moved or replaced');
}

export async function remove(session: Session, place: Place, options: ChangeOptions): Promise<void> {
  refuseRoot(place);
  await requireVersion(session, place, options);
  const headers = { 'If-Match': strongForm(options.ifMatch) };
  await withEitherSpelling(session, place, options, (spell) =>
    change(session, 'DELETE', { ...place, url: spell(place.url) }, options, { headers }),
  );
  await endLocks(session, place, options);
}

/** Whether two paths that differ only in case or Unicode form may be one to the server, or one inside the other. */
async function mayOverlap(session: Session, from: Place, to: Place, options: DavCallOptions): Promise<boolean> {
  const [source, destination] = [folded(from.path), folded(to.path)];
  if (!isWithin(source, destination) && !isWithin(destination, source)) return false;
  const [ours, theirs] = [from.path.split('/'), to.path.split('/')];
  const fork = ours.findIndex((name, index) => name !== theirs[index]);
  const unseen = new Set([ours[fork], theirs[fork]]);
  const folder = locate(ours.slice(0, fork).join('/'), session.base);
  for await (const { name } of entries(session, folder, { ...options, onError() {} })) unseen.delete(name);
  return unseen.size > 0;
}

export async function relocate(
  session: Session,
  method: 'COPY' | 'MOVE',
  from: Place,
  to: Place,
  options: CopyOptions,
): Promise<void> {
  refuseRoot(to);
  // Some servers delete the destination first, and the source with it.
  if (isWithin(from.path, to.path) || isWithin(to.path, from.path)) {
    throw new DavClientError(
      'INVALID_PATH',
      from.path,
      'the source and the destination are the same, or one holds the other',
    );
  }
  // rclone and sabre/dav delete the destination before they look for the source.
  if (options.overwrite) await statIfAllowed(session, from, options);
  const overwrite = options.overwrite && !(await mayOverlap(session, from, to, options));
  await requireVersion(session, from, options);
  const attempt = (source: string, Destination: string): Promise<unknown> => {
    const headers = {
      Destination,
      Overwrite: overwrite ? 'T' : 'F',
      Depth: method === 'COPY' ? options.depth?.toString() : undefined,
      'If-Match': strongForm(options.ifMatch),
    };
    const touched = method === 'MOVE' ? [from, to] : [to];
    return change(session, method, { ...from, url: source }, options, { headers }, touched);
  };
  await withEitherSpelling(session, from, options, (spell) =>
    attempt(spell(from.url), spell(to.url)).catch(async (error: unknown) => {
      // Apache wants a slash after a destination that is a folder, and says so with a 301 that leads nowhere.
      if (!hasStatus(error, 301) || !(await find(session, to, options))?.isCollection) throw error;
      await attempt(spell(from.url), asFolder(to.url));
    }),
  );
  if (method === 'MOVE') await endLocks(session, from, options);
}
