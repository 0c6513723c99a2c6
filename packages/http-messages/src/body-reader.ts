import { isUint8Array } from 'node:util/types';
import { HttpMessageError } from './errors.js';

/** Anything that gives chunks: a Node or web stream, or an async iterable. Text chunks are sent as UTF-8. */
export type ChunkSource = AsyncIterable<Uint8Array | string> | ReadableStream<Uint8Array | string>;

/** Opens a body's chunks. */
export type ChunkFactory = () => ChunkSource | Promise<ChunkSource>;

interface Cursor {
  next(): Promise<{ done?: boolean | undefined; value?: unknown }>;
  cancel(): unknown;
}

const ignore = (): void => {};

function cursorOf(source: ChunkSource): Cursor {
  if ('getReader' in source) {
    const reader = source.getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel() };
  }
  const iterator = source[Symbol.asyncIterator]();
  // A Node stream's iterator destroys it only once it has started, and not while a read is waiting.
  const cancel = (): unknown =>
    'destroy' in source && typeof source.destroy === 'function' ? source.destroy() : iterator.return?.();
  return { next: () => iterator.next(), cancel };
}

function quietly(action: () => unknown): void {
  (async () => action())().catch(ignore);
}

/** Frees a source that will not be read. Its errors are of no interest any more. */
export function cancelSource(source: ChunkSource): void {
  quietly(() => cursorOf(source).cancel());
}

/**
 * One pass over a body, which holds the source to its declared length. It is a class because a generator cannot
 * clean up if it is closed before its first step or in the middle of one.
 */
export class BodyReader implements AsyncIterableIterator<Uint8Array> {
  readonly #open: ChunkFactory;
  readonly #length: number | undefined;
  readonly #abandon: (() => void) | undefined;
  #cursor: Cursor | undefined;
  #seen = 0;
  #state: 'reading' | 'ended' | 'closed' = 'reading';

  constructor(open: ChunkFactory, length: number | undefined, abandon?: () => void) {
    this.#open = open;
    this.#length = length;
    this.#abandon = abandon;
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    try {
      while (this.#state === 'reading') {
        this.#cursor ??= cursorOf(await this.#open());
        if (this.#state !== 'reading') break;
        const { done, value } = await this.#cursor.next();
        if (this.#state !== 'reading') break;
        if (done) this.#end();
        else {
          const chunk = this.#count(value);
          if (chunk.length > 0) return { done: false, value: chunk };
        }
      }
      if (this.#state === 'ended') return { done: true, value: undefined };
      // Never a clean end: whoever still reads would take a part for the whole.
      throw new HttpMessageError('BODY_USED', 'The body was released before it was read to its end');
    } catch (error) {
      this.close();
      throw error;
    }
  }

  async return(): Promise<IteratorResult<Uint8Array>> {
    this.close();
    return { done: true, value: undefined };
  }

  close(): void {
    if (this.#state === 'ended') return;
    if (this.#state === 'reading') this.#abandon?.();
    this.#state = 'closed';
    const cursor = this.#cursor;
    if (cursor) quietly(() => cursor.cancel());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #count(value: unknown): Uint8Array {
    const chunk = typeof value === 'string' ? Buffer.from(value) : value;
    if (!isUint8Array(chunk)) {
      throw new HttpMessageError('INVALID_MESSAGE', 'A body stream must give bytes or strings');
    }
    this.#seen += chunk.length;
    if (this.#length !== undefined && this.#seen > this.#length) {
      throw new HttpMessageError('BODY_LENGTH_MISMATCH', `The body is longer than its declared ${this.#length} bytes`);
    }
    return chunk;
  }

  #end(): void {
    if (this.#length !== undefined && this.#seen < this.#length) {
      const message = `The body ended after ${this.#seen} of its declared ${this.#length} bytes`;
      throw new HttpMessageError('BODY_LENGTH_MISMATCH', message);
    }
    this.#state = 'ended';
  }
}
