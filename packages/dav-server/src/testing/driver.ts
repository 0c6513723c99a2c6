import assert from 'node:assert/strict';
import { createBody } from '@sabrewing/http-messages';
import type { Backend, Entry, Lock, OpenFile, StageOptions, Stores } from '../backend/types.js';

export type Checks = Record<string, (driver: Driver) => Promise<void>>;

export async function textOf(file: OpenFile, start = 0, end: number = file.entry.size - 1): Promise<string> {
  return end < start ? '' : Buffer.from(await createBody(file.read({ start, end })).bytes()).toString();
}

/** Calls a backend as the server does, in fewer words. */
export class Driver {
  readonly backend: Backend;

  constructor(backend: Backend) {
    this.backend = backend;
  }

  change<T>(paths: string[], work: (stores: Stores) => Promise<T>): Promise<T> {
    return this.backend.transaction(paths, work);
  }

  /** With an offset, it patches. */
  async write(
    path: string,
    text: string,
    options: StageOptions & { offset?: number } = {},
  ): Promise<Entry | undefined> {
    const { offset, ...rest } = options;
    const staged = await this.backend.files.stage(path, createBody(text), { length: Buffer.byteLength(text), ...rest });
    return this.change([path], async ({ files }) =>
      offset === undefined ? files.write(path, staged) : files.patch?.(path, staged, offset),
    ).finally(() => staged.discard());
  }

  /** A path that ends with a slash is a folder. A file's content is its own path. */
  async make(...paths: string[]): Promise<void> {
    for (const path of paths) {
      if (path.endsWith('/'))
        await this.change([path.slice(0, -1)], ({ files }) => files.makeFolder(path.slice(0, -1)));
      else await this.write(path, path);
    }
  }

  async read(path: string): Promise<string> {
    const file = await this.backend.files.open(path);
    assert.ok(file, `${path} can be opened`);
    return textOf(file).finally(() => file.close());
  }

  /** Every path below a folder, written as for `make`, with its content. */
  async tree(folder = ''): Promise<Record<string, string>> {
    const found: Record<string, string> = {};
    for await (const batch of this.backend.files.list(folder)) {
      for (const { path, kind } of batch) {
        if (kind === 'file') found[path] = await this.read(path);
        else Object.assign(found, { [`${path}/`]: '' }, await this.tree(path));
      }
    }
    return found;
  }

  copy(from: string, to: string, recursive = true): Promise<void> {
    return this.change([from, to], ({ files }) => files.copy(from, to, { recursive }));
  }

  move(from: string, to: string): Promise<void> {
    return this.change([from, to], ({ files }) => files.move(from, to));
  }

  remove(path: string): Promise<void> {
    return this.change([path], ({ files }) => files.remove(path));
  }

  /** Gives each path one property, whose value is the path. */
  async label(...paths: string[]): Promise<void> {
    for (const path of paths)
      await this.change([path], ({ properties }) => properties.update(path, new Map([['{t}label', path]])));
  }

  async labels(...paths: string[]): Promise<(string | undefined)[]> {
    const found = await this.backend.properties.get(paths);
    return paths.map((path) => found.get(path)?.get('{t}label'));
  }

  async lock(path: string, details: Partial<Lock> = {}): Promise<Lock> {
    const lock: Lock = {
      token: `urn:test:${crypto.randomUUID()}`,
      path,
      scope: 'shared',
      deep: false,
      expires: Date.now() + 600_000,
      ...details,
    };
    await this.change([path], ({ locks }) => locks.add(lock, Date.now()));
    return lock;
  }

  async lockedPaths(): Promise<string[]> {
    return (await this.backend.locks.below('')).map(({ path }) => path).sort();
  }
}
