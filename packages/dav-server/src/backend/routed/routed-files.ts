import { DavError, notFound } from '../../errors.js';
import { isWithin, joinPath, overlaps, parentOf, rebase } from '../../paths.js';
import type { Backend, Entry, FileStore, OpenFile, PropertyStore, Staged, StageOptions } from '../types.js';
import { usageOf } from '../usage/measure.js';
import { requireRoute } from './routed-state.js';
import type { Mount, Route, Router, StoresOf } from './router.js';
import { carryOver } from './transfer.js';

interface RoutedUpload extends Staged {
  readonly backend: Backend;
  readonly staged: Staged;
}

const STARTED = Date.now();

/** An entry in our terms. What a link leads to outside the mount is hidden, like all else out there. */
function shown({ at, root }: Mount, entry: Entry | undefined): Entry | undefined {
  if (!entry || !isWithin(entry.path, root) || !isWithin(entry.linkTo ?? root, root)) return undefined;
  if (at === root) return entry;
  const linkTo = entry.linkTo === undefined ? undefined : rebase(entry.linkTo, root, at);
  return { ...entry, path: rebase(entry.path, root, at), linkTo };
}

/** A folder that exists only as the way to a mount. */
const passage = (path: string): Entry => ({ path, kind: 'folder', size: 0, modified: STARTED });

export class RoutedFiles implements FileStore<RoutedUpload> {
  readonly patch: FileStore<RoutedUpload>['patch'];
  readonly setModified: FileStore['setModified'];
  readonly #router: Router;
  readonly #storesOf: StoresOf;
  readonly #properties: PropertyStore;

  constructor(router: Router, storesOf: StoresOf, properties: PropertyStore) {
    this.#router = router;
    this.#storesOf = storesOf;
    this.#properties = properties;
    if (router.backends.every(({ files }) => files.patch)) {
      this.patch = (path, upload, offset) =>
        this.#store(path, upload, (files, inner) => files.patch?.(inner, upload.staged, offset));
    }
    if (router.backends.every(({ files }) => files.setModified)) {
      this.setModified = async (path, time) => {
        const route = await this.#require(path);
        await this.#files(route).setModified?.(route.inner, time);
      };
    }
  }

