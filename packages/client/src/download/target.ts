import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { isError } from '../core/errors.js';
import type { Version } from './version.js';

/** Where a download goes. */
export interface Target {
  /** How many bytes it holds. */
  size: number;
  /** What those bytes are a part of, if that can be told. */
  version: Version | undefined;
  /** Whether it can drop what it holds. */
  readonly canRestart: boolean;
  /** Starts from the first byte. */
  begin(version: Version | undefined): Promise<void>;
  write(chunk: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** Ends without a whole download. It never throws. */
  abandon(error?: unknown): Promise<void>;
}

/** A stream is ended only after the whole body, and destroyed after a part, so nobody takes that for the whole. */
export function streamTarget(stream: Writable): Target {
  const staysOpen = stream === process.stdout || stream === process.stderr;
  // Writes report errors through their callbacks.
  if (!staysOpen) stream.on('error', () => {});
  const target: Target = {
    size: 0,
    version: undefined,
    canRestart: false,
    async begin(version) {
      target.version = version;
    },
    write(chunk) {
      target.size += chunk.length;
      return new Promise((resolve, reject) => {
        const closed = (): void => reject(stream.errored ?? new Error('the stream was closed'));
        stream.once('close', closed).write(chunk, (error) => {
          stream.off('close', closed);
          if (error) reject(stream.errored ?? error);
          else resolve();
        });
      });
    },
    async commit() {
      if (!staysOpen) await finished(stream.end(), { readable: false });
    },
    async abandon(error) {
      if (!staysOpen && target.size > 0) stream.destroy(isError(error) ? error : undefined);
    },
  };
  return target;
}
