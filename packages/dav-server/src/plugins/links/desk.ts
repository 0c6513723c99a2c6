import { encodePath } from '@sabrewing/http-utils';
import type { DavContext } from '../../core/plugin.js';
import { type Existing, exists } from '../../core/resource.js';
import { DavError, notFound } from '../../errors.js';
import { isWithin, nameOf } from '../../paths.js';
import { hashPassword } from '../auth/passwords.js';
import { pathOfLink } from './door.js';
import type { Registry } from './registry.js';
import type { Link } from './store.js';
import { hashOf, idOf, newToken } from './token.js';
import { isPrivate, mayLend, rootOf } from './visit.js';

const MAX_LINKS = 1000;
const LAST_TIME = Date.UTC(9999, 0);

/** A link that is to be made. */
export interface LinkOptions {
  /** For a folder: visitors may add to it, and see nothing. Without it, they may read. */
  upload?: boolean | undefined;
  /** How long it lasts, in milliseconds. For ever by default. */
  duration?: number | undefined;
  /** Up to 72 bytes. */
  password?: string | undefined;
}

/** A link as its maker sees it. Times are in milliseconds since 1970. */
export interface ShareLink {
  /** To revoke it by. It opens nothing. */
  id: string;
  /** Where its file is now. It is absent, and the link opens nothing, while the maker may not do there what it gives. */
  href: string | undefined;
  /** What visitors see it as. */
  name: string;
  kind: 'file' | 'folder';
  upload: boolean;
  hasPassword: boolean;
  created: number;
  expires: number | undefined;
}

function describe({ id, grant }: Link, href: string | undefined): ShareLink {
  const { name, kind, upload, password, created, expires } = grant;
  return { id, href, name, kind, upload, hasPassword: password !== undefined, created, expires };
}

function checkOptions({ upload, duration, password }: LinkOptions): void {
  if (upload !== undefined && typeof upload !== 'boolean') throw new DavError(400, '"upload" must be true or false');
  if (duration !== undefined && !(typeof duration === 'number' && duration > 0))
    throw new DavError(400, '"duration" must be a number of milliseconds above 0');
  if (password !== undefined && (typeof password !== 'string' || password === '' || Buffer.byteLength(password) > 72))
    throw new DavError(400, "A link's password must have from 1 to 72 bytes");
}

/** Where users make, list and revoke their links. */
export class Desk {
  readonly #registry: Registry;

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** Why this user cannot make such a link, if they cannot. */
  async obstacle(context: DavContext, resource: Existing, upload: boolean): Promise<DavError | undefined> {
    const { server, locations } = this.#registry;
    if (!context.user && server.plugin('auth')) return new DavError(403, 'Log in to make a link');
    if (upload && resource.entry.kind === 'file') return new DavError(400, 'Only a folder can take uploads');
    if (!(await locations.canChange())) return new DavError(403, 'The storage is read-only, so it cannot keep a link');
    if ((await locations.of(context.backend, resource.path)) === undefined)
      return new DavError(403, 'This is no stored file or folder, so it cannot have a link');
    if (await mayLend(this.#registry, context, resource, upload)) return undefined;
    if (isPrivate(context, resource.path))
      return new DavError(403, 'Here, only a collection of your own can have a link, and only for reading');
    return new DavError(403, `You may not ${upload ? 'add' : 'read'} here, so a link of yours cannot either`);
  }

  async create(context: DavContext, path: string, options: LinkOptions): Promise<ShareLink & { url: string }> {
    checkOptions(options);
    const { upload = false, duration } = options;
    const registry = this.#registry;
    const maker = context.user?.name;
    const resource = await context.tree.find(path);
    if (!exists(resource)) throw notFound();
    const obstacle = await this.obstacle(context, resource, upload);
    if (obstacle) throw obstacle;
    const isFull = async (): Promise<boolean> => (await registry.store.madeBy(maker)).length >= MAX_LINKS;
    if ((await isFull()) && (await registry.sweep().then(isFull)))
      throw new DavError(507, `One user is limited to ${MAX_LINKS} links. Revoke some`);

    const token = newToken();
    const [hash, created, { kind }] = [hashOf(token), registry.server.now(), resource.entry];
    const password = options.password === undefined ? undefined : await hashPassword(options.password);
    const expires = duration === undefined ? undefined : Math.min(created + Math.ceil(duration), LAST_TIME);
    const grant = { hash, maker, kind, upload, name: nameOf(resource.address), created, expires, password };
    const where = { path: (await registry.locations.of(context.backend, resource.path)) ?? '' };
    const link = { id: idOf(hash), grant, where };
    // While the path is held, so that a MOVE or a DELETE comes either before the link or after it.
    await registry.server.backend.transaction([where.path], async (stores) => {
      if ((await stores.files.stat(where.path))?.kind !== kind) throw notFound();
      await registry.storeIn({ backend: registry.server.backend }, stores).add(link);
    });
    const url = `${context.origin}${pathOfLink(context, token)}/${kind === 'file' ? encodePath(grant.name) : ''}`;
    return { ...describe(link, context.href(resource)), url };
  }

  async list(context: DavContext, path: string): Promise<ShareLink[]> {
    const registry = this.#registry;
    if (!context.user && registry.server.plugin('auth')) throw new DavError(403, 'Log in to see your links');
    const below = (await context.tree.find(path)).path;
    const links: ShareLink[] = [];
    for (const stored of await registry.store.madeBy(context.user?.name)) {
      const link = await registry.current(stored);
      const root = link && (await rootOf(registry, link, context));
      if (link && isWithin(root?.path ?? '', below)) links.push(describe(link, root && context.href(root)));
    }
    return links.sort((a, b) => b.created - a.created);
  }

  /** `key` is an id or a token. */
  async revoke({ user }: DavContext, key: string): Promise<void> {
    const { server, store, locations } = this.#registry;
    if (!user && server.plugin('auth')) throw new DavError(403, 'Log in to revoke a link');
    const link = await store.get(/^[\da-f]{16}$/.test(key) ? key : idOf(hashOf(key)));
    if (!link || link.grant.maker !== user?.name) throw new DavError(404, 'You have no such link');
    if (!(await locations.canChange())) throw new DavError(403, 'The storage is read-only, so its links cannot change');
    await store.remove([link.id]);
  }
}
