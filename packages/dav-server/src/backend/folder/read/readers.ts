import { constants, type Stats } from 'node:fs';
import { parentOf } from '../../../paths.js';
import { SMALL_FILE } from '../../disk/calls.js';
import { codeOf } from '../../disk/errors.js';
import type { OpenFile } from '../../types.js';
import type { Root } from '../names/root.js';
import { entryOf } from './entries.js';
import { changed, StreamedFile, type Visit } from './streamed-file.js';

const SLAB_BYTES = 64 * 1024;

// If a link or a pipe has just taken the file's place, neither follow it nor wait for it. Windows has neither flag.
const READ_FLAGS = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

let slab = Buffer.alloc(0);

/** As Node's own pool, which ends at 4 KiB: memory of its own for each small file costs more than reading it. */
function allocate(size: number): Buffer {
  if (size > SLAB_BYTES / 8) return Buffer.allocUnsafe(size);
  if (size > slab.length) slab = Buffer.allocUnsafeSlow(SLAB_BYTES);
  const piece = slab.subarray(0, size);
  slab = slab.subarray(size);
  return piece;
}

/** How many have a file open, and the modified times that we have given it meanwhile. */
interface Reading {
  count: number;
  readonly times: Set<number>;
}

/** Opens files, and keeps readers and patches of the same file apart. Files are known by their inode number. */
export class Readers {
  readonly #root: Root;
  readonly #open = new Map<number, Reading>();
  readonly #patches = new Map<number, Promise<unknown>>();

  constructor(root: Root) {
    this.#root = root;
  }

  /** Whether somebody would see a change to the file's bytes. */
  isBeingRead({ ino }: Stats): boolean {
    return this.#open.has(ino);
  }

  /** Tells a file's readers that this modified time will be our doing, and no sign of new content. */
  expectTime({ ino }: Stats, time: number): void {
    this.#open.get(ino)?.times.add(time);
  }

  /** Makes new readers of the file wait until `patch` is over. */
  async during({ ino }: Stats, patch: Promise<void>): Promise<void> {
    this.#patches.set(ino, Promise.allSettled([patch]));
    await patch.finally(() => this.#patches.delete(ino));
  }

  async open(path: string): Promise<OpenFile | undefined> {
    const root = this.#root;
    const { disk } = root;
    if (root.hides(path) || (path.includes('/') && !(await root.folder(parentOf(path))))) return undefined;
    let fd: number;
    try {
      fd = await disk.open(root.locationOf(path), READ_FLAGS);
    } catch (error) {
      if (['ENOENT', 'ENOTDIR', 'ELOOP', 'EISDIR', 'ENXIO'].includes(codeOf(error) ?? '')) return undefined;
      throw error;
    }
    let visit: Visit | undefined;
    let streamed: StreamedFile | undefined;
    try {
      let stats = await disk.fstat(fd);
      visit = this.#enter(stats.ino);
      while (this.#patches.has(stats.ino)) {
        await this.#patches.get(stats.ino);
        stats = await disk.fstat(fd);
      }
      const entry = entryOf(path, stats);
      if (entry?.kind !== 'file') return undefined;
      if (entry.size > SMALL_FILE) {
        streamed = new StreamedFile(entry, fd, stats, visit);
        return streamed;
      }
      const content = allocate(entry.size);
      if (entry.size > 0 && (await disk.read(fd, content, 0)) < entry.size) throw changed();
      return { entry, read: ({ start, end }) => content.subarray(start, end + 1), close: async () => {} };
    } finally {
      if (!streamed) {
        visit?.leave();
        await disk.close(fd);
      }
    }
  }

  #enter(ino: number): Visit {
    const reading = this.#open.get(ino) ?? { count: 0, times: new Set() };
    this.#open.set(ino, reading);
    reading.count++;
    return { times: reading.times, leave: () => void (--reading.count === 0 && this.#open.delete(ino)) };
  }
}
