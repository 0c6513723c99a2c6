import { createHash } from 'node:crypto';
import { nameKey, pathKey } from '../../backend/path-keys.js';
import { readRecords } from '../../backend/records.js';
import type { Place } from '../../backend/types.js';
import { joinPath, SCRATCH_PREFIX } from '../../paths.js';
import type { Summary } from '../format.js';

/** What is known of one version of a file. It has no summary if it is no item. */
export interface Note<Summed> {
  readonly etag: string | undefined;
  readonly summary: Summed | undefined;
}

type Stored<Summed> = [version: number, etag: string | null, summary: Summed | null];

/**
 * The records of one collection: a note for each file, and for each UID the name that was last given it. Both are only
 * believed once the file agrees, so they may be lost or stale at any time.
 */
export class ItemRecords<Summed extends Summary> {
  readonly #place: Place | undefined;
  readonly #space: string;
  readonly #version: number;
  readonly #prefix: string;

  constructor(place: Place | undefined, format: { name: string; summaryVersion: number }) {
    this.#place = place;
    this.#space = format.name;
    this.#version = format.summaryVersion;
    this.#prefix = pathKey(place?.path ?? '');
  }

  async notes(names: readonly string[]): Promise<(Note<Summed> | undefined)[]> {
    const keys = names.map((name) => this.#noteKey(name));
    const found = await this.#place?.stores.records?.get(this.#space, keys);
    return keys.map((key) => {
      const text = found?.get(key);
      if (!text?.startsWith(`[${this.#version},`)) return undefined;
      const [, etag, summary]: Stored<Summed> = JSON.parse(text);
      return { etag: etag ?? undefined, summary: summary ?? undefined };
    });
  }

  async holderOf(uid: string): Promise<string | undefined> {
    const key = this.#uidKey(uid);
    return (await this.#place?.stores.records?.get(this.#space, [key]))?.get(key);
  }

  /** Inside the transaction that has written the item. */
  async add(name: string, note: Note<Summed> & { summary: Summed }): Promise<void> {
    await this.#update(
      new Map([
        [this.#noteKey(name), this.#text(note)],
        [this.#uidKey(note.summary.uid), name],
      ]),
    );
  }

  /** Inside the transaction that has removed the item. */
  async remove(name: string): Promise<void> {
    const uid = (await this.notes([name]))[0]?.summary?.uid;
    const changes = new Map<string, undefined>([[this.#noteKey(name), undefined]]);
    if (uid !== undefined && (await this.holderOf(uid)) === name) changes.set(this.#uidKey(uid), undefined);
    await this.#update(changes);
  }

  /** Inside the transaction that has removed or replaced the collection. */
  async clear(): Promise<void> {
    const records = this.#place?.stores.records;
    for await (const batch of records ? readRecords(records, this.#space, { prefix: this.#prefix }, 5000) : [])
      await this.#update(new Map(batch.map(([key]) => [key, undefined])));
  }

  /** Outside any transaction, for what another program has changed. */
  async catchUp(notes: ReadonlyMap<string, Note<Summed> | undefined>): Promise<void> {
    const place = this.#place;
    if (!place?.stores.records || notes.size === 0 || place.backend.isReadOnly?.(place.path)) return;
    const changes = new Map(Array.from(notes, ([name, note]) => [this.#noteKey(name), note && this.#text(note)]));
    await place.backend.transaction([joinPath(place.path, `${SCRATCH_PREFIX}index`)], async ({ records }) =>
      records?.update(this.#space, changes),
    );
  }

  async #update(changes: ReadonlyMap<string, string | undefined>): Promise<void> {
    await this.#place?.stores.records?.update(this.#space, changes);
  }

  #text({ etag, summary }: Note<Summed>): string {
    return JSON.stringify([this.#version, etag, summary]);
  }

  #noteKey(name: string): string {
    return `${this.#prefix}n${nameKey(name)}`;
  }

  #uidKey(uid: string): string {
    return `${this.#prefix}u${createHash('sha256').update(uid).digest('base64url').slice(0, 22)}`;
  }
}
