import type { ServerHttp2Stream } from 'node:http2';
import { finished } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { DEFAULT_MAX_BUFFERED_BYTES, HttpBody } from '../../body.js';
import { HttpMessageError } from '../../errors.js';
import { HttpRequest } from '../../request.js';
import type { HttpResponse } from '../../response.js';
import type { Handler } from '../../seam.js';
import { answerTo, isAbort, report } from '../failure.js';
import { connectionOf, urlOf } from '../incoming-request.js';
import { LINGER_MS } from '../linger.js';
import type { NodeListenerOptions } from '../listener.js';
import { nextTurn } from '../next-turn.js';
import { hasPassed, type Timeouts } from './limits.js';
import { RequestBody } from './request-body.js';
import type { RequestHead } from './request-head.js';
import { sendResponse } from './response.js';
import type { UploadWindows } from './upload-windows.js';

/** What the streams of a connection share. */
export interface Shared {
  socket: TLSSocket;
  windows: UploadWindows;
  options: NodeListenerOptions & Timeouts;
}

/** One request and its response, on a stream. */
export class StreamExchange {
  readonly #stream: ServerHttp2Stream;
  readonly #head: RequestHead;
  readonly #shared: Shared;
  readonly #body: RequestBody | undefined;
  readonly #length: number | undefined;
  #controller: AbortController | undefined;
  #movedAt = performance.now();
  #answeredAt: number | undefined;
  readonly #moved = (): void => {
    this.#movedAt = performance.now();
  };

  constructor(stream: ServerHttp2Stream, head: RequestHead, shared: Shared) {
    this.#stream = stream;
    this.#head = head;
    this.#shared = shared;
    const declared = head.headers.get('content-length');
    this.#length = declared === undefined ? undefined : Number(declared);
    if (stream.endAfterHeaders && !this.#length) stream.resume();
    else {
      const expects = head.headers.has('expect');
      this.#body = new RequestBody(stream, {
        length: this.#length,
        expects,
        windows: shared.windows,
        moved: this.#moved,
      });
    }
    // Reset with NO_ERROR, a stream would stay until all that it holds was read.
    stream.once('aborted', () => process.nextTick(() => stream.destroy()));
    stream.once('close', () => {
      this.#body?.drop();
      this.#abortIfLeft();
    });
  }

  /** Whether the whole response has been handed over. */
  get answered(): boolean {
    return this.#answeredAt !== undefined;
  }

  get #gone(): boolean {
    return this.#stream.closed || this.#stream.destroyed;
  }

  /** Never rejects. */
  async run(handler: Handler): Promise<void> {
    let request: HttpRequest | undefined;
    let response = this.#head.refusal;
    try {
      if (!response) {
        await nextTurn();
        if (this.#gone) return;
        request = this.#request();
        response = await handler(request);
      }
      await nextTurn();
      await this.#send(response);
    } catch (error) {
      const answer = answerTo(error, response);
      const left = this.#gone && (response || isAbort(error, this.#controller?.signal));
      if (answer.status >= 500 && !left) report(this.#shared.options.onError, error, request);
      if (this.#stream.headersSent) this.cut();
      else await this.#send(answer).catch(() => this.cut());
    }
    this.#body?.drop();
    if (this.#body?.withheld) finished(this.#stream, { readable: false }, () => setImmediate(() => this.check(true)));
  }

  /** Applies the time limits. With `hurry`, the rest of a request that has its answer is not waited for. */
  check(hurry: boolean): void {
    const stream = this.#stream;
    const answeredAt = this.#answeredAt;
    const waiting = answeredAt !== undefined || this.#body?.waiting || stream.writableLength > 0;
    const stalled = waiting && hasPassed(this.#shared.options.idleTimeout, this.#movedAt);
    if (answeredAt !== undefined && !this.#gone && stream.state.localClose) {
      // RFC 9113 §8.1 allows this at once, but some clients then lose the answer.
      if (hurry || stalled || this.#body?.withheld || hasPassed(LINGER_MS, answeredAt)) stream.close();
    } else if (stalled) this.cut();
  }

  /** Resets the stream with an error. `close()` would first end the response as if it were whole. */
  cut(): void {
    this.#stream.destroy(new Error('The exchange was cut off'));
  }

  async #send(response: HttpResponse): Promise<void> {
    await sendResponse(this.#stream, this.#head.method, response, this.#moved);
    if (this.#gone) return;
    this.#moved();
    this.#answeredAt = this.#movedAt;
  }

  #request(): HttpRequest {
    const { socket, options } = this.#shared;
    const { trustProxy = false, maxBufferedBytes: maxBytes = DEFAULT_MAX_BUFFERED_BYTES } = options;
    const { method, target, headers } = this.#head;
    const length = this.#length;
    return new HttpRequest(method, urlOf({ socket, url: target }, headers, trustProxy), {
      headers,
      body: this.#body && new HttpBody(this.#body, { length, maxBytes }),
      httpVersion: '2',
      connection: connectionOf(socket, headers, trustProxy),
      signal: () => {
        this.#controller ??= new AbortController();
        this.#abortIfLeft();
        return this.#controller.signal;
      },
    });
  }

  #abortIfLeft(): void {
    if (this.#gone && !this.answered)
      this.#controller?.abort(new HttpMessageError('BODY_ABORTED', 'The client went away'));
  }
}
