import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CacheStoreOptions } from '../cache/stores.js';
import type { CookieJarOptions } from '../cookies/cookie-jar.js';
import { ConfigError } from '../core/errors.js';
import { checkLogFormat } from '../log/wire-log.js';
import type { SendAllOptions } from '../many/send-all.js';
import type { ClientOptions, RequestOptions } from './options.js';

/** A test, and what it wants in words. */
export type Check = readonly [(value: unknown) => boolean, string];

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const has = (value: unknown, method: string): boolean =>
  isObject(value) && typeof Reflect.get(value, method) === 'function';
const either = (...checks: Check[]): Check => [
  (value) => checks.some(([test]) => test(value)),
  checks.map(([, wanted]) => wanted).join(', or '),
];
const oneOf = (...values: unknown[]): Check => [
  (value) => values.includes(value),
  values.map((value) => JSON.stringify(value)).join(' or '),
];
const listOf = ([test, wanted]: Check): Check => [
  (value) => Array.isArray(value) && value.every(test),
  `a list, each ${wanted}`,
];
const shape = (name: string, checks: Record<string, Check>): Check => [
  (value) => isObject(value) && checkOptions(value, checks, `${name}.`),
  'an object',
];

const ANY: Check = [() => true, 'anything'];
const FLAG: Check = [(value) => typeof value === 'boolean', 'true or false'];
const TEXT: Check = [(value) => typeof value === 'string', 'a string'];
const OBJECT: Check = [isObject, 'an object'];
const FUNCTION: Check = [(value) => typeof value === 'function', 'a function'];
const LOCATION: Check = [(value) => typeof value === 'string' || value instanceof URL, 'a string or a URL'];
const PATH: Check = [
  (value) => (value instanceof URL ? value.protocol === 'file:' : typeof value === 'string' && value !== ''),
  'a path or a file: URL',
];
const PEM = either(LOCATION, [(value) => value instanceof Uint8Array, 'bytes']);
const COUNT: Check = [
  (value) => value === Number.POSITIVE_INFINITY || (Number.isInteger(value) && Number(value) >= 0),
  'a whole number from 0 up',
];
// Node runs a longer timer at once.
const TIME: Check = [
  (value) => typeof value === 'number' && value >= 0 && value < 2 ** 31,
  'milliseconds, from 0 to 2147483647',
];

export const CLIENT_CHECKS: Record<keyof ClientOptions, Check> = {
  baseUrl: LOCATION,
  params: OBJECT,
  query: either(TEXT, OBJECT),
  queryFormat: shape('queryFormat', {
    lists: oneOf('repeat', 'brackets', 'indices', 'comma'),
    encoding: oneOf('rfc3986', 'form', 'none'),
  }),
  headers: OBJECT,
  secretHeaders: listOf(TEXT),
  auth: [
    (value) => {
      if (!isObject(value)) return value === null || typeof value === 'function';
      return ('token' in value ? ['token'] : ['username', 'password']).every((name) =>
        TEXT[0](Reflect.get(value, name)),
      );
    },
    '{ username, password } or { token } with strings, a middleware, or null',
  ],
  cookies: either(FLAG, [
    (value) =>
      has(value, 'getCookieString') ||
      // A Map or a list would pass for an object without the names that it holds.
      (isObject(value) && !(Symbol.iterator in value) && Object.values(value).every(TEXT[0])),
    'a jar, or an object of strings',
  ]),
  redirects: either(
    FLAG,
    shape('redirects', {
      limit: COUNT,
      strict: FLAG,
      referer: FLAG,
      protocols: listOf(oneOf('http', 'https')),
      onRedirect: FUNCTION,
    }),
  ),
  retry: either(
    FLAG,
    COUNT,
    shape('retry', {
      limit: COUNT,
      methods: listOf(TEXT),
      statuses: listOf(COUNT),
      baseDelay: TIME,
      maxDelay: TIME,
      maxRetryAfter: TIME,
      shouldRetry: FUNCTION,
      delay: FUNCTION,
      onRetry: FUNCTION,
      random: FUNCTION,
    }),
  ),
  cache: either(
    FLAG,
    shape('cache', {
      store: [
        (value) => ['get', 'set', 'delete'].every((method) => has(value, method)),
        'an object with get, set and delete',
      ],
      shared: FLAG,
      canCache: shape('cache.canCache', { request: FUNCTION, response: FUNCTION }),
      defaultTtl: COUNT,
      maxEntryBytes: COUNT,
      onError: FUNCTION,
      now: FUNCTION,
    }),
  ),
  checksum: either(
    FLAG,
    shape('checksum', { request: either(oneOf(false), listOf(oneOf('md5', 'sha-256', 'sha-512'))), response: FLAG }),
  ),
  log: either(
    FLAG,
    FUNCTION,
    shape('log', {
      format: [(value) => typeof value === 'string' && checkLogFormat(value), 'a string'],
      write: FUNCTION,
      maxBodyBytes: COUNT,
    }),
  ),
  debug: FLAG,
  resume: FLAG,
  throwOnError: FLAG,
  decode: FLAG,
  stream: FLAG,
  maxResponseBytes: COUNT,
  timeout: TIME,
  connectTimeout: TIME,
  idleTimeout: TIME,
  signal: [(value) => has(value, 'addEventListener'), 'an AbortSignal'],
  expect: either(FLAG, COUNT),
  httpVersion: oneOf('1.0', '1.1', '2'),
  tls: shape('tls', {
    verify: FLAG,
    ca: either(PEM, listOf(PEM)),
    cert: PEM,
    key: PEM,
    pfx: PEM,
    passphrase: TEXT,
    servername: TEXT,
    minVersion: oneOf('TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'),
  }),
  proxy: either(LOCATION, oneOf(false), shape('proxy', { http: LOCATION, https: LOCATION, noProxy: listOf(TEXT) })),
  dispatcher: [(value) => has(value, 'dispatch'), 'an undici dispatcher'],
  transport: FUNCTION,
  use: listOf(FUNCTION),
  network: listOf(FUNCTION),
  on: OBJECT,
  data: OBJECT,
  onUploadProgress: FUNCTION,
  onDownloadProgress: FUNCTION,
};

