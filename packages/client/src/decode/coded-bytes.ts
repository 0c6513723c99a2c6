/** The coded bytes of a body, for a decoder that has to look at their framing. */
export class CodedBytes {
  /** What the source threw, which is no fault of the coding. */
  failure: unknown;
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #unread: Uint8Array[] = [];

  constructor(source: AsyncIterable<Uint8Array>) {
    this.#chunks = source[Symbol.asyncIterator]();
  }

  /** The next chunk, or `undefined` at the end. */
  async next(): Promise<Uint8Array | undefined> {
    try {
      if (this.#unread.length > 0) return this.#unread.pop();
      const step = await this.#chunks.next();
      return step.done ? undefined : step.value;
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }

  /** Puts bytes back, to come next. */
  unread(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#unread.push(bytes);
  }

  /** The next `count` bytes, or fewer at the end. */
  async upTo(count: number): Promise<Buffer> {
    const parts: Uint8Array[] = [];
    for (let missing = count; missing > 0; ) {
      const chunk = await this.next();
      if (!chunk) break;
      parts.push(chunk.subarray(0, missing));
      this.unread(chunk.subarray(missing));
      missing -= chunk.length;
    }
    return Buffer.concat(parts);
  }

  async take(count: number): Promise<Buffer> {
    const bytes = await this.upTo(count);
    if (bytes.length < count) throw new Error('unexpected end of file');
    return bytes;
  }

  async peek(count: number): Promise<Buffer> {
    const bytes = await this.upTo(count);
    this.unread(bytes);
    return bytes;
  }

  async *rest(): AsyncGenerator<Uint8Array> {
    for (let chunk = await this.next(); chunk; chunk = await this.next()) yield chunk;
  }

  close(): void {
    void this.#chunks.return?.();
  }
}
