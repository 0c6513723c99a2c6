import { decodePathSegment, encodePath, percentEncode, splitUrl } from '@sabrewing/http-utils';
import { DavClientError } from './errors.js';

/** A resource: its plain path below the base URL, with no slash at either end, and its URL. */
export interface Place {
  path: string;
  url: string;
}

/** A plain path below the base URL, or an entry from a listing, which also reaches a name that is not UTF-8. */
export type DavPath = string | Place;

export const asFolder = (url: string): string => (url.endsWith('/') ? url : `${url}/`);
export const asFile = (url: string): string => (url.endsWith('/') ? url.slice(0, -1) : url);
export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const joinPath = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`);
export const parentPath = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
export const isWithin = (path: string, folder: string): boolean => folder === '' || `${path}/`.startsWith(`${folder}/`);

export function locate(target: DavPath, base: string): Place {
  if (typeof target !== 'string') {
    // By its URL: the path of an entry or a lock from another client starts at that one's base.
    const isBelow = typeof target?.url === 'string' && target.url.startsWith(base);
    const path = isBelow ? pathOf(target.url, base, base) : undefined;
    if (path !== undefined) return { path, url: target.url };
    throw new DavClientError('INVALID_PATH', '', 'a path must be a string, or an entry from below this base URL');
  }
  const names = target.split('/').filter((name) => name !== '' && name !== '.');
  const path = names.join('/');
  if (names.includes('..')) throw new DavClientError('INVALID_PATH', path, 'a path cannot hold ".."');
  if (/[\0\p{Surrogate}]/u.test(path)) {
    throw new DavClientError('INVALID_PATH', path, 'a path cannot hold U+0000 or half of a surrogate pair');
  }
  return { path, url: base + encodePath(path) + (path !== '' && target.endsWith('/') ? '/' : '') };
}

export function parentOf({ path, url }: Place): Place {
  return { path: parentPath(path), url: url.slice(0, asFile(url).lastIndexOf('/') + 1) };
}

export function childOf(folder: Place, name: string): Place {
  return { path: joinPath(folder.path, name), url: asFolder(folder.url) + percentEncode(name) };
}

/** Keeps the bytes of a server's spelling, and escapes whatever it left bare. */
export function respell(segment: string): string {
  return segment.replace(/%(?![\da-f]{2})|[^a-z\d_.~%-]/giu, percentEncode);
}

/**
 * The segments, still encoded, of the path that an href names. Its host is dropped: behind a proxy it is often a
 * private one, and nothing is ever sent there. `new URL()` would take a backslash for a slash, and a bare `#` or `?`
 * in a name for its end.
 */
export function segmentsOf(href: string, from: string): string[] {
  let path = href.startsWith('/') ? href : href.replace(/^[a-z][a-z\d+.-]*:\/\/[^/]*\/?/i, '/');
  if (path.includes('?')) path = path.replace(/\?[\w.-]+=.*/s, '');
  if (!path.startsWith('/')) {
    const own = splitUrl(from).path;
    path = path === '' ? own : own.slice(0, own.lastIndexOf('/') + 1) + path;
  }
  const segments: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return segments;
}

/** Equal for two names or paths that a disk on Windows or macOS takes for one. */
export const folded = (text: string): string => text.normalize().toLowerCase();

/** Folding takes quadratic time on a long run of accents, so a server's name gets that far only within this length. */
const MAX_NAME_LENGTH = 2048;

function fold(segment: string): string {
  const name = decodePathSegment(segment);
  return name.length > MAX_NAME_LENGTH ? name : folded(name);
}

/** Servers on Windows and macOS answer with the case and the Unicode form that their disk has. */
export function startsWith(segments: readonly string[], prefix: readonly string[]): boolean {
  if (segments.length < prefix.length) return false;
  return prefix.every((own, index) => own === segments[index] || fold(own) === fold(segments[index] ?? ''));
}

/** Whether a plain path can hold this decoded name. */
export const isName = (name: string): boolean =>
  name.length <= MAX_NAME_LENGTH && name !== '.' && name !== '..' && !/[/\0]/.test(name);

/** The plain path of an href, if it is below the base URL and has one. */
export function pathOf(href: string, from: string, base: string): string | undefined {
  const [segments, root] = [segmentsOf(href, from), segmentsOf(splitUrl(base).path, base)];
  const names = segments.slice(root.length).map(decodePathSegment);
  return startsWith(segments, root) && names.every(isName) ? names.join('/') : undefined;
}

/** The last name in a URL's path. */
export const lastName = (url: string): string => decodePathSegment(nameOf(asFile(splitUrl(url).path)));
