import { HttpHeaders, type Middleware } from '@sabrewing/http-messages';
import { Query } from '@sabrewing/http-utils';
import { toAuthMiddleware } from '../auth/auth.js';
import { type CookieJar, createCookieJar } from '../cookies/cookie-jar.js';
import { type CookieSettings, toCookieSettings } from '../cookies/cookies.js';
import type { Secrets } from '../core/context.js';
import { ConfigError } from '../core/errors.js';
import { addListeners, type ListenerEntry } from '../events/listeners.js';
import { checkFetchTransport } from '../fetch-transport/fetch-transport.js';
import { Connections } from '../transport/connections.js';
import { type ProxySettings, toProxySettings } from '../transport/proxy.js';
import { type TlsOptions, type TlsSettings, toTlsSettings } from '../transport/tls.js';
import type { RequestOptions } from './options.js';
import { tlsNamesIn, warnOfReplacedTls } from './replaced-tls.js';

/** The options that are spent on building the request. A call with no others goes down its client's own chain. */
const REQUEST_ONLY = [
  'baseUrl',
  'params',
  'query',
  'queryFormat',
  'headers',
  'secretHeaders',
  'httpVersion',
  'body',
  'json',
  'form',
  'multipart',
] as const;
const requestOnly = new Set<string>(REQUEST_ONLY);

type Resolved = 'auth' | 'cookies' | 'tls' | 'proxy' | 'on' | 'signal';

/** All that a chain is composed from. It is never changed, so the same object means the same chain. */
export interface StageSettings extends Readonly<Omit<RequestOptions, (typeof REQUEST_ONLY)[number] | Resolved>> {
  readonly auth: Middleware | undefined;
  readonly cookies: CookieSettings | undefined;
  readonly tls: TlsSettings | undefined;
  readonly tlsNames?: readonly (keyof TlsOptions)[] | undefined;
  readonly proxy: ProxySettings | undefined;
  readonly listeners: readonly ListenerEntry[];
  readonly signals: readonly AbortSignal[];
  /** What `cookies: true` means. */
  readonly ownJar: CookieJar;
  readonly connections: Connections;
  /** The same for a client and all that extend it, for a feature to keep what they share under. */
  readonly family: object;
}

/** Options that are merged and ready to use. A client has one set, and a call with options of its own gets another. */
export interface Settings extends Pick<RequestOptions, 'baseUrl' | 'params' | 'queryFormat' | 'httpVersion'> {
  headers: HttpHeaders;
  query: Query | undefined;
  secrets: Secrets;
  stages: StageSettings;
}

const SECRET_HEADERS = ['authorization', 'proxy-authorization', 'cookie', 'x-api-key', 'api-key', 'x-auth-token'];

/** The settings of a client with no options. */
export function rootSettings(): Settings {
  return {
    headers: new HttpHeaders({ 'User-Agent': 'sabrewing' }),
    query: undefined,
    secrets: { headers: new Set(SECRET_HEADERS) },
    stages: {
      auth: undefined,
      cookies: undefined,
      tls: undefined,
      proxy: undefined,
      listeners: [],
      signals: [],
      ownJar: createCookieJar(),
      connections: new Connections(),
      family: {},
    },
  };
}

type Draft = { -readonly [Name in keyof StageSettings]: StageSettings[Name] };

function mergeStages(parent: StageSettings, options: RequestOptions): StageSettings {
  let stages: Draft | undefined;
  for (const name of Object.keys(options)) {
    const value: unknown = Reflect.get(options, name);
    if (value === undefined || requestOnly.has(name)) continue;
    stages ??= { ...parent };
    Reflect.set(stages, name, value);
  }
  const { data, use, network, on, signal, auth, cookies, tls, proxy } = options;
  // These count even if the object only inherits them.
  if (!stages && (data ?? use ?? network ?? on ?? signal ?? cookies ?? tls ?? proxy ?? auth) === undefined)
    return parent;
  stages ??= { ...parent };
  if (data && parent.data) stages.data = { ...parent.data, ...data };
  if (use && parent.use) stages.use = [...parent.use, ...use];
  if (network && parent.network) stages.network = [...parent.network, ...network];
  if (on) stages.listeners = addListeners(parent.listeners, on);
  if (signal) stages.signals = [...parent.signals, signal];
  if (auth !== undefined) stages.auth = auth === null ? undefined : toAuthMiddleware(auth);
  if (cookies !== undefined) stages.cookies = toCookieSettings(cookies, parent.cookies?.jar ?? parent.ownJar);
  if (tls) {
    stages.tls = toTlsSettings(tls);
    stages.tlsNames = tlsNamesIn(tls);
    warnOfReplacedTls(parent.tlsNames ?? [], tls);
  }
  if (proxy !== undefined) stages.proxy = proxy === false ? undefined : toProxySettings(proxy);
  if (stages.dispatcher && (stages.tls || stages.proxy)) {
    throw new ConfigError('INVALID_OPTION', 'A dispatcher makes its own connections: set tls and proxy on it instead');
  }
  checkFetchTransport(stages);
  return stages;
}

/** Lays options, already checked, over settings. */
export function mergeSettings(parent: Settings, options: RequestOptions): Settings {
  const { headers, query, secretHeaders, params } = options;
  return {
    baseUrl: options.baseUrl ?? parent.baseUrl,
    params: params && parent.params ? { ...parent.params, ...params } : (params ?? parent.params),
    queryFormat: options.queryFormat ?? parent.queryFormat,
    httpVersion: options.httpVersion ?? parent.httpVersion,
    headers: headers ? new HttpHeaders(parent.headers).merge(headers) : parent.headers,
    query: query === undefined ? parent.query : new Query(parent.query).merge(query),
    secrets: secretHeaders
      ? { headers: new Set([...parent.secrets.headers, ...secretHeaders.map((name) => name.toLowerCase())]) }
      : parent.secrets,
    stages: mergeStages(parent.stages, options),
  };
}

/** The settings with other values for some stages. */
export function withStages(settings: Settings, changes: Partial<StageSettings>): Settings {
  return { ...settings, stages: { ...settings.stages, ...changes } };
}

/** The settings for a URL that their credentials do not belong to. A jar stays, since it knows whose cookies it has. */
export function withoutCredentials(settings: Settings, secretHeaders: Iterable<string> = []): Settings {
  const headers = new HttpHeaders(settings.headers);
  for (const name of [...settings.secrets.headers, ...secretHeaders, 'host']) headers.remove(name);
  const { cookies, tls } = settings.stages;
  return withStages(
    { ...settings, headers, query: undefined },
    { auth: undefined, cookies: cookies && { jar: cookies.jar }, tls: tls?.anonymous() },
  );
}
