import { parseLinks } from '@sabrewing/http-utils';
import { checkPositive } from '../core/checks.js';
import { RequestError } from '../core/errors.js';
import { isHome } from '../core/origin.js';
import { resolveReference } from '../core/reference.js';
import type { ClientResponse } from '../core/response.js';
import type { RequestOptions } from '../options/options.js';
import { type Settings, withoutCredentials } from '../options/settings.js';
import { type Prepared, prepare } from '../request/prepare.js';
import { mergeQuery, resolveUrl } from '../request/resolve-url.js';

/** A URL relative to the last page, or changes to that page's query and body. Nothing ends the pages. */
export type NextPage = string | URL | Pick<RequestOptions, 'query' | 'json' | 'form'> | undefined | null | false;

/** The options of each page's call, and how the next page is found. */
export interface PaginateOptions extends RequestOptions {
  /** `GET` by default. */
  method?: string | undefined;
  /** By default it follows `Link: <…>; rel="next"`. */
  next?: ((page: ClientResponse) => NextPage | Promise<NextPage>) | undefined;
  /** No limit by default. */
  maxPages?: number | undefined;
}

function nextLink(page: ClientResponse): NextPage {
  // With an anchor, a link is about some other resource (RFC 8288 §3.2).
  const link = parseLinks(page.headers.getAll('link')).find(
    ({ rel, parameters }) => rel.includes('next') && !parameters.has('anchor'),
  );
  return link && (resolveReference(link.href, page.url) ?? link.href);
}

/** The call for a later page. The server chose its URL, so it gets credentials and the body only at the first page's origin. */
function follow(
  first: Prepared,
  last: Prepared,
  page: ClientResponse,
  next: Exclude<NextPage, undefined | null | false>,
): Prepared {
  const isUrl = typeof next === 'string' || next instanceof URL;
  const url = resolveUrl(isUrl ? next : last.request.url, undefined, new URL(page.url));
  url.username = '';
  url.password = '';
  const changes = isUrl ? {} : next;
  const staysHome = isHome(first.request.url, url);
  if (staysHome && first.defaultQuery) mergeQuery(url, first.defaultQuery, undefined, first.settings.queryFormat);
  const settings = { ...first.settings, baseUrl: undefined, query: undefined, headers: first.request.headers };
  const hasBody = changes.json !== undefined || changes.form !== undefined;
  const keepsBody = staysHome && !hasBody && last.request.body.length !== 0;
  const aboutBody = hasBody
    ? []
    : Array.from(settings.headers, ([name]) => name).filter((name) => /^content-/i.test(name));
  return prepare(staysHome ? settings : withoutCredentials(settings, aboutBody), first.request.method, url, {
    ...changes,
    body: keepsBody ? last.request.body : undefined,
  });
}

/** Fetches each page only when it is asked for. */
export async function* paginate(
  run: (call: Prepared) => Promise<ClientResponse>,
  defaults: Settings,
  url: string | URL,
  options: PaginateOptions,
): AsyncGenerator<ClientResponse, void> {
  const { method = 'GET', next = nextLink, maxPages = Number.POSITIVE_INFINITY, ...rest } = options;
  checkPositive('maxPages', maxPages);
  const first = prepare(defaults, method, url, rest);
  const seen = new Set<string>();
  for (let current = first; ; ) {
    const { request } = current;
    const key = `${request.url} ${Buffer.from(request.body.buffered ?? []).toString('latin1')}`;
    if (seen.has(key))
      throw new RequestError('PAGINATION_LOOP', `page ${seen.size + 1} is one that was already fetched`, request);
    seen.add(key);
    const page = await run(current);
    yield page;
    const following = seen.size < maxPages && (await next(page));
    if (!following) return;
    current = follow(first, current, page, following);
  }
}
