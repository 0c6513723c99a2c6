import { createBody } from '@sabrewing/http-messages';
import type { FileStore } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { DavError, isDavError, notFound } from '../../errors.js';
import type { ItemFormat, Reading, Summary } from '../format.js';
import { decodeText } from '../text/decode.js';
import { RecentValues } from './recent-values.js';

/** Of text. What is parsed from it takes several times as much. */
const CACHE_CHARACTERS = 12 * 2 ** 20;
const BATCH_ITEMS = 32;
const BATCH_BYTES = 4 * 2 ** 20;

export const isFull = (batch: readonly unknown[], bytes: number): boolean =>
  batch.length >= BATCH_ITEMS || bytes >= BATCH_BYTES;

/** The resources in groups that can be read side by side, and held in memory together. */
export function* inBatches(resources: Iterable<Existing>): Generator<Existing[]> {
  let batch: Existing[] = [];
  let bytes = 0;
  for (const resource of resources) {
    batch.push(resource);
    bytes += resource.entry.size;
    if (!isFull(batch, bytes)) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** Reads and parses items. It checks no access: give it only what `tree` has given. */
export class ItemReader<Parsed, Summed extends Summary> {
  readonly format: ItemFormat<Parsed, Summed>;
  readonly maxBytes: number;
  readonly #recent = new RecentValues<{ etag: string | undefined; reading: Reading<Parsed> }>(CACHE_CHARACTERS);

  constructor(format: ItemFormat<Parsed, Summed>, maxBytes: number) {
    this.format = format;
    this.maxBytes = maxBytes;
  }

  tooLarge(): DavError {
    return new DavError(403, `An item is limited to ${this.maxBytes} bytes`, {
      condition: `${this.format.namespace}max-resource-size`,
    });
  }

  parse(bytes: Uint8Array): Reading<Parsed> {
    const text = decodeText(bytes);
    try {
      return { text, parsed: this.format.parse(text) };
    } catch (error) {
      if (isDavError(error)) return error;
      throw error;
    }
  }

  /** A file that is gone gives a 404, and one that the disk refuses its refusal. Inside a transaction, give its `files`. */
  async read(
    context: DavContext,
    { path, entry }: Pick<Existing, 'path' | 'entry'>,
    files: FileStore = context.backend.files,
  ): Promise<Reading<Parsed>> {
    // Users may have backends of their own, whose ETags are alike.
    const key = `${context.user?.name}\0${path}`;
    const known = this.#recent.get(key);
    if (known && known.etag === entry.etag) return known.reading;
    if (entry.size > this.maxBytes) return this.tooLarge();
    const file = await files.open(path).catch((error: unknown) => {
      if (isDavError(error) && error.status < 500) return error;
      throw error;
    });
    if (!file || file instanceof Error) return file ?? notFound();
    try {
      const { size, etag } = file.entry;
      if (size > this.maxBytes) return this.tooLarge();
      const content = size === 0 ? new Uint8Array() : file.read({ start: 0, end: size - 1 });
      const reading = this.parse(
        content instanceof Uint8Array ? content : await createBody(content).bytes({ maxBytes: size }),
      );
      if (size < CACHE_CHARACTERS / 16) this.#recent.set(key, { etag, reading }, size + 200);
      return reading;
    } finally {
      await file.close();
    }
  }

  readAll(context: DavContext, batch: readonly Existing[]): Promise<Reading<Parsed>[]> {
    return Promise.all(batch.map((resource) => this.read(context, resource)));
  }
}
