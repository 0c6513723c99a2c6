import { mkdir, readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { writePrivateFile } from '../core/atomic-file.js';
import { type Check, COUNT, checkOptions, checkPath, checkPositive } from '../core/checks.js';
import { ConfigError, codeOf } from '../core/errors.js';
import { inTurn } from '../core/in-turn.js';

/** Where a cache keeps its bytes. Keys are 64 hexadecimal digits. A store may drop any entry at any time. */
export interface CacheStore {
  get(key: string): Promise<Uint8Array | undefined | null>;
  set(key: string, value: Uint8Array): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

/** How much a store holds before it drops what was used longest ago. */
export interface CacheStoreOptions {
  /** 64 MiB in memory and 1 GiB on disk by default. */
  maxBytes?: number | undefined;
}

const STORE_CHECKS: Record<keyof CacheStoreOptions, Check> = { maxBytes: COUNT };

const MEMORY_OVERHEAD = 256;
const DISK_BLOCK = 4096;
const OWN_FILE = /^[\da-f]{64}\.cache(?:\.[\da-f]{8}\.tmp)?$/;

function sizeOf(options: CacheStoreOptions, byDefault: number): number {
  checkOptions(options, STORE_CHECKS);
  return checkPositive('maxBytes', options.maxBytes ?? byDefault);
}

/** A store in this process. */
export function createMemoryCacheStore(options: CacheStoreOptions = {}): CacheStore {
  const maxBytes = sizeOf(options, 64 * 1024 * 1024);
  const entries = new Map<string, Uint8Array>();
  let total = 0;
  const remove = (key: string): void => {
    const value = entries.get(key);
    if (value) total -= value.length + MEMORY_OVERHEAD;
    entries.delete(key);
  };
  // Values are copied both ways: a caller may change its bytes, and a slice would keep a socket's whole buffer.
  return {
    async get(key) {
      const value = entries.get(key);
      if (!value) return undefined;
      entries.delete(key);
      entries.set(key, value);
      return Buffer.from(value);
    },
    async set(key, value) {
      remove(key);
      if (value.length + MEMORY_OVERHEAD > maxBytes) return;
      entries.set(key, new Uint8Array(value));
      total += value.length + MEMORY_OVERHEAD;
      for (const oldest of entries.keys()) {
        if (total <= maxBytes) break;
        remove(oldest);
      }
    },
    delete: async (key) => remove(key),
  };
}

const onDisk = (size: number): number => Math.max(1, Math.ceil(size / DISK_BLOCK)) * DISK_BLOCK;

/** Removes the oldest of our files if there are too many, with some room to spare, and tells what is left. */
async function evict(folder: string, maxBytes: number): Promise<number> {
  const files: { path: string; size: number; used: number }[] = [];
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    const stats = OWN_FILE.test(name) ? await stat(path).catch(() => undefined) : undefined;
    if (stats) files.push({ path, size: onDisk(stats.size), used: stats.mtimeMs });
  }
  let total = files.reduce((sum, { size }) => sum + size, 0);
  if (total <= maxBytes) return total;
  for (const { path, size } of files.sort((a, b) => a.used - b.used)) {
    if (total <= maxBytes * 0.9) break;
    await rm(path, { force: true });
    total -= size;
  }
  return total;
}

/** A store in a folder, which several processes may share. It touches no file there but its own. */
export function createDiskCacheStore(folder: string | URL, options: CacheStoreOptions = {}): CacheStore {
  const root = checkPath("The cache's folder", folder);
  const maxBytes = sizeOf(options, 1024 ** 3);
  let total: number | undefined;
  const pathOf = (key: string): string => {
    if (/^[\da-f]{64}$/.test(key)) return join(root, `${key}.cache`);
    throw new ConfigError('INVALID_OPTION', 'A cache key is 64 hexadecimal digits');
  };
  return {
    async get(key) {
      try {
        const value = await readFile(pathOf(key));
        await utimes(pathOf(key), new Date(), new Date()).catch(() => {});
        return value;
      } catch (error) {
        if (codeOf(error) === 'ENOENT') return undefined;
        throw error;
      }
    },
    async set(key, value) {
      if (onDisk(value.length) > maxBytes) return rm(pathOf(key), { force: true });
      await mkdir(root, { recursive: true, mode: 0o700 });
      // No fsync: every entry is checked against its hash when it is read.
      await writePrivateFile(pathOf(key), value, false);
      return inTurn(root, async () => {
        if (total !== undefined) total += onDisk(value.length);
        if (total === undefined || total > maxBytes) total = await evict(root, maxBytes);
      });
    },
    delete: (key) => rm(pathOf(key), { force: true }),
  };
}
