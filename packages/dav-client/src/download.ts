import { utimes } from 'node:fs/promises';
import type { HttpResponse, Middleware } from '@sabrewing/http-messages';
import { parseContentRange } from '@sabrewing/http-utils';
import { type FetchOptions, fetchFile } from './fetch-file.js';
import type { Place } from './paths.js';
import { type FileInfo, infoOf } from './read.js';
import type { Session } from './session.js';
import { FIRST_CHUNK } from './upload/transfer.js';

/** Where a transfer of a file begins. */
export interface TransferStart {
  /** How many bytes an earlier attempt already moved. */
  offset: number;
  /** Why an earlier attempt was of no use, if there was one. */
  restarted?: string | undefined;
  /** `false` if the file is large, and the server could not take it up again after an interruption. */
  resumable?: boolean | undefined;
}

/** The options of `download`. */
export interface DownloadOptions extends FetchOptions {
  /** Keeps the part after a failure, and goes on with one that is there. On by default. */
  resume?: boolean | undefined;
  /** Gives the local file the remote one's modified time. On by default. */
  keepModified?: boolean | undefined;
  /** Called when the bytes begin to flow, and again if they must begin anew. */
  onStart?: ((start: TransferStart) => void) | undefined;
}

/** Ranges can be joined only under a strong ETag or, where there is no ETag, a date. */
function hasVersion({ headers }: HttpResponse): boolean {
  const isKnown = headers.get('etag')?.startsWith('"') ?? headers.has('last-modified');
  return isKnown && headers.get('accept-ranges') !== 'none';
}

function noticeStart(onStart: (start: TransferStart) => void): Middleware {
  return async (request, next) => {
    const response = await next(request);
    if (!response.ok) return response;
    const offset = parseContentRange(response.headers.get('content-range'))?.range?.start ?? 0;
    const isRefused = request.headers.has('range') && response.status !== 206;
    const restarted = isRefused ? 'the file has changed, or the server sends no ranges' : undefined;
    const isLarge = (response.body.length ?? 0) > FIRST_CHUNK;
    onStart({ offset, restarted, resumable: isLarge ? hasVersion(response) : undefined });
    return response;
  };
}

export async function download(
  session: Session,
  place: Place,
  file: string | URL,
  options: DownloadOptions,
): Promise<FileInfo> {
  const { resume = true, keepModified = true, onStart, onProgress } = options;
  const response = await fetchFile(session, place, options, {
    network: onStart ? [noticeStart(onStart)] : [],
    saveTo: file,
    resume,
    onDownloadProgress: onProgress,
  });
  const length = response.headers.get('content-length');
  const info = { ...infoOf(response), size: length === undefined ? undefined : Number(length) };
  // The file is whole and in place. Some disks have no times to set.
  if (keepModified && info.modified) await utimes(file, new Date(), info.modified).catch(() => {});
  return info;
}
