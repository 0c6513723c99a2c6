import { parseCookies, splitUrl } from '@sabrewing/http-utils';
import type { Cookie, cookieCompare, CookieJar as ToughJar } from 'tough-cookie';
import { type Check, checkOptions, checkPath, FLAG, PATH } from '../core/checks.js';
import { CookieFile, isSendable, type StoredCookie } from './cookie-file.js';

/** What the client needs of a jar. A `CookieJar` of tough-cookie fits. */
export interface CookieJar {
  /** The value of the `Cookie` header for the URL. */
  getCookieString(url: string): Promise<string>;
  /** Takes one `Set-Cookie` line that came from the URL. */
  setCookie(line: string, url: string, options: { ignoreError: boolean }): Promise<unknown>;
}

/** The jar that `createCookieJar` makes. With a file, each change is saved before its promise resolves. */
export interface OwnCookieJar extends CookieJar {
  /** A line that is malformed, or that the URL may not set, is ignored. */
  setCookie(line: string, url: string): Promise<void>;
  /** Every cookie that has not expired, or those that a request to the URL would get. */
  list(url?: string): Promise<StoredCookie[]>;
  clear(): Promise<void>;
}

/** Where a jar is kept. */
export interface CookieJarOptions {
  /** Read at first use, and written on each change. In memory only by default. */
  file?: string | URL | undefined;
  /** Whether cookies without an expiry are saved too. They are by default, so that a login lasts from run to run. */
  saveSessionCookies?: boolean | undefined;
}

const JAR_CHECKS: Record<keyof CookieJarOptions, Check> = { file: PATH, saveSessionCookies: FLAG };

// The least that RFC 6265 §6.1 asks for, and what browsers allow a domain.
const MAX_COOKIES = 3000;
const MAX_PER_DOMAIN = 180;
const MAX_COOKIE_BYTES = 4096;

function toStored(cookie: Cookie): StoredCookie {
  const expires = cookie.expiryTime();
  return {
    name: cookie.key,
    value: cookie.value,
    domain: cookie.domain ?? '',
    path: cookie.path ?? '/',
    expires: expires === Number.POSITIVE_INFINITY ? undefined : Math.max(expires ?? 0, 0),
    hostOnly: cookie.hostOnly === true,
    secure: cookie.secure,
    httpOnly: cookie.httpOnly,
  };
}

const isLive = ({ expires }: StoredCookie): boolean => expires === undefined || expires > Date.now();

/** Drops the cookie that was used longest ago from a full jar, so that no server can fill the memory. */
async function trim(jar: ToughJar, domain: string | null): Promise<Cookie | undefined> {
  const all = await jar.store.getAllCookies();
  const own = all.filter((cookie) => cookie.domain === domain);
  const crowded = own.length > MAX_PER_DOMAIN ? own : all.length > MAX_COOKIES ? all : [];
  const [oldest] = crowded.sort((a, b) => Number(a.lastAccessed) - Number(b.lastAccessed));
  if (oldest) await jar.store.removeCookie(oldest.domain, oldest.path, oldest.key);
  return oldest;
}

/** Makes a jar that follows RFC 6265, with the public suffix list. */
export function createCookieJar(options: CookieJarOptions = {}): OwnCookieJar {
  checkOptions(options, JAR_CHECKS);
  const { file, saveSessionCookies = true } = options;
  const disk = file === undefined ? undefined : new CookieFile(checkPath('file', file));
  let loading: Promise<{ jar: ToughJar; parse: typeof Cookie.parse; compare: typeof cookieCompare }> | undefined;
  let storing: Promise<unknown> = Promise.resolve();

  async function load(): NonNullable<typeof loading> {
    const tough = await import('tough-cookie');
    const jar = new tough.CookieJar();
    for (const { name, expires, ...rest } of (await disk?.read())?.filter(isLive) ?? []) {
      const cookie = new tough.Cookie({
        ...rest,
        key: name,
        expires: expires === undefined ? 'Infinity' : new Date(expires),
      });
      await jar.store.putCookie(cookie);
    }
    return { jar, parse: tough.Cookie.parse, compare: tough.cookieCompare };
  }
  const open = (): NonNullable<typeof loading> => {
    loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };

  /** tough-cookie decodes the URL's path but not a cookie's, so `Path=/my%20app` needs the URL escaped once more. */
  async function cookiesFor(url: string): Promise<Cookie[]> {
    const { jar, compare } = await open();
    const { origin, path } = splitUrl(url);
    const spellings = path.includes('%') ? [url, origin + path.replaceAll('%', '%25')] : [url];
    const found = await Promise.all(spellings.map((spelling) => jar.getCookies(spelling)));
    return [...new Set(found.flat())].sort(compare);
  }

  return {
    getCookieString: async (url) => (await cookiesFor(url)).map((cookie) => cookie.cookieString()).join('; '),
    async setCookie(line, url) {
      const { jar, parse } = await open();
      const parsed = parse(line);
      if (!parsed) return;
      // tough-cookie trims the byte 0xA0 too, which ends many UTF-8 characters.
      parsed.value = parseCookies(line.split(';', 1)).get(parsed.key) ?? parsed.value;
      if (parsed.key.length + parsed.value.length > MAX_COOKIE_BYTES) return;
      if (!isSendable(parsed.key + parsed.value)) return;
      // tough-cookie counts Max-Age from the last use, which would keep a busy cookie for ever.
      if (parsed.maxAge !== null) {
        parsed.expires = new Date(Math.min(Math.max(Date.now() + Number(parsed.maxAge) * 1000, 0), 8e15));
        parsed.maxAge = null;
      }
      // One at a time, or the cookies of one response would all make room by dropping the same one.
      const turn = storing.then(async () => {
        const cookie = await jar.setCookie(parsed, url, { ignoreError: true });
        return { cookie, dropped: cookie && (await trim(jar, cookie.domain)) };
      });
      storing = turn.catch(() => undefined);
      const { cookie, dropped } = await turn;
      if (!cookie) return;
      const stored = toStored(cookie);
      await Promise.all([
        // A session cookie that is not saved still replaces the saved one of its name.
        disk?.put(stored.expires === undefined && !saveSessionCookies ? { ...stored, expires: 0 } : stored),
        dropped && disk?.put({ ...toStored(dropped), expires: 0 }),
      ]);
    },
    async list(url) {
      const { jar } = await open();
      return (await (url === undefined ? jar.store.getAllCookies() : cookiesFor(url))).map(toStored).filter(isLive);
    },
    async clear() {
      await (await open()).jar.removeAllCookies();
      await disk?.clear();
    },
  };
}
