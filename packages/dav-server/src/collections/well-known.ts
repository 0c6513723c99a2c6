import { type HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { splitUrl } from '@sabrewing/http-utils';
import type { DavServer } from '../core/plugin.js';
import { hrefBaseOf } from '../core/server.js';
import { PRINCIPALS } from '../plugins/principals/principal-tree.js';

/** RFC 6764 §5, at the top of the host and of the share. */
export function isWellKnown({ url, baseUrl }: HttpRequest, service: string): boolean {
  const own = `.well-known/${service}`;
  if (!url.includes(own)) return false;
  const path = splitUrl(url).path.replace(/\/$/, '');
  return path === `/${own}` || path === splitUrl(baseUrl).path.replace(/\/?$/, '/') + own;
}

/** It leads to the principals, which ask for a login even where the root does not. */
export function discoveryRedirect(server: DavServer, request: HttpRequest): HttpResponse {
  const headers = { Location: `${hrefBaseOf(server, request)}${PRINCIPALS}/`, 'Cache-Control': 'no-cache' };
  return new HttpResponse(301, { headers });
}
