import { randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, chmod, mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { ancestorsOf, joinPath, parentOf, SCRATCH_PREFIX } from '../../../paths.js';
import { codeOf } from '../../disk/errors.js';
import type { SqliteState } from '../../state/sqlite-state.js';
import type { Root, Site } from '../names/root.js';
import type { Intent } from '../recovery/recovery.js';

export const STAGING_FOLDER = 'staging';

/** A free name, from which one rename reaches its site. */
export interface Scratch {
  readonly name: string;
  readonly location: string;
  /** Its path, if it had to be among the served files and not in the staging folder. */
  readonly beside: string | undefined;
}

/** Removes a tree, also one whose folders are not writable. */
async function removeTree(location: string): Promise<void> {
  const open = async (folder: string): Promise<void> => {
    await chmod(folder, 0o700);
    for (const member of await readdir(folder, { withFileTypes: true })) {
      if (member.isDirectory()) await open(join(folder, member.name));
    }
  };
  await rm(location, { recursive: true, force: true }).catch(async (error: unknown) => {
    if (codeOf(error) !== 'EACCES') throw error;
    await open(location);
    await rm(location, { recursive: true, force: true });
  });
}

/** Hands out places for uploads, copies and what is on its way out. The next start clears whatever is left in them. */
export class ScratchSpace {
  readonly #root: Root;
  readonly #state: SqliteState;
  readonly #staging: string;
  /** For a folder, the one to stage in: a path among the served files, or `null` for the staging folder. */
  readonly #places = new Map<string, string | null>();

  constructor(root: Root, state: SqliteState, stateDir: string) {
    this.#root = root;
    this.#state = state;
    this.#staging = join(stateDir, STAGING_FOLDER);
  }

  async allocate(site: Site): Promise<Scratch> {
    const name = SCRATCH_PREFIX + randomUUID();
    const staging = (await this.#root.disk.lstat(this.#staging)) ?? (await this.#restore());
    const folder = await this.#placeFor(staging, site);
    if (folder === null) return { name, location: this.#staging + sep + name, beside: undefined };
    const beside = joinPath(folder, name);
    await this.remember(beside);
    return { name, location: this.#root.locationOf(beside), beside };
  }

  /** Notes a scratch name among the served files. */
  async remember(path: string): Promise<void> {
    await this.#state.intend(path, { kind: 'scratch', path } satisfies Intent);
  }

  /** Never rejects. */
  async forget(path: string | undefined): Promise<void> {
    try {
      if (path !== undefined) await this.#state.settle(path);
    } catch {}
  }

  /** Removes whatever is there. Never rejects: what cannot be removed now is tried again at the next start. */
  async discard({ location, beside }: Scratch): Promise<void> {
    try {
      await removeTree(location);
      await this.forget(beside);
    } catch {}
  }

  /** Whether a rename can go from one folder to the other. */
  async sameMount(a: { folder: string; folderStats: Stats }, b: Site): Promise<boolean> {
    if (a.folderStats.dev !== b.folderStats.dev) return false;
    if (a.folder === b.folder) return true;
    // Two bind mounts of one disk have one device number. Linux tells them apart before it looks for the source.
    const probe = `${sep}${SCRATCH_PREFIX}probe`;
    try {
      await this.#root.disk.rename(a.folder + probe, b.folder + probe);
      return true;
    } catch (error) {
      return codeOf(error) !== 'EXDEV';
    }
  }

  async #placeFor(staging: Stats, site: Site): Promise<string | null> {
    const key = `${site.folderStats.dev}:${site.folderStats.ino}:${site.folder}`;
    const known = this.#places.get(key);
    if (known !== undefined) return known;
    const place = (await this.sameMount({ folder: this.#staging, folderStats: staging }, site))
      ? null
      : await this.#topOfDisk(site);
    if (this.#places.size >= 1000) this.#places.clear();
    this.#places.set(key, place);
    return place;
  }

  /** The highest writable folder on the site's disk. A lower one could be moved away with an upload still in it. */
  async #topOfDisk(site: Site): Promise<string> {
    for (const path of ancestorsOf(parentOf(site.path)).reverse()) {
      const folder = this.#root.locationOf(path);
      const folderStats = await access(folder, constants.W_OK).then(
        () => stat(folder),
        () => undefined,
      );
      if (folderStats && (await this.sameMount({ folder, folderStats }, site))) return path;
    }
    return parentOf(site.path);
  }

  /** Another program has removed the staging folder. */
  async #restore(): Promise<Stats> {
    await mkdir(this.#staging, { recursive: true, mode: 0o700 });
    return stat(this.#staging);
  }
}
