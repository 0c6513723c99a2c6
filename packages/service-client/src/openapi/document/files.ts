import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf, ServiceError } from '../../errors.js';
import type { Source } from '../../files/json-file.js';
import { inMib, LIMITS } from './limits.js';
import { parseFile } from './parse.js';
import { Spot } from './spot.js';

/** Where a document may lead. */
export interface ReachOptions {
  /** The folder that references may read in. By default the document's own, and none for a parsed document. */
  folder?: string | URL | undefined;
  /** Gets documents at `http:` and `https:` URLs, such as `fetch` or a client's `fetch`. Without it, none is got. */
  fetch?: ((url: string) => Promise<Response>) | undefined;
}

const isRemote = (url: string): boolean => /^https?:/i.test(url);
const invalid = (message: string, cause?: unknown): ServiceError =>
  new ServiceError('INVALID_DESCRIPTION', message, { cause });

/** Without the user and the query, which may be secret. */
const shown = (url: string): string => new URL(url).origin + new URL(url).pathname;

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The files of one document. Only those that a reference has asked for are read. */
export class Files {
  /** The document, for messages. */
  readonly name: string;
  readonly #source: Source;
  readonly #url: string;
  readonly #folder: string | undefined;
  readonly #fetch: ReachOptions['fetch'];
  /** A file's content, or why it cannot be had. */
  readonly #known = new Map<string, Spot | string>();
  readonly #wanted = new Set<string>();
  #bytes = 0;

  constructor(source: Source, { folder, fetch }: ReachOptions) {
    this.#source = source;
    this.#fetch = fetch;
    this.#folder = folder === undefined ? folder : folder instanceof URL ? fileURLToPath(folder) : resolve(folder);
    if (typeof source !== 'string' && !(source instanceof URL)) {
      this.name = 'The document';
      this.#url = pathToFileURL(join(this.#folder ?? '.', '(document)')).href;
    } else if (isRemote(String(source))) {
      if (!URL.canParse(String(source))) throw invalid("The document's URL is malformed");
      this.#url = new URL(source).href.replace(/#.*/s, '');
      this.name = shown(this.#url);
    } else {
      this.name = /^file:/.test(String(source)) ? fileURLToPath(source) : String(source);
      this.#url = pathToFileURL(this.name).href;
      this.#folder ??= dirname(resolve(this.name));
    }
  }

  async readMain(): Promise<Spot> {
    const [source, url] = [this.#source, this.#url];
    const isParsed = typeof source !== 'string' && !(source instanceof URL);
    const bytes = isParsed
      ? undefined
      : await this.#bytesOf(url).catch((cause: unknown) => {
          throw cause instanceof ServiceError ? cause : invalid(`Cannot read ${this.name}: ${messageOf(cause)}`, cause);
        });
    const main = new Spot(bytes ? await parseFile(bytes, this.name) : source, { url, name: '' });
    this.#known.set(url, main);
    return main;
  }

  get all(): Spot[] {
    return [...this.#known.values()].filter((file) => typeof file !== 'string');
  }

  /** A file's content, or why there is none. One that has not been read yet is noted for `readWanted`. */
  get(url: string, from: string): Spot | string {
    if (isRemote(from) && !isRemote(url)) return 'leads from the network to a local file';
    const known = this.#known.get(url);
    if (known === undefined) this.#wanted.add(url);
    return known ?? `leads through more than ${LIMITS.hops} files`;
  }

  /** Whether there was any. */
  async readWanted(): Promise<boolean> {
    const urls = [...this.#wanted];
    this.#wanted.clear();
    if (this.#known.size + urls.length > LIMITS.files)
      throw invalid(`${this.name} names more than ${LIMITS.files} files`);
    for (const url of urls) this.#known.set(url, await this.#read(url));
    return urls.length > 0;
  }

  async #read(url: string): Promise<Spot | string> {
    try {
      if (!isRemote(url) && !url.startsWith('file:')) return 'leads nowhere';
      if (!isRemote(url) && !(await this.#mayRead(url))) {
        return this.#folder
          ? "leaves the document's folder. The option folder can widen that"
          : 'names a file, which needs the option folder';
      }
      const path = isRemote(url) ? undefined : fileURLToPath(url);
      const name = path ? relative(this.#folder ?? '', path).replaceAll(sep, '/') : shown(url);
      return new Spot(await parseFile(await this.#bytesOf(url), path ?? name), { url, name });
    } catch (error) {
      if (error instanceof ServiceError) throw error;
      return `cannot be read: ${messageOf(error)}`;
    }
  }

  /** By its name first, so that nothing outside is touched, and then by where its links lead. */
  async #mayRead(url: string): Promise<boolean> {
    const [folder, path] = [this.#folder, fileURLToPath(url)];
    if (!folder || !isInside(folder, path) || !isInside(await realpath(folder), await realpath(path))) return false;
    if ((await stat(path)).isFile()) return true;
    throw new Error('it is not a file');
  }

  async #bytesOf(url: string): Promise<Buffer> {
    const tooLarge = (): ServiceError =>
      invalid(`${this.name} is larger than ${inMib(LIMITS.bytes)}, with the files that it names`);
    let source: AsyncIterable<Uint8Array> | Uint8Array[];
    if (isRemote(url)) {
      const fetch = this.#fetch;
      if (!fetch) throw new Error('it is on the network, which needs the option fetch');
      const response = await fetch(url);
      if (!response.ok) {
        await response.body?.cancel();
        throw new Error(`the server answered ${response.status}`);
      }
      source = response.body ?? [];
    } else {
      const { size } = await stat(new URL(url));
      if (this.#bytes + size > LIMITS.bytes) throw tooLarge();
      source = createReadStream(new URL(url), { highWaterMark: Math.max(size, 4096) });
    }
    const chunks: Uint8Array[] = [];
    for await (const chunk of source) {
      this.#bytes += chunk.length;
      if (this.#bytes > LIMITS.bytes) throw tooLarge();
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }
}
