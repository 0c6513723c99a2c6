import { percentDecode, percentEncode } from './percent-encoding.js';

const PLAIN_PATH = /^[A-Za-z0-9._~/-]*$/;

/** Encodes one name. A slash is part of the name, and becomes `%2F`. */
export function encodePathSegment(segment: string): string {
  return percentEncode(segment);
}

/** Encodes every segment of a path, and keeps the slashes between them. */
export function encodePath(path: string): string {
  return PLAIN_PATH.test(path) ? path : path.split('/').map(percentEncode).join('/');
}

/** Decodes one name as UTF-8, falling back to ISO-8859-1. `+` stays a plus. */
export function decodePathSegment(segment: string): string {
  return percentDecode(segment);
}

/** Decodes every segment of a path. `%2F` becomes a slash, so split first wherever that difference matters. */
export function decodePath(path: string): string {
  return path.includes('%') ? path.split('/').map(percentDecode).join('/') : path;
}

/** The parts of a URL or request target, exactly as written. */
export interface UrlParts {
  /** `scheme://authority`, or empty for a relative reference. */
  origin: string;
  path: string;
  /** Without its `?`. */
  query: string | undefined;
  /** Without its `#`. */
  fragment: string | undefined;
}

/** Splits a URL without decoding or normalizing it, which `new URL()` would. `//a/b` counts as a path. */
export function splitUrl(url: string): UrlParts {
  const hash = url.indexOf('#');
  const end = hash < 0 ? url.length : hash;
  const mark = url.indexOf('?');
  const pathEnd = mark < 0 || mark > end ? end : mark;
  const origin = /^[a-z][a-z0-9+.-]*:\/\/[^/?#]*/i.exec(url)?.[0] ?? '';
  return {
    origin,
    path: url.slice(origin.length, pathEnd),
    query: pathEnd < end ? url.slice(pathEnd + 1, end) : undefined,
    fragment: hash < 0 ? undefined : url.slice(hash + 1),
  };
}

/**
 * The URL, or `undefined` if `new URL()` refuses it. On Node 20, `URL.canParse` reads Latin-1 text as UTF-8 once its
 * caller is optimized, and then errs both ways.
 */
export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}
