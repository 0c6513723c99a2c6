import { pipeline } from 'node:stream/promises';
import { codeOf } from '../errors.js';
import { shownAsLines } from './terminal.js';

async function* harmless(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let held = '';
  for await (const chunk of chunks) {
    const text = held + decoder.decode(chunk, { stream: true });
    // Half of a CRLF.
    held = text.endsWith('\r') ? '\r' : '';
    yield shownAsLines(text.slice(0, text.length - held.length));
  }
  yield shownAsLines(held + decoder.decode());
}

/** Bytes go to a pipe or file as they are, and to a terminal without control characters. A reader may leave early. */
export async function toStdout(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
  const source: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array> = process.stdout.isTTY
    ? harmless(chunks)
    : chunks;
  await pipeline(source, process.stdout, { end: false }).catch((error: unknown) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}
