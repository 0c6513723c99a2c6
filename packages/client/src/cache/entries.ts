import { createHash } from 'node:crypto';
import { inTurn } from '../core/in-turn.js';
import type { CacheStore } from './stores.js';

/** One stored response, without its body. */
export interface Entry {
  /** A hash of the credentials that fetched it. */
  owner: string;
  /** The headers that it varies by, each with a hash of the request's value. */
  vary: [string, string][];
  status: number;
  statusText: string;
  httpVersion: string;
  headers: string[];
  requestTime: number;
  responseTime: number;
  bodyHash: string;
}

const VERSION = 1;
const MAX_ENTRIES_PER_URL = 64;

export const sha256 = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

/**
 * The responses for one URL. Its list is the line `sabrewing-cache <version> <SHA-256 of the rest>` and then JSON.
 * Each body is a value of its own, so that a 304 rewrites only the list.
 */
export class Entries {
  readonly #store: CacheStore;
  readonly #key: string;

  constructor(store: CacheStore, url: string) {
    this.#store = store;
    this.#key = sha256(url);
  }

  /** The newest first. A damaged list is empty. One in a newer format is `undefined`, and is left alone. */
  async list(): Promise<Entry[] | undefined> {
    const text = new TextDecoder().decode((await this.#store.get(this.#key)) ?? undefined);
    if (Number(/^sabrewing-cache (\d+)/.exec(text)?.[1]) > VERSION) return undefined;
    const json = text.slice(text.indexOf('\n') + 1);
    return text.startsWith(`sabrewing-cache ${VERSION} ${sha256(json)}\n`) ? JSON.parse(json) : [];
  }

  /** `undefined` if it is gone or damaged. */
  async body(entry: Entry): Promise<Uint8Array | undefined> {
    const body = await this.#store.get(this.#bodyKey(entry));
    return body && sha256(body) === entry.bodyHash ? body : undefined;
  }

  /** Changes the list, and deletes the bodies that it no longer names. `added` goes first. */
  update(keep: (entry: Entry) => boolean, added?: { entry: Entry; body?: Uint8Array }): Promise<void> {
    return inTurn(this.#key, async () => {
      const before = await this.list();
      if (!before || (!added && before.every(keep))) return;
      // A 304 must not bring back what was replaced or invalidated while it was on its way.
      if (added && !added.body && !before.some((entry) => this.#bodyKey(entry) === this.#bodyKey(added.entry))) return;
      if (added?.body) await this.#store.set(this.#bodyKey(added.entry), added.body);
      const after = [...(added ? [added.entry] : []), ...before.filter(keep)].slice(0, MAX_ENTRIES_PER_URL);
      const json = JSON.stringify(after);
      if (after.length === 0) await this.#store.delete(this.#key);
      else await this.#store.set(this.#key, Buffer.from(`sabrewing-cache ${VERSION} ${sha256(json)}\n${json}`));
      const needed = new Set(after.map((entry) => this.#bodyKey(entry)));
      for (const key of before.map((entry) => this.#bodyKey(entry)))
        if (!needed.has(key)) await this.#store.delete(key);
    });
  }

  #bodyKey({ owner, bodyHash }: Entry): string {
    return sha256(`${VERSION} ${this.#key} ${owner} ${bodyHash}`);
  }
}
