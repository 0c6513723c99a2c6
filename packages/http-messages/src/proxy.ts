import { encodePathSegment, getHeaderValues, parseUrl, splitUrl } from '@sabrewing/http-utils';
import { HttpMessageError, isHttpMessageError } from './errors.js';
import { HttpHeaders } from './headers.js';
import type { HttpRequest } from './request.js';
import { plainResponse } from './response.js';
import type { Handler } from './seam.js';

const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

/** A copy without the headers that belong to one connection (RFC 9110 §7.6.1). */
export function withoutHopByHop(headers: HttpHeaders): HttpHeaders {
  const names = new Set([...HOP_BY_HOP, ...getHeaderValues(headers.get('connection')?.toLowerCase())]);
  return new HttpHeaders([...headers].filter(([name]) => !names.has(name.toLowerCase())));
}

/** Where a reverse proxy sends requests, and how. */
export interface ReverseProxyOptions {
  /** The upstream URL. The request's path below its `baseUrl` is appended. */
  target: string | URL;
  /** Sends a request upstream. It should stream, and neither follow redirects nor throw on a status. */
  send: Handler;
  /** Hears why a request got a 502. */
  onError?: ((error: unknown, request: HttpRequest) => void) | undefined;
}

function upstreamUrl(root: string, request: HttpRequest): string {
  // Reading `path` refuses a ".." that the upstream might find by decoding a slash.
  const names = request.path === '' ? [] : request.segments;
  const { path, query } = splitUrl(request.url);
  // Keep the client's own spelling, unless it has something that a URL parser would resolve.
  const plain = !/\/(?:\.|%2e){1,2}(?:\/|$)|\\/i.test(path);
  const tail = plain
    ? lastNames(path, names.length)
    : names.map((name) => `/${encodePathSegment(name)}`).join('') + (path.endsWith('/') ? '/' : '');
  return `${root}${tail || '/'}${query === undefined ? '' : `?${query}`}`;
}

/** The end of a path that holds `count` names. Doubled slashes stay: to an object store they are part of the key. */
function lastNames(path: string, count: number): string {
  const names = path.match(/[^/]+/g) ?? [];
  let start = 0;
  for (const name of names.slice(0, names.length - count)) start = path.indexOf(name, start) + name.length;
  return start > 0 || path.startsWith('/') ? path.slice(start) : `/${path}`;
}

/** A handler that passes requests upstream and answers back, streaming both, with `X-Forwarded-*` headers added. */
export function createReverseProxy({ target, send, onError }: ReverseProxyOptions): Handler {
  const upstream = parseUrl(String(target));
  if (!upstream || !/^https?:$/.test(upstream.protocol) || upstream.username || upstream.password || upstream.search) {
    const rule = 'an absolute URL that starts with http:// or https://, without credentials or a query';
    throw new HttpMessageError('INVALID_MESSAGE', `The target must be ${rule}`);
  }
  const root = upstream.origin + upstream.pathname.replace(/\/$/, '');
  return async (request) => {
    const url = upstreamUrl(root, request);
    const [scheme, host] = splitUrl(request.absoluteUrl).origin.split('://');
    const chain = getHeaderValues(request.headers.get('x-forwarded-for'), request.connection?.remoteAddress);
    const headers = withoutHopByHop(request.headers).merge({
      Host: null,
      Expect: null,
      'X-Forwarded-For': chain.join(', ') || null,
      'X-Forwarded-Host': host,
      'X-Forwarded-Proto': scheme,
    });
    try {
      const response = await send(request.with({ url, headers, baseUrl: '/', httpVersion: '1.1' }));
      return response.with({ headers: withoutHopByHop(response.headers) });
    } catch (error) {
      if (request.signal?.aborted || (isHttpMessageError(error) && error.code === 'BODY_ABORTED')) throw error;
      onError?.(error, request);
      return plainResponse(502, 'The upstream server did not answer.');
    }
  };
}
