import type { ServerHttp2Stream } from 'node:http2';
import { Writable } from 'node:stream';
import { getHeaderValues } from '@sabrewing/http-utils';
import { lengthOf } from '../../framing.js';
import { type HttpResponse, isBodiless } from '../../response.js';
import { refuseInterim } from '../failure.js';
import { writeChunks } from '../write-chunks.js';

/** RFC 9113 §8.2.2, and the framing, which is ours to decide. */
const LEFT_OUT =
  /^(?:connection|keep-alive|proxy-connection|te|transfer-encoding|upgrade|http2-settings|content-length|trailer)$/;
/** Clients read these line by line. Others mean the same joined, and Node refuses to repeat many of them. */
const REPEATED = /^(?:set-cookie|www-authenticate|proxy-authenticate)$/;
const SLICE = 64 * 1024;

function writeHead(
  stream: ServerHttp2Stream,
  response: HttpResponse,
  length: number | undefined,
  endStream = false,
): void {
  const { status, headers } = response;
  const fields: Record<string, string | string[] | number | undefined> = Object.create(null);
  const ofConnection = getHeaderValues(headers.get('connection')?.toLowerCase());
  for (const [written] of headers) {
    const name = written.toLowerCase();
    if (LEFT_OUT.test(name) || ofConnection.includes(name)) continue;
    fields[name] ??= REPEATED.test(name) ? headers.getAll(name) : headers.get(name);
  }
  fields[':status'] = status;
  if (length !== undefined) fields['content-length'] = length;
  stream.respond(fields, { endStream });
}

/**
 * Hands a stream one slice at a time. So a slow download is seen to move, streams take turns, and Node, which refuses
 * new streams while much is queued, never holds much.
 */
function sliced(stream: ServerHttp2Stream, moved: () => void): Writable {
  function write(chunk: Uint8Array, done: () => void): void {
    moved();
    stream.write(chunk.subarray(0, SLICE), (error) => {
      // A chunk that may not have left is never called done, so it is never recycled.
      if (error || stream.closed || stream.destroyed) stream.destroy(error ?? undefined);
      else if (chunk.length > SLICE) write(chunk.subarray(SLICE), done);
      else done();
    });
  }
  const writable = new Writable({
    write: (chunk, _encoding, done) => write(chunk, done),
    writev: (writes, done) => write(Buffer.concat(writes.map(({ chunk }) => chunk)), done),
    final: (done) => void stream.end(done),
  });
  stream.once('close', () => writable.destroy());
  return writable.on('error', () => {});
}

/** Writes a response, as fast as the client takes it. Whatever happens, its body is released. */
export async function sendResponse(
  stream: ServerHttp2Stream,
  method: string,
  response: HttpResponse,
  moved: () => void,
): Promise<void> {
  const bodiless = isBodiless(response.status, method) || response.status === 205;
  const length = lengthOf(response, bodiless);
  const { body } = response;
  const gone = stream.closed || stream.destroyed;
  if (!bodiless && !body.buffered && !gone) {
    const framing = { length, recycle: body.recycle, writeHead: () => writeHead(stream, response, length) };
    return writeChunks(sliced(stream, moved), body, framing);
  }
  body.release();
  refuseInterim(response);
  if (gone) return;
  const bytes = bodiless || body.length === 0 ? undefined : body.buffered;
  writeHead(stream, response, length, !bytes);
  if (bytes) (bytes.length > SLICE ? sliced(stream, moved) : stream).end(bytes);
}
