import type { IncomingMessage, ServerResponse } from 'node:http';
import { DEFAULT_MAX_BUFFERED_BYTES, HttpBody } from '../body.js';
import { HttpMessageError } from '../errors.js';
import { HttpHeaders } from '../headers.js';
import { HttpRequest } from '../request.js';
import type { HttpResponse } from '../response.js';
import type { Handler } from '../seam.js';
import { answerTo, isAbort, report } from './failure.js';
import { IncomingBody } from './incoming-body.js';
import { connectionOf, mountPathOf, urlOf } from './incoming-request.js';
import { awaitRest, closeInStages } from './linger.js';
import { nextTurn } from './next-turn.js';
import { cutOff, sendResponse } from './outgoing.js';
import { refusalOf } from './refusal.js';

/** How Node's requests become ours. */
export interface NodeListenerOptions {
  /** The most that `request.text()`, `json()`, `bytes()` and `form()` read. 16 MiB by default; streams have no limit. */
  maxBufferedBytes?: number | undefined;
  /** Takes scheme, host and client address from `X-Forwarded-*`. Only for a server that is reached through a proxy. */
  trustProxy?: boolean | undefined;
  /** Hears of what the handler or a response's body threw. It writes to standard error by default. */
  onError?: ((error: unknown, request: HttpRequest | undefined) => void) | undefined;
}

/** One request and its response. */
export class Exchange {
  readonly #incoming: IncomingMessage;
  readonly #outgoing: ServerResponse;
  readonly #options: NodeListenerOptions;
  #body: IncomingBody | undefined;
  #signal: AbortSignal | undefined;

  constructor(incoming: IncomingMessage, outgoing: ServerResponse, options: NodeListenerOptions) {
    this.#incoming = incoming;
    this.#outgoing = outgoing;
    this.#options = options;
  }

  /** Whether the response has been handed to the operating system in full, or never will be. */
  get over(): boolean {
    return this.#outgoing.writableFinished || this.#outgoing.destroyed;
  }

  /** Whether a silent connection is our own doing, and not the client's. */
  get busy(): boolean {
    return !this.over && !this.#body?.waiting && this.#incoming.socket.writableLength === 0;
  }

  /** Whether the response has begun. */
  get answering(): boolean {
    return this.#outgoing.headersSent;
  }

  /** Never rejects. */
  async run(handler: Handler): Promise<void> {
    const incoming = this.#incoming;
    const outgoing = this.#outgoing;
    let request: HttpRequest | undefined;
    let response: HttpResponse | undefined;
    // A pipelined request waits for its turn. Until then it would not hear of a disconnect, and could overtake a write.
    if (outgoing.socket === null) await new Promise((resolve) => outgoing.once('socket', resolve));
    // RFC 9112 §9.6: what follows a connection's last response is not acted on.
    if (incoming.socket.writableEnded) return void incoming.resume();
    try {
      const headers = HttpHeaders.fromRaw(incoming.rawHeaders);
      response = refusalOf(incoming, headers);
      if (response) outgoing.shouldKeepAlive = false;
      else {
        request = this.#request(headers);
        await nextTurn();
        response = await handler(request);
      }
      await nextTurn();
      await this.#send(response);
    } catch (error) {
      const answer = answerTo(error, response);
      const gone = incoming.socket.destroyed;
      if (answer.status >= 500 && !(gone && (response || isAbort(error, this.#signal))))
        report(this.#options.onError, error, request);
      if (gone) outgoing.destroy();
      else if (outgoing.headersSent) {
        // If it has ended, it is a framework's own answer, such as to a timeout.
        if (!outgoing.writableEnded) cutOff(outgoing);
      } else await this.#send(answer).catch(() => outgoing.destroy());
    }
    this.#body?.drop();
    awaitRest(incoming);
  }

  #send(response: HttpResponse): Promise<void> {
    closeInStages(this.#incoming);
    return sendResponse(this.#outgoing, response);
  }

  #request(headers: HttpHeaders): HttpRequest {
    const incoming = this.#incoming;
    const { trustProxy = false, maxBufferedBytes: maxBytes = DEFAULT_MAX_BUFFERED_BYTES } = this.#options;
    const length = headers.has('transfer-encoding') ? undefined : Number(headers.get('content-length') ?? 0);
    if (length !== 0) this.#body = new IncomingBody(incoming, this.#outgoing);
    return new HttpRequest(incoming.method ?? 'GET', urlOf(incoming, headers, trustProxy), {
      headers,
      body: this.#body && new HttpBody(this.#body, { length, maxBytes }),
      httpVersion: incoming.httpVersion,
      baseUrl: mountPathOf(incoming),
      connection: connectionOf(incoming.socket, headers, trustProxy),
      signal: () => this.#watch(),
    });
  }

  #watch(): AbortSignal {
    if (this.#signal) return this.#signal;
    const controller = new AbortController();
    const check = (): void => {
      if (!this.#outgoing.writableEnded) controller.abort(new HttpMessageError('BODY_ABORTED', 'The client went away'));
    };
    if (this.#incoming.socket.destroyed) check();
    else this.#outgoing.once('close', check);
    this.#signal = controller.signal;
    return this.#signal;
  }
}

/**
 * Makes a listener for `node:http`, Express or Connect. Under a mount path, `request.url` is still the whole URL and
 * `request.baseUrl` is the mount path.
 */
export function toNodeListener(
  handler: Handler,
  options: NodeListenerOptions = {},
): (incoming: IncomingMessage, outgoing: ServerResponse) => void {
  return (incoming, outgoing) => void new Exchange(incoming, outgoing, options).run(handler);
}
