import { parseMimeType } from '@sabrewing/http-utils';
import { placeOf } from '../../backend/place.js';
import type { Properties, Stores } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import { type Existing, exists, memberOf, type Resource, resolve } from '../../core/resource.js';
import type { Change, UploadWatcher } from '../../core/tree/change.js';
import { DavError, isDavError } from '../../errors.js';
import { fold, nameOf, parentOf } from '../../paths.js';
import type { Reading, Summary } from '../format.js';
import { COLLECTION, HOME, ITEM, type Layout } from '../layout.js';
import type { CollectionIndex } from './collection-index.js';
import { ItemRecords } from './item-records.js';
import type { ItemStore } from './item-store.js';
import { requireFreeUid } from './uids.js';

/** What tools send that do not know the type. The content then has to speak for itself. */
const VAGUE_TYPES = ['application/octet-stream', 'text/plain', 'application/x-www-form-urlencoded'];

async function propertiesOf(stores: Stores, path: string): Promise<Properties> {
  return (await stores.properties.get([path])).get(path) ?? new Map();
}

/** Lets only valid items into collections, by whichever method they come, and keeps the records in step. */
export class Gatekeeper<Parsed, Summed extends Summary> {
  readonly #layout: Layout;
  readonly #store: ItemStore<Parsed, Summed>;
  /** The indexes that were brought up to date for a request's changes. */
  readonly #prepared = new WeakMap<DavContext, Map<string, Promise<CollectionIndex<Parsed, Summed>>>>();
  readonly #admitted = new WeakMap<Change, Summed>();

  constructor(layout: Layout, store: ItemStore<Parsed, Summed>) {
    this.#layout = layout;
    this.#store = store;
  }

