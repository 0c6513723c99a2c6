import { randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, mkdir, stat } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { ancestorsOf, joinPath, parentOf, SCRATCH_PREFIX } from '../../../paths.js';
import { patiently } from '../../disk/busy.js';
import { pooledDisk } from '../../disk/calls.js';
import { codeOf } from '../../disk/errors.js';
import { FLEETING_PREFIX } from '../../disk/probe.js';
import { removeTree } from '../../disk/trees.js';
import type { SqliteState } from '../../state/sqlite-state.js';
import type { Root, Site } from '../names/root.js';
import type { Intent, Reference } from '../recovery/intents.js';
import { Nurseries } from './nurseries.js';

export const STAGING_FOLDER = 'staging';

/** What cannot be removed is most likely still being downloaded. It is tried again after these waits. */
const RETRY_MS = { first: 1000, longest: 5 * 60_000 };

/** A free name, from which one rename reaches its site. */
export interface Scratch {
  readonly name: string;
  readonly location: string;
  /** Its path, if it had to be among the served files and not in the staging folder. */
  readonly beside: string | undefined;
}

/** A scratch file or folder that has been made. */
export interface Made extends Scratch {
  /** Of a file, open for writing. */
  readonly fd: number | undefined;
}

export function referTo({ name, beside }: Scratch): Reference {
  return beside === undefined ? { staged: name } : { beside };
}

const keyOf = ({ folder, folderStats }: Site): string => `${folderStats.dev}:${folderStats.ino}:${folder}`;

/** Hands out places for uploads, copies and what is on its way out. The next start clears whatever is left in them. */
export class ScratchSpace {
  readonly #root: Root;
  readonly #state: SqliteState;
  readonly #staging: string;
  /** For a folder, the one to stage in: a path among the served files, or `null` for the staging folder. */
  readonly #places = new Map<string, string | null>();
  readonly #nurseries: Nurseries;
  #closed = false;

  constructor(root: Root, state: SqliteState, staging: string) {
    this.#root = root;
    this.#state = state;
    this.#staging = staging;
    this.#nurseries = new Nurseries(state);
  }

  async allocate(site: Site): Promise<Scratch> {
    const name = SCRATCH_PREFIX + randomUUID();
    const staging = (await this.#root.disk.lstat(this.#staging)) ?? (await this.#restore());
    const folder = await this.#placeFor(staging, site);
    if (folder === null) return { name, location: this.#staging + sep + name, beside: undefined };
    const beside = joinPath(folder, name);
    await this.remember(beside, site);
    return { name, location: this.#root.locationOf(beside), beside };
  }

  /**
   * Makes an empty file or folder that is to end up at the site. It is made in the site's folder and at once taken out
   * again, because only that gives it what the folder hands down: its group, ACL, security label or project.
   */
  async make(site: Site, kind: 'file' | 'folder', mode: number): Promise<Made> {
    const { disk } = this.#root;
    const { volume } = site;
    const place = await this.allocate(site);
    const handsDown = volume.hardLinks || volume.modes === 'kept' || !volume.known;
    const direct = !handsDown || dirname(place.location) === site.folder;
    const first = direct ? place.location : site.folder + sep + FLEETING_PREFIX + place.name.slice(-36);
    if (!direct) this.#nurseries.use(parentOf(site.path));
    let fd: number | undefined;
    try {
      if (kind === 'file') fd = await disk.open(first, 'wx', mode);
      else await mkdir(first, { mode });
      if (direct) return { ...place, fd };
      if (fd === undefined || volume.openFiles === 'free') await disk.rename(first, place.location);
      else {
        const held = fd;
        fd = undefined;
        await disk.close(held);
        await patiently(volume, async () => disk.rename(first, place.location));
        fd = await disk.open(place.location, 'r+');
      }
      return { ...place, fd };
    } catch (error) {
      if (fd !== undefined) await Promise.allSettled([pooledDisk.close(fd)]);
      await removeTree(first).catch(() => {});
      await this.discard(place);
      if (direct || codeOf(error) !== 'EXDEV') throw error;
      // One mount that is made of several disks.
      this.#places.set(keyOf(site), parentOf(site.path));
      return this.make(site, kind, mode);
    }
  }

  /**
   * Makes an empty file right beside the site, for a write that holds its path and is one rename away from its end. That
   * saves the way through the staging folder. After a crash, it is found as a nursery's.
   */
  async makeBeside(site: Site, mode: number): Promise<Made> {
    const name = FLEETING_PREFIX + randomUUID();
    const location = site.folder + sep + name;
    this.#nurseries.use(parentOf(site.path));
    return { name, location, beside: undefined, fd: await this.#root.disk.open(location, 'wx', mode) };
  }

  /** Notes a scratch name among the served files. */
  async remember(path: string, { mount }: Site): Promise<void> {
    await this.#state.intend(path, { kind: 'scratch', mount, path } satisfies Intent);
  }

  /** Never rejects. */
  async forget(path: string | undefined): Promise<void> {
    try {
      if (path !== undefined) await this.#state.settle(path);
    } catch {}
  }

  /** Removes whatever is there. Never rejects: what cannot be removed now is tried again later, or at the next start. */
  async discard(place: Scratch, wait: number = RETRY_MS.first): Promise<void> {
    try {
      await removeTree(place.location);
      await this.forget(place.beside);
    } catch {
      setTimeout(() => this.#closed || this.discard(place, Math.min(wait * 2, RETRY_MS.longest)), wait).unref();
    }
  }

  close(): void {
    this.#closed = true;
    this.#nurseries.close();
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
    const key = keyOf(site);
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
