import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DavEntry } from '../entry.js';
import { isDavClientError } from '../errors.js';
import { entries, stat, statIfAllowed } from '../listing.js';
import type { DavCallOptions } from '../options.js';
import { childOf, type Place, parentOf } from '../paths.js';
import { read } from '../read.js';
import { change, lastingOf, type Session } from '../session.js';
import { relocate } from '../tree.js';
import type { Source } from './source.js';

const FORMAT = 'v1';
const SUFFIX = '.sabrewing-upload';
const TAIL_BYTES = 64 * 1024;
const TIDY_TIMEOUT = 5000;

/**
 * The file beside the target that an upload fills. Its name is the whole record for resuming: the format, the route,
 * the version, and a random owner, so that no two running uploads ever write to the same one.
 */
export function newPart(target: Place, { route, version }: Source): Place {
  return childOf(parentOf(target), `${FORMAT}-${route}-${version}-${randomBytes(4).toString('hex')}${SUFFIX}`);
}

/** Whether a name is that of an upload in progress, or of one that was interrupted. */
export function isUploadPart(name: string): boolean {
  return /^v\d+-[\da-f-]+\.sabrewing-upload$/.test(name);
}

/**
 * Removes a part, and tells whether it is gone. It never throws, and an abort does not stop it. sabre/dav 1.8 takes
 * some names that it does not have for the whole share, so DELETE goes only to what the server shows as a file. Where
 * it shows nothing, as in a drop box, `isStored` must vouch for the part.
 */
export async function discardPart(
  session: Session,
  part: Place,
  { headers }: DavCallOptions,
  isStored = false,
): Promise<boolean> {
  const [lasting, call] = [lastingOf(session), { headers, timeout: TIDY_TIMEOUT }];
  for (let tries = 1; ; tries++) {
    try {
      const entry = await statIfAllowed(lasting, part, call).catch((error: unknown) =>
        isStored && isDavClientError(error, 'NOT_FOUND') ? undefined : Promise.reject(error),
      );
      if (entry ? entry.isCollection : !isStored) return false;
      await change(lasting, 'DELETE', part, call);
      return true;
    } catch (error) {
      // rclone holds a lock until it notices that a PUT was broken off.
      if (tries > 3 || !isDavClientError(error, 'LOCKED')) return isDavClientError(error, 'NOT_FOUND');
      await sleep(50 * tries);
    }
  }
}

/** Whether an entry is what an earlier upload from this file to this target left behind. */
export const isOfRoute = ({ name, isCollection }: DavEntry, { route }: Source): boolean =>
  !isCollection && name.startsWith(`${FORMAT}-${route}-`) && isUploadPart(name);

/** What earlier uploads from this file to this target left behind, the longest first. */
export async function findParts(
  session: Session,
  target: Place,
  source: Source,
  call: DavCallOptions,
): Promise<DavEntry[]> {
  const parts: DavEntry[] = [];
  try {
    for await (const entry of entries(session, parentOf(target), { ...call, onError() {} })) {
      if (isOfRoute(entry, source)) parts.push(entry);
    }
  } catch (error) {
    // A drop box cannot be listed.
    if (!isDavClientError(error)) throw error;
  }
  return parts.sort((a, b) => (b.size ?? 0) - (a.size ?? 0));
}

export const isOfVersion = ({ name }: DavEntry, { version }: Source): boolean => name.includes(`-${version}-`);

/** How many bytes of the source a part holds, or 0. A server that crashed may have kept the size but not the end. */
export async function soundLength(
  session: Session,
  part: Place,
  source: Source,
  call: DavCallOptions,
): Promise<number> {
  try {
    const { size = 0 } = await stat(session, part, call);
    if (size === 0 || size > source.size) return 0;
    const start = Math.max(0, size - TAIL_BYTES);
    const theirs = await (await read(session, part, { ...call, range: { start, end: size - 1 } })).body.bytes();
    return Buffer.compare(theirs, await source.span(start, size).bytes()) === 0 ? size : 0;
  } catch (error) {
    // A passing failure must not cost the part.
    if (isDavClientError(error, 'NOT_FOUND', 'FORBIDDEN', 'RANGE_NOT_SATISFIABLE')) return 0;
    throw error;
  }
}

/** Takes an earlier part over by renaming it. If its owner still runs, that one fails at its next write. */
export async function claim(session: Session, earlier: Place, part: Place, call: DavCallOptions): Promise<void> {
  await relocate(session, 'MOVE', earlier, part, call).catch((error: unknown) => {
    if (!isDavClientError(error) || (error.status ?? 0) >= 500) throw error;
  });
}
