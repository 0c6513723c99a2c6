import type { Writable } from 'node:stream';
import type { HttpBody } from '../body.js';
import { createBody } from '../create-body.js';

/** The head waits this long for a stream's first chunk, so that a stream that fails at once still gets its 500. */
const HEAD_DELAY_MS = 100;

interface Framing {
  /** The `Content-Length` that the head gives. */
  length: number | undefined;
  recycle: HttpBody['recycle'];
  writeHead(): void;
  /** Sends a head that no chunk follows yet. */
  flushHead?(): void;
}

/** Writes a head and a streamed body, as fast as the client takes it. It ends `outgoing` only if the body was whole. */
export async function writeChunks(outgoing: Writable, body: HttpBody, framing: Framing): Promise<void> {
  const { length, recycle, writeHead, flushHead } = framing;
  const chunks = (length === body.length ? body : createBody(body, { length }))[Symbol.asyncIterator]();
  let wake: (() => void) | undefined;
  const stop = (): void => {
    wake?.();
    void chunks.return?.();
  };
  let headWritten = false;
  const timer = setTimeout(() => {
    // An empty body would look complete before its source had the chance to fail.
    if (length === 0) return;
    try {
      writeHead();
    } catch {
      // As when a framework has answered meanwhile. It is thrown again below, where the caller hears of it.
      return;
    }
    headWritten = true;
    flushHead?.();
  }, HEAD_DELAY_MS);
  outgoing.on('close', stop).on('drain', () => wake?.());
  try {
    let step = await chunks.next();
    clearTimeout(timer);
    if (!headWritten) writeHead();
    for (let sent = 0; !step.done; ) {
      const chunk = step.value;
      sent += chunk.length;
      // With the last byte the client takes the body for whole, so first let the source finish without an error.
      if (sent === length) {
        await chunks.next();
        outgoing.write(chunk);
        break;
      }
      const written = recycle && ((error?: Error | null): void => void (error || recycle(chunk)));
      if (!outgoing.write(chunk, written) && !outgoing.destroyed) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      step = await chunks.next();
    }
    outgoing.end();
  } finally {
    clearTimeout(timer);
    stop();
  }
}
