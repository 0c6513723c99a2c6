import type { Stats } from 'node:fs';
import type { Volume } from '../../disk/volume.js';

const MAX_BYTES = 16 * 2 ** 20;
/** What an entry costs besides its content. */
const OVERHEAD_BYTES = 512;

/**
 * A file that changed within this time could change again with no new time, since the kernel's clock ticks only every
 * few milliseconds. git calls such a file racily clean.
 */
const RACY_MS = 100;

/**
 * A program that writes through a memory map moves a file's times only once each time that Linux has written its pages
 * back, which is within about half a minute. So until a file has rested for longer, it is read again every second.
 */
const RESTED_MS = 60_000;
const RESTLESS_LIFE_MS = 1000;

interface Kept {
  readonly etag: string;
  readonly content: Buffer;
  readonly until: number;
}

/** The content of small files that were read lately, on disks where every change shows in a file's tag. */
export class RecentFiles {
  readonly #files = new Map<string, Kept>();
  #bytes = 0;

  /** `etag` must be from a look at the file that was made for this request. */
  get(path: string, etag: string | undefined): Buffer | undefined {
    const kept = this.#files.get(path);
    return kept && kept.etag === etag && performance.now() < kept.until ? kept.content : undefined;
  }

  /** `stats` are from before the file was read, which was at the time `readAt` or later. */
  keep(path: string, etag: string, content: Buffer, stats: Stats, volume: Volume, readAt: number): void {
    this.#drop(path);
    const age = readAt - Math.max(stats.ctimeMs, stats.mtimeMs);
    if (!volume.unix || volume.grain > 0 || age < RACY_MS) return;
    // tmpfs never writes pages back.
    const rested = age > RESTED_MS && volume.kind?.name !== 'tmpfs';
    // A copy, since a small buffer is a piece of a larger one.
    const own = Buffer.allocUnsafeSlow(content.length);
    content.copy(own);
    this.#files.set(path, { etag, content: own, until: performance.now() + (rested ? RESTED_MS : RESTLESS_LIFE_MS) });
    this.#bytes += own.length + OVERHEAD_BYTES;
    if (this.#bytes <= MAX_BYTES) return;
    for (const oldest of this.#files.keys()) {
      this.#drop(oldest);
      if (this.#bytes <= MAX_BYTES * 0.9) return;
    }
  }

  #drop(path: string): void {
    const kept = this.#files.get(path);
    if (!kept) return;
    this.#files.delete(path);
    this.#bytes -= kept.content.length + OVERHEAD_BYTES;
  }
}
