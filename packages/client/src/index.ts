export type { Batch, BatchOptions } from './batch.js';
export type { CacheOptions } from './cache/cache.js';
export {
  type CacheStore,
  type CacheStoreOptions,
  createDiskCacheStore,
  createMemoryCacheStore,
} from './cache/stores.js';
export { type Client, createClient, type Shorthand } from './client.js';
export {
  type CookieJar,
  type CookieJarOptions,
  createCookieJar,
  type OwnCookieJar,
  type StoredCookie,
} from './cookie-jar.js';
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
} from './errors.js';
export type { ClientEvents, EventName, ListenerOptions, Listeners } from './listeners.js';
export type { Auth } from './middleware/auth.js';
export type { ChecksumAlgorithm, ChecksumOptions } from './middleware/checksums.js';
export type { Progress } from './middleware/progress.js';
export type { RedirectOptions } from './middleware/redirects.js';
export type { RetryContext, RetryOptions } from './middleware/retry.js';
export type { LogOptions } from './middleware/wire-log.js';
export type { ClientOptions, RequestOptions } from './options.js';
export type { NextPage, PaginateOptions } from './paginate.js';
export { dataKey } from './prepare.js';
export type { MultipartInit } from './request-body.js';
export type { ClientResponse, Redirect, Timings } from './response.js';
export type { SendAllOptions, SendResult } from './send-all.js';
export type { ProxyOptions } from './transport/proxy.js';
export type { TlsOptions } from './transport/tls.js';
