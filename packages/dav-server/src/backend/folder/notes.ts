import { randomInt } from 'node:crypto';
import type { Stats } from 'node:fs';
import { ancestorsOf } from '../../paths.js';
import { attempt } from '../disk/errors.js';
import { repeatsItself } from '../disk/volume.js';
import type { SqliteState } from '../state/sqlite-state.js';
import type { Entry } from '../types.js';
import type { Site } from './names/root.js';

const VERSIONS = 2 ** 47;

/** A version that no file has had. */
export const newVersion = (): number => randomInt(1, VERSIONS);

/**
 * What a disk cannot remember about its files.
 *
 * - When a file was first made, since each save puts a new one in its place. Losing this loses nothing else, so it is
 *   not synced, and no change fails over it.
 * - A random version for each path that we write, on a disk whose times and numbers repeat. A file's ETag holds the sum
 *   of its own and those of the folders above it, so that replacing a folder takes one row.
 */
export class Notes {
  readonly #state: SqliteState;
  /** Paths that are being changed. Until that is over each look gives them a new version, since it may see either content. */
  readonly #changing = new Set<string>();

  constructor(state: SqliteState) {
    this.#state = state;
  }

  /** What goes into the ETag of a file at this path. */
  versionOf(path: string): number {
    if (!this.#state.versions.used) return 0;
    let sum = 0;
    for (const step of [path, ...ancestorsOf(path)]) sum += this.#own(step, this.#state.versions.get(step));
    return sum % VERSIONS;
  }

  complete(entry: Entry, version: number = this.versionOf(entry.linkTo ?? entry.path)): Entry {
    if (entry.kind !== 'file') return entry;
    return amended(entry, this.#state.creationTimes.get(entry.linkTo ?? entry.path), version);
  }

  /** As `complete`, for members of one folder. */
  completeAll(folder: string, entries: Entry[]): Entry[] {
    const { creationTimes, versions } = this.#state;
    if (!creationTimes.used && !versions.used) return entries;
    const paths = (): string[] => entries.map(({ path }) => path);
    const [created, own] = [creationTimes.among(folder, paths), versions.among(folder, paths)];
    const above = this.versionOf(folder);
    return entries.map((entry) => {
      if (entry.kind !== 'file' || entry.linkTo !== undefined) return this.complete(entry);
      const { path } = entry;
      return amended(entry, created.get(path), (above + this.#own(path, own.get(path))) % VERSIONS);
    });
  }

  /**
   * Runs a change of what is at the site. Its version is on the disk first, and stays if the change fails, so that
   * nothing can bring the old one back.
   */
  async versioning<T>({ path, volume }: Site, change: () => Promise<T>): Promise<T> {
    if (!repeatsItself(volume)) return change();
    this.#state.versions.set(path, newVersion());
    this.#changing.add(path);
    try {
      await this.#state.flush();
      return await change();
    } finally {
      this.#changing.delete(path);
    }
  }

  /** A file has been written. `old` is the one that it replaced. */
  written(path: string, old: Stats | undefined): void {
    const { creationTimes } = this.#state;
    const created = old && (creationTimes.get(path) ?? (old.birthtimeMs > 0 ? old.birthtimeMs : undefined));
    attempt(() => creationTimes.set(path, created));
  }

  /** The disk lists a new name in another spelling than it was given in. */
  storedAs(given: string, stored: string): void {
    const { versions } = this.#state;
    if (given === stored) return;
    versions.set(stored, versions.get(given));
    versions.set(given, undefined);
  }

  /** Something else has been put at the path. Never rejects. */
  async replaced(path: string): Promise<void> {
    const { creationTimes, versions } = this.#state;
    try {
      creationTimes.set(path, undefined);
      for (const table of [creationTimes, versions]) await table.moveBelow(path);
    } catch {}
  }

  /** What was at the path has been removed, or moved `to` another. Never rejects. */
  async gone(path: string, to?: string): Promise<void> {
    const { creationTimes, versions } = this.#state;
    try {
      if (to !== undefined) {
        creationTimes.set(to, creationTimes.get(path));
        await creationTimes.moveBelow(path, to);
      }
      versions.set(path, undefined);
    } catch {}
    await this.replaced(path);
  }

  #own(path: string, version: number | undefined): number {
    return this.#changing.has(path) ? newVersion() : (version ?? 0);
  }
}

function amended(entry: Entry, created: number | undefined, version: number): Entry {
  if (created === undefined && version === 0) return entry;
  const etag = version === 0 ? entry.etag : `${entry.etag?.slice(0, -1)}-${version.toString(36)}"`;
  return { ...entry, created: created ?? entry.created, etag };
}
