import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { SCRATCH_PREFIX } from '../../paths.js';
import { attempt } from './errors.js';
import { isGhost } from './kinds.js';

/** Names that last for an instant among the served files, with nothing of anybody's in them. A crash can leave one. */
export const FLEETING_PREFIX: string = `${SCRATCH_PREFIX}new-`;

/** What a disk does, as far as trying it can tell. */
export interface Traits {
  /** The step of its modified times in milliseconds, or 0 if it is finer than that. */
  readonly grain: number;
  /** Whether this process may set times. It may not where every file has one fixed owner. */
  readonly setsTimes: boolean;
  /** What comes of `chmod`. */
  readonly modes: 'kept' | 'ignored' | 'refused';
  readonly hardLinks: boolean;
  /** Whether a file's number is its own, and so the same after the next mount. */
  readonly lastingIds: boolean;
  /** What replacing an open file does: nothing special, leave it there under another name, or fail. */
  readonly openFiles: 'free' | 'renamed' | 'held';
  readonly ignoresCase: boolean;
  /** Whether it lists a name as it was given. Some disks lower its case, or decompose its accents. */
  readonly keepsSpelling: boolean;
  /** Whether a name can hold `"*:<>?\|`. */
  readonly takesSigns: boolean;
  /** Whether a name can end with a dot or a space. Some disks refuse that, and some drop the ending. */
  readonly takesEndings: boolean;
}

/** An odd second and a fraction, from which each kind of disk cuts something else. */
const SAMPLE_TIME = 1_600_000_001_555;

const succeeds = (action: () => unknown): boolean => attempt(() => [action()]) !== undefined;

function timesOf(file: string): Pick<Traits, 'grain' | 'setsTimes'> {
  const born = fs.statSync(file).mtimeMs;
  const set = succeeds(() => fs.utimesSync(file, new Date(SAMPLE_TIME), new Date(SAMPLE_TIME)));
  const time = Math.round(fs.statSync(file).mtimeMs);
  if (!set || Math.abs(time - SAMPLE_TIME) > 2000) return { grain: born % 1000 === 0 ? 1000 : 0, setsTimes: false };
  return { grain: [2000, 1000, 10].find((step) => time % step === 0) ?? 0, setsTimes: true };
}

function modesOf(file: string): Traits['modes'] {
  if (!succeeds(() => fs.chmodSync(file, 0o604))) return 'refused';
  return (fs.statSync(file).mode & 0o777) === 0o604 ? 'kept' : 'ignored';
}

/** A disk that makes its numbers up, as FAT and most of FUSE do, has no links or gives each link another number. */
function linksOf(file: string): Pick<Traits, 'hardLinks' | 'lastingIds'> {
  const hardLinks = succeeds(() => fs.linkSync(file, `${file}-link`));
  const [own, other] = [file, `${file}-link`].map((name) => attempt(() => fs.statSync(name, { bigint: true }).ino));
  return { hardLinks, lastingIds: hardLinks && own === other && own !== 0n };
}

function openFilesOf(folder: string): Traits['openFiles'] {
  const [old, next] = [join(folder, 'old'), join(folder, 'next')];
  fs.writeFileSync(next, '');
  const fd = fs.openSync(old, 'wx');
  try {
    if (!succeeds(() => fs.renameSync(next, old))) return 'held';
    return fs.readdirSync(folder).some(isGhost) ? 'renamed' : 'free';
  } finally {
    fs.closeSync(fd);
  }
}

function tryOut(folder: string): Traits {
  const make = (name: string): boolean => succeeds(() => fs.writeFileSync(join(folder, name), ''));
  const listed = (name: string): boolean => fs.readdirSync(folder).includes(name);
  const file = join(folder, 'Sample');
  fs.writeFileSync(file, '');
  return {
    ...timesOf(file),
    modes: modesOf(file),
    ...linksOf(file),
    ignoresCase: fs.existsSync(join(folder, 'sAMPLE')),
    keepsSpelling: ['UPPER', 'Mixed', '\u00e9', 'o\u0308'].every((name) => !make(name) || listed(name)),
    takesSigns: make('a?') && listed('a?'),
    takesEndings: make('b.') && listed('b.'),
    openFiles: openFilesOf(folder),
  };
}

/** Tries a disk out with a few empty files in a folder of it. Gives `undefined` if nothing can be written there. */
export function probe(folder: string): Traits | undefined {
  const bench = join(folder, FLEETING_PREFIX + randomUUID());
  if (!succeeds(() => fs.mkdirSync(bench))) return undefined;
  const traits = attempt(() => tryOut(bench));
  // A ghost goes a moment after its file is closed.
  attempt(() => fs.rmSync(bench, { recursive: true, force: true, maxRetries: 3, retryDelay: 10 }));
  return traits;
}
