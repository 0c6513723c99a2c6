import { guessContentType, HttpHeaders, HttpRequest } from '@sabrewing/http-messages';
import { percentDecode, Query, splitUrl } from '@sabrewing/http-utils';
import { toAuthMiddleware } from '../auth/auth.js';
import { isHome } from '../core/origin.js';
import { checkRequestOptions } from '../options/checks.js';
import type { RequestOptions } from '../options/options.js';
import { mergeSettings, type Settings, withoutCredentials, withStages } from '../options/settings.js';
import { withData } from './data.js';
import { bodyOf } from './request-body.js';
import { mergeQuery, resolveBase, resolvePlainUrl, resolveUrl } from './resolve-url.js';
import { mayHaveBody, warnOfTraps } from './traps.js';

/** A request that nobody else holds yet, and how to send it. */
export interface Prepared {
  request: HttpRequest;
  settings: Settings;
  /** The part of the query that came from the client. */
  defaultQuery?: Query | undefined;
}

/** Settles the URL, and which of the defaults may go there. */
function aim(defaults: Settings, target: string | URL, options: RequestOptions | undefined, isTemplate: boolean) {
  let settings = options ? mergeSettings(defaults, options) : defaults;
  const base = resolveBase(settings.baseUrl, settings.params);
  const isBare = typeof target === 'string' && !settings.params && !settings.query;
  const plain = isBare ? resolvePlainUrl(target, base) : undefined;
  if (plain !== undefined) return { url: plain, settings, defaultQuery: undefined };
  const url = resolveUrl(target, isTemplate ? settings.params : undefined, base);
  let query = defaults.query;
  let user = url;
  if (base && !url.href.startsWith(base.href) && !isHome(base, url)) {
    settings = mergeSettings(withoutCredentials(defaults, settings.secrets.headers), options ?? {});
    query = undefined;
  } else if (base) {
    if (base.search) query = new Query(base.search).merge(query ?? '');
    if (!url.username && !url.password) user = base;
  }
  if (user.username || user.password) {
    if (!settings.stages.auth && options?.auth !== null) {
      const auth = { username: percentDecode(user.username), password: percentDecode(user.password) };
      settings = withStages(settings, { auth: toAuthMiddleware(auth) });
    }
    url.username = '';
    url.password = '';
  }
  if (query || options?.query !== undefined) mergeQuery(url, query, options?.query, settings.queryFormat);
  if (url.href.includes('#')) url.hash = '';
  return { url: url.href, settings, defaultQuery: query };
}

/** Frameworks choose the form of their errors by `Accept`. The wildcard keeps a server that has no JSON answering. */
function askForJson(headers: HttpHeaders, options: RequestOptions): void {
  if (options.json === undefined || headers.has('accept')) return;
  const isRemoved = Object.entries(options.headers ?? {}).some(
    ([name, value]) => value === null && /^accept$/i.test(name),
  );
  if (!isRemoved) headers.add('Accept', 'application/json, */*;q=0.8');
}

/** Builds a request from a call's arguments. */
export function prepare(defaults: Settings, method: string, target: string | URL, options?: RequestOptions): Prepared {
  if (options) checkRequestOptions(options, mayHaveBody(method));
  const { url, settings, defaultQuery } = aim(defaults, target, options, true);
  const body = options && bodyOf(options, settings.queryFormat);
  if (options) warnOfTraps(method, target, options, settings, body !== undefined);
  const request = new HttpRequest(method, url, {
    headers: settings.headers,
    body,
    httpVersion: settings.httpVersion,
  });
  request.headers.conceal(settings.secrets.headers);
  if (body) {
    const { headers } = request;
    askForJson(headers, options);
    // A default type is for bodies that have none: a form is unreadable under another.
    const isForm = options.form !== undefined || body.type?.startsWith('multipart/');
    if (isForm && !new HttpHeaders(options.headers).has('content-type')) headers.set('Content-Type', body.type);
    // The body of another method is about the resource, not of its type.
    if (!headers.has('content-type') && (request.method === 'PUT' || request.method === 'POST')) {
      headers.add('Content-Type', guessContentType(splitUrl(url).path));
    }
  }
  return { request: withData(request, settings.stages.data), settings, defaultQuery };
}

/** Takes a request that was made elsewhere. Its headers win over the defaults, and `options` win over both. */
export function adopt(defaults: Settings, given: HttpRequest, options?: RequestOptions): Prepared {
  if (options) checkRequestOptions(options, mayHaveBody(given.method));
  const { url, settings } = aim(defaults, given.url, options, false);
  // On the caller's own request, since the results of `sendAll` hold that one.
  given.headers.conceal(settings.secrets.headers);
  const headers = new HttpHeaders(settings.headers).merge(given.headers);
  let request = given.with({ url, headers, httpVersion: settings.httpVersion });
  const body = options && bodyOf(options, settings.queryFormat);
  if (body) request = request.with({ body });
  if (options?.headers) request.headers.merge(options.headers);
  if (options) askForJson(request.headers, options);
  return { request: withData(request, settings.stages.data), settings };
}
