import { hideLinkToken } from '@sabrewing/dav-server';
import type { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { splitUrl } from '@sabrewing/http-utils';
import { readDocument } from '@sabrewing/xml-service';
import { readError } from '@sabrewing/xml-service/dav';
import { type Html, html } from '../html.js';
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

async function reasonOf(
  response: HttpResponse,
): Promise<{ message?: string | undefined; condition?: string | undefined }> {
  try {
    return response.headers.get('content-type')?.includes('xml') ? readError(await readDocument(response.body)) : {};
  } catch {
    return {};
  }
}

/** It posts to the page's own URL, and needs no script. */
function passwordForm(request: HttpRequest, message: string | undefined): Html {
  return html`<form class="card empty" method="post">${icon('lock')}<h1>This link has a password</h1>
    <label class="field">Password<input type="password" name="password" required autofocus autocomplete="off"></label>
    ${request.method === 'POST' && html`<p class="problem" role="alert">${message}.</p>`}
    <button class="button primary">Open</button></form>`;
}

/** The same refusal, with its status and headers, as a page. `inLink` says that the root is that of a share link. */
export async function errorPage(
  request: HttpRequest,
  response: HttpResponse,
  rootTitle: string,
  inLink: boolean,
): Promise<HttpResponse> {
  if (!response.body.buffered || response.headers.get('content-type')?.startsWith('text/html')) return response;
  const { status, statusText } = response;
  const { message, condition } = await reasonOf(response);
  const asksPassword = condition === '{urn:sabrewing}link-password';
  const title = asksPassword ? 'This link has a password' : (HEADINGS.get(status) ?? statusText);
  // A link's visitor has no business at the root of the share.
  const root = inLink || hideLinkToken(request.url) === request.url ? rootOf(request) : undefined;
  const again = status === 401 || status === 429 || status >= 500;
  const name = html`<bdi>${rootTitle}</bdi>`;
  const page = pageResponse({
    title,
    header: html`<nav aria-label="Path"><ol><li>${root === undefined ? name : html`<a href="${root}">${name}</a>`}</li></ol></nav>`,
    main: asksPassword
      ? passwordForm(request, message)
      : html`<div class="card empty">${icon(status === 401 || status === 403 ? 'lock' : 'info')}<h1>${title}</h1>
      <p>${message ?? (status === 401 ? 'This share needs a name and a password' : statusText)} (${status}).</p>
      ${(again || root !== undefined) && html`<a class="button primary" href="${again ? '' : root}">${again ? 'Try again' : `Back to ${rootTitle}`}</a>`}</div>`,
  });
  const headers = page.headers.merge({ Vary: response.headers.get('vary')?.concat(', Accept') ?? 'Accept' });
  const copy = response.with({ body: page.body });
  copy.headers.merge(headers);
  // A 401 must name a scheme. To one that it does not know, a browser shows the page, and no prompt for a name.
  if (asksPassword) copy.headers.set('WWW-Authenticate', 'Form');
  return copy;
}
