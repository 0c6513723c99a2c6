import { HttpSyntaxError } from './errors.js';
import { type HeaderInput, linesOf, requireToken, trimSpace } from './scanner.js';

/** Parses `Cookie` (RFC 6265 §4.2). Values stay as sent, and the first of a name, the most specific, wins. */
export function parseCookies(header: HeaderInput): Map<string, string> {
  const cookies = new Map<string, string>();
  // Cookies have no quoting: a semicolon always ends one.
  for (const pair of linesOf(header).flatMap((line) => line.split(';'))) {
    const equals = pair.indexOf('=');
    const name = trimSpace(pair.slice(0, Math.max(equals, 0)));
    if (name !== '' && !cookies.has(name)) cookies.set(name, trimSpace(pair.slice(equals + 1)));
  }
  return cookies;
}

/** The reverse of `parseCookies`. Throws for a value that would break out of its cookie. */
export function formatCookies(cookies: Iterable<readonly [string, string]>): string {
  const pairs = Array.from(cookies, ([name, value]) => {
    if (/[^\x20-\x7e]|;/.test(value)) {
      throw new HttpSyntaxError(
        'INVALID_VALUE',
        `Encode the cookie ${requireToken(name)}: it must be ASCII without ";"`,
      );
    }
    return `${requireToken(name)}=${value}`;
  });
  return pairs.join('; ');
}
