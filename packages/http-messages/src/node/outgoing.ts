import type { ServerResponse } from 'node:http';
import { getHeaderValues } from '@sabrewing/http-utils';
import { createBody } from '../create-body.js';
import { HttpMessageError } from '../errors.js';
import { lengthOf } from '../framing.js';
import { HttpHeaders } from '../headers.js';
import { type HttpResponse, isBodiless } from '../response.js';

/** The head waits this long for a stream's first chunk, so that a stream that fails at once still gets its 500. */
const HEAD_DELAY_MS = 100;
const FRAMING = /^(?:content-length|transfer-encoding|trailer)$/i;

const closing = (options: string): string =>
  [...getHeaderValues(options).filter((option) => !/^(?:keep-alive|close)$/i.test(option)), 'close'].join(', ');

function writeHead(outgoing: ServerResponse, response: HttpResponse, length: number | undefined): void {
  const raw = response.headers.toRaw();
  const fields: string[] = [];
  // RFC 9112 §6.1: no chunks before HTTP/1.1, which Node would send to a client that says "TE: chunked".
  if (outgoing.req.httpVersion !== '1.1') outgoing.useChunkedEncodingByDefault = false;
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index] ?? '';
    // The framing is ours to decide.
    if ((name.length === 14 || name.length === 17 || name.length === 7) && FRAMING.test(name)) continue;
    const value = raw[index + 1] ?? '';
    // Given this header, Node would keep a connection that the client asked to close (RFC 9112 §9.6).
    const mustClose = name.length === 10 && !outgoing.shouldKeepAlive && name.toLowerCase() === 'connection';
    fields.push(name, mustClose ? closing(value) : value);
  }
  if (length !== undefined) fields.push('Content-Length', String(length));
  if (outgoing.getHeaderNames().length === 0) {
    outgoing.writeHead(response.status, response.statusText, fields);
    return;
  }
  // Once a framework has set a header, writeHead() keeps only the last value of a repeated name.
  const headers = HttpHeaders.fromRaw(fields);
  for (const [name] of headers) if (name.toLowerCase() !== 'set-cookie') outgoing.removeHeader(name);
  for (const [name, value] of headers) outgoing.appendHeader(name, value);
  outgoing.writeHead(response.status, response.statusText);
}

/** Writes a response, as fast as the client takes it. Whatever happens, its body is released. */
export async function sendResponse(outgoing: ServerResponse, response: HttpResponse): Promise<void> {
  const bodiless = isBodiless(response.status, outgoing.req.method) || response.status === 205;
  const length = lengthOf(response, bodiless);
  const { body } = response;
  if (bodiless || body.buffered || outgoing.destroyed) {
    body.release();
    if (response.status < 200) {
      throw new HttpMessageError(
        'INVALID_MESSAGE',
        `${response.status} is an interim status, and cannot be the answer`,
      );
    }
    writeHead(outgoing, response, length);
    outgoing.end(bodiless ? undefined : body.buffered);
    return;
  }

  const chunks = (length === body.length ? body : createBody(body, { length }))[Symbol.asyncIterator]();
  // A framework's wrapper around write(), such as a compressor, may hold on to a chunk after its callback.
  const recycle = Object.hasOwn(outgoing, 'write') ? undefined : body.recycle;
  let wake: (() => void) | undefined;
  const stop = (): void => {
    wake?.();
    void chunks.return?.();
  };
  let headWritten = false;
  const timer = setTimeout(() => {
    // An empty body would look complete before its source had the chance to fail.
    if (length === 0) return;
    try {
      writeHead(outgoing, response, length);
    } catch {
      // As when a framework has answered meanwhile. It is thrown again below, where the caller hears of it.
      return;
    }
    headWritten = true;
    // On its own, flushHeaders() would send header bytes above 0x7F as UTF-8.
    outgoing.write(new Uint8Array(0));
    outgoing.flushHeaders();
  }, HEAD_DELAY_MS);
  outgoing.on('close', stop).on('drain', () => wake?.());
  try {
    let step = await chunks.next();
    clearTimeout(timer);
    if (!headWritten) writeHead(outgoing, response, length);
    for (let sent = 0; !step.done; ) {
      const chunk = step.value;
      sent += chunk.length;
      // With the last byte the client takes the body for whole, so first let the source finish without an error.
      if (sent === length) {
        await chunks.next();
        outgoing.write(chunk);
        break;
      }
      const written = recycle && ((error?: Error | null): void => void (error || recycle(chunk)));
      if (!outgoing.write(chunk, written) && !outgoing.destroyed) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      step = await chunks.next();
    }
    outgoing.end();
  } finally {
    clearTimeout(timer);
    stop();
  }
}

/** Ends a response that broke, so that the client cannot take it for whole. */
export function cutOff(outgoing: ServerResponse): void {
  // HTTP/1.0 has no chunks, and there an orderly close is how a whole body ends.
  if (outgoing.req.httpVersion === '1.0') {
    try {
      outgoing.socket?.resetAndDestroy();
    } catch {
      // Only plain TCP can be reset.
    }
  }
  outgoing.destroy();
}
