import type { Middleware } from '@sabrewing/http-messages';
import { formatCookies, trimSpace } from '@sabrewing/http-utils';
import { discard } from '../core/bodies.js';
import { type Check, either, FLAG, has, isObject, TEXT } from '../core/checks.js';
import { contextOf } from '../core/context.js';
import { isHome } from '../core/origin.js';
import { type CookieJar, createCookieJar } from './cookie-jar.js';

export const COOKIES_CHECK: Check = either(FLAG, [
  (value) =>
    has(value, 'getCookieString') ||
    // A Map or a list would pass for an object without the names that it holds.
    (isObject(value) && !(Symbol.iterator in value) && Object.values(value).every((each) => TEXT[0](each))),
  'a jar, or an object of strings',
]);

export interface CookieSettings {
  jar: CookieJar;
  /** Cookies for the call's own origin, as a header. */
  pairs?: string;
}

const isJar = (value: object): value is CookieJar => typeof Reflect.get(value, 'getCookieString') === 'function';

/** Names and values start a session of their own. */
export function toCookieSettings(
  option: boolean | CookieJar | Readonly<Record<string, string>>,
  own: CookieJar,
): CookieSettings | undefined {
  if (typeof option === 'boolean') return option ? { jar: own } : undefined;
  return isJar(option) ? { jar: option } : { jar: createCookieJar(), pairs: formatCookies(Object.entries(option)) };
}

/** Joins `Cookie` headers. A name in an earlier one hides that name in the later ones. */
function join(...headers: (string | undefined)[]): string {
  const nameOf = (pair: string): string => pair.split('=', 1)[0] ?? '';
  let pairs: string[] = [];
  for (const header of headers) {
    const taken = new Set(pairs.map(nameOf));
    const more = header ? header.split(';').map(trimSpace) : [];
    pairs = pairs.concat(more.filter((pair) => pair !== '' && !taken.has(nameOf(pair))));
  }
  return pairs.join('; ');
}

/** Sends and stores cookies at each hop. */
export function cookies({ jar, pairs }: CookieSettings): Middleware {
  return async (request, next) => {
    const given = pairs && isHome(contextOf(request).home, request.url) ? pairs : undefined;
    const header = join(request.headers.get('cookie'), await jar.getCookieString(request.url), given);
    const response = await next(header ? request.with({ headers: { Cookie: header } }) : request);
    try {
      const lines = response.headers.getAll('set-cookie');
      await Promise.all(lines.map((line) => jar.setCookie(line, request.url, { ignoreError: true })));
    } catch (error) {
      discard(response);
      throw error;
    }
    return response;
  };
}