  async stat(path: string): Promise<Entry | undefined> {
    const route = await this.#router.route(path, this.#storesOf);
    const entry = route && shown(route, await this.#files(route).stat(route.inner));
    // Through a link or another spelling, the path has led to what a mount covers.
    if (route && entry && this.#covered(route, entry.path)) return this.stat(entry.path);
    if (route && entry?.linkTo !== undefined && this.#covered(route, entry.linkTo)) return undefined;
    if (entry?.kind === 'folder' || this.#router.mountsBelow(path).length === 0) return entry;
    return passage(path);
  }

  async *list(path: string, options: { complete?: boolean } = {}): AsyncGenerator<Entry[]> {
    const ways = new Set(
      this.#router.mountsBelow(path).map(({ at }) => joinPath(path, rebase(at, path, '').split('/')[0] ?? '')),
    );
    const route = await this.#router.route(path, this.#storesOf);
    if (route && (ways.size === 0 || (await this.#files(route).stat(route.inner))?.kind === 'folder')) {
      for await (const batch of this.#files(route).list(route.inner, options)) {
        const entries = batch
          .flatMap((entry) => shown(route, entry) ?? [])
          .filter(({ path, linkTo }) => !ways.has(path) && (linkTo === undefined || !this.#covered(route, linkTo)));
        if (options.complete && entries.length < batch.length)
          throw new DavError(409, 'The folder holds links that would be lost');
        yield entries;
      }
    }
    // A mount whose storage is down must not take the others with it.
    const mounts = await Promise.all([...ways].map((way) => this.stat(way).catch(() => passage(way))));
    if (mounts.length > 0) yield mounts.filter((entry) => entry !== undefined);
  }

  async open(path: string, seen?: Entry): Promise<OpenFile | undefined> {
    const route = await this.#router.route(path, this.#storesOf);
    const file = route && (await this.#files(route).open(route.inner, seen));
    return (
      file && {
        entry: { ...file.entry, path },
        read: (range) => file.read(range),
        recycle: file.recycle?.bind(file),
        close: () => file.close(),
      }
    );
  }

  async stage(path: string, content: AsyncIterable<Uint8Array>, options: StageOptions): Promise<RoutedUpload> {
    const route = await this.#require(path);
    const staged = await this.#files(route).stage(route.inner, content, options);
    return { backend: route.backend, staged, size: staged.size, discard: () => staged.discard() };
  }

  write(path: string, upload: RoutedUpload): Promise<Entry> {
    return this.#store(path, upload, (files, inner) => files.write(inner, upload.staged));
  }

  async makeFolder(path: string, options?: { mode?: number | undefined }): Promise<void> {
    const route = await this.#require(path);
    await this.#files(route).makeFolder(route.inner, options);
  }

  async remove(path: string): Promise<void> {
    const route = await this.#replaceable(path);
    await this.#files(route).remove(route.inner);
  }

  async copy(from: string, to: string, { recursive }: { recursive: boolean }): Promise<void> {
    const source = await this.#router.route(from, this.#storesOf);
    const target = await this.#replaceable(to, source);
    if (source?.backend === target.backend && this.#router.mountsBelow(from).length === 0) {
      return this.#files(target).copy(source.inner, target.inner, { recursive });
    }
    await this.#carryOver(from, target, { recursive, moving: false });
  }

  async move(from: string, to: string): Promise<void> {
    const source = await this.#replaceable(from);
    const target = await this.#replaceable(to, source);
    if (source.backend === target.backend) return this.#files(target).move(source.inner, target.inner);
    await this.#files(source).checkRemovable?.(source.inner);
    // No transaction spans two backends. The source goes last, so a crash leaves two copies and never none.
    await this.#carryOver(from, target, { recursive: true, moving: true }, () =>
      this.#files(source).remove(source.inner),
    );
  }

  async usage(path: string): Promise<number> {
    const route = await this.#router.route(path, this.#storesOf);
    return route ? usageOf(this.#files(route), route.inner) : 0;
  }

  async space(path: string): Promise<{ used: number; available: number } | undefined> {
    const route = await this.#router.route(path, this.#storesOf);
    return route && this.#files(route).space?.(route.inner);
  }

  async checkRemovable(path: string): Promise<void> {
    const route = await this.#replaceable(path);
    await this.#files(route).checkRemovable?.(route.inner);
  }

  async mountOf(path: string): Promise<string> {
    const route = await this.#router.route(path, this.#storesOf);
    if (!route) return '';
    const deeper = await this.#files(route).mountOf?.(route.inner);
    return deeper !== undefined && isWithin(deeper, route.root) ? rebase(deeper, route.root, route.at) : route.at;
  }

  #covered({ at }: Mount, path: string): boolean {
    return this.#router.mountsBelow(at).some((mount) => isWithin(path.normalize(), mount.at.normalize()));
  }

  #files({ backend }: Mount): FileStore {
    return this.#storesOf(backend).files;
  }

  /** The route of a path that is to be changed. A passage is not stored anywhere, so nothing can be put in it. */
  async #require(path: string): Promise<Route> {
    const route = await requireRoute(this.#router, path, this.#storesOf);
    const nested = parentOf(path).length > route.at.length && this.#router.mountsBelow(parentOf(path)).length > 0;
    if (nested && (await this.#files(route).stat(parentOf(route.inner)))?.kind !== 'folder')
      throw new DavError(403, 'This folder only holds mounts');
    return route;
  }

  /** The route of something that may be removed or replaced, and that is not the same storage as `other`. */
  async #replaceable(path: string, other?: Route): Promise<Route> {
    const route = await this.#require(path);
    if (this.#router.holdsMount(path)) throw new DavError(403, 'A mount cannot be removed or replaced');
    if (!(await this.stat(path)) && (await this.#files(route).stat(route.inner))) {
      throw new DavError(403, 'The name is taken by a link that leads out of this folder');
    }
    if (other?.backend === route.backend && overlaps(other.inner, route.inner)) {
      throw new DavError(403, 'The source and the destination are the same, or one lies inside the other');
    }
    return route;
  }

  async #store(
    path: string,
    upload: RoutedUpload,
    store: (files: FileStore, inner: string) => Promise<Entry> | undefined,
  ) {
    const route = await this.#require(path);
    if (route.backend !== upload.backend)
      throw new DavError(409, 'Another program changed this path during the request');
    const entry = await store(this.#files(route), route.inner);
    if (!entry) throw notFound();
    return { ...entry, path };
  }

  #carryOver(
    from: string,
    target: Route,
    options: { recursive: boolean; moving: boolean },
    finish?: () => Promise<void>,
  ) {
    const source = { files: this, properties: this.#properties };
    return carryOver(source, from, this.#storesOf(target.backend), target.inner, { ...options, finish });
  }
}
