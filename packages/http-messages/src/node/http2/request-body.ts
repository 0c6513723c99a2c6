import type { ServerHttp2Stream } from 'node:http2';
import { HttpMessageError } from '../../errors.js';
import type { UploadWindows } from './upload-windows.js';

/** About what a chunk takes besides its bytes. A window's worth of one-byte frames must not pass for small. */
const CHUNK_COST = 256;
/** Stands in for a PING on a connection that is closing, where Node sends none. */
const SETTLE_MS = 250;
/** curl 7.88 draws a Digest challenge with `Content-Length: 0` on a stream that it never ends. This much silence does. */
const EMPTY_MS = 2000;

interface Upload {
  length: number | undefined;
  /** Whether the client waits for a 100. */
  expects: boolean;
  windows: UploadWindows;
  /** Hears that a byte has come, or that a wait for one begins. */
  moved(): void;
}

/** Pulls a request's body from a stream. Node ends a stream that was reset just as it ends a whole one; this does not. */
export class RequestBody implements AsyncIterableIterator<Uint8Array> {
  readonly #stream: ServerHttp2Stream;
  readonly #upload: Upload;
  #state: 'unread' | 'reading' | 'settling' | 'whole' | 'dropped' = 'unread';
  #uninvited: boolean;
  #chunks = 0;
  #held = 0;
  #wake: (() => void) | undefined;
  readonly #onEvent = (): void => {
    this.#wake?.();
    this.#wake = undefined;
  };
  readonly #takeForWhole = (): void => {
    if (this.#state !== 'dropped') this.#state = 'whole';
    this.#onEvent();
  };

  constructor(stream: ServerHttp2Stream, upload: Upload) {
    this.#stream = stream;
    this.#upload = upload;
    this.#uninvited = upload.expects;
    upload.windows.count(upload.length, 1);
    // No event tells of chunks that arrive while nobody reads.
    const push = stream.push.bind(stream);
    stream.push = (chunk: Uint8Array | null) => {
      if (chunk === null || this.#state === 'dropped') return push(chunk);
      // A chunk is a view of all that was read from the socket with it, and would keep that alive.
      const more = push(2 * chunk.length < chunk.buffer.byteLength ? new Uint8Array(chunk) : chunk);
      this.#chunks++;
      upload.moved();
      if (!this.#account()) stream.destroy(new Error('The connection holds too much that is unread'));
      return more;
    };
  }

  /** Whether a reader is waiting for the client. */
  get waiting(): boolean {
    return this.#wake !== undefined;
  }

  /** Whether the client has nothing to send, or still waits to be told to. */
  get withheld(): boolean {
    return this.#uninvited || this.#upload.length === 0;
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    const stream = this.#stream;
    while (this.#state !== 'dropped' && !stream.closed && !stream.destroyed) {
      if (this.#state === 'unread') this.#start();
      const chunk: Uint8Array | null = stream.read();
      if (chunk !== null) {
        this.#account();
        return { done: false, value: chunk };
      }
      if (this.#state === 'reading' && stream.readableEnded) this.#settle();
      if (this.#state === 'whole') return { done: true, value: undefined };
      this.#upload.moved();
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
    this.#upload.windows.hold(-this.#held);
    this.#upload.windows.count(this.#upload.length, -1);
    this.#onEvent();
    this.#stream.off('readable', this.#onEvent);
    process.nextTick(() => this.#stream.resume());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #start(): void {
    this.#state = 'reading';
    this.#stream.on('readable', this.#onEvent).on('end', this.#onEvent);
    if (this.#upload.length === 0) setTimeout(this.#takeForWhole, EMPTY_MS).unref();
    if (!this.#uninvited || this.#stream.headersSent) return;
    this.#uninvited = false;
    this.#stream.additionalHeaders({ ':status': 100 });
  }

  #account(): boolean {
    const { readableLength } = this.#stream;
    if (readableLength === 0) this.#chunks = 0;
    const before = this.#held;
    this.#held = readableLength + this.#chunks * CHUNK_COST;
    return this.#upload.windows.hold(this.#held - before);
  }

  /**
   * Node's own client cancels an upload by ending it and then resetting it. With no length to show that the end was
   * false, it counts only after a round trip, which such a reset does not take.
   */
  #settle(): void {
    if (this.#upload.length !== undefined) {
      this.#state = 'whole';
      return;
    }
    this.#state = 'settling';
    const settled = this.#takeForWhole;
    this.#stream.session?.ping((error) => (error ? setTimeout(settled, SETTLE_MS) : setImmediate(settled)));
  }
}
