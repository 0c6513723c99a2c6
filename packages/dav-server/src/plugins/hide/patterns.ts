import { DavSetupError } from '../../errors.js';
import { fold } from '../../paths.js';

/** Stands for any run of items: `*` among characters, and `**` among names. */
const ANY_RUN = Symbol('any run');
const ANY_CHARACTER = Symbol('any character');

type NamePattern = readonly (string | typeof ANY_CHARACTER | typeof ANY_RUN)[];
type PathPattern = readonly (NamePattern | typeof ANY_RUN)[];

/** Goes back only to the latest run, so that no name can make it slow, as it could a regular expression. */
function matches<Step, Item>(
  pattern: readonly (Step | typeof ANY_RUN)[],
  items: ArrayLike<Item>,
  fits: (step: Step, item: Item) => boolean,
): boolean {
  let at = 0;
  let runAt = -1;
  let runEnd = 0;
  for (let index = 0; index < items.length; ) {
    const step = pattern[at];
    if (step === ANY_RUN) {
      if (at === pattern.length - 1) return true;
      runAt = at++;
      runEnd = index;
    } else if (step !== undefined && fits(step, items[index] as Item)) {
      at++;
      index++;
    } else if (runAt < 0) {
      return false;
    } else {
      at = runAt + 1;
      index = ++runEnd;
    }
  }
  while (pattern[at] === ANY_RUN) at++;
  return at === pattern.length;
}

/** HFS+ skips invisible characters. The case of a sigma depends on what follows it, which a pattern may not say. */
const plain = (text: string): string =>
  fold(text.replace(/\p{Default_Ignorable_Code_Point}/gu, '')).replaceAll('ς', 'σ');

/** Windows and FAT drop dots and spaces at the end of a name. */
function trimmed(name: string): string {
  let end = name.length;
  while (name[end - 1] === '.' || name[end - 1] === ' ') end--;
  return name.slice(0, end);
}

/** All that a disk may take the name for, each as its characters. */
function readingsOf(name: string): ArrayLike<string>[] {
  const ascii = /^[ -~]*$/.test(name);
  // Folding makes two letters of `ß`, where `?` stands for one.
  const forms = ascii ? [name.toLowerCase()] : [plain(name), name.normalize('NFC').toLowerCase()];
  const readings = forms.flatMap((form) => (trimmed(form) === form ? form : [form, trimmed(form)]));
  return ascii ? readings : readings.map((reading) => [...reading]);
}

function compileName(name: string, refuse: (problem: string) => never): NamePattern {
  if (name === '.' || name === '..') refuse('cannot have "." or ".." as a name');
  return Array.from(name.matchAll(/(?:[^\\*?[\]{}]|\\.)+|./gsu), ([piece]): NamePattern => {
    if (piece === '*') return [ANY_RUN];
    if (piece === '?') return [ANY_CHARACTER];
    if (/^[\\[\]{}]$/.test(piece)) refuse(`can have *, ** and ? as wildcards. For a plain ${piece}, write \\${piece}`);
    return [
      ...plain(piece.replace(/\\([\\*?[\]{}!])|\\/g, (_, escaped) => escaped ?? refuse('needs / between names'))),
    ];
  }).flat();
}

function compile(text: string): PathPattern {
  const refuse = (problem: string): never => {
    throw new DavSetupError('INVALID_OPTION', `The pattern ${JSON.stringify(text)} ${problem}`);
  };
  if (typeof text !== 'string') refuse('must be text, such as *.key');
  if (text.startsWith('!')) refuse('cannot make an exception. For a plain !, write \\!');
  const names = text.split('/').filter((name) => name !== '');
  if (names.every((name) => name === '**')) refuse('would hide the whole share');
  const steps = names.map((name) => (name === '**' ? ANY_RUN : compileName(name, refuse)));
  // All that lies below a hidden folder is hidden too.
  return text.startsWith('/') ? [...steps, ANY_RUN] : [ANY_RUN, ...steps, ANY_RUN];
}

const fitsCharacter = (step: string | typeof ANY_CHARACTER, character: string): boolean =>
  step === ANY_CHARACTER || step === character;

const fitsName = (pattern: NamePattern, readings: ArrayLike<string>[]): boolean =>
  readings.some((reading) => matches(pattern, reading, fitsCharacter));

/** Tells whether a path, or a folder above it, fits one of the patterns in any spelling. */
export function createMatcher(patterns: readonly string[]): (path: string) => boolean {
  const compiled = patterns.map(compile);
  return (path) => {
    const names = path === '' ? [] : path.split('/').map(readingsOf);
    return compiled.some((pattern) => matches(pattern, names, fitsName));
  };
}
