import type { HttpRequest } from '@sabrewing/http-messages';
import { parseUrl } from '@sabrewing/http-utils';
import { RequestError } from '../core/errors.js';
import { isHome } from '../core/origin.js';
import { isSocks, type ProxyServer } from './proxy.js';
import type { WireSettings } from './settings.js';
import type { TlsSettings } from './tls.js';

/** The way to a server. Requests with the same `key` may share a connection. */
export interface Route {
  key: string;
  origin: string;
  /** What stands in the request line. */
  target: string;
  tls: TlsSettings | undefined;
  proxy: ProxyServer | undefined;
  /** Whether the proxy is asked for a tunnel, rather than to forward. */
  tunnels: boolean;
}

/** The TLS settings for one hop: the client's certificate stays with the call's origin. */
export function tlsFor(request: HttpRequest, tls: TlsSettings | undefined, home: string): TlsSettings | undefined {
  return !tls || isHome(home, request.url) ? tls : tls.anonymous();
}

function originOf(request: HttpRequest): string {
  const url = parseUrl(request.url);
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url.origin;
  throw new RequestError(
    'UNSUPPORTED_REQUEST',
    'middleware passed on a URL that is not absolute HTTP or HTTPS',
    request,
  );
}

/** The request's own `Proxy-Authorization` wins over the user in the proxy's URL. */
function proxyFor(request: HttpRequest, origin: string, settings: WireSettings): ProxyServer | undefined {
  const proxy = settings.proxy?.(new URL(origin));
  return proxy && { ...proxy, authorization: request.headers.get('proxy-authorization') ?? proxy.authorization };
}

export function routeOf(request: HttpRequest, settings: WireSettings, home: string, isPinned: boolean): Route {
  const { url } = request;
  // The call's own URL is already in its normal form.
  const origin = url === home ? url.slice(0, url.indexOf('/', 'https://'.length)) : originOf(request);
  const target = url === home ? url.slice(origin.length) : request.target;
  const tls = tlsFor(request, settings.tls, home);
  const proxy = proxyFor(request, origin, settings);
  // A proxy that forwards may share its own connection to the server among its clients.
  const tunnels = proxy !== undefined && (isPinned || origin.startsWith('https:') || isSocks(proxy));
  return {
    key: tls || proxy ? JSON.stringify([origin, tls?.id, proxy]) : origin,
    origin,
    target: proxy && !tunnels ? origin + target : target,
    tls,
    proxy,
    tunnels,
  };
}
