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
  isObject,
  LOCATION,
  listOf,
  OBJECT,
  oneOf,
  SIGNAL,
  shape,
  TEXT,
  TIME,
} from '../core/checks.js';
import { ConfigError } from '../core/errors.js';
import { SAVE_TO_CHECK } from '../download/save-to.js';
import { DEBUG_CHECK, LOG_CHECK } from '../log/wire-log.js';
import { REDIRECTS_CHECK } from '../redirects/redirects.js';
import { RETRY_CHECK } from '../retry/retry.js';
import { PROXY_CHECK } from '../transport/proxy.js';
import { TLS_CHECK } from '../transport/tls.js';
import { ourNameFor } from './foreign-names.js';
import type { ClientOptions, RequestOptions, Subscriber } from './options.js';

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
  debug: DEBUG_CHECK,
  resume: FLAG,
  throwOnError: FLAG,
  decode: FLAG,
  lenient: FLAG,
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

const { on, use, network, transport } = CLIENT_CHECKS;
const SUBSCRIBER_CHECKS: Record<keyof Subscriber, Check> = { on, use, network, transport };

function foreignHint(name: string): string | undefined {
  const ours = ourNameFor(name);
  return ours && `: use ${ours}`;
}

const CLIENT_WORDING = {
  hint: (name: string) => (Object.hasOwn(REQUEST_CHECKS, name) ? ' of a client: give it to a call' : foreignHint(name)),
};

// axios takes the body where we take the options, so any name may be a field of it.
const BODY_ADVICE = 'To send a body, write { json: … }, { form: … }, { multipart: … } or { body: … }';
const REQUEST_WORDING = { hint: foreignHint };
const UPLOAD_WORDING = {
  hint: (name: string) => `${foreignHint(name) ?? ''}${name.includes('.') ? '' : `. ${BODY_ADVICE}`}`,
};
const SUBSCRIBER_WORDING = { hint: () => ' of a subscriber, which has on, use, network and transport' };

export function checkClientOptions(options: ClientOptions): void {
  checkOptions(options, CLIENT_CHECKS, CLIENT_WORDING);
}

export function checkRequestOptions(options: RequestOptions, mayHaveBody: boolean): void {
  if (mayHaveBody && !isObject(options)) {
    throw new ConfigError('INVALID_OPTION', `The options must be an object. ${BODY_ADVICE}`);
  }
  checkOptions(options, REQUEST_CHECKS, mayHaveBody ? UPLOAD_WORDING : REQUEST_WORDING);
}

export function checkSubscriber(subscriber: Subscriber): void {
  checkOptions(subscriber, SUBSCRIBER_CHECKS, SUBSCRIBER_WORDING);
}
