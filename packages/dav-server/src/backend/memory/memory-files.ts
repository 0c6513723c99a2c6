import { randomBytes } from 'node:crypto';
import { DavError, notFound } from '../../errors.js';
import { ancestorsOf, joinPath, nameOf, parentOf, rebase, spellingsOf } from '../../paths.js';
import { PathMap } from '../path-map.js';
import { KEPT_FOLDER } from '../place.js';
import type { Entry, FileStore, OpenFile, Staged, StageOptions } from '../types.js';

const BATCH_SIZE = 256;

/** Nodes and their chunks never change, so copies and readers share them. */
interface Node extends Omit<Entry, 'path'> {
  readonly chunks: readonly Uint8Array[];
}

interface Upload extends Staged {
  readonly chunks: readonly Uint8Array[];
  readonly modified: number | undefined;
  /** Gives back the room that the upload took, when a file is about to take it over. */
  release(): void;
}

/** Views of the bytes from `start` up to, but without, `end`. */
function slice(chunks: readonly Uint8Array[], start: number, end: number): Uint8Array[] {
  const views: Uint8Array[] = [];
  let offset = 0;
  for (const chunk of chunks) {
    if (offset >= end) break;
    if (offset + chunk.length > start) views.push(chunk.subarray(Math.max(start - offset, 0), end - offset));
    offset += chunk.length;
  }
  return views;
}

const entryOf = (path: string, { chunks: _, ...facts }: Node): Entry => ({ path, ...facts });

export class MemoryFiles implements FileStore<Upload> {
  readonly #nodes = new PathMap<Node>();
  /** The bytes below each folder that holds any. */
  readonly #totals = new Map<string, number>();
  readonly #listeners = new Map<string, Set<(name: string) => void>>();
  readonly #maxBytes: number;
  readonly #now: () => number;
  // Tags from an earlier run of the program must not match.
  readonly #run = randomBytes(6).toString('base64url');
  #writes = 0;
  #used = 0;

  constructor(maxBytes: number, now: () => number) {
    this.#maxBytes = maxBytes;
    this.#now = now;
    void this.makeFolder('');
  }

  async stat(path: string): Promise<Entry | undefined> {
    let stored: string | undefined = path;
    if (!this.#nodes.get(path)) {
      stored = '';
      for (const name of path.split('/')) {
        const folder: string = stored;
        stored = spellingsOf(name)
          .map((spelling) => joinPath(folder, spelling))
          .find((candidate) => this.#nodes.get(candidate));
        if (stored === undefined) return undefined;
      }
    }
    return entryOf(stored, this.#node(stored));
  }

  async *list(path: string): AsyncGenerator<Entry[]> {
    const members = this.#nodes.membersOf(path);
    for (let start = 0; start < members.length; start += BATCH_SIZE) {
      if (start > 0) await new Promise(setImmediate);
      yield members.slice(start, start + BATCH_SIZE).flatMap((member) => {
        const node = this.#nodes.get(member);
        return node ? entryOf(member, node) : [];
      });
    }
  }

  async open(path: string): Promise<OpenFile | undefined> {
    const node = this.#nodes.get(path);
    if (node?.kind !== 'file') return undefined;
    return {
      entry: entryOf(path, node),
      async *read({ start, end }) {
        yield* slice(node.chunks, start, end + 1);
      },
      async close() {},
    };
  }

  async stage(_path: string, content: AsyncIterable<Uint8Array>, options: StageOptions): Promise<Upload> {
    // What is kept may yet give way.
    this.#requireRoom((options.length ?? 0) - this.#bytesIn(KEPT_FOLDER));
    const chunks: Uint8Array[] = [];
    let held = 0;
    const release = (): void => {
      this.#used -= held;
      held = 0;
    };
    try {
      for await (const chunk of content) {
        this.#take(chunk.length);
        held += chunk.length;
        chunks.push(new Uint8Array(chunk));
      }
    } catch (error) {
      release();
      throw error;
    }
    return { size: held, chunks, modified: options.modified, release, discard: async () => release() };
  }

  async write(path: string, upload: Upload): Promise<Entry> {
    upload.release();
    return this.#store(path, upload.chunks, upload.size, upload.modified);
  }

  async patch(path: string, upload: Upload, offset: number): Promise<Entry> {
    const { chunks, size } = this.#node(path);
    const end = offset + upload.size;
    upload.release();
    this.#requireRoom(end - size);
    const gap = new Uint8Array(Math.max(offset - size, 0));
    const patched = [...slice(chunks, 0, offset), gap, ...upload.chunks, ...slice(chunks, end, size)];
    const filled = patched.filter((chunk) => chunk.length > 0);
    return this.#store(path, filled, Math.max(size, end), upload.modified);
  }

  async makeFolder(path: string): Promise<void> {
    const now = this.#now();
    this.#put(path, { kind: 'folder', size: 0, chunks: [], created: now, modified: now });
  }

  async remove(path: string): Promise<void> {
    this.#take(-this.#bytesIn(path));
    this.#drop(path);
  }

  async copy(from: string, to: string, { recursive }: { recursive: boolean }): Promise<void> {
    const nodes = this.#nodes.within(from).filter(([path]) => recursive || path === from);
    this.#take(nodes.reduce((sum, [, node]) => sum + node.size, 0) - this.#bytesIn(to));
    this.#drop(to);
    const now = this.#now();
    for (const [path, node] of nodes) {
      this.#put(rebase(path, from, to), {
        ...node,
        created: now,
        modified: now,
        etag: node.etag && this.#etag(),
      });
    }
  }

