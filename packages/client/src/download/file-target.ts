import { constants, createWriteStream } from 'node:fs';
import { type FileHandle, open, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { followLinks, writePrivateFile } from '../core/atomic-file.js';
import { tryLock } from './part-lock.js';
import { streamTarget, type Target } from './target.js';
import { fingerprint, type Version } from './version.js';

const FORMAT = 1;

interface State {
  format?: unknown;
  /** A hash of the URL that was asked for. */
  url?: unknown;
  version?: Partial<Version>;
}

/** A download in a file beside its destination, which it replaces only when it is whole. */
class FileTarget implements Target {
  size = 0;
  version: Version | undefined;
  readonly canRestart = true;
  readonly #file: FileHandle;
  readonly #path: string;
  readonly #part: string;
  /** There if the part outlives the call. */
  readonly #url: string | undefined;

  constructor(file: FileHandle, path: string, part: string, url: string | undefined) {
    this.#file = file;
    this.#path = path;
    this.#part = part;
    this.#url = url;
  }

  async begin(version: Version | undefined): Promise<void> {
    // In this order, so that no crash leaves old bytes under a new validator.
    const hadBytes = (await this.#file.stat()).size > 0;
    await this.#file.truncate(0);
    if (hadBytes) await this.#file.sync();
    this.size = 0;
    this.version = version;
    if (!this.#url) return;
    await writePrivateFile(`${this.#part}.json`, JSON.stringify({ format: FORMAT, url: this.#url, version }), true);
  }

  async write(chunk: Uint8Array): Promise<void> {
    for (let done = 0; done < chunk.length; ) {
      const { bytesWritten } = await this.#file.write(chunk, done, chunk.length - done, this.size);
      done += bytesWritten;
      this.size += bytesWritten;
    }
  }

  async commit(): Promise<void> {
    await this.#file.truncate(this.size);
    const replaced = await stat(this.#path).catch(() => undefined);
    // The umask may have taken bits away. Some file systems have no modes at all.
    if (replaced) await this.#file.chmod(replaced.mode & 0o777).catch(() => {});
    await this.#file.sync();
    await this.#file.close();
    await rename(this.#part, this.#path);
    await this.#remove(['.json', '.lock']);
  }

  async abandon(): Promise<void> {
    await this.#file.close().catch(() => {});
    await this.#remove(this.#url && this.version && this.size > 0 ? ['.lock'] : ['', '.json', '.lock']);
  }

  async #remove(suffixes: string[]): Promise<void> {
    for (const suffix of suffixes) await rm(this.#part + suffix, { force: true }).catch(() => {});
  }
}

async function readState(part: string): Promise<State> {
  return readFile(`${part}.json`, 'utf8')
    .then((text): State => Object(JSON.parse(text)))
    .catch(() => ({}));
}

function versionIn({ format, url, version }: State, wanted: string): Version | undefined {
  const { source, validator, coding, size } = version ?? {};
  if (format !== FORMAT || url !== wanted || (size !== undefined && !Number.isSafeInteger(size))) return undefined;
  const isWhole = typeof source === 'string' && typeof validator === 'string' && typeof coding === 'string';
  return isWhole ? { source, validator, coding, size } : undefined;
}

async function openKept(path: string, part: string, url: string, mode: number): Promise<Target | undefined> {
  // A newer release's part is not ours to continue, or to overwrite.
  if (Number((await readState(part)).format) > FORMAT || !(await tryLock(`${part}.lock`))) return undefined;
  try {
    const file = await open(part, constants.O_WRONLY | constants.O_CREAT | (constants.O_NOFOLLOW ?? 0), mode | 0o200);
    const target = new FileTarget(file, path, part, url);
    target.version = versionIn(await readState(part), url);
    // Even a whole part asks for its last byte, to learn whether it is still current.
    const last = Math.max(0, (target.version?.size ?? Number.POSITIVE_INFINITY) - 1);
    if (target.version) target.size = Math.min((await file.stat()).size, last);
    return target;
  } catch (error) {
    await rm(`${part}.lock`, { force: true });
    throw error;
  }
}

/** Unlike a caller's stream, this one is closed even if no byte came. */
function deviceTarget(path: string): Target {
  const stream = createWriteStream(path);
  return Object.assign(streamTarget(stream), { abandon: async () => void stream.destroy() });
}

/** With `keptFor`, a URL, the part stays after a failure, and one that is already there is taken up. */
export async function fileTarget(given: string, keptFor: string | undefined): Promise<Target> {
  if (given.endsWith('/') || given.endsWith(sep)) throw new Error('it is a folder');
  const path = await followLinks(given);
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new Error('it is a folder');
  // A device or a pipe must not be replaced.
  if (existing && !existing.isFile()) return deviceTarget(path);
  const name = basename(path);
  const stem = join(dirname(path), Buffer.byteLength(name) > 200 ? fingerprint(name) : name);
  const mode = existing ? existing.mode & 0o777 : 0o666;
  const kept = keptFor && (await openKept(path, `${stem}.sabrewing-part`, fingerprint(keptFor), mode));
  if (kept) return kept;
  const part = `${stem}.${crypto.randomUUID().slice(0, 8)}.sabrewing-part`;
  return new FileTarget(await open(part, 'wx', mode), path, part, undefined);
}
