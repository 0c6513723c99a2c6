import { splitUrl } from '@sabrewing/http-utils';
import { HttpHeaders } from './headers.js';
import { HttpRequest } from './request.js';
import { type HttpResponse, isBodiless } from './response.js';

/**
 * The message as raw HTTP/1, credentials included. It reads the body, and frames it with `Content-Length`.
 * For a log, use `String(message)` instead.
 */
export async function formatMessage(message: HttpRequest | HttpResponse): Promise<Uint8Array> {
  const isRequest = message instanceof HttpRequest;
  // As on the wire: after a 204 or 304, a body would be taken for the next message.
  const bodiless = !isRequest && isBodiless(message.status);
  if (bodiless) message.body.release();
  const body = bodiless ? new Uint8Array(0) : await message.bytes();
  const headers = new HttpHeaders();
  if (isRequest && !message.headers.has('host')) {
    const { origin } = splitUrl(message.url);
    if (origin) headers.add('Host', origin.slice(Math.max(origin.indexOf('//') + 2, origin.lastIndexOf('@') + 1)));
  }
  headers.merge(message.headers).remove('transfer-encoding');
  // The answer to a HEAD keeps the length that it came with.
  const framed = isRequest ? headers.has('content-length') : !bodiless && !headers.has('content-length');
  if (body.length > 0 || framed) headers.set('Content-Length', body.length);
  const lines = Array.from(headers, ([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.concat([Buffer.from(`${message.startLine}\r\n${lines.join('')}\r\n`, 'latin1'), body]);
}
