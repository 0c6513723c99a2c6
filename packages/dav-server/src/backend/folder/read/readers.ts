import { constants, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { joinPath, nameOf } from '../../../paths.js';
import { SMALL_FILE } from '../../disk/calls.js';
import { codeOf } from '../../disk/errors.js';
import type { Volume } from '../../disk/volume.js';
import type { Entry, OpenFile } from '../../types.js';
import type { Root } from '../names/root.js';
import { type Notes, newVersion } from '../notes.js';
import { entryOf } from './entries.js';
import { RecentFiles } from './recent-files.js';
import { changed, StreamedFile, type Visit } from './streamed-file.js';

const SLAB_BYTES = 64 * 1024;

// If a link or a pipe has just taken the file's place, neither follow it nor wait for it. Windows has neither flag.
const READ_FLAGS = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

let slab = Buffer.alloc(0);

/** As Node's own pool, which ends at 4 KiB: memory of its own for each small file costs more than reading it. */
function allocate(size: number): Buffer {
  if (size > SLAB_BYTES / 8) return Buffer.allocUnsafe(size);
  if (size > slab.length) slab = Buffer.allocUnsafeSlow(SLAB_BYTES);
  const piece = slab.subarray(0, size);
  slab = slab.subarray(size);
  return piece;
}

function inMemory(entry: Entry, content: Buffer): OpenFile {
  return { entry, read: ({ start, end }) => content.subarray(start, end + 1), close: async () => {} };
}

/** How many have a file open, and the modified times that we have given it meanwhile. */
interface Reading {
  count: number;
  readonly times: Set<number>;
}

/** Opens files, and keeps readers and patches of the same file apart. Files are known by their inode number. */
export class Readers {
  readonly #root: Root;
  readonly #recent = new RecentFiles();
  readonly #open = new Map<number, Reading>();
  readonly #patches = new Map<number, Promise<unknown>>();
  /** Where the open files are, on disks that refuse to rename a folder with one in it. */
  readonly #holding = new Map<StreamedFile, string>();

  constructor(root: Root) {
    this.#root = root;
  }

  /** Whether somebody would see a change to the file's bytes. */
  isBeingRead({ ino }: Stats): boolean {
    return this.#open.has(ino);
  }

  /** Tells a file's readers that this modified time will be our doing, and no sign of new content. */
  expectTime({ ino }: Stats, time: number): void {
    this.#open.get(ino)?.times.add(time);
  }

  /** Makes new readers of the file wait until `patch` is over. */
  async during({ ino }: Stats, patch: Promise<void>): Promise<void> {
    this.#patches.set(ino, Promise.allSettled([patch]));
    await patch.finally(() => this.#patches.delete(ino));
  }

  /** Runs a rename, and follows the open files that it moves. With `letGo`, they are closed while it runs. */
  async across(from: string, to: string, rename: () => Promise<void>, letGo: boolean): Promise<void> {
    const moved = [...this.#holding].filter(([, location]) => (location + sep).startsWith(from + sep));
    let resume = (): void => {};
    const resumed = new Promise<void>((resolve) => {
      resume = resolve;
    });
    const whereIs = (file: StreamedFile, before: string) => resumed.then(() => this.#holding.get(file) ?? before);
    try {
      if (letGo) await Promise.all(moved.map(([file, location]) => file.letGo(whereIs(file, location))));
      await rename();
      for (const [file, location] of moved)
        if (this.#holding.has(file)) this.#holding.set(file, to + location.slice(from.length));
    } finally {
      resume();
    }
  }

  /** The file from memory, if that has the version that was seen. */
  recall(path: string, seen: Entry): OpenFile | undefined {
    const kept = this.#recent.get(path, seen.etag);
    if (!kept) return undefined;
    // A copy, since whoever gets it may change it.
    const content = allocate(kept.length);
    content.set(kept);
    return inMemory(seen.path === path ? seen : { ...seen, path, linkTo: undefined }, content);
  }

  /** `remember` is for a GET. A zip reads each file once, and would only fill the memory and push the others out. */
  open(path: string, notes: Notes, remember: boolean): Promise<OpenFile | undefined> {
    return this.#root.gaps.steadily(path, () => this.#look(path, notes, remember));
  }

  async #look(given: string, notes: Notes, remember: boolean): Promise<OpenFile | undefined> {
    const root = this.#root;
    const { disk } = root;
    const folder = await root.parent(given);
    if (!folder) return undefined;
    const { volume } = folder;
    const name = nameOf(given);
    const exact = root.spellings.isExact(folder, name);
    const path = exact ? joinPath(folder.path, name) : (await root.find(given, false))?.path;
    if (path === undefined || name === '' || root.hides(path, volume)) return undefined;
    const location = root.locationOf(path);
    // Before the file is opened, so that an old file never gets the tag of the one that has replaced it.
    let version = notes.versionOf(path);
    let fd: number;
    try {
      fd = await disk.open(location, READ_FLAGS);
    } catch (error) {
      if (['ENOENT', 'ENOTDIR', 'ELOOP', 'EISDIR', 'ENXIO'].includes(codeOf(error) ?? '')) return undefined;
      throw error;
    }
    let visit: Visit | undefined;
    let streamed: StreamedFile | undefined;
    try {
      const readAt = Date.now();
      let stats = await disk.fstat(fd);
      visit = this.#enter(stats.ino, volume, () => streamed && this.#holding.delete(streamed));
      while (this.#patches.has(stats.ino)) {
        await this.#patches.get(stats.ino);
        stats = await disk.fstat(fd);
      }
      // The file changed meanwhile. It may be either version, so it gets a tag that neither has.
      if (version !== notes.versionOf(path)) version = newVersion();
      const found = entryOf(path, stats, volume);
      if (found?.kind !== 'file') return undefined;
      const entry = notes.complete(found, version);
      if (entry.size > SMALL_FILE) {
        streamed = new StreamedFile(entry, fd, stats, visit);
        if (volume.openFiles === 'held') this.#holding.set(streamed, location);
        return streamed;
      }
      const content = allocate(entry.size);
      if (entry.size > 0 && (await disk.read(fd, content, 0)) < entry.size) throw changed();
      if (remember && entry.etag) this.#recent.keep(path, entry.etag, content, stats, volume, readAt);
      return inMemory(entry, content);
    } finally {
      if (!streamed) {
        visit?.leave();
        await disk.close(fd);
      }
    }
  }

  #enter(ino: number, { grain }: Volume, onLeave: () => void): Visit {
    const reading = this.#open.get(ino) ?? { count: 0, times: new Set() };
    this.#open.set(ino, reading);
    reading.count++;
    const leave = (): void => {
      if (--reading.count === 0) this.#open.delete(ino);
      onLeave();
    };
    return { times: reading.times, grain, leave };
  }
}
