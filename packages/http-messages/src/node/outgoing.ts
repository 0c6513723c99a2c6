import type { ServerResponse } from 'node:http';
import { getHeaderValues } from '@sabrewing/http-utils';
import { lengthOf } from '../framing.js';
import { HttpHeaders } from '../headers.js';
import { type HttpResponse, isBodiless } from '../response.js';
import { refuseInterim } from './failure.js';
import { writeChunks } from './write-chunks.js';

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
    refuseInterim(response);
    writeHead(outgoing, response, length);
    outgoing.end(bodiless ? undefined : body.buffered);
    return;
  }

  await writeChunks(outgoing, body, {
    length,
    // A framework's wrapper around write(), such as a compressor, may hold on to a chunk after its callback.
    recycle: Object.hasOwn(outgoing, 'write') ? undefined : body.recycle,
    writeHead: () => writeHead(outgoing, response, length),
    flushHead() {
      // On its own, flushHeaders() would send header bytes above 0x7F as UTF-8.
      outgoing.write(new Uint8Array(0));
      outgoing.flushHeaders();
    },
  });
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
