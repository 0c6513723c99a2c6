import { DavError, DavSetupError } from './errors.js';

// A path is decoded names joined by slashes, with none at either end. The root is the empty string.

/** Names that start with this are work in progress. No URL reaches them, and a backend may clear them at start. */
export const SCRATCH_PREFIX = '.sabrewing-';

/** No disk holds a longer name, and Unicode normalization takes quadratic time on a long run of accents. */
const MAX_NAME_LENGTH = 2048;

/** The path of `name` in `folder`. */
export function joinPath(folder: string, name: string): string {
  return folder === '' || name === '' ? folder + name : `${folder}/${name}`;
}

/** The folder that holds the path. The root is its own parent. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** The last name of the path. */
export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The folders above the path, from its parent up to the root. */
export function ancestorsOf(path: string): string[] {
  const ancestors: string[] = [];
  for (let current = path; current !== ''; ) {
    current = parentOf(current);
    ancestors.push(current);
  }
  return ancestors;
}

/** Whether the path is `root` or lies below it. */
export function isWithin(path: string, root: string): boolean {
  return root === '' || (path.startsWith(root) && (path.length === root.length || path[root.length] === '/'));
}

/** Whether one path is the other, or lies below it. */
export function overlaps(a: string, b: string): boolean {
  return isWithin(a, b) || isWithin(b, a);
}

/** Where a path within `from` ends up when `from` becomes `to`. */
export function rebase(path: string, from: string, to: string): string {
  return joinPath(to, from === '' ? path : path.slice(from.length + 1));
}

/** The same for all spellings that some file system takes for one name. */
export function fold(path: string): string {
  return /^[ -~]*$/.test(path) ? path.toLowerCase() : path.toUpperCase().toLowerCase().normalize('NFC');
}

/** The name as given, then in whichever Unicode normal forms differ from that. */
export function spellingsOf(name: string): string[] {
  return /^[ -~]*$/.test(name) ? [name] : [...new Set([name, name.normalize('NFC'), name.normalize('NFD')])];
}

/** Whether the name is ours: the state folder in any spelling, or a scratch name. */
export function isReserved(name: string): boolean {
  return name.startsWith('.') && /^\.sabrewing(?:-|[. ]*$)/.test(fold(name));
}

/** As `isReserved`, for the last name of a path. */
export function endsReserved(path: string): boolean {
  return /(?:^|\/)\./.test(path) && isReserved(nameOf(path));
}

/** Joins names that come from outside, refusing any that could mean something else to a backend. `spaces` may come first. */
export function pathFrom(names: readonly string[], spaces?: readonly string[]): string {
  for (const name of spaces?.includes(names[0] ?? '') ? names.slice(1) : names) {
    if (name === '' || name === '.' || name === '..' || name.includes('/') || name.includes('\0')) {
      throw new DavError(400, 'A name cannot be "." or "..", or hold a slash or a NUL character');
    }
    if (name.length > MAX_NAME_LENGTH) throw new DavError(414, `A name is limited to ${MAX_NAME_LENGTH} characters`);
    if (isReserved(name)) throw new DavError(403, 'Names that start with ".sabrewing" are reserved');
  }
  return names.join('/');
}

/** A path that a program wrote, with or without slashes at its ends. */
export function cleanPath(text: string, spaces?: readonly string[]): string {
  return pathFrom(
    text.split('/').filter((name) => name !== ''),
    spaces,
  );
}

/** As `cleanPath`, for an option. */
export function optionPath(option: string, text: string): string {
  try {
    return cleanPath(text);
  } catch (cause) {
    throw new DavSetupError('INVALID_OPTION', `${option}: ${JSON.stringify(text)} is not a plain path`, { cause });
  }
}
