import type { Stats } from 'node:fs';
import { basename, join } from 'node:path';
import { fold } from '../../../paths.js';
import type { Disk } from '../../disk/calls.js';
import type { Volume } from '../../disk/volume.js';
import { NameIndex } from './name-index.js';

const VERDICT_LIFE_MS = 60_000;
const MAX_FOLDERS = 10_000;

const ASCII = /^[ -~]*$/;

/** A folder on the disk. */
export interface Folder {
  readonly path: string;
  readonly location: string;
  readonly stats: Stats;
  readonly volume: Volume;
  /** The path at which its disk is mounted, if that is the served folder or lies in it. */
  readonly mount: string | undefined;
}

function flip(letter: string): string {
  const other = letter === letter.toUpperCase() ? letter.toLowerCase() : letter.toUpperCase();
  const back = other === other.toUpperCase() ? other.toLowerCase() : other.toUpperCase();
  return other.length === letter.length && back === letter ? other : letter;
}

/** The ways in which a folder may take two names for one. Each gives another spelling, if the name has one. */
const VARIATIONS = {
  ascii: (name: string): string => name.replace(/[a-z]/gi, flip),
  letters: (name: string): string => name.replace(/[^\0-\x7f]/gu, flip),
  form: (name: string): string => (name === name.normalize('NFC') ? name.normalize('NFD') : name.normalize('NFC')),
};
type Variation = keyof typeof VARIATIONS;

/** What has been found out about one folder. ext4, F2FS and NTFS can ignore case in some folders and not in others. */
interface Verdict {
  readonly stats: Stats;
  readonly until: number;
  readonly heeds: Partial<Record<Variation, boolean>>;
  /** Whether `realpath` tells how a name is spelled, as on Windows and macOS. */
  resolves: boolean;
}

/** An 8.3 alias, which is in capitals or has a tilde. */
const isShort = (name: string): boolean =>
  /^[^.]{1,8}(?:\.[^.]{1,3})?$/.test(name) && (name.includes('~') || !/[a-z]/.test(name));

/** Whether a disk may find the name through an alias, a dropped ending, a stream or a code page. */
const isDoubtful = (name: string): boolean => isShort(name) || /[:\\]|[. ]$|[^ -~]/.test(name);

/** Of the listed names that fold alike, such as `ß` and `ss`, the one that a disk would take the name for. */
function closest(name: string, listed: readonly string[]): string | undefined {
  if (listed.length === 1) return listed[0];
  const simple = (text: string): string => text.replace(/\P{Ll}/gu, (letter) => flip(letter));
  const same = [(text: string) => text, simple, (text: string) => simple(text).normalize('NFC')];
  for (const key of same) {
    const [only, second] = listed.filter((other) => key(other) === key(name));
    if (only !== undefined && second === undefined) return only;
  }
  return undefined;
}

/** Tells how a name that a folder answers to is stored there, by asking each folder and by changing nothing. */
export class Spellings {
  readonly index: NameIndex = new NameIndex();
  readonly #disk: Disk;
  readonly #verdicts = new Map<string, Verdict>();

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  /** Whether it is already known that the folder finds this name only as it is stored. */
  isExact(folder: Folder, name: string): boolean {
    const { heeds } = this.#verdictOn(folder);
    if (!folder.volume.unix && isDoubtful(name)) return false;
    if (ASCII.test(name)) return heeds.ascii ?? !/[a-z]/i.test(name);
    // Folders that ignore case may also skip invisible characters.
    if (!heeds.ascii && /\p{Default_Ignorable_Code_Point}/u.test(name)) return false;
    return (Object.keys(VARIATIONS) as Variation[]).every((way) => heeds[way] ?? VARIATIONS[way](name) === name);
  }

  /**
   * The stored spelling of a name under which `found` has just been found. It is `undefined` for an alias that is more
   * than another case or Unicode form, such as a short name: no rule or lock would know that for the name it stands for.
   */
  async stored(folder: Folder, name: string, found: Stats): Promise<string | undefined> {
    const asked = performance.now();
    const verdict = this.#verdictOn(folder);
    for (const way of Object.keys(VARIATIONS) as Variation[]) {
      const other = verdict.heeds[way] === undefined ? VARIATIONS[way](name) : name;
      if (other !== name) verdict.heeds[way] = await this.#tellsApart(folder, [name, other], found, verdict);
    }
    if (this.isExact(folder, name)) return name;

    const real = verdict.resolves && !found.isSymbolicLink() ? await this.#resolve(folder, name) : undefined;
    if (real !== undefined && fold(real) === fold(name)) return real;
    const known = name.includes('~') && isShort(name) ? [] : await this.index.like(folder, name);
    if (known.includes(name) || (known.length === 1 && !folder.volume.keepsSpelling)) return closest(name, known);
    return closest(name, await this.index.like(folder, name, asked));
  }

  /** `undefined` if the file went away during the experiment. */
  async #tellsApart(
    folder: Folder,
    [name, other]: [string, string],
    found: Stats,
    verdict: Verdict,
  ): Promise<boolean | undefined> {
    const look = async (spelling: string): Promise<Stats | undefined> =>
      this.#disk.lstat(join(folder.location, spelling));
    const twin = await look(other).catch(() => undefined);
    if (!twin && folder.volume.unix) return (await look(name))?.ino === found.ino || undefined;
    for (const spelling of twin && !found.isSymbolicLink() && !twin.isSymbolicLink() ? [name, other] : []) {
      const real = await this.#resolve(folder, spelling);
      if (real === undefined || real === spelling || fold(real) !== fold(name)) continue;
      verdict.resolves = true;
      return false;
    }
    // A disk with a cache of its own may still show a name that is gone, so the listing has the last word.
    const listed = await this.index.like(folder, name, performance.now()).catch((error: unknown) => {
      if (twin) throw error;
      return [name];
    });
    if (!twin) return listed.includes(name) || undefined;
    return listed.includes(name) && listed.includes(other);
  }

  async #resolve(folder: Folder, name: string): Promise<string | undefined> {
    try {
      return basename(await this.#disk.realpath(join(folder.location, name)));
    } catch {
      return undefined;
    }
  }

  #verdictOn({ path, stats }: Folder): Verdict {
    const known = this.#verdicts.get(path);
    const now = performance.now();
    const same = known?.stats.ino === stats.ino && known.stats.dev === stats.dev;
    if (same && now < known.until && known.stats.birthtimeMs === stats.birthtimeMs) return known;
    if (this.#verdicts.size >= MAX_FOLDERS) this.#verdicts.clear();
    const verdict = { stats, until: now + VERDICT_LIFE_MS, heeds: {}, resolves: false };
    this.#verdicts.set(path, verdict);
    return verdict;
  }
}
