const FIRST_CAPACITY = 64 * 1024;

/** Some bytes of an upload, and whether more follow. */
export interface Part {
  bytes: Uint8Array;
  last: boolean;
}

/**
 * Cuts a stream into parts of `size` bytes and a last one that may be shorter, but not empty. Two buffers take turns,
 * so a part is overwritten once the one after the next is asked for.
 */
export async function* partsOf(content: AsyncIterable<Uint8Array>, size: number): AsyncGenerator<Part> {
  let buffer = Buffer.alloc(0);
  let spare: typeof buffer | undefined;
  let filled = 0;
  for await (const chunk of content) {
    for (let taken = 0; taken < chunk.length; ) {
      if (filled === size) {
        yield { bytes: buffer, last: false };
        [buffer, spare, filled] = [spare ?? Buffer.allocUnsafe(size), buffer, 0];
      }
      const count = Math.min(chunk.length - taken, size - filled);
      // The first buffer grows with what has come, so that a small or stalled upload takes little.
      if (filled + count > buffer.length) {
        const larger = Buffer.allocUnsafe(Math.min(Math.max(4 * buffer.length, filled + count, FIRST_CAPACITY), size));
        buffer.copy(larger, 0, 0, filled);
        buffer = larger;
      }
      buffer.set(chunk.subarray(taken, taken + count), filled);
      filled += count;
      taken += count;
    }
  }
  if (filled > 0) yield { bytes: buffer.subarray(0, filled), last: true };
}
