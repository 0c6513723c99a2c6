import { readdir } from 'node:fs/promises';
import { fold, nameOf, parentOf } from '../../../paths.js';
import { PathMap } from '../../path-map.js';

const MIN_LIFE_MS = 2000;
const MAX_FOLDERS = 1000;
const MAX_NAMES = 250_000;

/** A folder's names by their folded form. */
class Names {
  readonly #byFold = new Map<string, string[]>();

  set(name: string, present: boolean): void {
    const key = fold(name);
    const others = this.#byFold.get(key)?.filter((other) => other !== name) ?? [];
    if (present) others.push(name);
    if (others.length > 0) this.#byFold.set(key, others);
    else this.#byFold.delete(key);
  }

  like(name: string): readonly string[] {
    return this.#byFold.get(fold(name)) ?? [];
  }
}

interface Reading {
  readonly started: number;
  until: number;
  names: Promise<Names>;
}

/**
 * The names that folders list, kept for a moment and through our own changes. It is only for disks on which finding a
 * name does not tell how it is spelled, where every look-up would otherwise read a whole folder.
 */
export class NameIndex {
  readonly #readings = new PathMap<Reading>();
  #count = 0;

  /** The listed names that fold as this one does, from a listing that began at `since` or later. */
  async like(folder: { path: string; location: string }, name: string, since = 0): Promise<readonly string[]> {
    let reading = this.#readings.get(folder.path);
    if (!reading || reading.started < since || reading.until < performance.now()) reading = this.#read(folder);
    return (await reading.names).like(name);
  }

  /** We have made or removed the name. Whatever was known below it is void. */
  changed(path: string, present: boolean): void {
    if (this.#readings.size === 0) return;
    this.#readings.deleteWithin(path);
    const reading = this.#readings.get(parentOf(path));
    if (!reading) return;
    reading.names = reading.names.then((names) => {
      names.set(nameOf(path), present);
      return names;
    });
    reading.names.catch(() => {});
  }

  /** We cannot tell what a change has done to the folder. */
  forget(folder: string): void {
    this.#readings.deleteWithin(folder);
  }

  #read({ path, location }: { path: string; location: string }): Reading {
    if (this.#readings.size >= MAX_FOLDERS || this.#count > MAX_NAMES) {
      this.#readings.deleteWithin('');
      this.#count = 0;
    }
    const started = performance.now();
    const names = readdir(location).then(async (listed) => {
      const index = new Names();
      for (const [position, name] of listed.entries()) {
        index.set(name, true);
        if (position % 4096 === 4095) await new Promise(setImmediate);
      }
      this.#count += listed.length;
      reading.until = performance.now() + Math.max(MIN_LIFE_MS, 20 * (performance.now() - started));
      return index;
    });
    const reading: Reading = { started, until: Number.POSITIVE_INFINITY, names };
    names.catch(() => {
      reading.until = 0;
    });
    this.#readings.set(path, reading);
    return reading;
  }
}
