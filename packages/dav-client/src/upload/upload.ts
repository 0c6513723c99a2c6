import { type ClientResponse, ConfigError, isAbortError } from '@sabrewing/client';
import type { TransferStart } from '../download.js';
import type { DavEntry } from '../entry.js';
import { DavClientError, hasStatus, isDavClientError } from '../errors.js';
import { find } from '../listing.js';
import type { DavCallOptions } from '../options.js';
import { childOf, type Place, parentOf } from '../paths.js';
import { knownAbilities } from '../properties.js';
import type { Abilities, Session } from '../session.js';
import { relocate } from '../tree.js';
import { alreadyThere, settleTime, timeHeaders, type WriteOptions } from '../write.js';
import { claim, discardPart, findParts, isOfRoute, isOfVersion, newPart, soundLength } from './part.js';
import { openSource } from './source.js';
import { FIRST_CHUNK, isPassing, sendChunks, sendSpan, type Transfer } from './transfer.js';

/** The options of `upload`. */
export interface UploadOptions
  extends Pick<WriteOptions, keyof DavCallOptions | 'overwrite' | 'contentType' | 'onProgress'> {
  /** Sends a large file in chunks, keeps them after a failure, and goes on with those that are there. On by default. */
  resume?: boolean | undefined;
  /** With `false` it is one PUT to the final name, which keeps that file's properties but cannot be resumed. */
  atomic?: boolean | undefined;
  /** Gives the remote file the local one's modified time, where the server allows. On by default. */
  keepModified?: boolean | undefined;
  /** In bytes. By default chunks grow from 8 MiB to 64 MiB while each takes under two seconds. */
  chunkSize?: number | undefined;
  /**
   * Entries of the target's folder, if you have listed it. Those that an interrupted upload of this file left are
   * removed. Without them, only a file larger than one chunk looks for such parts.
   */
  siblings?: readonly DavEntry[] | undefined;
  /** Called when the bytes begin to flow, and again if they must begin anew. */
  onStart?: ((start: TransferStart) => void) | undefined;
}

/** How an upload went. */
export interface UploadResult {
  size: number;
  /** Whether the file got its name only once it was whole. */
  atomic: boolean;
  modifiedKept: boolean;
}

/** Whether a file is there. A MOVE over a folder would delete all that it holds. */
async function checkTarget({ session, call }: Transfer, target: Place, overwrite: boolean): Promise<boolean> {
  const entry = await find(session, target, call).catch((error: unknown) =>
    hasStatus(error, 403) ? undefined : Promise.reject(error),
  );
  if (entry?.isCollection) throw new DavClientError('NOT_A_FILE', target.path, 'a folder is in the way');
  if (entry && !overwrite) throw alreadyThere(target.path);
  return entry !== undefined;
}

/** Goes on with the best earlier part, under the name `part`, and removes the others. */
async function takeOver(transfer: Transfer, target: Place, part: Place, canResume: boolean): Promise<TransferStart> {
  const { session, source, call } = transfer;
  const parts = await findParts(session, target, source, call);
  const best = canResume ? parts.find((one) => isOfVersion(one, source)) : undefined;
  for (const other of parts) if (other !== best) await discardPart(session, other, call);
  if (best) await claim(session, best, part, call);
  const offset = best ? await soundLength(session, part, source, call) : 0;
  if (offset > 0 || parts.length === 0) return { offset, resumable: canResume };
  const unusable = best ? 'the earlier part is empty or damaged' : 'the local file has changed';
  return { offset, resumable: canResume, restarted: canResume ? unusable : 'the earlier part cannot be continued' };
}

async function fill(
  transfer: Transfer,
  target: Place,
  part: Place,
  how: Abilities['partial'],
  { chunkSize, siblings = [], onStart }: UploadOptions,
): Promise<ClientResponse | undefined> {
  const { session, source, call } = transfer;
  const { size } = source;
  const isLarge = size > (chunkSize ?? FIRST_CHUNK);
  const stale = isLarge ? [] : siblings.filter((entry) => isOfRoute(entry, source));
  for (const { name } of stale) await discardPart(session, childOf(parentOf(target), name), call);
  const start = isLarge ? await takeOver(transfer, target, part, how !== undefined) : { offset: 0 };
  onStart?.(start);
  try {
    if (how) return await sendChunks(transfer, part, start.offset, how, chunkSize);
  } catch (error) {
    if (!isDavClientError(error, 'UNSUPPORTED')) throw error;
    onStart?.({ offset: 0, resumable: false, restarted: error.reason });
  }
  return sendSpan(transfer, part, [0, size]);
}

