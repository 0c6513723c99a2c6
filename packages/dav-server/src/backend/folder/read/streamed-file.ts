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
  /** How much the disk may have cut from those. */
  readonly grain: number;
  leave(): void;
}

/** A large file, read through a descriptor that a later rename does not affect. */
export class StreamedFile implements OpenFile {
  readonly entry: Entry;
  #fd: number | Promise<number>;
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
      .then(async () => pooledDisk.close(await this.#fd))
      .then(this.#visit.leave, this.#visit.leave);
    return this.#closing;
  }

  /** Closes the descriptor for a while, and resolves when it has. Reading goes on at the location that `resumed` gives. */
  letGo(resumed: Promise<string>): Promise<void> {
    if (this.#closing) return this.#closing;
    const held = this.#fd;
    const closed = Promise.allSettled(this.#running).then(async () => pooledDisk.close(await held));
    this.#fd = closed.then(async () => {
      const fd = await pooledDisk.open(await resumed, 'r');
      if (await this.#isUnchanged(fd).catch(() => false)) return fd;
      await pooledDisk.close(fd);
      throw changed();
    });
    this.#fd.catch(() => {});
    return closed.catch(() => {});
  }

  /** A file that only grew is fine: we send its beginning. */
  async #isUnchanged(fd: number): Promise<boolean> {
    const { mtimeMs, size } = await pooledDisk.fstat(fd);
    const { times, grain } = this.#visit;
    const ours = [...times].some((time) => Math.abs(time - Math.round(mtimeMs)) <= grain);
    return ours || mtimeMs === this.#opened.mtimeMs || size > this.#opened.size;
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
    const fd = await this.#fd;
    const count = await pooledDisk.read(fd, buffer, position);
    // The last chunk makes the answer look whole.
    if (count === 0 || (position + count > end && !(await this.#isUnchanged(fd)))) throw changed();
    if (count < CHUNK_BYTES) return buffer.subarray(0, count);
    this.#lent.add(buffer);
    return buffer;
  }
}
