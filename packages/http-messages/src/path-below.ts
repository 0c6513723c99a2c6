import { decodePathSegment, splitUrl } from '@sabrewing/http-utils';
import { HttpMessageError } from './errors.js';

/** Decodes first, so that `%2e%2e` counts as `..` too. Gives `undefined` if the path climbs above the root. */
function resolve(path: string): string[] | undefined {
  const segments: string[] = [];
  for (const raw of path.split('/')) {
    const segment = decodePathSegment(raw);
    if (segment === '..') {
      if (segments.pop() === undefined) return undefined;
    } else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return segments;
}

/**
 * The decoded names of a URL's path below a base URL or base path, with `.`, `..` and doubled slashes resolved.
 * Only paths are compared. Throws `OUTSIDE_BASE_URL` if the URL is not below the base.
 */
export function segmentsBelow(baseUrl: string, url: string): string[] {
  const segments = resolve(splitUrl(url).path);
  if (!segments) throw new HttpMessageError('INVALID_PATH', 'The path climbs above the root with ".."');
  if (baseUrl === '/') return segments;
  const base = resolve(splitUrl(baseUrl).path) ?? [];
  if (base.every((name, index) => name === segments[index])) return segments.slice(base.length);
  throw new HttpMessageError('OUTSIDE_BASE_URL', `The path is outside ${splitUrl(baseUrl).path}`);
}
