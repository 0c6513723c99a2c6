import { type ClientResponse, ConfigError, type Progress } from '@sabrewing/client';
import { type BodyInit, createBody, type HttpBody } from '@sabrewing/http-messages';
import { formatContentRange, toDate } from '@sabrewing/http-utils';
import { etagOf, MODIFIED, strongForm } from './entry.js';
import { DavClientError, isDavClientError } from './errors.js';
import { find, stat } from './listing.js';
import type { DavCallOptions } from './options.js';
import { type Place, parentOf } from './paths.js';
import { abilitiesOf, knownAbilities, propPatch } from './properties.js';
import { type Abilities, change, type Exchange, type Session, send } from './session.js';

/** The options of `delete`, and of the other changes that can depend on a version. */
export interface ChangeOptions extends DavCallOptions {
  /** Fails with `PRECONDITION_FAILED` unless the file has this ETag. */
  ifMatch?: string | undefined;
}

/** The options of `write`. */
export interface WriteOptions extends ChangeOptions {
  /** With `false`, it fails with `PRECONDITION_FAILED` if the file exists. */
  overwrite?: boolean | undefined;
  /** By default the body's own, or a guess from the name. */
  contentType?: string | undefined;
  /** The size of a stream. Without it the stream goes in chunks, which some servers refuse. */
  length?: number | undefined;
  /** The modified time to give it, where the server allows. */
  modified?: Date | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** The options of `patch`. */
export interface PatchOptions extends Pick<WriteOptions, keyof ChangeOptions | 'length' | 'onProgress'> {
  /** Where the bytes go: a position, a negative one counted from the end, or after the end. */
  offset: number | 'append';
}

/** What a write tells. Many servers give no ETag. */
export interface WriteResult {
  etag: string | undefined;
  created: boolean;
}

function resultOf({ headers, status }: ClientResponse): WriteResult {
  return { etag: etagOf(headers.get('etag')), created: status === 201 };
}

export const alreadyThere = (path: string): DavClientError =>
  new DavClientError('PRECONDITION_FAILED', path, 'it exists already', { status: 412 });

/** nginx and rclone ignore conditions on a change, so they are checked beforehand as well. */
export async function requireVersion(session: Session, place: Place, options: ChangeOptions): Promise<void> {
  const { ifMatch } = options;
  if (ifMatch === undefined) return;
  const entry = await find(session, place, options);
  let etag = entry?.etag;
  if (entry && !etag) {
    const head = await send(session, 'HEAD', place, options, { headers: { 'Accept-Encoding': 'identity' } });
    etag = etagOf(head.headers.get('etag'));
  }
  if (entry && (ifMatch === '*' || strongForm(etag) === strongForm(ifMatch))) return;
  const reason = entry ? 'it has another ETag by now' : 'it is no longer there';
  throw new DavClientError('PRECONDITION_FAILED', place.path, reason, { status: 412 });
}

/** Sabrewing, Nextcloud and rclone read `X-OC-Mtime`. nginx takes the time from `Date`. */
export function timeHeaders(modified: Date, { isNginx }: Abilities): Record<string, string | undefined> {
  return { 'X-OC-Mtime': String(Math.floor(modified.getTime() / 1000)), Date: isNginx ? toDate(modified) : undefined };
}

/** Whether a file that was just written has this time, after one more way of setting it if need be. */
export async function settleTime(
  session: Session,
  place: Place,
  modified: Date,
  written: ClientResponse | undefined,
  options: DavCallOptions,
): Promise<boolean> {
  if (written?.headers.get('x-oc-mtime') === 'accepted') return true;
  if (session.learned.refusesTimes) return false;
  const second = (date: Date | undefined): number => Math.floor(Number(date) / 1000);
  const isSet = async (): Promise<boolean> =>
    second((await stat(session, place, options)).modified) === second(modified);
  try {
    if (await isSet()) return true;
    await propPatch(session, place, { [MODIFIED]: toDate(modified) }, options);
    if (await isSet()) return true;
  } catch (error) {
    if (!isDavClientError(error)) throw error;
  }
  // Some servers that keep times have no room for one before 1970.
  if (second(modified) > 0) session.learned.refusesTimes = true;
  return false;
}

function bodyOf(data: BodyInit, length: number | undefined): HttpBody {
  // An argument that went missing must not empty a file.
  if (data === undefined || data === null)
    throw new ConfigError('INVALID_OPTION', "No data was given. Use '' for none");
  return createBody(data, length === undefined ? undefined : { length });
}

export async function write(
  session: Session,
  place: Place,
  data: BodyInit,
  options: WriteOptions,
): Promise<WriteResult> {
  const { overwrite = true, modified } = options;
  const body = bodyOf(data, options.length);
  try {
    await requireVersion(session, place, options);
    if (!overwrite && (await find(session, place, options))) throw alreadyThere(place.path);
    const headers = {
      'Content-Type': options.contentType,
      'If-Match': strongForm(options.ifMatch),
      'If-None-Match': overwrite ? undefined : '*',
      ...(modified && timeHeaders(modified, await knownAbilities(session, parentOf(place), options))),
    };
    const response = await change(session, 'PUT', place, options, {
      headers,
      body,
      onUploadProgress: options.onProgress,
    });
    if (modified) await settleTime(session, place, modified, response, options);
    return resultOf(response);
  } finally {
    if (!body.used) body.release();
  }
}

/** The request that writes `body` into an existing file. */
export function partRequest(
  how: NonNullable<Abilities['partial']>,
  offset: number | 'append',
  body: HttpBody,
): { method: string } & Required<Pick<Exchange, 'headers' | 'body'>> {
  const start = Number(offset);
  if (how === 'content-range') {
    const range = { start, end: start + (body.length ?? 0) - 1 };
    // Without the condition, Apache would make a missing file anew, with zeros before the part.
    return { method: 'PUT', body, headers: { 'Content-Range': formatContentRange({ range }), 'If-Match': '*' } };
  }
  const range = offset === 'append' ? offset : `bytes=${start}${start < 0 ? '' : '-'}`;
  const headers = { 'Content-Type': 'application/x-sabredav-partialupdate', 'X-Update-Range': range };
  return { method: 'PATCH', body, headers };
}

export async function patch(
  session: Session,
  place: Place,
  data: BodyInit,
  options: PatchOptions,
): Promise<WriteResult> {
  const body = bodyOf(data, options.length);
  try {
    let { offset } = options;
    if ((offset !== 'append' && !Number.isSafeInteger(offset)) || body.length === undefined) {
      throw new ConfigError(
        'INVALID_OPTION',
        "patch needs an offset (a whole number or 'append'), and a stream's length",
      );
    }
    // Asked of this very file: a server that ignores `Content-Range` would store the part as the whole.
    const { partial } = await abilitiesOf(session, place, options);
    if (!partial) throw new DavClientError('UNSUPPORTED', place.path, 'this server cannot write part of a file');
    await requireVersion(session, place, options);
    if (partial === 'content-range' || body.length === 0) {
      const { size, etag } = await stat(session, place, options);
      if (size === undefined)
        throw new DavClientError('NOT_A_FILE', place.path, 'it is a folder, or has no known size');
      if (body.length === 0) return { etag, created: false };
      if (offset === 'append') offset = size;
      else if (offset < 0) offset += size;
      if (offset < 0) throw new DavClientError('RANGE_NOT_SATISFIABLE', place.path, 'the offset is before its start');
    }
    const { method, headers } = partRequest(partial, offset, body);
    if (options.ifMatch !== undefined) headers['If-Match'] = strongForm(options.ifMatch);
    return resultOf(
      await change(session, method, place, options, { headers, body, onUploadProgress: options.onProgress }),
    );
  } finally {
    if (!body.used) body.release();
  }
}