export const REQUEST_CHECKS: Record<keyof RequestOptions, Check> = {
  ...CLIENT_CHECKS,
  body: ANY,
  json: ANY,
  form: either(TEXT, OBJECT),
  multipart: OBJECT,
  saveTo: [(value) => PATH[0](value) || has(value, 'write'), 'a path, a file: URL or a Node stream'],
};

export const SEND_ALL_CHECKS: Record<keyof SendAllOptions, Check> = {
  concurrency: COUNT,
  failFast: FLAG,
  collect: FLAG,
  signal: CLIENT_CHECKS.signal,
  onRequest: FUNCTION,
  onResponse: FUNCTION,
  onError: FUNCTION,
};

export const JAR_CHECKS: Record<keyof CookieJarOptions, Check> = { file: PATH, saveSessionCookies: FLAG };

export const STORE_CHECKS: Record<keyof CacheStoreOptions, Check> = { maxBytes: COUNT };

/** The absolute path that an argument names. */
export function checkPath(name: string, value: string | URL): string {
  if (!PATH[0](value)) throw new ConfigError('INVALID_OPTION', `${name} must be ${PATH[1]}`);
  return typeof value === 'string' ? resolve(value) : fileURLToPath(value);
}

/** Throws for a name or a value that does not fit. It never quotes a value, which may be a secret. */
export function checkOptions(options: object, checks: Record<string, Check>, prefix = ''): true {
  if (!isObject(options) || options instanceof URL) {
    throw new ConfigError('INVALID_OPTION', `The options must be an object, such as { ${Object.keys(checks)[0]}: … }`);
  }
  for (const name of Object.keys(options)) {
    const value: unknown = Reflect.get(options, name);
    if (value === undefined) continue;
    const check = Object.hasOwn(checks, name) ? checks[name] : undefined;
    if (check?.[0](value)) continue;
    if (check) throw new ConfigError('INVALID_OPTION', `The option ${prefix}${name} must be ${check[1]}`);
    const alike = Object.keys(checks).find((known) => known.toLowerCase() === name.toLowerCase());
    const hint =
      checks === CLIENT_CHECKS && Object.hasOwn(REQUEST_CHECKS, name) ? ' of a client: give it to a call' : '';
    throw new ConfigError('INVALID_OPTION', `${prefix}${name} is not an option${alike ? `: write ${alike}` : hint}`);
  }
  return true;
}

/** For a size or a count that must be at least 1. */
export function checkPositive(name: string, value: number): number {
  if (COUNT[0](value) && value > 0) return value;
  throw new ConfigError('INVALID_OPTION', `The option ${name} must be a whole number from 1 up`);
}
