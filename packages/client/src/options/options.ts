import type { BodyInit, Handler, HeadersInit, Middleware, PartInit } from '@sabrewing/http-messages';
import type { PlainObject, QueryFormat, QueryInit, TemplateVariables } from '@sabrewing/http-utils';
import type { Dispatcher } from 'undici';
import type { Auth } from '../auth/auth.js';
import type { CacheOptions } from '../cache/options.js';
import type { ChecksumOptions } from '../checksums/checksums.js';
import type { CookieJar } from '../cookies/cookie-jar.js';
import type { SaveTo } from '../download/save-to.js';
import type { Listeners } from '../events/listeners.js';
import type { DebugStream, LogOptions } from '../log/wire-log.js';
import type { Progress } from '../progress/progress.js';
import type { RedirectOptions } from '../redirects/redirects.js';
import type { RetryOptions } from '../retry/retry.js';
import type { ProxyOptions } from '../transport/proxy.js';
import type { TlsOptions } from '../transport/tls.js';

/**
 * The defaults of a client. A call or `extend` can change each: `headers`, `query`, `params` and `data` are merged,
 * `use`, `network`, `on` and `secretHeaders` are added to, and the rest is replaced. Times are in milliseconds.
 */
export interface ClientOptions {
  /** Its path counts as a folder. Default credentials and the default query go only to its origin. */
  baseUrl?: string | URL | undefined;
  /** Makes the URL and `baseUrl` URI templates (RFC 6570). */
  params?: TemplateVariables | undefined;
  query?: QueryInit | undefined;
  /** How `query` and `form` write lists and spaces. */
  queryFormat?: QueryFormat | undefined;
  /** `null` removes a default. */
  headers?: HeadersInit | undefined;
  /** More headers that hold credentials: they stay with their origin, out of logs, and apart in the cache. */
  secretHeaders?: readonly string[] | undefined;
  /** `null` sends none. */
  auth?: Auth | null | undefined;
  /** `true` for the client's own jar, a jar, or names and values. Off by default. */
  cookies?: boolean | CookieJar | Readonly<Record<string, string>> | PlainObject | undefined;
  /** `true` for a private cache in memory. Off by default. */
  cache?: boolean | CacheOptions | undefined;
  /** Adds `Content-MD5` and `Content-Digest` to requests, and checks them on responses. Off by default. */
  checksum?: boolean | ChecksumOptions | undefined;
  /** Logs each exchange: to standard error, to a function, or as the options say. */
  log?: boolean | LogOptions['write'] | LogOptions | undefined;
  /** Prints each request and response, with credentials hidden: to standard error, or to a stream that stays open. */
  debug?: boolean | DebugStream | undefined;
  /** On by default. */
  redirects?: boolean | RedirectOptions | undefined;
  /** Off by default. A number is the limit. */
  retry?: boolean | number | RetryOptions | undefined;
  /** Whether a status of 400 or more throws. On by default. */
  throwOnError?: boolean | undefined;
  /** Whether gzip, deflate and br are asked for and decoded, and zstd is decoded where Node has it. On by default. */
  decode?: boolean | undefined;
  /** Reads the broken header lines that curl and browsers read, and gzip without its checksum. Off by default. */
  lenient?: boolean | undefined;
  /** Gives the response as soon as its headers are in. Read its body, or release it. */
  stream?: boolean | undefined;
  /**
   * What `saveTo` does when a download is cut off. By default it fetches the rest within the call. With `true` it also
   * keeps the part after a failure, for a later call to go on with. With `false` it does neither.
   */
  resume?: boolean | undefined;
  /** The most that is read into memory, after decoding. 256 MiB by default. */
  maxResponseBytes?: number | undefined;
  /** For the whole call, with its retries and its body. None by default, or with 0. */
  timeout?: number | undefined;
  /** For each connection, with its proxy tunnel and TLS. 10 s by default; 0 for none. */
  connectTimeout?: number | undefined;
  /** How long the server may neither take nor send a byte. 300 s by default; 0 for none. */
  idleTimeout?: number | undefined;
  /** A call ends when its own signal or the client's aborts. */
  signal?: AbortSignal | undefined;
  /** When to send `Expect: 100-continue`. A number means above that size, or for a bare stream. 1 MiB by default. */
  expect?: boolean | number | undefined;
  /** `1.1` by default. `2` is offered to HTTPS servers, and falls back to 1.1. */
  httpVersion?: '1.0' | '1.1' | '2' | undefined;
  tls?: TlsOptions | undefined;
  /** An HTTP, HTTPS or SOCKS5 URL, one for each scheme, or `'env'` for `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`. None by default. */
  proxy?: string | URL | ProxyOptions | false | undefined;
  /** Sends through an undici dispatcher, which then owns connections, TLS and proxies. */
  dispatcher?: Pick<Dispatcher, 'dispatch'> | undefined;
  /** Replaces the network: a mock, a server's handler, another client. */
  transport?: Handler | undefined;
  /** Middleware that runs once a call, outside everything else. */
  use?: readonly Middleware[] | undefined;
  /** Middleware that runs for each request that goes out, after `auth`, cookies and the cache. */
  network?: readonly Middleware[] | undefined;
  on?: Listeners | undefined;
  /** For listeners (`event.data`) and middleware (`request.attached(dataKey)`). */
  data?: Readonly<Record<string, unknown>> | PlainObject | undefined;
  onUploadProgress?: ((progress: Progress) => void) | undefined;
  onDownloadProgress?: ((progress: Progress) => void) | undefined;
}

/** What can be added to a client that already exists, and taken out again as one. */
export type Subscriber = Pick<ClientOptions, 'on' | 'use' | 'network' | 'transport'>;

/** A field of a multipart form. A string is always text: a file is a `fileBody`, a `File` or a `Blob`. */
export type MultipartValue = BodyInit | number | boolean;

/** Fields by name, a `FormData`, or a list of parts with their own file names, types and headers. */
export type MultipartInit =
  FormData | readonly PartInit[] | Readonly<Record<string, MultipartValue | readonly MultipartValue[]>> | PlainObject;

/** The options of one call. Give at most one of `body`, `json`, `form` and `multipart`. */
export interface RequestOptions extends ClientOptions {
  body?: BodyInit;
  json?: unknown;
  /** Sent URL-encoded. */
  form?: QueryInit | undefined;
  multipart?: MultipartInit | undefined;
  /** Takes a 2xx body in place of the response. A file is replaced only when the download is whole. */
  saveTo?: SaveTo | undefined;
}
