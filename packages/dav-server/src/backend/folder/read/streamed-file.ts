import type { Stats } from 'node:fs';
import type { ByteRange } from '@sabrewing/http-utils';
import { DavError } from '../../../errors.js';
import { pooledDisk } from '../../disk/calls.js';
import type { Entry, OpenFile } from '../../types.js';

const CHUNK_BYTES = 256 * 1024;

export function changed(): DavError {
  return new DavError(409, 'Another program changed the file while it was being read');
}

/** One reader's stay with a file. */
export interface Visit {
  /** The modified times that we have given the file meanwhile. */
  readonly times: ReadonlySet<number>;
  leave(): void;
}

/** A large file, read through a descriptor that a later rename does not affect. */
export class StreamedFile implements OpenFile {
  readonly entry: Entry;
  readonly #fd: number;
  readonly #opened: Stats;
  readonly #visit: Visit;
  readonly #running = new Set<Promise<unknown>>();
  readonly #lent = new WeakSet<Uint8Array>();
  readonly #spare: Uint8Array[] = [];
  #closing: Promise<void> | undefined;

  constructor(entry: Entry, fd: number, opened: Stats, visit: Visit) {
    this.entry = entry;
    this.#fd = fd;
    this.#opened = opened;
    this.#visit = visit;
  }

  async *read({ start, end }: ByteRange): AsyncGenerator<Uint8Array> {
    let position = start;
    // The disk fetches the next chunk while the network takes this one.
    for (let ahead = this.#begin(position, end); ahead; ) {
      const chunk = await ahead;
      position += chunk.length;
      ahead = this.#begin(position, end);
      yield chunk;
    }
  }

  /** Fresh memory for every chunk would cost more than reading and sending it. */
  recycle(chunk: Uint8Array): void {
    if (this.#lent.delete(chunk)) this.#spare.push(chunk);
  }

  close(): Promise<void> {
    this.#closing ??= Promise.allSettled(this.#running)
      .then(() => pooledDisk.close(this.#fd))
      .then(this.#visit.leave, this.#visit.leave);
    return this.#closing;
  }

  #begin(position: number, end: number): Promise<Uint8Array> | undefined {
    if (position > end) return undefined;
    // Once closed, the descriptor's number may belong to another file.
    if (this.#closing) throw new Error('The file has been closed');
    const reading = this.#chunk(position, end);
    const done = (): boolean => this.#running.delete(reading);
    this.#running.add(reading);
    reading.then(done, done);
    return reading;
  }

  async #chunk(position: number, end: number): Promise<Uint8Array> {
    const length = Math.min(CHUNK_BYTES, end + 1 - position);
    const buffer = (length === CHUNK_BYTES && this.#spare.pop()) || Buffer.allocUnsafe(length);
    const count = await pooledDisk.read(this.#fd, buffer, position);
    if (count === 0) throw changed();
    if (position + count > end) {
      // The last chunk makes the answer look whole. A file that only grew is fine: we send its beginning.
      const { mtimeMs, size } = await pooledDisk.fstat(this.#fd);
      const ours = mtimeMs === this.#opened.mtimeMs || this.#visit.times.has(Math.round(mtimeMs));
      if (!ours && size <= this.#opened.size) throw changed();
    }
    if (count < CHUNK_BYTES) return buffer.subarray(0, count);
    this.#lent.add(buffer);
    return buffer;
  }
}
