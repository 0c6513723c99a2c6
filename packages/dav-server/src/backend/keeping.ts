import { fold, isWithin, joinPath } from '../paths.js';
import { KEPT_FOLDER } from './place.js';
import { trySettingTime } from './set-time.js';
import type { FileStore, Staged, Stores } from './types.js';

/** What transactions have asked to keep. */
export class Keeps {
  readonly #names = new Map<string, string>();
  readonly #now: (path: string, kept: string) => Promise<void>;

  /** `now` copies at once. */
  constructor(now: (path: string, kept: string) => Promise<void>) {
    this.#now = now;
  }

  readonly keep: NonNullable<Stores['keep']> = async (path, name, when = 'destroyed') => {
    if (when === 'now' && name !== undefined) return this.#now(path, joinPath(KEPT_FOLDER, name));
    if (name === undefined) this.#names.delete(path);
    else this.#names.set(path, name);
  };

  has(path: string): boolean {
    return this.#names.has(path);
  }

  /** A transaction that held these paths has ended. */
  end(paths: readonly string[]): void {
    for (const path of this.#names.keys())
      if (paths.some((held) => isWithin(fold(path), fold(held)))) this.#names.delete(path);
  }

  /** Where what is about to be destroyed at the path belongs. Each wish counts once. */
  take(path: string): string | undefined {
    const name = this.#names.get(path);
    this.#names.delete(path);
    return name === undefined ? undefined : joinPath(KEPT_FOLDER, name);
  }
}

/** How a store that has only the ordinary calls keeps things. */
export interface Keeper<S extends Staged> {
  /** Makes the kept folder if it is missing. */
  prepare(): Promise<void>;
  /** The stores to work with. */
  stores: Stores<S>;
}

/** A transaction's `files` and `keep`, made of moves and copies. */
export function keepingByMoves<S extends Staged>({ prepare, stores }: Keeper<S>): Pick<Stores<S>, 'files' | 'keep'> {
  const { files, locks } = stores;
  async function copyNow(path: string, kept: string): Promise<void> {
    await prepare();
    const entry = await files.stat(path);
    await files.copy(path, kept, { recursive: true });
    await trySettingTime(files, kept, entry?.modified);
  }
  const keeps = new Keeps(copyNow);

  async function replacing<T>(path: string, change: () => Promise<T>): Promise<T> {
    const kept = keeps.take(path);
    if (kept === undefined) return change();
    if ((await files.stat(path))?.kind !== 'folder') {
      await copyNow(path, kept);
      return change().catch(async (error: unknown) => {
        await Promise.allSettled([files.remove(kept)]);
        throw error;
      });
    }
    await prepare();
    // A move ends locks. One on the destination itself must go on, and all of them if the change fails.
    const [own, below] = [await locks.at([path]), await locks.below(path)];
    await files.move(path, kept);
    try {
      return await change();
    } catch (error) {
      await files.move(kept, path);
      own.push(...below);
      throw error;
    } finally {
      for (const lock of own) await locks.add(lock, 0);
    }
  }

  const { patch } = files;
  const keeping: FileStore<S> = {
    ...files,
    write: (path, staged) => replacing(path, () => files.write(path, staged)),
    patch: patch && ((path, staged, offset) => replacing(path, () => patch(path, staged, offset))),
    copy: (from, to, options) => replacing(to, () => files.copy(from, to, options)),
    move: (from, to) => replacing(to, () => files.move(from, to)),
    async remove(path) {
      const kept = keeps.take(path);
      await (kept === undefined ? files.remove(path) : prepare().then(() => files.move(path, kept)));
    },
  };
  return { files: keeping, keep: keeps.keep };
}
