import { ConfigError, type Progress } from '@sabrewing/client';
import { createBody, type HttpBody, type HttpResponse } from '@sabrewing/http-messages';
import { formatRange, parseContentRange } from '@sabrewing/http-utils';
import { dateOf, etagOf } from './entry.js';
import { DavClientError } from './errors.js';
import { type FetchOptions, fetchFile } from './fetch-file.js';
import type { Place } from './paths.js';
import type { Session } from './session.js';

/** The options of `read`, `readBytes` and `readStream`. */
export interface ReadOptions extends FetchOptions {
  /** Both ends are included. Without `end`, it runs to the last byte. */
  range?: { start: number; end?: number | undefined } | undefined;
}

/** The version of a file that was read. */
export interface FileInfo {
  etag: string | undefined;
  modified: Date | undefined;
  contentType: string | undefined;
  /** Of the whole file. */
  size: number | undefined;
}

/** An open file. Read its body, or release it. */
export interface DavFile extends FileInfo {
  body: HttpBody;
}

export function infoOf({ headers, body, status }: HttpResponse): FileInfo {
  return {
    etag: etagOf(headers.get('etag')),
    modified: dateOf(headers.get('last-modified') ?? ''),
    contentType: headers.get('content-type'),
    size: status === 206 ? parseContentRange(headers.get('content-range'))?.size : body.length,
  };
}

/** The wanted bytes of an answer, which may hold more, or the whole file. */
function cut(response: HttpResponse, path: string, start: number, end: number): HttpBody {
  const { size } = infoOf(response);
  const isPart = response.status === 206;
  const given = isPart ? parseContentRange(response.headers.get('content-range'))?.range : { start: 0, end: Infinity };
  const last = Math.min(end, (size ?? Infinity) - 1);
  const pastEnd = (): DavClientError =>
    new DavClientError('RANGE_NOT_SATISFIABLE', path, 'the range starts past its end');
  if (!given || given.start > start || (size !== undefined && given.end < last)) {
    throw new DavClientError('BAD_RESPONSE', path, 'the server sent another range than the one asked for');
  }
  if (last < start && start > 0) throw pastEnd();
  const offset = given.start;
  async function* slice(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let position = offset;
    for await (const chunk of chunks) {
      const wanted = chunk.subarray(Math.max(0, start - position), Math.max(0, last + 1 - position));
      position += chunk.length;
      if (wanted.length > 0) yield wanted;
      // Leaving early costs the connection, so it is done only where more would follow.
      if (position > last && last < Math.min(given?.end ?? last, (size ?? Infinity) - 1)) return;
    }
    if (position <= start && start > 0) throw pastEnd();
  }
  return response.body.transform(slice, { length: size === undefined ? undefined : last + 1 - start });
}

function counted(body: HttpBody, report: (progress: Progress) => void): HttpBody {
  async function* count(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let transferred = 0;
    for await (const chunk of chunks) {
      transferred += chunk.length;
      report({ transferred, total: body.length });
      yield chunk;
    }
  }
  return body.transform(count, { length: body.length });
}

export async function read(session: Session, place: Place, options: ReadOptions): Promise<DavFile> {
  const { range, onProgress } = options;
  const { start = 0, end = Infinity } = range ?? {};
  if (
    !Number.isSafeInteger(start) ||
    start < 0 ||
    !(end >= start) ||
    (end !== Infinity && !Number.isSafeInteger(end))
  ) {
    throw new ConfigError('INVALID_OPTION', 'range needs whole numbers, with 0 <= start <= end');
  }
  const Range = range && formatRange([{ start, end: end === Infinity ? undefined : end }]);
  const response = await fetchFile(session, place, options, { headers: { Range }, stream: true });
  try {
    const body = range || response.status === 206 ? cut(response, place.path, start, end) : response.body;
    const maxBytes = session.options.maxResponseBytes ?? 256 * 1024 * 1024;
    return { ...infoOf(response), body: createBody(onProgress ? counted(body, onProgress) : body, { maxBytes }) };
  } catch (error) {
    response.body.release();
    throw error;
  }
}

/** By its byte order mark, else as `encoding`. A server's charset is its own default, not a fact about the file. */
export function decodeText(bytes: Uint8Array, path: string, encoding = 'utf-8'): string {
  const mark = Buffer.from(bytes.subarray(0, 3)).toString('hex');
  const marked = Object.entries({ fffe: 'utf-16le', feff: 'utf-16be', efbbbf: 'utf-8' }).find(([hex]) =>
    mark.startsWith(hex),
  );
  const decoder = new TextDecoder(marked?.[1] ?? encoding, { fatal: true });
  try {
    return decoder.decode(bytes);
  } catch (cause) {
    const reason = `it is not ${decoder.encoding} text. Give its encoding, or use readBytes`;
    throw new DavClientError('NOT_TEXT', path, reason, { cause });
  }
}