async function rename(transfer: Transfer, part: Place, target: Place, overwrite: boolean): Promise<void> {
  const { session, source, call } = transfer;
  await source.requireUnchanged();
  await relocate(session, 'MOVE', part, target, call).catch(async (error: unknown) => {
    const isTaken = isDavClientError(error) && (await checkTarget(transfer, target, overwrite));
    if (!isTaken || !hasStatus(error, 409, 412)) throw error;
    await relocate(session, 'MOVE', part, target, { ...call, overwrite: true });
  });
}

/** The method by which the server refused the temporary name or the rename, if that is what went wrong. */
function refusedStep(error: unknown): string | undefined {
  const request = isDavClientError(error) ? error.response?.request : undefined;
  // The right to write a file need not be the right to make or move another.
  if (hasStatus(error, 403, 405, 501)) return request?.method ?? '';
  // A server may allow only some endings, or, as for a calendar, no second file with the same UID.
  const isUnwanted = hasStatus(error, 400, 406, 409, 414, 415, 422);
  // A 502 is a proxy's other host name.
  if (request?.method === 'MOVE') return isUnwanted || hasStatus(error, 502) ? 'MOVE' : undefined;
  const isFirstWrite = request?.method === 'PUT' && !request.headers.has('content-range');
  return isFirstWrite && (isUnwanted || hasStatus(error, 404)) ? 'PUT' : undefined;
}

/** The part's name means nothing to the caller. */
function about(target: Place, error: unknown): unknown {
  if (!isDavClientError(error) || error.path === target.path) return error;
  return new DavClientError(error.code, target.path, error.reason, {
    ...error,
    response: error.response,
    cause: error,
  });
}

export async function upload(
  session: Session,
  file: string | URL,
  target: Place,
  options: UploadOptions,
): Promise<UploadResult> {
  const {
    signal,
    timeout,
    headers,
    overwrite = true,
    resume = true,
    keepModified = true,
    chunkSize,
    onProgress,
  } = options;
  if (chunkSize !== undefined && !(Number.isSafeInteger(chunkSize) && chunkSize > 0)) {
    throw new ConfigError('INVALID_OPTION', 'chunkSize must be a whole number of bytes above 0');
  }
  if (target.url.endsWith('/'))
    throw new DavClientError('NOT_A_FILE', target.path, "give the file's own path, not a folder's");
  const call = { signal, timeout, headers };
  const source = await openSource(file, target, options.contentType);
  const { size, modified } = source;
  const abilities = await knownAbilities(session, parentOf(target), call).catch((error) =>
    Promise.reject(about(target, error)),
  );
  const transfer = { session, source, call, onProgress, stamp: keepModified ? timeHeaders(modified, abilities) : {} };
  const keepTime = async (place: Place, written: ClientResponse | undefined): Promise<boolean> =>
    keepModified && settleTime(session, place, modified, written, call);
  const isLarge = size > (chunkSize ?? FIRST_CHUNK);
  if (isLarge || !overwrite) await checkTarget(transfer, target, overwrite);

  let restarted: string | undefined;
  // A MOVE over a locked file would end its lock.
  const isLocked = session.locks.some(({ path }) => path === target.path);
  if (options.atomic !== false && !isLocked && !session.learned.keepsParts) {
    const part = newPart(target, source);
    const how = resume && isLarge ? abilities.partial : undefined;
    let isFilled = false;
    try {
      const written = await fill(transfer, target, part, how, options);
      isFilled = true;
      const modifiedKept = await keepTime(part, written);
      await rename(transfer, part, target, overwrite);
      return { size, atomic: true, modifiedKept };
    } catch (error) {
      const step = refusedStep(error);
      const [isRefused, isMove] = [step !== undefined, step === 'MOVE'];
      const mayPass = !isRefused && (isAbortError(error) || isPassing(error) || hasStatus(error, 401, 423, 500, 507));
      // A rename that failed in any other way may have taken place.
      const isStored = isFilled && (isMove || isDavClientError(error, 'PRECONDITION_FAILED', 'FILE_CHANGED'));
      const isLeft = (how && mayPass) || !(await discardPart(session, part, call, isStored));
      if (!isRefused) throw about(target, error);
      if (isMove)
        restarted = `the server does not let ${isLeft ? `${part.path} be renamed or removed` : 'it be renamed'}`;
      // A drop box must not fill up with parts.
      if (isMove && isLeft) session.learned.keepsParts = true;
    }
  }
  options.onStart?.({ offset: 0, resumable: isLarge ? false : undefined, restarted });
  const written = await sendSpan(transfer, target, [0, size], undefined, {
    'If-None-Match': overwrite ? undefined : '*',
  });
  return { size, atomic: false, modifiedKept: await keepTime(target, written) };
}
