import { type Stats, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isNativeError } from 'node:util/types';
import { HttpBody } from './body.js';
import { guessContentType } from './content-type.js';
import { HttpMessageError } from './errors.js';

const CHUNK_BYTES = 128 * 1024;

/** Which part of a file to send, and as what. */
export interface FileBodyOptions {
  /** It defaults to a guess from the name. */
  type?: string | undefined;
  filename?: string | undefined;
  /** The first byte to send. */
  start?: number | undefined;
  /** The last byte to send. */
  end?: number | undefined;
}

function unreadable(path: string, cause: unknown): HttpMessageError {
  const reason = cause instanceof Error || isNativeError(cause) ? cause.message : String(cause);
  return new HttpMessageError('FILE_UNREADABLE', `Cannot read ${path}: ${reason}`, { cause });
}

async function* readSpan(path: string, expected: Stats, start: number, end: number): AsyncGenerator<Uint8Array> {
  const file = await open(path).catch((cause: unknown) => {
    throw unreadable(path, cause);
  });
  try {
    for (let position = start; position < end; ) {
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - position));
      const { bytesRead } = await file.read(buffer, 0, buffer.length, position);
      position += bytesRead;
      // Before the last chunk goes out, so that a receiver never holds a complete mix of two versions.
      if (position === end || bytesRead === 0) {
        const { size, mtimeMs } = await file.stat();
        const changed = bytesRead === 0 || size !== expected.size || mtimeMs !== expected.mtimeMs;
        if (changed) throw unreadable(path, 'it changed while it was being sent');
      }
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** A replayable body that streams a file. A missing file throws here; one that changes afterwards fails the read. */
export function fileBody(file: string | URL, options: FileBodyOptions = {}): HttpBody {
  const path = typeof file === 'string' ? file : fileURLToPath(file);
  let stats: Stats;
  try {
    stats = statSync(path);
  } catch (cause) {
    throw unreadable(path, cause);
  }
  if (!stats.isFile()) throw unreadable(path, 'it is not a regular file');
  const { start = 0, end = stats.size, filename = basename(path) } = options;
  if (![start, end].every((offset) => Number.isSafeInteger(offset) && offset >= 0)) {
    throw new HttpMessageError('INVALID_MESSAGE', 'The start and end of a file body must be whole numbers from 0 up');
  }
  const stop = Math.min(end + 1, stats.size);
  return new HttpBody(() => readSpan(path, stats, start, stop), {
    length: Math.max(0, stop - start),
    type: options.type ?? guessContentType(filename),
    filename,
  });
}
