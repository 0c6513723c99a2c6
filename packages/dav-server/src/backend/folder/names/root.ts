import { constants, type Stats, statSync } from 'node:fs';
import { opendir } from 'node:fs/promises';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DavError, noParent } from '../../../errors.js';
import { fold, isReserved, isWithin, joinPath, nameOf, parentOf, SCRATCH_PREFIX, spellingsOf } from '../../../paths.js';
import type { Disk } from '../../disk/calls.js';
import { attempt, codeOf, pathTooLong } from '../../disk/errors.js';
import { isGhost } from '../../disk/kinds.js';
import { isBadOnWindows, PATH_MAX, WINDOWS } from '../../disk/system.js';
import type { Volume, Volumes } from '../../disk/volume.js';
import type { Entry } from '../../types.js';
import { entryOf } from '../read/entries.js';
import { Gaps } from './gaps.js';
import { type Folder, Spellings } from './spellings.js';

/** How long the folder itself is taken to be the same one. A disk may be mounted on it at any time. */
const TOP_LIFE_MS = 100;
const FUSE_CACHE_MS = 1050;

/** Something on the disk, under its stored path. For a link, `location` and `stats` are those of what it leads to. */
export interface Found extends Folder {
  readonly linkTo?: string | undefined;
}

/** Where a change is to be made. */
export interface Site {
  /** As it is stored, if something is there. */
  path: string;
  location: string;
  /** What is there now, without following a link. */
  stats: Stats | undefined;
  folder: string;
  folderStats: Stats;
  volume: Volume;
  mount: Folder['mount'];
  /** Where what is there now goes when it is replaced, if it is to be kept. One rename leads there. */
  keepAt?: Site | undefined;
}

