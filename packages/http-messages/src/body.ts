import { isErrored, isReadable, Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import { BodyReader, type ChunkFactory, type ChunkSource, cancelSource } from './body-reader.js';
import { HttpMessageError } from './errors.js';

/** What is known about a body besides its bytes. */
export interface BodyOptions {
  /** The exact number of bytes in a stream. One that gives more or fewer fails. */
  length?: number | undefined;
  /** Becomes the message's `Content-Type`, unless it has one. */
  type?: string | undefined;
  /** Its name as a part of a multipart form. */
  filename?: string | undefined;
  /** The limit for reading it into memory, when the reader gives none. */
  maxBytes?: number | undefined;
  /** Called when a pass over the body is given up, or a bare stream is released unread. */
  onRelease?: (() => void) | undefined;
  /**
   * A server calls this with each chunk that it has finished sending, so that the source can fill it again. `transform`
   * does not pass it on, since a step may keep its chunks: give it again only for a step that keeps none.
   */
  recycle?: ((chunk: Uint8Array) => void) | undefined;
}

/** A limit for reading a body into memory. */
export interface ReadOptions {
  /** More than this is a `BODY_TOO_LARGE` error. */
  maxBytes?: number | undefined;
}

// By source, not by body, so that wrapping a spent stream in a new body cannot send it as empty.
const spent = new WeakSet<ChunkSource>();

function isSpent(source: ChunkSource): boolean {
  if (spent.has(source) || (source instanceof Readable && source.readableEnded)) return true;
  return 'locked' in source && (source.locked || isDrained(source));
}

export function bodyTooLarge(limit: number): HttpMessageError {
  return new HttpMessageError('BODY_TOO_LARGE', `The body is larger than the limit of ${limit} bytes`);
}

/** A web stream that was read to its end or cancelled, and then unlocked. Node's typings omit that these take one. */
function isDrained(source: object): boolean {
  const stream = source as Readable;
  return Readable.isDisturbed(stream) && isReadable(stream) === false && !isErrored(stream);
}

/** A function that hands out the same stream twice would send an empty body the second time. */
async function openFresh(factory: ChunkFactory): Promise<ChunkSource> {
  const source = await factory();
  // Other iterables, such as a body, may well start again.
  if (!(source instanceof Readable || 'getReader' in source || 'next' in source)) return source;
  if (isSpent(source)) {
    throw new HttpMessageError('BODY_USED', "The body's function gave a stream that was already read. Open a new one");
  }
  spent.add(source);
  return source;
}

async function* once(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield bytes;
}

/** The content of a message. Make one with `createBody`, `fileBody` or `multipartBody`. */
export class HttpBody implements AsyncIterable<Uint8Array> {
  /** The size in bytes, if it is known. */
  readonly length: number | undefined;
  readonly type: string | undefined;
  readonly filename: string | undefined;
  readonly recycle: BodyOptions['recycle'];
  readonly #source: Uint8Array | ChunkFactory | ChunkSource;
  readonly #options: BodyOptions;
  #reader: BodyReader | undefined;

  constructor(source: Uint8Array | ChunkFactory | ChunkSource, options: BodyOptions = {}) {
    this.length = isUint8Array(source) ? source.length : options.length;
    this.type = options.type;
    this.filename = options.filename;
    this.recycle = options.recycle;
    this.#source = source;
    this.#options = options;
    // An error before the first read would end the process. The stream keeps it for the reader.
    if (source instanceof Readable) source.on('error', () => {});
  }

  /** Whether it can be read more than once. A bare stream cannot. */
  get replayable(): boolean {
    return isUint8Array(this.#source) || typeof this.#source === 'function';
  }

  /** Whether it is a bare stream that has been read or released. */
  get used(): boolean {
    const source = this.#source;
    return !isUint8Array(source) && typeof source !== 'function' && isSpent(source);
  }

  /** The bytes, if they are already in memory. Do not change them. */
  get buffered(): Uint8Array | undefined {
    return isUint8Array(this.#source) ? this.#source : undefined;
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<Uint8Array> {
    const source = this.#source;
    const { onRelease } = this.#options;
    if (isUint8Array(source)) return new BodyReader(() => once(source), this.length);
    if (typeof source === 'function') return new BodyReader(() => openFresh(source), this.length, onRelease);
    if (isSpent(source)) {
      const advice =
        'Keep what the first read gave, or give the body as bytes, a file or a function that opens a stream';
      throw new HttpMessageError('BODY_USED', `The body is a stream that was already read or released. ${advice}`);
    }
    spent.add(source);
    let opened = false;
    const open = (): ChunkSource => {
      opened = true;
      return source;
    };
    this.#reader = new BodyReader(open, this.length, () => {
      if (!opened) cancelSource(source);
      onRelease?.();
    });
    return this.#reader;
  }

  /** Reads it all into memory. */
  async bytes(options?: ReadOptions): Promise<Uint8Array> {
    const limit = options?.maxBytes ?? this.#options.maxBytes ?? Number.POSITIVE_INFINITY;
    let size = this.length ?? 0;
    if (size <= limit) {
      if (isUint8Array(this.#source)) return this.#source;
      const chunks: Uint8Array[] = [];
      size = 0;
      for await (const chunk of this) {
        size += chunk.length;
        if (size > limit) break;
        chunks.push(chunk);
      }
      if (size <= limit) return chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks, size);
    }
    this.release();
    throw bodyTooLarge(limit);
  }

  /** A Node stream of the bytes. Destroying it releases the body. */
  stream(): Readable {
    return Readable.from(this[Symbol.asyncIterator](), { objectMode: false });
  }

  /**
   * A body whose chunks pass through `step`. It is replayable if this one is, and releasing it releases this one.
   * It keeps this body's length only if `options` say so.
   */
  transform(step: (chunks: AsyncIterable<Uint8Array>) => ChunkSource, options: BodyOptions = {}): HttpBody {
    const merged = { ...this.#options, length: undefined, onRelease: undefined, recycle: undefined, ...options };
    if (this.replayable) return new HttpBody(() => step(this), merged);
    const onRelease = (): void => {
      this.release();
      options.onRelease?.();
    };
    // Through a reader, so that `step` does not run before somebody reads.
    return new HttpBody(new BodyReader(() => step(this), undefined), { ...merged, onRelease });
  }

  /** Frees what an unread or half-read stream holds. It does nothing to a replayable body, and never throws. */
  release(): void {
    if (!this.replayable && !this.used) this[Symbol.asyncIterator]();
    this.#reader?.close();
  }
}

/** How much of a received request's body is read into memory, unless the server says otherwise. */
export const DEFAULT_MAX_BUFFERED_BYTES: number = 16 * 1024 * 1024;

/** The body of a message that has none. */
export const EMPTY_BODY: HttpBody = new HttpBody(new Uint8Array(0));
