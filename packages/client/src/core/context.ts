import type { HttpRequest } from '@sabrewing/http-messages';
import type { Settings } from '../options/settings.js';
import type { Redirect, Timings } from './response.js';

const TIME_ORIGIN = performance.timeOrigin;
const NO_REDIRECTS: readonly Redirect[] = Object.freeze([]);

/** What the stages of one call share. */
export class Call {
  readonly settings: Settings;
  /** The URL that the call's credentials belong to. */
  readonly home: string;
  readonly timings: Timings;
  /** The latest request, after redirects. */
  request: HttpRequest;
  redirects: readonly Redirect[] = NO_REDIRECTS;
  /** There only if something can end the call early. Its reason is the error to throw. */
  signal: AbortSignal | undefined;
  /** The lower-case names of headers that hold credentials. `auth` adds those that it sets. */
  secretHeaders: ReadonlySet<string>;
  /** The names of query parameters that `auth` set. */
  secretParameters: readonly string[] | undefined;
  listenerRetries = 0;
  fromCache = false;
  /** What the cache stage has answered so far, so that it can tell a retry. */
  answers: Set<string> | undefined;
  /** Takes the latest response out of the cache. */
  uncache: (() => Promise<void>) | undefined;
  /** Whether the latest response's body was decoded, so that its offsets are not the server's. */
  decoded = false;
  /** Whether `saveTo` has had its body. */
  saved = false;
  /** Whether `saveTo` has written bytes that it cannot take back. */
  spoiled = false;
  /** The offset that `saveTo` has asked to go on from. */
  resumedAt = 0;
  /** Settles when `saveTo` has put its files in order. An aborted call waits for it. */
  saving: Promise<unknown> | undefined;
  readonly #started = performance.now();

  constructor(request: HttpRequest, settings: Settings) {
    this.request = request;
    this.settings = settings;
    this.home = request.url;
    this.secretHeaders = settings.secretHeaders;
    this.timings = {
      start: TIME_ORIGIN + this.#started,
      lookup: undefined,
      connect: undefined,
      tls: undefined,
      firstByte: undefined,
      total: undefined,
    };
  }

  /** Starts an attempt. */
  begin(request: HttpRequest): void {
    this.request = request;
    this.redirects = NO_REDIRECTS;
  }

  /** Milliseconds since the call started. */
  get elapsed(): number {
    return performance.now() - this.#started;
  }
}
