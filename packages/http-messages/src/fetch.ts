import { getHeaderValues } from '@sabrewing/http-utils';
import { DEFAULT_MAX_BUFFERED_BYTES, type HttpBody } from './body.js';
import { createBody } from './create-body.js';
import { HttpMessageError, isHttpMessageError } from './errors.js';
import { declaredLength, lengthOf } from './framing.js';
import { HttpHeaders } from './headers.js';
import { withoutHopByHop } from './proxy.js';
import { HttpRequest } from './request.js';
import { HttpResponse, isBodiless, plainResponse } from './response.js';
import type { Handler } from './seam.js';

/** A handler as Hono, Deno, Bun and `fetch` itself have it. */
export type FetchHandler = (request: Request) => Response | Promise<Response>;

/** How Fetch's requests become ours. */
export interface FetchHandlerOptions {
  /** Where the handler is mounted. */
  baseUrl?: string | undefined;
  /** The most that `request.text()`, `json()`, `bytes()` and `form()` read. 16 MiB by default; streams have no limit. */
  maxBufferedBytes?: number | undefined;
}

const DECODED_BY_FETCH = new Set(['gzip', 'x-gzip', 'deflate', 'br']);
// Node's fetch learned zstd with undici 7.11.
const [undiciMajor = 0, undiciMinor = 0] = (process.versions.undici ?? '').split('.').map(Number);
if (undiciMajor > 7 || (undiciMajor === 7 && undiciMinor >= 11)) DECODED_BY_FETCH.add('zstd');

// Once Node collects a Response it cancels the unread body, which then reads as empty. Once it collects a Request, the
// signal stops working. So each lives as long as the part of it that we hold.
const owners = new WeakMap<object, unknown>();

function toFetchBody(body: HttpBody): Uint8Array | ReadableStream<Uint8Array> | null {
  if (body.buffered) return body.length === 0 ? null : body.buffered;
  const chunks = body[Symbol.asyncIterator]();
  return new ReadableStream(
    {
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      async cancel() {
        await chunks.return?.();
      },
    },
    // Read nothing ahead: the first read of a request's body sends 100 Continue.
    { highWaterMark: 0 },
  );
}

/** The length to hold a Fetch body to. With a coding there is no telling which form the header counts. */
function promisedLength(headers: HttpHeaders): number | undefined {
  return headers.has('content-encoding') || headers.has('transfer-encoding') ? undefined : declaredLength(headers);
}

function toFetchResponse(response: HttpResponse, method: string): Response {
  const { status, statusText, body } = response;
  if (status < 200 || status > 599) {
    body.release();
    throw new HttpMessageError('INVALID_MESSAGE', `A Fetch response cannot have the status ${status}`);
  }
  const bodiless = isBodiless(status, method) || status === 205;
  const length = lengthOf(response, bodiless);
  const init = { status, statusText, headers: [...withoutHopByHop(response.headers).set('Content-Length', length)] };
  if (!bodiless) return new Response(toFetchBody(length === body.length ? body : createBody(body, { length })), init);
  body.release();
  return new Response(null, init);
}

function toFetchRequest(request: HttpRequest): Request {
  const { method, body, signal = null } = request;
  // fetch refuses Expect.
  const headers = withoutHopByHop(request.headers).set('Expect', null);
  if (body.length !== undefined) headers.set('Content-Length', body.length || null);
  const init = { method, signal, headers: [...headers], body: toFetchBody(body) };
  try {
    return new Request(request.absoluteUrl, { ...init, duplex: 'half', redirect: 'manual' });
  } catch {
    body.release();
    // Fetch's own message quotes the URL, which may hold a password.
    const rule = 'it needs a valid URL without credentials, no body on GET or HEAD, and no CONNECT, TRACE or TRACK';
    throw new HttpMessageError('INVALID_MESSAGE', `Fetch cannot carry this ${method} request: ${rule}`);
  }
}

/**
 * Serves one of our handlers wherever a Fetch handler is wanted. An error that is the request's fault becomes its 4xx.
 * Any other rejects, for the host's own error handling.
 */
export function toFetchHandler(
  handler: Handler,
  options: FetchHandlerOptions = {},
): (request: Request) => Promise<Response> {
  const { baseUrl, maxBufferedBytes: maxBytes = DEFAULT_MAX_BUFFERED_BYTES } = options;
  return async (request) => {
    const { method, url, signal } = request;
    owners.set(signal, request);
    const headers = new HttpHeaders(request.headers);
    const body = createBody(request.body, { length: promisedLength(headers), maxBytes });
    let response: HttpResponse;
    try {
      response = await handler(new HttpRequest(method, url, { headers, body, signal, baseUrl }));
    } catch (error) {
      if (!isHttpMessageError(error) || error.status === undefined || error.status >= 500) throw error;
      response = plainResponse(error.status, error.message);
    }
    return toFetchResponse(response, method);
  };
}

/** Makes one of our handlers from a Fetch handler, or from `fetch` itself, which then follows no redirect. */
export function fromFetchHandler(handler: FetchHandler): Handler {
  return async (request) => {
    const sent = toFetchRequest(request);
    const response = await handler(sent);
    if (response.body) owners.set(response.body, [sent, response]);
    const headers = new HttpHeaders(response.headers);
    // What came over the network is already decoded, but still has the headers of the encoded form.
    const codings = getHeaderValues(headers.get('content-encoding')?.toLowerCase());
    if (response.url && response.body && codings.length > 0 && codings.every((name) => DECODED_BY_FETCH.has(name))) {
      headers.merge({ 'Content-Encoding': null, 'Content-Length': null });
    }
    const length = isBodiless(response.status, request.method) ? undefined : promisedLength(headers);
    return new HttpResponse(response.status, {
      statusText: response.statusText || undefined,
      headers,
      body: createBody(response.body, { length }),
    });
  };
}
