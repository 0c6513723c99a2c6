import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { followLinks, writePrivateFile } from '../core/atomic-file.js';
import { ConfigError, codeOf, messageOf } from '../core/errors.js';
import { inTurn } from '../core/in-turn.js';

/** A cookie as a jar holds it. */
export interface StoredCookie {
  name: string;
  value: string;
  domain: string;
  path: string;
  /** In milliseconds since 1970. A session cookie has none. */
  expires?: number | undefined;
  /** Whether subdomains do not get it. */
  hostOnly: boolean;
  secure: boolean;
  httpOnly: boolean;
}

const FORMAT = 'sabrewing-cookies';
const VERSION = 1;
const MAX_COOKIES = 3000;
/** The latest that a `Date` can hold. */
const LAST_TIME = 8.64e15;

const keyOf = ({ domain, path, name }: StoredCookie): string => JSON.stringify([domain, path, name]);

/** Whether a `Cookie` header can carry the text. */
export const isSendable = (text: string): boolean => !/[^\t\x20-\x7e\x80-\xff]|;/.test(text);

/** The first field of a saved cookie that is missing or wrong. */
function wrongField(cookie: unknown): string | undefined {
  const get = (name: string): unknown => Reflect.get(Object(cookie), name);
  const expires = get('expires');
  return (
    ['name', 'value', 'domain', 'path'].find((name) => typeof get(name) !== 'string') ??
    ['name', 'value'].find((name) => !isSendable(String(get(name)))) ??
    ['hostOnly', 'secure', 'httpOnly'].find((name) => typeof get(name) !== 'boolean') ??
    (expires === undefined || (typeof expires === 'number' && expires <= LAST_TIME) ? undefined : 'expires')
  );
}

/** An editor may have saved it with a byte order mark, or as UTF-16. A code page could only be guessed. */
function decode(bytes: Uint8Array): string {
  const isUtf16 = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
  return new TextDecoder(isUtf16 ? (bytes[0] === 0xff ? 'utf-16le' : 'utf-16be') : 'utf-8', { fatal: true }).decode(
    bytes,
  );
}

/** A jar's file. Each write reads it first, so it keeps what others saved, and never replaces what it cannot read. */
export class CookieFile {
  readonly #path: string;
  readonly #changes = new Map<string, StoredCookie>();

  constructor(path: string) {
    this.#path = path;
  }

  async read(): Promise<StoredCookie[]> {
    let text: string;
    try {
      text = decode(await readFile(this.#path));
    } catch (cause) {
      if (codeOf(cause) === 'ENOENT') return [];
      if (codeOf(cause) === 'ERR_ENCODING_INVALID_ENCODED_DATA') throw this.#damaged('is not in UTF-8 or UTF-16');
      throw this.#error(`cannot be read: ${messageOf(cause)}`, { cause });
    }
    if (text.trim() === '') return [];
    let content: { format?: unknown; version?: unknown; cookies?: unknown } | null;
    try {
      content = JSON.parse(text);
    } catch {
      // The parser's message would quote the cookies.
      throw this.#damaged('is damaged: it is not valid JSON');
    }
    if (content?.format === FORMAT && Number(content.version) > VERSION) {
      throw this.#error(
        `has format version ${Number(content.version)}. Upgrade @sabrewing/client, or use another file`,
      );
    }
    const cookies = content?.format === FORMAT && content.version === VERSION ? content.cookies : undefined;
    if (!Array.isArray(cookies)) throw this.#damaged('is not a cookie file');
    for (const [index, cookie] of cookies.entries()) {
      const field = wrongField(cookie);
      if (field) throw this.#damaged(`is damaged: the "${field}" of cookie ${index + 1} is missing or invalid`);
    }
    return cookies;
  }

  put(cookie: StoredCookie): Promise<void> {
    this.#changes.set(keyOf(cookie), cookie);
    // Changes that arrive during one write go out together in the next.
    return inTurn(this.#path, async () => {
      const changes = [...this.#changes];
      if (changes.length === 0) return;
      const saved = (await this.read()).map((each): [string, StoredCookie] => [keyOf(each), each]);
      await this.#write([...new Map([...saved, ...changes]).values()]);
      for (const [key, written] of changes) if (this.#changes.get(key) === written) this.#changes.delete(key);
    });
  }

  clear(): Promise<void> {
    this.#changes.clear();
    return inTurn(this.#path, () => this.read().then(() => this.#write([])));
  }

  async #write(all: StoredCookie[]): Promise<void> {
    const cookies = all.filter(({ expires }) => expires === undefined || expires > Date.now()).slice(-MAX_COOKIES);
    const text = `${JSON.stringify({ format: FORMAT, version: VERSION, cookies }, undefined, 2)}\n`;
    try {
      await mkdir(dirname(this.#path), { recursive: true, mode: 0o700 });
      await writePrivateFile(await followLinks(this.#path), text, true);
    } catch (cause) {
      throw this.#error(`cannot be written: ${messageOf(cause)}`, { cause });
    }
  }

  #damaged(problem: string): ConfigError {
    return this.#error(`${problem}. It was left as it is: repair it, or remove it`);
  }

  #error(problem: string, options?: ErrorOptions): ConfigError {
    return new ConfigError('COOKIE_FILE', `The cookie file ${this.#path} ${problem}`, options);
  }
}
