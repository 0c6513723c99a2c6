import { type Stats, statSync } from 'node:fs';
import { basename, isAbsolute, relative, sep } from 'node:path';
import { DavError, noParent } from '../../../errors.js';
import { fold, isReserved, isWithin, joinPath, nameOf, parentOf, SCRATCH_PREFIX, spellingsOf } from '../../../paths.js';
import { type Disk, WINDOWS } from '../../disk/calls.js';
import { codeOf, pathTooLong } from '../../disk/errors.js';
import type { Entry } from '../../types.js';
import { entryOf } from '../read/entries.js';

/** There, `realpath` tells how a name is spelled on the disk. */
const CASE_BLIND = WINDOWS || process.platform === 'darwin';

const PATH_MAX = WINDOWS ? 32_767 : process.platform === 'linux' ? 4095 : 1023;

/** Devices, alternate data streams, separators, and endings that Windows drops. */
export function isBadOnWindows(name: string): boolean {
  return /[<>:"\\|?*]|[^\x20-\uffff]|[. ]$|^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i.test(
    name,
  );
}

/** Something on the disk, with any link followed. */
interface Found {
  path: string;
  stats: Stats;
  linkTo?: string | undefined;
}

/** Where a change is to be made. */
export interface Site {
  path: string;
  location: string;
  /** What is there now, without following a link. */
  stats: Stats | undefined;
  folder: string;
  folderStats: Stats;
}

/** The served folder. Every path gets to the disk through here, so that none leads outside or to what is hidden. */
export class Root {
  readonly location: string;
  readonly disk: Disk;
  /** The longest location that we make. It leaves room for the longer name that a tree has while it is staged. */
  readonly maxLocationBytes: number;
  readonly #prefix: string;
  readonly #hidden: string[];
  readonly #stateFolder: Stats | undefined;

  /** All locations are real paths. */
  constructor(location: string, disk: Disk, hidden: readonly string[], stateDir: string) {
    const stateFolder = statSync(stateDir, { throwIfNoEntry: false });
    this.maxLocationBytes = PATH_MAX - 64 - Math.max(Buffer.byteLength(stateDir) - Buffer.byteLength(location), 0);
    this.location = location;
    this.disk = disk;
    this.#prefix = location.endsWith(sep) ? location : location + sep;
    this.#hidden = hidden.flatMap((item) => this.pathOf(item) ?? []).map(fold);
    // Windows has file numbers that a JavaScript number cannot tell apart.
    this.#stateFolder = WINDOWS || !stateFolder?.ino ? undefined : stateFolder;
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
  hides(path: string): boolean {
    const name = nameOf(path);
    if (name === '' || name === '.' || name === '..' || (WINDOWS && isBadOnWindows(name))) return true;
    return (isReserved(name) && !name.startsWith(SCRATCH_PREFIX)) || this.#hidden.includes(fold(path));
  }

  /** Whether something that the operator hid lies at or below the path. */
  shelters(path: string): boolean {
    return this.#hidden.some((hidden) => isWithin(hidden, fold(path)));
  }

  async stat(path: string): Promise<Entry | undefined> {
    const found = await this.#find(path);
    return found && entryOf(found.path, found.stats, found.linkTo);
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
    const found = await this.#find(target, false);
    return found && { path, stats: found.stats, linkTo: found.path };
  }

  /** The folder at exactly this path, with no link on the way. */
  async folder(path: string): Promise<Stats | undefined> {
    const found = await this.#find(path, false);
    return found?.stats.isDirectory() ? found.stats : undefined;
  }

  /** Checks that something may be made, replaced or removed at the path. */
  async site(path: string): Promise<Site> {
    const folderStats = await this.folder(parentOf(path));
    if (!folderStats) throw noParent();
    if (this.hides(path)) throw new DavError(403, 'This name is reserved, or not allowed on the server');
    const location = this.locationOf(path);
    const stats = await this.disk.lstat(location);
    if (!stats && Buffer.byteLength(location) > this.maxLocationBytes) throw pathTooLong();
    if (stats && !entryOf(path, stats) && !(stats.isSymbolicLink() && (await this.stat(path)))) {
      throw new DavError(403, 'The name is taken by a link or special file that the server does not serve');
    }
    if (stats && (this.shelters(path) || this.#isState(stats) || (CASE_BLIND && !(await this.stat(path))))) {
      throw new DavError(403, "The server's own files are in there");
    }
    return { path, location, stats, folder: this.locationOf(parentOf(path)), folderStats };
  }

  /** By number as well as by name, since some disks have more spellings than we know, such as `SABREW~1`. */
  #isState(stats: Stats): boolean {
    return stats.ino === this.#stateFolder?.ino && stats.dev === this.#stateFolder.dev;
  }

  /** Walks down one name at a time, so that every link on the way is seen. */
  async #find(path: string, followLinks = true): Promise<Found | undefined> {
    if (path === '') {
      const stats = await this.disk.lstat(this.location);
      return stats && { path, stats };
    }
    let found: Found | undefined;
    for (const name of path.split('/')) {
      if (name === '' || (found && !found.stats.isDirectory())) return undefined;
      found = await this.#member(found ? (found.linkTo ?? found.path) : '', name);
      if (found?.stats.isSymbolicLink()) found = followLinks ? await this.follow(found.path) : undefined;
      if (!found) return undefined;
    }
    return found;
  }

  async #member(folder: string, name: string): Promise<Found | undefined> {
    for (const spelling of spellingsOf(name)) {
      let path = joinPath(folder, spelling);
      if (this.hides(path)) return undefined;
      let stats: Stats | undefined;
      try {
        stats = await this.disk.lstat(this.locationOf(path));
      } catch (error) {
        if (!['ENAMETOOLONG', 'EILSEQ', 'EINVAL'].includes(codeOf(error) ?? '')) throw error;
      }
      if (!stats) continue;
      if (CASE_BLIND && !stats.isSymbolicLink()) {
        path = joinPath(folder, basename(await this.disk.realpath(this.locationOf(path))));
        if (this.hides(path) || isReserved(nameOf(path)) !== isReserved(name)) return undefined;
      }
      return this.#isState(stats) ? undefined : { path, stats };
    }
    return undefined;
  }
}
