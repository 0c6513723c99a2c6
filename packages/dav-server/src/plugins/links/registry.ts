import { timingSafeEqual } from 'node:crypto';
import type { Identity } from '@sabrewing/http-messages';
import type { Entry, Stores } from '../../backend/types.js';
import type { DavContext, DavServer, Maybe } from '../../core/plugin.js';
import { DavSetupError } from '../../errors.js';
import { Locations } from './locations.js';
import { type Grant, type Link, LinkStore, type Placed, type Whereabouts } from './store.js';
import { hashOf, idOf } from './token.js';

export type FindUser = (name: string) => Maybe<Identity | undefined>;

/** A server's links. It knows which of them still stand, and forgets those that do not. */
export class Registry {
  readonly server: DavServer;
  readonly store: LinkStore;
  readonly locations: Locations;
  readonly #findUser: FindUser;

  constructor(server: DavServer, findUser: FindUser) {
    const { records } = server.backend;
    if (!records) throw new DavSetupError('INVALID_OPTION', 'links() needs a backend with records');
    this.server = server;
    this.store = new LinkStore(records);
    this.locations = new Locations(server.backend);
    this.#findUser = findUser;
  }

  /** The links as a transaction of this user's sees them. */
  storeIn({ backend }: Pick<DavContext, 'backend'>, { records }: Stores): LinkStore {
    return records && backend.records === this.server.backend.records ? new LinkStore(records) : this.store;
  }

  /** The link that a token opens today, and the user whose rights it lends. */
  async open(token: string): Promise<{ link: Link; user: Identity | undefined } | undefined> {
    const hash = hashOf(token);
    const stored = await this.store.get(idOf(hash));
    if (!stored || !timingSafeEqual(Buffer.from(stored.grant.hash), Buffer.from(hash))) return undefined;
    const maker = await this.#makerOf(stored.grant);
    if (!maker) await this.#forget(stored.id);
    const link = maker && (await this.current(stored));
    return link && { link, user: maker?.user };
  }

  /** The link at rest, unless it has expired or has lost its file. */
  async current(link: Link): Promise<Link | undefined> {
    if (this.#hasExpired(link.grant)) return undefined;
    if (link.where.to === undefined && (await this.#entryAt(link.where.path))?.kind === link.grant.kind) return link;
    return this.#reconcile(link);
  }

  /** Whether a link is still what it was when a request began. */
  async isUnchanged({ id, grant, where }: Link, store: LinkStore = this.store): Promise<boolean> {
    const now = (await store.get(id))?.where;
    return now?.path === where.path && now.to === undefined && !this.#hasExpired(grant);
  }

  /** Ends the doubt that a MOVE has left. The caller holds one of its ends, so it is not running. */
  async settle(store: LinkStore, links: readonly Placed[]): Promise<Placed[]> {
    const settled: Placed[] = [];
    const moves: [string, Whereabouts, Whereabouts][] = [];
    for (const { id, where } of links) {
      const { path, to } = where;
      const next = to === undefined ? where : { path: (await this.#entryAt(path)) ? path : to };
      if (next !== where) moves.push([id, where, next]);
      settled.push({ id, where: next });
    }
    await store.relocate(moves);
    return settled;
  }

  /** Forgets the links that have expired or lost their maker, and those that a crash has left half removed. */
  async sweep(): Promise<void> {
    const isThere = new Map<string | undefined, boolean>();
    for await (const { id, grant, where } of this.store.everything()) {
      if (!isThere.has(grant.maker)) isThere.set(grant.maker, (await this.#makerOf(grant)) !== undefined);
      if (!where || this.#hasExpired(grant) || !isThere.get(grant.maker)) await this.#forget(id);
      else if (where.to !== undefined) await this.#reconcile({ id, grant, where });
    }
  }

  #hasExpired({ expires }: Grant): boolean {
    return expires !== undefined && expires <= this.server.now();
  }

  /** What was shared while the server was open to all must not outlast that. */
  async #makerOf({ maker }: Grant): Promise<{ user: Identity | undefined } | undefined> {
    if (maker === undefined) return this.server.plugin('auth') ? undefined : { user: undefined };
    const user = await this.#findUser(maker);
    return user && { user };
  }

  async #forget(id: string): Promise<void> {
    if (await this.locations.canChange()) await this.store.remove([id]);
  }

  /** What is stored under just this path, and is not reached through a symbolic link. */
  async #entryAt(path: string): Promise<Entry | undefined> {
    const entry = await this.server.backend.files.stat(path);
    return entry?.path === path && entry.linkTo === undefined ? entry : undefined;
  }

  /** Waits for any change that is under way, and then looks again. */
  async #reconcile({ id, where: seen }: Link): Promise<Link | undefined> {
    const { backend } = this.server;
    if (!(await this.locations.canChange())) return undefined;
    const held = [seen.path, seen.to ?? seen.path];
    const after = await backend.transaction(held, async ({ records }) => {
      const store = records ? new LinkStore(records) : this.store;
      const link = await store.get(id);
      if (!link || link.where.path !== seen.path || link.where.to !== seen.to) return link;
      const [{ where } = link] = await this.settle(store, [link]);
      if ((await this.#entryAt(where.path))?.kind === link.grant.kind) return { ...link, where };
      await store.remove([id]);
      return undefined;
    });
    return after && this.current(after);
  }
}
