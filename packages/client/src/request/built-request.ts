import { createMessageKey, HttpHeaders, type HttpRequest } from '@sabrewing/http-messages';
import { ConfigError } from '../core/errors.js';
import { isHome } from '../core/origin.js';
import type { RequestOptions } from '../options/options.js';
import { mergeSettings, type Settings, withoutCredentials } from '../options/settings.js';
import { adopt, type Prepared, prepare } from './prepare.js';
import { resolveBase, resolveUrl } from './resolve-url.js';

interface Built {
  url: string;
  /** The options that are not part of the request itself. */
  options: RequestOptions;
  /** The client that built it, whose default headers it already has. */
  defaultHeaders: HttpHeaders;
}

const builtKey = createMessageKey<Built | undefined>('options from createRequest');

/** A request that carries the options to send it with. */
export function buildRequest(
  defaults: Settings,
  method: string,
  url: string | URL,
  given: RequestOptions,
): HttpRequest {
  const { request, settings } = prepare(defaults, method, url, given);
  const spent = {
    query: undefined,
    headers: undefined,
    body: undefined,
    json: undefined,
    form: undefined,
    multipart: undefined,
  };
  // A user and password in the URL have become `auth`.
  const auth = settings.stages.auth === defaults.stages.auth ? given.auth : (settings.stages.auth ?? given.auth);
  const options = { ...given, ...spent, auth };
  return request.attach(builtKey, { url: request.url, options, defaultHeaders: defaults.headers });
}

/** Prepares any request for sending, with the options that it carries. */
export function takeUp(defaults: Settings, request: HttpRequest, options: RequestOptions | undefined): Prepared {
  if (typeof request?.attached !== 'function') {
    throw new ConfigError('INVALID_OPTION', 'Only an HttpRequest can be sent. Make one with client.createRequest()');
  }
  const built = request.attached(builtKey);
  if (!built) return adopt(defaults, request, options);
  // A default header or parameter that is missing by now was removed on purpose.
  const own =
    built.defaultHeaders === defaults.headers
      ? { ...defaults, headers: new HttpHeaders(), query: undefined }
      : defaults;
  let settings = mergeSettings(own, built.options);
  // Detached, or a client that serves as this one's transport would apply the options again.
  const plain = request.attach(builtKey, undefined);
  const url = resolveUrl(request.url, undefined, resolveBase(settings.baseUrl, settings.params));
  if (!isHome(built.url, url)) {
    for (const name of settings.secrets.headers) plain.headers.remove(name);
    settings = withoutCredentials(settings);
  }
  // The credentials that it was built with belong to its URL, which need not be below `baseUrl`.
  const { auth, cookies, tls } = isHome(built.url, url) ? built.options : {};
  const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  return adopt(settings, plain, { auth, cookies, tls, ...Object.fromEntries(given) });
}