/** Throws unless the disk would store a new name as that name. */
export function requireStorable(name: string, { takesSigns, takesEndings }: Volume): void {
  if (!takesSigns && /["*:<>?\\|]|[^\x20-\uffff]/.test(name))
    throw new DavError(400, 'The disk does not allow a control character or any of " * : < > ? \\ | in a name');
  if (!takesEndings && /[. ]$/.test(name))
    throw new DavError(400, 'The disk does not allow a name to end with a dot or a space');
}

function isNeverServed(name: string, volume: Volume | undefined): boolean {
  if (name === '' || name === '.' || name === '..' || (WINDOWS && isBadOnWindows(name))) return true;
  return (volume?.unix === false && isGhost(name)) || (isReserved(name) && !name.startsWith(SCRATCH_PREFIX));
}

/** The served folder. Every path gets to the disk through here, so that none leads outside or to what is hidden. */
export class Root {
  readonly location: string;
  readonly disk: Disk;
  readonly volumes: Volumes;
  readonly spellings: Spellings;
  readonly gaps: Gaps = new Gaps();
  /** The longest location that we make. It leaves room for the longer name that a tree has while it is staged. */
  readonly maxLocationBytes: number;
  readonly #prefix: string;
  readonly #hidden: string[];
  readonly #stateFolder: Stats | undefined;
  readonly #awaited = new Map<string, () => void>();
  #top: { found: Found; until: number } | undefined;

  /** All locations are real paths. */
  constructor(location: string, disk: Disk, volumes: Volumes, hidden: readonly string[], stateDir: string) {
    this.maxLocationBytes = PATH_MAX - 64 - Math.max(Buffer.byteLength(stateDir) - Buffer.byteLength(location), 0);
    this.location = location;
    this.disk = disk;
    this.volumes = volumes;
    this.spellings = new Spellings(disk);
    this.#prefix = location.endsWith(sep) ? location : location + sep;
    this.#hidden = hidden.flatMap((item) => this.pathOf(item) ?? []).map(fold);
    this.#stateFolder = statSync(stateDir, { throwIfNoEntry: false });
  }

  locationOf(path: string): string {
    return path === '' ? this.location : this.#prefix + (WINDOWS ? path.replaceAll('/', sep) : path);
  }

  /** The path of a real location, or `undefined` if it is outside. */
  pathOf(location: string): string | undefined {
    const path = relative(this.location, location);
    return isAbsolute(path) || path === '..' || path.startsWith(`..${sep}`) ? undefined : path.split(sep).join('/');
  }

  /** Whether the last name of the path is one that is never served. */
  hides(path: string, volume?: Volume): boolean {
    return isNeverServed(nameOf(path), volume) || (this.#hidden.length > 0 && this.#hidden.includes(fold(path)));
  }

  /** As `hides`, for many names of one folder. */
  hiderIn({ path, volume }: Folder): (name: string) => boolean {
    const some = this.shelters(path);
    return (name) => isNeverServed(name, volume) || (some && this.#hidden.includes(fold(joinPath(path, name))));
  }

  /** Whether something that the operator hid lies at or below the path. */
  shelters(path: string): boolean {
    return this.#hidden.some((hidden) => isWithin(hidden, fold(path)));
  }

  async stat(path: string): Promise<Entry | undefined> {
    const found = await this.find(path);
    return found && entryOf(found.path, found.stats, found.volume, found.linkTo);
  }

  /** What a link leads to, if that is inside the folder and not hidden. */
  async follow(path: string): Promise<Found | undefined> {
    let target: string | undefined;
    try {
      target = this.pathOf(await this.disk.realpath(this.locationOf(path)));
    } catch {
      return undefined;
    }
    if (target === undefined || target.split('/').some(isReserved)) return undefined;
    const found = await this.find(target, false);
    return found && { ...found, path, linkTo: found.path };
  }

  /** The folder at this path, with no link on the way. */
  async folder(path: string): Promise<Found | undefined> {
    const found = await this.find(path, false);
    return found?.stats.isDirectory() ? found : undefined;
  }

  /** The folder that holds the path. The times of the root may be a moment old. */
  async parent(path: string): Promise<Found | undefined> {
    return path.includes('/') ? this.folder(parentOf(path)) : (this.#recentTop() ?? this.#findTop());
  }

  /** Checks that something may be made, replaced or removed at the path. */
  async site(given: string): Promise<Site> {
    const parent = await this.folder(parentOf(given));
    if (!parent) throw noParent();
    const { volume } = parent;
    const name = nameOf(given);
    let path = joinPath(parent.path, name);
    if (name === '' || this.hides(path, volume))
      throw new DavError(403, 'This name is reserved, or not allowed on the server');
    let stats = await this.disk.lstat(this.locationOf(path));
    if (stats && !this.spellings.isExact(parent, name)) {
      const stored = await this.#asStored(parent, name, stats);
      if (!stored && (await this.#isThere(path, stats)))
        throw new DavError(403, 'To the disk, this is another name for something that is already there');
      [path, stats] = [stored?.path ?? path, stored?.stats];
    }
    const location = this.locationOf(path);
    if (!stats) {
      if (Buffer.byteLength(location) > this.maxLocationBytes) throw pathTooLong();
      requireStorable(name, volume);
    } else if (!stats.isFile() && !stats.isDirectory() && !(stats.isSymbolicLink() && (await this.stat(path)))) {
      throw new DavError(403, 'The name is taken by a link or special file that the server does not serve');
    } else if (this.shelters(path) || this.#isState(stats, volume)) {
      throw new DavError(403, "The server's own files are in there");
    }
    return { path, location, stats, folder: parent.location, folderStats: parent.stats, volume, mount: parent.mount };
  }

  /** We have made or removed what is at the site. */
  changed({ path, volume }: Pick<Site, 'path' | 'volume'>, present: boolean | undefined): void {
    const { index } = this.spellings;
    if (present === undefined || (present && !volume.keepsSpelling)) index.forget(parentOf(path));
    else index.changed(path, present);
  }

  /** Whether a disk is mounted at the path now. It blocks. */
  isMount(path: string): boolean {
    const location = this.locationOf(path);
    const device = attempt(() => statSync(location).dev);
    return device !== undefined && device !== attempt(() => statSync(dirname(location)).dev);
  }

  /** Runs `first` when a disk is next seen at the path, before anything on it is used. If it throws, it is run again. */
  whenMounted(path: string, first: () => void): void {
    this.#awaited.set(path, first);
  }

  find(path: string, followLinks = true): Promise<Found | undefined> {
    return this.gaps.steadily(path, () => this.#walk(path, followLinks));
  }

  /** By number as well as by name, since it may also be mounted somewhere else in the folder. */
  #isState(stats: Stats, { unix }: Volume): boolean {
    return unix && stats.ino === this.#stateFolder?.ino && stats.dev === this.#stateFolder.dev;
  }

  /**
   * FUSE goes on showing the other spellings of what was removed for a second. Such a file cannot be opened, but such a
   * folder only seems to be empty.
   */
  async #isThere(path: string, stats: Stats): Promise<boolean> {
    const location = this.locationOf(path);
    const flags = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);
    try {
      if (!stats.isDirectory()) await this.disk.close(await this.disk.open(location, flags));
      else {
        for await (const _ of await opendir(location)) return true;
        return sleep(FUSE_CACHE_MS).then(async () => (await this.disk.lstat(location)) !== undefined);
      }
      return true;
    } catch (error) {
      return codeOf(error) !== 'ENOENT';
    }
  }

  /** A disk is mounted at the path. The one that holds the state needs no note, since it is never missing. */
  #met(mount: string, { dev }: Stats): string | undefined {
    this.#awaited.get(mount)?.();
    this.#awaited.delete(mount);
    return dev === this.#stateFolder?.dev ? undefined : mount;
  }

  #recentTop(): Found | undefined {
    return this.#top && performance.now() < this.#top.until ? this.#top.found : undefined;
  }

  async #findTop(): Promise<Found | undefined> {
    const { location } = this;
    const stats = await this.disk.lstat(location);
    if (!stats) return undefined;
    const before = this.#top?.found;
    const mount = before?.stats.dev === stats.dev ? before.mount : this.isMount('') ? this.#met('', stats) : undefined;
    const found = { path: '', location, stats, volume: await this.volumes.of(location, stats), mount };
    this.#top = { found, until: performance.now() + TOP_LIFE_MS };
    return found;
  }

  /** Goes down one name at a time, so that every link and every mount on the way is seen. */
  async #walk(path: string, followLinks: boolean): Promise<Found | undefined> {
    if (path === '') return this.#findTop();
    let found = this.#recentTop() ?? (await this.#findTop());
    for (const name of path.split('/')) {
      if (name === '' || !found?.stats.isDirectory()) return undefined;
      const folder: Found = found.linkTo === undefined ? found : { ...found, path: found.linkTo };
      found = await this.#member(folder, name);
      // The disk came after we had looked at the folder, so the member is one that has not been repaired yet.
      if (this.#awaited.has(folder.path) && this.isMount(folder.path)) {
        this.#top = undefined;
        return this.#walk(path, followLinks);
      }
      if (found?.stats.isSymbolicLink()) found = followLinks ? await this.follow(found.path) : undefined;
    }
    return found;
  }

  async #member(folder: Folder, name: string): Promise<Found | undefined> {
    for (const spelling of spellingsOf(name)) {
      let path = joinPath(folder.path, spelling);
      if (this.hides(path, folder.volume)) return undefined;
      let stats: Stats | undefined;
      try {
        stats = await this.disk.lstat(this.locationOf(path));
      } catch (error) {
        if (!['ENAMETOOLONG', 'EILSEQ', 'EINVAL'].includes(codeOf(error) ?? '')) throw error;
      }
      if (!stats) continue;
      if (!this.spellings.isExact(folder, spelling)) {
        const stored = await this.#asStored(folder, spelling, stats);
        if (!stored) continue;
        ({ path, stats } = stored);
      }
      const location = this.locationOf(path);
      const mounted = stats.dev !== folder.stats.dev && stats.isDirectory();
      const volume = mounted ? await this.volumes.of(location, stats) : folder.volume;
      const mount = mounted ? this.#met(path, stats) : folder.mount;
      return this.#isState(stats, volume) ? undefined : { path, location, stats, volume, mount };
    }
    return undefined;
  }

  /** It looks again under the stored spelling, because FUSE keeps a number and a size of its own for each. */
  async #asStored(folder: Folder, name: string, found: Stats): Promise<Pick<Found, 'path' | 'stats'> | undefined> {
    const stored = await this.spellings.stored(folder, name, found);
    if (stored === undefined) return undefined;
    const path = joinPath(folder.path, stored);
    if (stored === name) return { path, stats: found };
    const stats = this.hides(path, folder.volume) ? undefined : await this.disk.lstat(this.locationOf(path));
    return stats && { path, stats };
  }
}
