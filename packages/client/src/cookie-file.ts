import { mkdir, readFile, realpath } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writePrivateFile } from './atomic-file.js';
import type { StoredCookie } from './cookie-jar.js';
import { ConfigError, codeOf, messageOf } from './errors.js';
import { inTurn } from './in-turn.js';

const FORMAT = 'sabrewing-cookies';
const VERSION = 1;
const MAX_COOKIES = 3000;

const keyOf = ({ domain, path, name }: StoredCookie): string => JSON.stringify([domain, path, name]);

function isCookie(value: unknown): value is StoredCookie {
  const typeOf = (name: string): string => typeof Reflect.get(Object(value), name);
  return (
    ['name', 'value', 'domain', 'path'].every((name) => typeOf(name) === 'string') &&
    ['hostOnly', 'secure', 'httpOnly'].every((name) => typeOf(name) === 'boolean') &&
    ['number', 'undefined'].includes(typeOf('expires'))
  );
}

/** An editor may have saved it with a byte order mark, or as UTF-16. */
function decode(bytes: Uint8Array): string {
  const isUtf16 = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
  if (isUtf16) return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return Buffer.from(bytes).toString('latin1');
  }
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
      throw this.#error(`cannot be read: ${messageOf(cause)}`, { cause });
    }
    if (text.trim() === '') return [];
    let content: { format?: unknown; version?: unknown; cookies?: unknown } | null = null;
    try {
      content = JSON.parse(text);
    } catch {
      // Reported below. The parser's message would quote the cookies.
    }
    if (content?.format === FORMAT && Number(content.version) > VERSION) {
      throw this.#error(
        `has format version ${Number(content.version)}. Upgrade @sabrewing/client, or use another file`,
      );
    }
    const cookies = content?.format === FORMAT && content.version === VERSION ? content.cookies : undefined;
    if (Array.isArray(cookies) && cookies.every(isCookie)) return cookies;
    throw this.#error('is damaged, or is not a cookie file. It was left as it is: repair it, or remove it');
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
      await writePrivateFile(await realpath(this.#path).catch(() => this.#path), text, true);
    } catch (cause) {
      throw this.#error(`cannot be written: ${messageOf(cause)}`, { cause });
    }
  }

  #error(problem: string, options?: ErrorOptions): ConfigError {
    return new ConfigError('COOKIE_FILE', `The cookie file ${this.#path} ${problem}`, options);
  }
}
