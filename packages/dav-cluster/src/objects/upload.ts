import { randomUUID } from 'node:crypto';
import type { Staged } from '@sabrewing/dav-server';
import type { Bucket } from '../s3/bucket.js';
import type { Services } from '../services.js';
import type { Extent } from './extents.js';
import type { Holds } from './holds.js';
import { type Part, partsOf } from './parts.js';

/** How content is cut up. S3 wants parts of at least 5 MiB, and at most 10,000 of them in an object. */
export interface Geometry {
  partSize: number;
  partsPerObject: number;
}

/** A larger file goes on in another object, so parts never have to grow and no size is too large. */
const GEOMETRY: Geometry = { partSize: 8 * 2 ** 20, partsPerObject: 1000 };

interface NewObject extends Extent {
  upload?: string | undefined;
}

/** Removes an object, and the parts of an upload to it that was never completed. */
export async function removeObject(bucket: Bucket, object: string, upload: string | null | undefined): Promise<void> {
  try {
    if (upload) await bucket.abortUpload(object, upload);
  } finally {
    // A key may lack the right to abort, even an upload that has been completed.
    await bucket.delete(object);
  }
}

/** Content on its way into new objects, which the collector knows of before they exist. */
export class Upload implements Staged {
  size = 0;
  readonly modified: number | undefined;
  readonly #services: Services;
  readonly #geometry: Geometry;
  readonly #objects: NewObject[] = [];
  readonly #release: () => void;
  #open: { object: NewObject; upload: string; tags: string[] } | undefined;
  #offered = false;

  constructor(services: Services, holds: Holds, modified?: number, geometry: Geometry = GEOMETRY) {
    this.modified = modified;
    this.#services = services;
    this.#geometry = geometry;
    this.#release = holds.keep(this.#objects);
  }

  /** Sends one part while it reads the next. */
  async receive(content: AsyncIterable<Uint8Array>): Promise<this> {
    let sending: Promise<void> = Promise.resolve();
    try {
      for await (const part of partsOf(content, this.#geometry.partSize)) {
        await sending;
        sending = this.#send(part);
        sending.catch(() => {});
      }
      await sending;
      return this;
    } catch (error) {
      // A part that arrives after the abort would stay. The answer to the client does not wait for any of this.
      void sending.catch(() => {}).then(() => this.discard());
      throw error;
    }
  }

  /** For a transaction. Nobody may be able to tell whether that commits, so from now on only the collector decides. */
  offer(): Extent[] {
    this.#offered = true;
    return this.#objects.map(({ start, length, object, skip }) => ({ start, length, object, skip }));
  }

  async discard(): Promise<void> {
    this.#release();
    const unused = this.#objects.splice(0);
    if (this.#offered) return;
    for (const { object, upload } of unused) {
      // What fails here is left to the collector.
      void this.#services
        .bucket()
        .then((bucket) => removeObject(bucket, object, upload))
        .catch(() => {});
    }
  }

  async #send({ bytes, last }: Part): Promise<void> {
    const bucket = await this.#services.bucket();
    if (!this.#open) {
      const object = await this.#register();
      if (last) {
        await bucket.put(object.object, bytes);
        return this.#count(object, bytes);
      }
      object.upload = await bucket.startUpload(object.object);
      await this.#services.sql('update @.objects set upload = $2 where id = $1', [object.object, object.upload]);
      this.#open = { object, upload: object.upload, tags: [] };
    }
    const { object, upload, tags } = this.#open;
    tags.push(await bucket.putPart(object.object, upload, tags.length + 1, bytes));
    this.#count(object, bytes);
    if (!last && tags.length < this.#geometry.partsPerObject) return;
    await bucket.completeUpload(object.object, upload, tags, object.length);
    this.#open = undefined;
  }

  #count(object: NewObject, bytes: Uint8Array): void {
    object.length += bytes.length;
    this.size += bytes.length;
  }

  async #register(): Promise<NewObject> {
    const object = { start: this.size, length: 0, object: randomUUID(), skip: 0 };
    await this.#services.sql(
      `with added as (insert into @.objects (id) values ($1) returning id)
       insert into @.holds select id, now() from added`,
      [object.object],
    );
    this.#objects.push(object);
    return object;
  }
}
