import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { chmod, mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { joinPath, parentOf, SCRATCH_PREFIX } from '../../paths.js';
import type { SqliteState } from '../state/sqlite-state.js';
import { codeOf } from './disk-errors.js';
import type { Intent } from './recovery.js';
import type { Root, Site } from './root.js';

export const STAGING_FOLDER = 'staging';

/** A free name, from which one rename reaches its site. */
export interface Scratch {
  readonly name: string;
  readonly location: string;
  /** Its path, if it had to be beside the site and not in the staging folder. */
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
  readonly #reachable = new Map<string, boolean>();

  constructor(root: Root, state: SqliteState, stateDir: string) {
    this.#root = root;
    this.#state = state;
    this.#staging = join(stateDir, STAGING_FOLDER);
  }

  async allocate(site: Site): Promise<Scratch> {
    const name = SCRATCH_PREFIX + randomUUID();
    const staging = (await this.#root.disk.lstat(this.#staging)) ?? (await this.#restore());
    if (await this.#reaches(staging, site)) return { name, location: this.#staging + sep + name, beside: undefined };
    const beside = joinPath(parentOf(site.path), name);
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

  async #reaches(staging: Stats, site: Site): Promise<boolean> {
    const key = `${site.folderStats.dev}:${site.folderStats.ino}:${site.folder}`;
    const known = this.#reachable.get(key);
    if (known !== undefined) return known;
    const reachable = await this.sameMount({ folder: this.#staging, folderStats: staging }, site);
    if (this.#reachable.size >= 1000) this.#reachable.clear();
    this.#reachable.set(key, reachable);
    return reachable;
  }

  /** Another program has removed the staging folder. */
  async #restore(): Promise<Stats> {
    await mkdir(this.#staging, { recursive: true, mode: 0o700 });
    return stat(this.#staging);
  }
}
