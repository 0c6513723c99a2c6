import { requirePositive } from '../../errors.js';
import { createBackend } from '../create-backend.js';
import type { Backend } from '../types.js';
import { MemoryFiles } from './memory-files.js';

/** Options of `memoryBackend`. */
export interface MemoryBackendOptions {
  /** The most that files and running uploads may hold together. 1 GiB by default; more is a 507. */
  maxBytes?: number | undefined;
  /** The clock, in milliseconds since 1970. */
  now?: (() => number) | undefined;
}

/** A backend that keeps everything in memory, for tests and for what need not last. */
export function memoryBackend({ maxBytes = 2 ** 30, now = Date.now }: MemoryBackendOptions = {}): Backend {
  requirePositive({ maxBytes });
  return createBackend({ files: new MemoryFiles(maxBytes, now) });
}
