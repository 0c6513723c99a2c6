import { createBody, HttpHeaders, type HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { onAbort } from '../core/abort.js';
import { declaredLength, inSlices, isBodiless } from '../core/bodies.js';
import { type CallContext, contextOf } from '../core/context.js';
import { AbortError, isRequestError } from '../core/errors.js';
import { ChunkQueue } from './chunk-queue.js';
import { exchangeError, idleTimeout } from './network-errors.js';
import { type Outgoing, outgoingOf } from './outgoing.js';
import { type Route, routeOf } from './route.js';
import type { WireSettings } from './settings.js';
import { isTraced, Trace } from './trace.js';

/** What an exchange can ask of the wire that carries it. */
export interface WireControl {
  /** Goes on after `data` said to pause. */
  resume(): void;
  /** Called once. Unless the response `isWhole`, the wire must stop, at whatever step it is. */
  finish(isWhole: boolean, error: unknown): void;
}

// Reading the rest of a discarded response saves its connection, which for a pin is the login.
const DRAIN = { bytes: 64 * 1024, time: 200 };
const PINNED_DRAIN = { bytes: 4 * 1024 * 1024, time: 5000 };

/** undici reads a reason phrase as UTF-8, and messages hold one byte in each character. */
function asBytes(text: string): string {
  if (!/[^\x20-\x7e]/.test(text)) return text;
  const bytes = /[\u0100-\uffff]/.test(text) ? Buffer.from(text).toString('latin1') : text;
  return bytes.replace(/[^\x20-\x7e\x80-\xff]/g, ' ');
}

/** One request and its response, on any wire: the wire reports what happens, and this makes a response of it. */
export class Exchange {
  readonly request: HttpRequest;
  readonly context: CallContext;
  readonly settings: WireSettings;
  readonly route: Route;
  readonly outgoing: Outgoing;
  readonly isPinned: boolean;
  /** Settles when the headers are in. */
  readonly headed: Promise<void>;
  wire: WireControl | undefined;
  trace: Trace | undefined;
  /** Whether it went out on a connection that had been idle, which the server may have been closing. */
  reused = false;
  /** Whether the server is known not to have acted on the request. */
  refused = false;
  done = false;
  #resolve: (() => void) | undefined;
  #reject: ((error: unknown) => void) | undefined;
  #head: { status: number; statusText: string; headers: HttpHeaders; httpVersion: string } | undefined;
  #length: number | undefined;
  #received = 0;
  #sent = 0;
  #drainUntil: number | undefined;
  #awaitsSource = false;
  #isUploading = false;
  #onUploaded: (() => void) | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #cleanups: (() => void)[] | undefined;
  readonly #queue = new ChunkQueue(this);

  constructor(request: HttpRequest, settings: WireSettings, isPinned: boolean) {
    const context = contextOf(request);
    this.request = request;
    this.context = context;
    this.settings = settings;
    this.route = routeOf(request, settings, context.home, isPinned);
    this.isPinned = isPinned;
    this.outgoing = outgoingOf(request, this.route);
    this.headed = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    if (context.signal) this.#obey(context.signal);
    const { signal } = request;
    if (signal && signal !== context.signal) this.#obey(signal);
  }

  /** Whether the response has begun, and only the end of the connection marks its end. */
  get endsWithConnection(): boolean {
    return this.#head !== undefined && this.#length === undefined && !this.#head.headers.has('transfer-encoding');
  }

  /** Whether all the bytes that the response announced are in. */
  get hasAllBytes(): boolean {
    return this.#received === this.#length;
  }

  /** Whether `upload()` is still being read. If so, `listener` is called when it has given its last chunk. */
  afterUpload(listener: () => void): boolean {
    this.#onUploaded = listener;
    return this.#isUploading;
  }

  /** Whether the server cannot have the whole of the request's body yet. */
  get hasMoreToSend(): boolean {
    return this.#isUploading && this.#sent !== this.outgoing.length;
  }

  /** Tells any tracers of it, once. They add their headers to `outgoing`. */
  announce(): void {
    if (isTraced()) this.trace ??= new Trace(this);
  }

  /** Runs `cleanup` when the exchange ends, in whatever way. */
  defer(cleanup: () => void): void {
    if (this.done) cleanup();
    else this.#cleanups = [...(this.#cleanups ?? []), cleanup];
  }

  /** Starts the idle timer. Time spent waiting for the body's own source or reader does not count. */
  watch(limit: number): void {
    if (!limit || this.done || this.#idleTimer) return;
    this.#idleTimer = setTimeout(() => {
      if (!this.#awaitsSource && !this.#queue.isFull) this.abort(idleTimeout(this.request, limit));
    }, limit).unref();
    this.defer(() => clearTimeout(this.#idleTimer));
  }

  /** The request's chunks. A failure of their source ends the exchange with that very error. */
  async *upload(): AsyncGenerator<Uint8Array> {
    try {
      const source = this.outgoing.body[Symbol.asyncIterator]();
      // A pinned connection stays usable only if the whole body goes out, even after an early answer.
      this.defer(() => void (this.isPinned && this.#queue.isWhole ? undefined : source.return?.()));
      this.#awaitsSource = true;
      this.#isUploading = true;
      for await (const chunk of inSlices(source)) {
        this.#touch(false);
        this.#sent += chunk.length;
        yield chunk;
        this.#touch(true);
      }
      this.#touch(false);
      this.#isUploading = false;
      this.#onUploaded?.();
    } catch (error) {
      this.abort(error);
      throw error;
    }
  }

  head(status: number, statusText: string, raw: readonly string[], httpVersion: string): void {
    if (this.done) return;
    // A dispatcher that starts over would have two bodies joined.
    if (this.#head) {
      this.fail(new Error('the response started again'));
      return;
    }
    const headers = HttpHeaders.fromRaw(raw);
    this.#head = { status, statusText: asBytes(statusText), headers, httpVersion };
    this.#length = isBodiless(status, this.request.method) ? 0 : declaredLength(this.#head);
    this.context.clock.mark('firstByte');
    this.trace?.head(status, statusText, raw);
    this.#idleTimer?.refresh();
    this.#resolve?.();
  }

  /** Takes a chunk of the response. `false` asks the wire to pause. */
  data(chunk: Uint8Array): boolean {
    if (this.done) return true;
    this.#received += chunk.length;
    this.#idleTimer?.refresh();
    if (this.#drainUntil === undefined) return this.#queue.push(chunk);
    if (this.#received > this.#drainUntil) this.#finish(false);
    return true;
  }

  end(): void {
    if (this.done) return;
    if (!this.#head || (this.#length !== undefined && this.#received !== this.#length)) {
      this.fail(new Error(this.#head ? `${this.#received} of ${this.#length} bytes came` : 'it was closed'));
      return;
    }
    this.#queue.end();
    this.#finish(true);
  }

  /** The wire broke. */
  fail(cause: unknown): void {
    if (this.done) return;
    if (!this.hasAllBytes) {
      this.abort(exchangeError(cause, this.request, this.#head !== undefined));
      return;
    }
    // Nothing is missing. undici says otherwise of a 304 that states the length of the stored body, and of a
    // connection that closes while it is paused.
    this.#queue.end();
    this.#finish(false);
  }

  /** Ends the exchange with exactly this error. */
  abort(error: unknown): void {
    if (this.done) return;
    this.#reject?.(error);
    this.#queue.fail(error);
    this.#finish(false, error);
  }

  /** Once `headed`. A small response has arrived whole by then, and needs no stream. */
  response(): HttpResponse {
    const { status, statusText, headers, httpVersion } = this.#head ?? {};
    const body =
      this.#length === 0 ? undefined : (this.#queue.whole() ?? createBody(this.#queue, { length: this.#length }));
    return new HttpResponse(status, { statusText, headers, httpVersion, body });
  }

  /** The reader has room again. */
  pull(): void {
    if (this.done) return;
    this.#idleTimer?.refresh();
    this.wire?.resume();
  }

  /** The reader wants no more. */
  release(): void {
    if (this.done) return;
    const { bytes, time } = this.isPinned ? PINNED_DRAIN : DRAIN;
    this.#drainUntil = this.#received + bytes;
    if ((this.#length ?? 0) > this.#drainUntil) {
      this.#finish(false);
      return;
    }
    const timer = setTimeout(() => this.#finish(false), time).unref();
    this.defer(() => clearTimeout(timer));
    this.pull();
  }

  #touch(awaitsSource: boolean): void {
    this.#awaitsSource = awaitsSource;
    if (!this.done) this.#idleTimer?.refresh();
  }

  #obey(signal: AbortSignal): void {
    const reason = (): unknown =>
      isRequestError(signal.reason) ? signal.reason : new AbortError(this.request, signal.reason);
    this.defer(onAbort(signal, () => this.abort(reason())));
  }

  #finish(isWhole: boolean, error?: unknown): void {
    if (this.done) return;
    this.done = true;
    this.wire?.finish(isWhole, error);
    this.trace?.end(this.#queue.isWhole, error);
    if (this.#cleanups) for (const cleanup of this.#cleanups) cleanup();
  }
}
