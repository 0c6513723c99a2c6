import { joinPath, nameOf } from '../../paths.js';

// The history mirrors the share: the versions of a path lie in a folder at that path. These are addresses in there.

const STAMP = /^(\d{4}-\d\d-\d\dT\d\d)\.(\d\d)\.(\d\d\.\d{3}Z) /;
const ESCAPED = new RegExp(`^_*${STAMP.source.slice(1)}`);

/** A name that would pass for a version's gets one more underscore in front. */
export const mirrorName = (name: string): string => (ESCAPED.test(name) ? `_${name}` : name);

export const mirrorOf = (path: string): string => path.split('/').map(mirrorName).join('/');

/** With the time in front, it must still be a name that a disk takes. */
function shortName(name: string): string {
  const composed = name.normalize();
  return Buffer.byteLength(composed) <= 220
    ? name
    : [...composed].slice(0, 50).join('') + (/\.\w{1,12}$/.exec(name)?.[0] ?? '');
}

/** With no colons, so that Windows can show it. It keeps the file's ending, so that a program opens it. */
export function versionAddress(path: string, time: number, rest = ''): string {
  return joinPath(
    joinPath(mirrorOf(path), `${new Date(time).toISOString().replaceAll(':', '.')} ${shortName(nameOf(path))}`),
    rest,
  );
}

/** The path that an address is about. If it leads into a version, also the time of that and the path inside it. */
export function parseAddress(address: string): { path: string; time?: number; rest: string } {
  const names = address === '' ? [] : address.split('/');
  const index = names.findIndex((name) => STAMP.test(name));
  const path = (index < 0 ? names : names.slice(0, index))
    .map((name) => (ESCAPED.test(name) ? name.slice(1) : name))
    .join('/');
  if (index < 0) return { path, rest: '' };
  const [stamp = '', ...parts] = STAMP.exec(names[index] ?? '') ?? [];
  const named = names[index]?.slice(stamp.length).normalize() === shortName(nameOf(path)).normalize();
  return { path, time: named ? Date.parse(parts.join(':')) : Number.NaN, rest: names.slice(index + 1).join('/') };
}
