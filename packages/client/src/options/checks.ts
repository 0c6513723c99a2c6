import { AUTH_CHECK } from '../auth/auth.js';
import { CACHE_CHECK } from '../cache/options.js';
import { CHECKSUM_CHECK } from '../checksums/checksums.js';
import { COOKIES_CHECK } from '../cookies/cookies.js';
import {
  ANY,
  type Check,
  COUNT,
  checkOptions,
  either,
  FLAG,
  FUNCTION,
  has,
  LOCATION,
  listOf,
  OBJECT,
  oneOf,
  SIGNAL,
  shape,
  TEXT,
  TIME,
} from '../core/checks.js';
import { SAVE_TO_CHECK } from '../download/save-to.js';
import { LOG_CHECK } from '../log/wire-log.js';
import { REDIRECTS_CHECK } from '../redirects/redirects.js';
import { RETRY_CHECK } from '../retry/retry.js';
import { PROXY_CHECK } from '../transport/proxy.js';
import { TLS_CHECK } from '../transport/tls.js';
import type { ClientOptions, RequestOptions } from './options.js';

const CLIENT_CHECKS: Record<keyof ClientOptions, Check> = {
  baseUrl: LOCATION,
  params: OBJECT,
  query: either(TEXT, OBJECT),
  queryFormat: shape('queryFormat', {
    lists: oneOf('repeat', 'brackets', 'indices', 'comma'),
    encoding: oneOf('rfc3986', 'form', 'none'),
  }),
  headers: OBJECT,
  secretHeaders: listOf(TEXT),
  auth: AUTH_CHECK,
  cookies: COOKIES_CHECK,
  redirects: REDIRECTS_CHECK,
  retry: RETRY_CHECK,
  cache: CACHE_CHECK,
  checksum: CHECKSUM_CHECK,
  log: LOG_CHECK,
  debug: FLAG,
  resume: FLAG,
  throwOnError: FLAG,
  decode: FLAG,
  stream: FLAG,
  maxResponseBytes: COUNT,
  timeout: TIME,
  connectTimeout: TIME,
  idleTimeout: TIME,
  signal: SIGNAL,
  expect: either(FLAG, COUNT),
  httpVersion: oneOf('1.0', '1.1', '2'),
  tls: TLS_CHECK,
  proxy: PROXY_CHECK,
  dispatcher: [(value) => has(value, 'dispatch'), 'an undici dispatcher'],
  transport: FUNCTION,
  use: listOf(FUNCTION),
  network: listOf(FUNCTION),
  on: OBJECT,
  data: OBJECT,
  onUploadProgress: FUNCTION,
  onDownloadProgress: FUNCTION,
};

const REQUEST_CHECKS: Record<keyof RequestOptions, Check> = {
  ...CLIENT_CHECKS,
  body: ANY,
  json: ANY,
  form: either(TEXT, OBJECT),
  multipart: OBJECT,
  saveTo: SAVE_TO_CHECK,
};

const CLIENT_WORDING = {
  hint: (name: string) => (Object.hasOwn(REQUEST_CHECKS, name) ? ' of a client: give it to a call' : undefined),
};

export function checkClientOptions(options: ClientOptions): void {
  checkOptions(options, CLIENT_CHECKS, CLIENT_WORDING);
}

export function checkRequestOptions(options: RequestOptions): void {
  checkOptions(options, REQUEST_CHECKS);
}
