import { HttpHeaders, type Middleware } from '@sabrewing/http-messages';
import { Query } from '@sabrewing/http-utils';
import { toAuthMiddleware } from '../auth/auth.js';
import { type CacheStore, createMemoryCacheStore } from '../cache/stores.js';
import { type CookieJar, createCookieJar } from '../cookies/cookie-jar.js';
import { type CookieSettings, toCookieSettings } from '../cookies/cookies.js';
import { ConfigError } from '../core/errors.js';
import { addListeners, type ListenerEntry } from '../events/listeners.js';
import { Connections } from '../transport/connections.js';
import { type ProxySettings, toProxySettings } from '../transport/proxy.js';
import { type TlsSettings, toTlsSettings } from '../transport/tls.js';
import type { RequestOptions } from './options.js';

type Resolved = 'headers' | 'query' | 'secretHeaders' | 'auth' | 'cookies' | 'tls' | 'proxy' | 'on' | 'signal';

/** Options that are merged and ready to use. A client has one set, and a call with options of its own gets another. */
export interface Settings extends Omit<RequestOptions, Resolved> {
  headers: HttpHeaders;
  query: Query | undefined;
  secretHeaders: ReadonlySet<string>;
  auth: Middleware | undefined;
  cookies: CookieSettings | undefined;
  tls: TlsSettings | undefined;
  proxy: ProxySettings | undefined;
  listeners: readonly ListenerEntry[];
  signals: readonly AbortSignal[];
  /** What `cookies: true` means. */
  ownJar: CookieJar;
  /** Where a cache without a store of its own keeps its entries. */
  ownStore: CacheStore;
  connections: Connections;
}

const SECRET_HEADERS = ['authorization', 'proxy-authorization', 'cookie', 'x-api-key', 'api-key', 'x-auth-token'];

/** The settings of a client with no options. */
export function rootSettings(): Settings {
  return {
    headers: new HttpHeaders({ 'User-Agent': 'sabrewing' }),
    query: undefined,
    secretHeaders: new Set(SECRET_HEADERS),
    auth: undefined,
    cookies: undefined,
    tls: undefined,
    proxy: undefined,
    listeners: [],
    signals: [],
    ownJar: createCookieJar(),
    ownStore: createMemoryCacheStore(),
    connections: new Connections(),
  };
}

/** Lays options, already checked, over settings. */
export function mergeSettings(parent: Settings, options: RequestOptions): Settings {
  const settings = { ...parent };
  for (const name of Object.keys(options)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined) Reflect.set(settings, name, value);
  }
  const { headers, query, secretHeaders, params, data, use, network, on, signal, auth, cookies, tls, proxy } = options;
  if (headers) settings.headers = new HttpHeaders(parent.headers).merge(headers);
  if (query !== undefined) settings.query = new Query(parent.query).merge(query);
  if (secretHeaders) {
    settings.secretHeaders = new Set([...parent.secretHeaders, ...secretHeaders.map((name) => name.toLowerCase())]);
  }
  if (params && parent.params) settings.params = { ...parent.params, ...params };
  if (data && parent.data) settings.data = { ...parent.data, ...data };
  if (use && parent.use) settings.use = [...parent.use, ...use];
  if (network && parent.network) settings.network = [...parent.network, ...network];
  if (on) settings.listeners = addListeners(parent.listeners, on);
  if (signal) settings.signals = [...parent.signals, signal];
  if (auth !== undefined) settings.auth = auth === null ? undefined : toAuthMiddleware(auth);
  if (cookies !== undefined) settings.cookies = toCookieSettings(cookies, parent.cookies?.jar ?? parent.ownJar);
  if (tls) settings.tls = toTlsSettings(tls);
  if (proxy !== undefined) settings.proxy = proxy === false ? undefined : toProxySettings(proxy);
  if (settings.dispatcher && (settings.tls || settings.proxy)) {
    throw new ConfigError('INVALID_OPTION', 'A dispatcher makes its own connections: set tls and proxy on it instead');
  }
  return settings;
}

/** The settings for a URL that their credentials do not belong to. A jar stays, since it knows whose cookies it has. */
export function withoutCredentials(settings: Settings, secretHeaders: Iterable<string> = []): Settings {
  const headers = new HttpHeaders(settings.headers);
  for (const name of [...settings.secretHeaders, ...secretHeaders, 'host']) headers.remove(name);
  return {
    ...settings,
    headers,
    query: undefined,
    auth: undefined,
    cookies: settings.cookies && { jar: settings.cookies.jar },
    tls: settings.tls?.anonymous(),
  };
}
