import { type HttpRequest, HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { splitUrl } from '@sabrewing/http-utils';
import { PRINCIPALS } from '../plugins/principals/principal-tree.js';

/**
 * RFC 6764 §5, at the top of the host and of the share. It leads to the principals, which ask for a login even where the
 * root does not.
 */
export function wellKnown(service: string, hrefOf: (request: HttpRequest, path: string) => string): Middleware {
  const own = `.well-known/${service}`;
  return (request, next) => {
    if (!request.url.includes(own)) return next(request);
    const path = splitUrl(request.url).path.replace(/\/$/, '');
    const base = splitUrl(request.baseUrl).path.replace(/\/?$/, '/');
    if (path !== `/${own}` && path !== base + own) return next(request);
    const headers = { Location: `${hrefOf(request, PRINCIPALS)}/`, 'Cache-Control': 'no-cache' };
    return Promise.resolve(new HttpResponse(301, { headers }));
  };
}
