export type { Auth } from './auth/auth.js';
export type { CacheOptions } from './cache/options.js';
export {
  type CacheStore,
  type CacheStoreOptions,
  createDiskCacheStore,
  createMemoryCacheStore,
} from './cache/stores.js';
export type { ChecksumAlgorithm, ChecksumOptions } from './checksums/checksums.js';
export { type Client, createClient, type Shorthand } from './client.js';
export type { StoredCookie } from './cookies/cookie-file.js';
export {
  type CookieJar,
  type CookieJarOptions,
  createCookieJar,
  type OwnCookieJar,
} from './cookies/cookie-jar.js';
export {
  AbortError,
  ClientStatusError,
  ConfigError,
  type ConfigErrorCode,
  isAbortError,
  isConfigError,
  isNetworkError,
  isRedirectError,
  isRequestError,
  isSchemaError,
  isStatusError,
  isTimeoutError,
  NetworkError,
  type NetworkErrorCode,
  RedirectError,
  RequestError,
  type RequestErrorCode,
  SchemaError,
  ServerStatusError,
  StatusError,
  TimeoutError,
  type TimeoutErrorCode,
} from './core/errors.js';
export type { ClientResponse } from './core/response.js';
export type { Timings } from './core/timings.js';
export type { Redirect } from './core/trail.js';
export type { ClientEvents, CustomClientEvent, EventName, ListenerOptions, Listeners } from './events/listeners.js';
export { fetchTransport } from './fetch-transport/fetch-transport.js';
export type { LogOptions } from './log/wire-log.js';
export type { Batch, BatchOptions } from './many/batch.js';
export type { NextPage, PaginateOptions } from './many/paginate.js';
export type { SendAllOptions, SendResult } from './many/send-all.js';
export type { ClientOptions, MultipartInit, RequestOptions, Subscriber } from './options/options.js';
export type { Progress } from './progress/progress.js';
export type { RedirectOptions } from './redirects/redirects.js';
export { dataKey } from './request/data.js';
export type { RetryContext, RetryOptions } from './retry/retry.js';
export type { ProxyOptions } from './transport/proxy.js';
export type { TlsOptions } from './transport/tls.js';
