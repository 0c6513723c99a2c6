import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { HttpMessageError } from '../errors.js';

const EVENTS = ['readable', 'close', 'error'];

/** Pulls a request's body from Node. Unlike the stream's own iterator, giving up leaves the connection open. */
export class IncomingBody implements AsyncIterableIterator<Uint8Array> {
  readonly #incoming: IncomingMessage;
  readonly #outgoing: ServerResponse;
  #state: 'unread' | 'reading' | 'dropped' = 'unread';
  #wake: (() => void) | undefined;
  readonly #onEvent = (): void => {
    this.#wake?.();
    this.#wake = undefined;
  };

  constructor(incoming: IncomingMessage, outgoing: ServerResponse) {
    this.#incoming = incoming;
    this.#outgoing = outgoing;
  }

  /** Whether a reader is waiting for the client. */
  get waiting(): boolean {
    return this.#wake !== undefined;
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    const incoming = this.#incoming;
    if (this.#state === 'unread') this.#start();
    while (this.#state === 'reading') {
      const chunk: Uint8Array | null = incoming.read();
      if (chunk !== null) return { done: false, value: chunk };
      if (incoming.complete && incoming.readableLength === 0) return { done: true, value: undefined };
      if (incoming.destroyed) break;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    throw new HttpMessageError('BODY_ABORTED', 'The exchange ended before the whole request body had arrived');
  }

  async return(): Promise<IteratorResult<Uint8Array>> {
    this.drop();
    return { done: true, value: undefined };
  }

  /** Stops reading, and throws away whatever still comes. */
  drop(): void {
    if (this.#state === 'dropped') return;
    this.#state = 'dropped';
    this.#onEvent();
    this.#incoming.off('readable', this.#onEvent);
    // Node notices on the next tick that the listener is gone, and would undo an earlier resume().
    process.nextTick(() => this.#incoming.resume());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #start(): void {
    const incoming = this.#incoming;
    if (incoming.readableDidRead) {
      const advice = 'Mount this handler before any body parser';
      throw new HttpMessageError('BODY_USED', `Earlier middleware has already read the request body. ${advice}`);
    }
    this.#state = 'reading';
    for (const event of EVENTS) incoming.on(event, this.#onEvent);
    // Without a checkContinue listener on the server, Node has sent the 100 itself.
    const server: Server | undefined = Reflect.get(incoming.socket, 'server');
    const expects = incoming.httpVersion === '1.1' && /100-continue/i.test(incoming.headers.expect ?? '');
    if (expects && server?.listenerCount('checkContinue') && !this.#outgoing.headersSent)
      this.#outgoing.writeContinue();
  }
}
