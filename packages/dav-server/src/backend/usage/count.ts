import { ancestorsOf, parentOf } from '../../paths.js';
import { PathMap } from '../path-map.js';
import { countedIn, type Listable } from './measure.js';

/**
 * One walk through a folder that comes out exact although we change the folder meanwhile, and holds up no change. A
 * path that is about to change is pinned: the walk forgets what it saw there and keeps out, and the change says how
 * many bytes are there before and after.
 */
export class Count {
  /** For each folder that the walk has entered, the bytes of the files directly in it. */
  readonly #walked = new PathMap<number>();
  readonly #pinned = new PathMap<number>();
  /** The folder that is being listed, and the files in it that are counted already. */
  #current: { folder: string; counted: Set<string> } | undefined;

  /** A change is about to begin at the path, which holds `bytes`. */
  pin(path: string, bytes: number, isFile: boolean): void {
    if (this.#pinAbove(path) !== undefined) return;
    const folder = parentOf(path);
    const walked = this.#walked.get(folder);
    const passed = this.#current?.folder !== folder || this.#current.counted.has(path);
    if (isFile && walked !== undefined && passed) this.#walked.set(folder, walked - bytes);
    this.#walked.deleteWithin(path);
    this.#pinned.deleteWithin(path);
    this.#pinned.set(path, bytes);
  }

  /** A change at a pinned path has ended. */
  grow(path: string, bytes: number): void {
    const pin = this.#pinAbove(path);
    if (pin !== undefined) this.#pinned.set(pin, (this.#pinned.get(pin) ?? 0) + bytes);
  }

  async walk(files: Listable, root: string): Promise<void> {
    const folders = [root];
    for (let folder = folders.pop(); folder !== undefined; folder = folders.pop()) {
      if (this.#pinAbove(folder) !== undefined) continue;
      const counted = new Set<string>();
      this.#current = { folder, counted };
      this.#walked.set(folder, 0);
      for await (const batch of countedIn(files, folder)) {
        let bytes = this.#walked.get(folder);
        if (bytes === undefined) break;
        for (const { path, kind, size } of batch) {
          if (this.#pinned.get(path) !== undefined) continue;
          if (kind === 'folder') folders.push(path);
          else counted.add(path);
          bytes += size;
        }
        this.#walked.set(folder, bytes);
      }
    }
    this.#current = undefined;
  }

  get bytes(): number {
    return [...this.#walked.within(''), ...this.#pinned.within('')].reduce((sum, [, bytes]) => sum + bytes, 0);
  }

  #pinAbove(path: string): string | undefined {
    if (this.#pinned.size === 0) return undefined;
    return [path, ...ancestorsOf(path)].find((candidate) => this.#pinned.get(candidate) !== undefined);
  }
}