  /** An item's collection is held still, so that no two writers take one UID. This is also the last moment to index. */
  async dependsOn(path: string, context: DavContext): Promise<string[]> {
    if (this.#layout.levelOf(path) !== ITEM) return [];
    const folder = parentOf(path);
    const prepared = this.#prepared.get(context) ?? new Map();
    this.#prepared.set(context, prepared);
    if (!prepared.has(folder) && context.request.method !== 'DELETE')
      prepared.set(folder, this.#refreshed(folder, context));
    try {
      await prepared.get(folder);
    } catch (error) {
      prepared.delete(folder);
      throw error;
    }
    return [folder];
  }

  async beforeChange(change: Change, context: DavContext, stores: Stores): Promise<void> {
    const level = this.#layout.levelOf(change.target.path);
    if (level === 0) return;
    const { reader } = this.#store;
    if (change.type === 'write' && change.offset !== undefined)
      throw new DavError(403, 'An item can only be written whole');
    if ('size' in change) {
      this.#requirePlace(level, change.type === 'create' ? change.kind : 'file');
      if ((change.size ?? 0) > reader.maxBytes) throw reader.tooLarge();
    }
    if (!('source' in change)) return;
    const { source, target } = change;
    this.#requirePlace(level, source.entry.kind);
    if (change.type === 'move' && source.entry.linkTo !== undefined)
      throw new DavError(403, 'A link cannot be moved here');
    if (source.entry.kind === 'file') {
      const parsed = this.#parsed(await reader.read(context, source, stores.files));
      await this.#admit(change, parsed, context, stores);
    } else if (change.recursive && this.#layout.levelOf(source.path) !== COLLECTION) {
      await this.#admitFolder(source, target, context, stores);
    }
  }

  watchUpload(change: Change, context: DavContext): UploadWatcher | undefined {
    if (this.#layout.levelOf(change.target.path) !== ITEM) return undefined;
    const { reader } = this.#store;
    const { mediaTypes, namespace, data } = reader.format;
    const { method, headers } = context.request;
    const declared = method === 'PUT' ? parseMimeType(headers.get('content-type')) : undefined;
    const type = declared ? `${declared.type}/${declared.subtype}` : mediaTypes[0];
    const unsupported = (): DavError =>
      new DavError(403, `An item here must be ${mediaTypes[0]}`, { condition: `${namespace}supported-${data}` });
    if (!mediaTypes.includes(type) && !VAGUE_TYPES.includes(type)) throw unsupported();
    const chunks: Buffer[] = [];
    let size = 0;
    let parsed: Parsed;
    return {
      chunk(bytes) {
        size += bytes.length;
        if (size > reader.maxBytes) throw reader.tooLarge();
        chunks.push(Buffer.from(bytes));
      },
      end: () => {
        const bytes = Buffer.concat(chunks.splice(0));
        const reading = reader.parse(bytes);
        if (isDavError(reading) && !mediaTypes.includes(type) && !bytes.includes('BEGIN:')) throw unsupported();
        parsed = this.#parsed(reading);
      },
      beforeCommit: (final, stores) => this.#admit(final, parsed, context, stores),
    };
  }

  async aroundChange(change: Change, context: DavContext, stores: Stores, apply: () => Promise<void>): Promise<void> {
    const { type, target } = change;
    const left = type === 'move' ? change.source : type === 'delete' ? target : undefined;
    const level = this.#layout.levelOf(target.path);
    if (level === 0 && (!left || this.#layout.levelOf(left.path) === 0)) return apply();
    const summary = this.#admitted.get(change);
    // Such as the empty file that a LOCK of a new name makes.
    if (level === ITEM && !summary && 'size' in change) this.#parsed(this.#store.reader.parse(new Uint8Array()));
    await apply();
    const follow = async (path: string, step: (records: ItemRecords<Summed>) => Promise<void>): Promise<void> => {
      const place = await placeOf(context.backend, path, stores);
      await step(new ItemRecords(place, this.#store.reader.format)).catch((error: unknown) => {
        // Where nothing rolls back, the change has been made, and the records are made again from the files.
        if (!place?.backend.exclusive) throw error;
        context.server.report(error, context.request);
      });
    };
    for (const { path } of [left ?? [], 'source' in change && level === COLLECTION ? target : []].flat()) {
      if (this.#layout.levelOf(path) === COLLECTION) await follow(path, (records) => records.clear());
      if (this.#layout.levelOf(path) === ITEM) await follow(parentOf(path), (records) => records.remove(nameOf(path)));
    }
    const entry = summary && (await stores.files.stat(target.path));
    if (summary && entry)
      await follow(parentOf(target.path), (records) => records.add(nameOf(entry.path), { etag: entry.etag, summary }));
  }

  async #refreshed(path: string, context: DavContext): Promise<CollectionIndex<Parsed, Summed>> {
    const index = this.#store.indexOf(context, path);
    const folder = await resolve(context.backend.files, path, true);
    if (exists(folder) && folder.entry.kind === 'folder' && (await context.tree.can('read', folder)))
      await index.refreshIfCheap(context, folder);
    return index;
  }

  #requirePlace(level: number, kind: 'file' | 'folder'): void {
    if (level === (kind === 'file' ? ITEM : COLLECTION)) return;
    const { namespace, type, root } = this.#store.reader.format;
    if (kind === 'file') throw new DavError(403, `An item belongs in /${root}/USER/COLLECTION/`);
    const condition = level > HOME ? `${namespace}${type}-collection-location-ok` : undefined;
    throw new DavError(403, `A collection belongs directly in /${root}/USER/`, { condition });
  }

  #parsed(reading: Reading<Parsed>): Parsed {
    if (isDavError(reading)) throw reading;
    return reading.parsed;
  }

  async #admit(change: Change, parsed: Parsed, context: DavContext, stores: Stores): Promise<void> {
    const { reader } = this.#store;
    const { target } = change;
    const folder = parentOf(target.path);
    reader.format.admit(parsed, await propertiesOf(stores, folder));
    const summary = reader.format.summarize(parsed);
    const index = (await this.#prepared.get(context)?.get(folder)) ?? this.#store.indexOf(context, folder);
    const leaves = change.type === 'move' ? change.source.path : undefined;
    await requireFreeUid({ target, uid: summary.uid, leaves }, reader, index, context, stores);
    this.#admitted.set(change, summary);
  }

  /** A folder becomes a collection, as when a deleted one is restored. */
  async #admitFolder(source: Existing, target: Resource, context: DavContext, stores: Stores): Promise<void> {
    const { reader } = this.#store;
    const { format } = reader;
    const properties = await propertiesOf(stores, source.path);
    const uids = new Set<string>();
    for await (const batch of stores.files.list(source.path)) {
      for (const entry of batch) {
        const name = nameOf(entry.path);
        this.#requirePlace(this.#layout.levelOf(target.path) + 1, entry.kind);
        const reading = await reader.read(context, memberOf(source, entry), stores.files);
        // Such as the files in which vdirsyncer keeps a colour. They are never taken for items.
        if (isDavError(reading) && !fold(name).endsWith(format.extension)) continue;
        try {
          const parsed = this.#parsed(reading);
          format.admit(parsed, properties);
          const { uid } = format.summarize(parsed);
          if (uids.has(uid))
            throw new DavError(409, 'Another item has its UID', { condition: `${format.namespace}no-uid-conflict` });
          uids.add(uid);
        } catch (error) {
          if (!isDavError(error)) throw error;
          throw new DavError(error.status, `${JSON.stringify(name)}: ${error.message}`, { condition: error.condition });
        }
      }
      await new Promise(setImmediate);
    }
  }
}
