const HIGH_WATER_BYTES = 256 * 1024;

/** Whoever fills a queue. */
export interface ChunkSupplier {
  pull(): void;
  release(): void;
}

/** Chunks between a wire that pushes and one reader that pulls. What came before a failure is still read first. */
export class ChunkQueue implements AsyncIterableIterator<Uint8Array> {
  isFull = false;
  isWhole = false;
  readonly #supplier: ChunkSupplier;
  #chunks: Uint8Array[] = [];
  #bytes = 0;
  #released = false;
  #failure: { error: unknown } | undefined;
  #wake: (() => void) | undefined;

  constructor(supplier: ChunkSupplier) {
    this.#supplier = supplier;
  }

  /** Whether there is room for more. */
  push(chunk: Uint8Array): boolean {
    // undici gives an empty chunk on resuming. Pausing again for it would never end.
    if (chunk.length === 0) return true;
    this.#chunks.push(chunk);
    this.#bytes += chunk.length;
    this.isFull = this.#bytes >= HIGH_WATER_BYTES;
    this.#wake?.();
    return !this.isFull;
  }

  end(): void {
    this.isWhole = true;
    this.#wake?.();
  }

  fail(error: unknown): void {
    this.#failure = { error };
    this.#wake?.();
  }

  /** All the bytes, if they are in. */
  whole(): Uint8Array | undefined {
    if (!this.isWhole) return undefined;
    return this.#chunks.length === 1 ? this.#chunks[0] : Buffer.concat(this.#chunks, this.#bytes);
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    for (;;) {
      const value = this.#chunks.shift();
      if (value) {
        this.#bytes -= value.length;
        if (this.isFull && this.#bytes < HIGH_WATER_BYTES / 2) {
          this.isFull = false;
          this.#supplier.pull();
        }
        return { done: false, value };
      }
      if (this.#failure) throw this.#failure.error;
      if (this.isWhole || this.#released) return { done: true, value: undefined };
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  async return(): Promise<IteratorResult<Uint8Array>> {
    if (!this.#released) {
      this.#released = true;
      this.#chunks = [];
      this.isFull = false;
      this.#wake?.();
      this.#supplier.release();
    }
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
