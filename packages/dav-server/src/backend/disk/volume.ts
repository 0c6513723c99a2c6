import fs, { type Stats, type StatsFs } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { Maybe } from '../../maybe.js';
import type { Disk } from './calls.js';
import { attempt } from './errors.js';
import { isGhost, type Kind, kindOf } from './kinds.js';
import { FLEETING_PREFIX, probe, type Traits } from './probe.js';

/** What one mounted disk can do. Nothing else in the backend assumes anything about a disk. */
export interface Volume extends Traits {
  readonly kind: Kind | undefined;
  /** Whether it is of the `unix` family. Any other disk may have short names, ghosts and caches of its own. */
  readonly unix: boolean;
  /** Whether a file's change time is kept, and moves with every change. */
  readonly changeTimes: boolean;
  /** False if it could not be written, so that its traits are the careful guess. */
  readonly known: boolean;
}

const ORDINARY: Traits = {
  grain: 0,
  setsTimes: true,
  modes: 'kept',
  hardLinks: true,
  lastingIds: true,
  openFiles: 'free',
  ignoresCase: false,
  keepsSpelling: true,
  takesSigns: true,
  takesEndings: true,
};

const CAREFUL: Partial<Traits> = {
  setsTimes: false,
  modes: 'refused',
  hardLinks: false,
  lastingIds: false,
  openFiles: 'held',
  keepsSpelling: false,
};

/** How long a device number is believed. The next disk that is plugged in may get the same one. */
const RECHECK_MS = 1000;

/** The size tells two USB disks apart. That of a pooled file system changes by itself. */
function signatureOf(disk: StatsFs | undefined): string {
  const pooled = disk && kindOf(disk.type)?.family === 'unix';
  return `${disk?.type}:${disk?.bsize}:${pooled ? '' : disk?.blocks}`;
}

/** `bench` is a folder of the disk in which to try it out, unless nothing may be written. */
function examine(stats: Stats, disk: StatsFs | undefined, bench: string | undefined): Volume {
  const kind = disk && kindOf(disk.type);
  const unix = kind?.family === 'unix';
  const grain = stats.ctimeMs % 1000 === 0 ? 1000 : 0;
  // An ordinary disk with fine times has nothing more to tell.
  const tried = bench === undefined || (unix && grain === 0) ? undefined : probe(bench);
  const traits = tried ?? { ...ORDINARY, grain, ...(!unix && CAREFUL) };
  const fat = kind?.family === 'fat';
  const lastingIds = unix || (traits.lastingIds && !fat);
  const changeTimes = lastingIds || (!tried && !fat);
  return { ...traits, kind, unix, lastingIds, changeTimes, known: unix || tried !== undefined };
}

/** Whether two of our own writes could leave a file with the same size, times and number. */
export function repeatsItself({ grain, setsTimes, lastingIds }: Volume): boolean {
  return grain > 0 || !setsTimes || !lastingIds;
}

/** Whether the name is nobody's file, so that nothing is lost where it is left behind. */
export function isLitter(name: string, { unix }: Volume): boolean {
  return name.startsWith(FLEETING_PREFIX) || (!unix && isGhost(name));
}

interface Examined {
  readonly volume: Volume;
  readonly signature: string;
  checked: number;
}

/** Where a disk may be tried out, and who wants to hear the result. */
export interface VolumeOptions {
  /** The folder to write in, given the first one that was seen on the disk. */
  benchFor(location: string, stats: Stats): string | undefined;
  onExamined?: ((location: string, stats: Stats, volume: Volume) => void) | undefined;
}

/** The disks that a folder lies on. Each is examined when it is first seen, with a few dozen blocking calls. */
export class Volumes {
  readonly #disk: Disk;
  readonly #options: VolumeOptions;
  readonly #byDevice = new Map<number, Examined>();

  constructor(disk: Disk, options: VolumeOptions) {
    this.#disk = disk;
    this.#options = options;
  }

  /** The disk of a folder. A file's own device number says nothing: on overlayfs it is that of its layer. */
  of(location: string, stats: Stats): Maybe<Volume> {
    const known = this.#byDevice.get(stats.dev);
    if (known && performance.now() - known.checked < RECHECK_MS) return known.volume;
    return Promise.resolve(this.#disk.statfs(location)).then((disk) => this.#learn(location, stats, disk));
  }

  /** As `of`, for the start. */
  now(location: string, stats: Stats = fs.statSync(location)): Volume {
    const disk = attempt(() => fs.statfsSync(location));
    return this.#learn(location, stats, disk);
  }

  #learn(location: string, stats: Stats, disk: StatsFs | undefined): Volume {
    let known = this.#byDevice.get(stats.dev);
    const signature = signatureOf(disk);
    if (!known || (disk && known.signature !== signature)) {
      const volume = examine(stats, disk, this.#options.benchFor(location, stats));
      // A disk that has filled up cannot be tried again, and is most likely the one that it was.
      const same = known?.volume.kind === volume.kind && (!volume.known || isDeepStrictEqual(known?.volume, volume));
      if (!known || !same) this.#options.onExamined?.(location, stats, volume);
      known = { volume: known && same ? known.volume : volume, signature, checked: 0 };
      this.#byDevice.set(stats.dev, known);
    }
    known.checked = performance.now();
    return known.volume;
  }
}
