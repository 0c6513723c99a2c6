import { getHeaderValues } from '@sabrewing/http-utils';
import type { HttpBody } from './body.js';
import { HttpHeaders } from './headers.js';
import { withoutHopByHop } from './proxy.js';
import { HttpRequest } from './request.js';
import { HttpResponse, isBodiless } from './response.js';
import type { Handler } from './seam.js';

/** A handler as Hono, Deno, Bun and `fetch` itself have it. */
export type FetchHandler = (request: Request) => Response | Promise<Response>;

const DECODED_BY_FETCH = new Set(['gzip', 'x-gzip', 'deflate', 'br']);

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

function toFetchHeaders({ headers, body }: HttpRequest | HttpResponse): [string, string][] {
  const copy = withoutHopByHop(headers);
  if (body.length) copy.set('Content-Length', body.length);
  return [...copy];
}

/** Serves one of our handlers wherever a Fetch handler is wanted. `baseUrl` is where it is mounted there. */
export function toFetchHandler(
  handler: Handler,
  options: { baseUrl?: string } = {},
): (request: Request) => Promise<Response> {
  return async ({ method, url, headers, body, signal }) => {
    const response = await handler(new HttpRequest(method, url, { headers, body, signal, baseUrl: options.baseUrl }));
    const { status, statusText } = response;
    const bodiless = isBodiless(status, method) || status === 205;
    if (bodiless) response.body.release();
    const init = { status, statusText, headers: toFetchHeaders(response) };
    return new Response(bodiless ? null : toFetchBody(response.body), init);
  };
}

/** Makes one of our handlers from a Fetch handler, or from `fetch` itself, which then follows no redirect. */
export function fromFetchHandler(handler: FetchHandler): Handler {
  return async (request) => {
    const { method, signal = null } = request;
    const init = { method, signal, headers: toFetchHeaders(request), body: toFetchBody(request.body) };
    const response = await handler(new Request(request.absoluteUrl, { ...init, duplex: 'half', redirect: 'manual' }));
    const headers = new HttpHeaders(response.headers);
    // What came over the network is already decoded, but still has the headers of the encoded form.
    const codings = getHeaderValues(headers.get('content-encoding')?.toLowerCase());
    if (response.url && response.body && codings.length > 0 && codings.every((name) => DECODED_BY_FETCH.has(name))) {
      headers.merge({ 'Content-Encoding': null, 'Content-Length': null });
    }
    return new HttpResponse(response.status, {
      statusText: response.statusText || undefined,
      headers,
      body: response.body,
    });
  };
}
