import { splitUrl } from '@sabrewing/http-utils';
import type { HttpRequest } from './request.js';

/**
 * The URL that the client used, for a server behind a proxy that changes the scheme, host or prefix. `publicUrl` is
 * where clients see `request.baseUrl`. The rest of the path and the query stay exactly as they were sent.
 */
export function publicUrlOf(request: HttpRequest, publicUrl: string | undefined): string {
  if (publicUrl === undefined || request.url === '*') return request.absoluteUrl;
  const withoutSlash = (path: string): string => (path.endsWith('/') ? path.slice(0, -1) : path);
  const base = withoutSlash(splitUrl(request.baseUrl).path);
  const { origin, path } = splitUrl(publicUrl);
  const { target } = request;
  const isBelow = target.startsWith(base) && '/?'.includes(target.charAt(base.length));
  return isBelow ? origin + withoutSlash(path) + target.slice(base.length) : origin + target;
}
