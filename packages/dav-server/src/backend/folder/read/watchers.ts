import { type FSWatcher, watch } from 'node:fs';
import { ancestorsOf, isReserved, joinPath } from '../../../paths.js';
import { PathMap } from '../../path-map.js';
import type { Root } from '../names/root.js';

/** The system's own limit is for all programs of a user, and can be as low as 8,192. */
const MAX_FOLDERS = 4096;

/** Linux drops events when 16,384 wait, and Node does not say so. They are all read in one turn, so a burst shows it. */
const BURST = 4096;

type Listener = (name: string | undefined) => void;

interface Watched {
  readonly watcher: FSWatcher;
  readonly listeners: Set<Listener>;
}

const inUse = new Set<Watchers>();
let burst = 0;

/** All watchers of a process share one queue. */
function count(): void {
  if (burst++ === 0) setImmediate(endTurn);
  if (burst % BURST === 0) for (const watchers of inUse) watchers.close();
}

function endTurn(): void {
  burst = 0;
}

/** Watches folders on local Unix disks. Elsewhere, a change by another machine or below a driver would go unseen. */
export class Watchers {
  readonly #root: Root;
  readonly #folders = new PathMap<Watched>();

  constructor(root: Root) {
    this.#root = root;
  }

  /** As `FileStore.watch`. A watcher stays with its folder, so those above are watched too, to learn when that is moved. */
  async add(path: string, listener: Listener): Promise<(() => void) | undefined> {
    const folder = await this.#root.folder(path).catch(() => undefined);
    if (!folder?.volume.unix || folder.path !== path) return undefined;
    const stop = (): void => {
      this.#folders.get(path)?.listeners.delete(listener);
      for (const step of [path, ...ancestorsOf(path)]) {
        const watched = this.#folders.get(step);
        if (watched?.listeners.size === 0 && this.#folders.membersOf(step).length === 0) this.#end(step);
      }
    };
    if ([...ancestorsOf(path).reverse(), path].every((step) => this.#start(step))) {
      this.#folders.get(path)?.listeners.add(listener);
      return stop;
    }
    stop();
    return undefined;
  }

  /** Ends all watches, and tells their listeners. */
  close(): void {
    this.#end('');
  }

  #start(path: string): boolean {
    if (this.#folders.get(path)) return true;
    if (this.#folders.size >= MAX_FOLDERS) return false;
    const listeners = new Set<Listener>();
    try {
      const watcher = watch(this.#root.locationOf(path), { persistent: false }, (_, name) => {
        count();
        if (name === null) return this.#end(path);
        if (isReserved(name)) return;
        if (this.#folders.holds(joinPath(path, name))) this.#end(joinPath(path, name));
        for (const listener of listeners) listener(name);
      });
      watcher.on('error', () => this.#end(path));
      this.#folders.set(path, { watcher, listeners });
      inUse.add(this);
      return true;
    } catch {
      return false;
    }
  }

  #end(path: string): void {
    for (const [folder, { watcher, listeners }] of this.#folders.within(path)) {
      this.#folders.delete(folder);
      watcher.close();
      for (const listener of listeners) listener(undefined);
    }
    if (this.#folders.size === 0) inUse.delete(this);
  }
}