  async move(from: string, to: string): Promise<void> {
    const nodes = this.#nodes.within(from);
    this.#take(-this.#bytesIn(to));
    this.#drop(to);
    this.#drop(from);
    for (const [path, node] of nodes) this.#put(rebase(path, from, to), node);
  }

  async setModified(path: string, modified: number): Promise<void> {
    this.#put(path, { ...this.#node(path), modified });
  }

  async usage(path: string): Promise<number> {
    return this.#bytesIn(path);
  }

  async space(): Promise<{ used: number; available: number }> {
    return { used: this.#used, available: Math.min(this.#maxBytes - this.#used, Number.MAX_SAFE_INTEGER) };
  }

  async watch(folder: string, listener: (name: string) => void): Promise<() => void> {
    const listeners = this.#listeners.get(folder) ?? new Set();
    this.#listeners.set(folder, listeners.add(listener));
    return () => void (listeners.delete(listener) && listeners.size === 0 && this.#listeners.delete(folder));
  }

  #tell(path: string): void {
    if (this.#listeners.size === 0 || path === '') return;
    for (const listener of this.#listeners.get(parentOf(path)) ?? []) listener(nameOf(path));
  }

  #store(path: string, chunks: readonly Uint8Array[], size: number, modified = this.#now()): Entry {
    const old = this.#nodes.get(path);
    this.#take(size - (old?.size ?? 0));
    const node: Node = {
      kind: 'file',
      size,
      chunks,
      modified,
      created: old?.created ?? this.#now(),
      etag: this.#etag(),
    };
    this.#put(path, node);
    return entryOf(path, node);
  }

  #put(path: string, node: Node): void {
    this.#count(path, node.size - (this.#nodes.get(path)?.size ?? 0));
    this.#nodes.set(path, node);
    this.#tell(path);
  }

  #drop(path: string): void {
    this.#count(path, -this.#bytesIn(path));
    for (const [current] of this.#nodes.within(path)) {
      this.#totals.delete(current);
      this.#nodes.delete(current);
      this.#tell(current);
    }
  }

  #count(path: string, growth: number): void {
    for (const folder of ancestorsOf(path)) this.#totals.set(folder, (this.#totals.get(folder) ?? 0) + growth);
  }

  #bytesIn(path: string): number {
    return this.#totals.get(path) ?? this.#nodes.get(path)?.size ?? 0;
  }

  #node(path: string): Node {
    const node = this.#nodes.get(path);
    if (!node) throw notFound();
    return node;
  }

  #etag(): string {
    return `"${this.#run}-${++this.#writes}"`;
  }

  #requireRoom(bytes: number): void {
    if (bytes <= 0 || this.#used + bytes <= this.#maxBytes) return;
    throw new DavError(507, `The share is limited to ${this.#maxBytes} bytes`, {
      condition: '{DAV:}sufficient-disk-space',
    });
  }

  #take(bytes: number): void {
    this.#requireRoom(bytes);
    this.#used += bytes;
  }
}
