import type { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { splitUrl } from '@sabrewing/http-utils';
import { readDocument } from '@sabrewing/xml-service';
import { readError } from '@sabrewing/xml-service/dav';
import { html } from '../html.js';
import { icon } from './icons.js';
import { pageResponse } from './layout.js';

const HEADINGS = new Map([
  [401, 'Log in to continue'],
  [403, 'This is not open to you'],
  [404, 'Not found'],
  [429, 'Too many attempts'],
  [503, 'The storage is not available'],
]);

/** Relative, so that it holds behind a proxy that changes the prefix. */
function rootOf(request: HttpRequest): string {
  try {
    const levels = request.segments.length - (splitUrl(request.url).path.endsWith('/') ? 0 : 1);
    return levels < 0 ? request.baseUrl : '../'.repeat(levels) || './';
  } catch {
    return request.baseUrl;
  }
}

async function messageOf(response: HttpResponse): Promise<string | undefined> {
  try {
    return response.headers.get('content-type')?.includes('xml')
      ? readError(await readDocument(response.body)).message
      : undefined;
  } catch {
    return undefined;
  }
}

/** The same refusal, with its status and headers, as a page. */
export async function errorPage(
  request: HttpRequest,
  response: HttpResponse,
  rootTitle: string,
): Promise<HttpResponse> {
  if (!response.body.buffered || response.headers.get('content-type')?.startsWith('text/html')) return response;
  const { status, statusText } = response;
  const title = HEADINGS.get(status) ?? statusText;
  const root = rootOf(request);
  const again = status === 401 || status === 429 || status >= 500;
  const page = pageResponse({
    title,
    header: html`<nav aria-label="Path"><ol><li><a href="${root}"><bdi>${rootTitle}</bdi></a></li></ol></nav>`,
    main: html`<div class="card empty">${icon(status === 401 || status === 403 ? 'lock' : 'info')}<h1>${title}</h1>
      <p>${(await messageOf(response)) ?? (status === 401 ? 'This share needs a name and a password' : statusText)} (${status}).</p>
      <a class="button primary" href="${again ? '' : root}">${again ? 'Try again' : `Back to ${rootTitle}`}</a></div>`,
  });
  const headers = page.headers.merge({ Vary: response.headers.get('vary')?.concat(', Accept') ?? 'Accept' });
  const copy = response.with({ body: page.body });
  copy.headers.merge(headers);
  return copy;
}
