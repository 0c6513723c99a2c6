import type { HttpResponse } from '@sabrewing/http-messages';
import type { Backend } from '../backend/types.js';
import type { DavContext, DavMethod, DavPlugin, DavServer, LiveProperty, MethodContext } from '../core/plugin.js';
import type { Depth } from '../core/request-headers.js';
import { type Existing, exists, type Resource } from '../core/resource.js';
import { DavError, DavSetupError, notFound, requirePositive } from '../errors.js';
import { nameOf } from '../paths.js';
import { isPrincipal } from '../plugins/principals/principal-tree.js';
import { folderHref, type PrincipalsPlugin } from '../plugins/principals/principals.js';
import { type CollectionsCheckOptions, claimRoot } from './claim.js';
import { exportCollection, wantsExport } from './export.js';
import type { CollectionsOptions, ItemFormat, Summary } from './format.js';
import { importFile } from './import.js';
import { COLLECTION, HOME, ITEM, Layout } from './layout.js';
import { firstSync } from './reports/first-sync.js';
import { itemData } from './reports/item-data.js';
import { multiget } from './reports/multiget.js';
import { Gatekeeper } from './store/gatekeeper.js';
import { ItemReader } from './store/item-reader.js';
import { type Found, ItemStore } from './store/item-store.js';
import { COLLATIONS } from './text/text-match.js';
import { UserHomes } from './user-homes.js';
import { discoveryRedirect, isWellKnown } from './well-known.js';

/** What `caldav` and `carddav` give. */
export interface CollectionsPlugin extends DavPlugin {
  /**
   * Rejects with a `DavSetupError` if the storage has something else at the names that the plugin takes. Call it before
   * serving. Otherwise the first login does, and the error goes to `onError`.
   */
  check(backend: Backend, options?: CollectionsCheckOptions): Promise<void>;
}

/** What a protocol builds its own properties, methods and reports on. */
export interface Collections<Parsed, Summed extends Summary> {
  /** All that the protocols have in common. */
  readonly plugin: CollectionsPlugin & Required<Pick<DavPlugin, 'methods' | 'properties' | 'reports'>>;
  /** Also true for a collection that is yet to be made. */
  isCollection(resource: Resource): boolean;
  /** Where a query applies: a home, a collection or an item. */
  isSearchable(resource: Resource): boolean;
  /** The items that a report is about. `narrow` spares reading those that cannot matter. */
  select(
    context: MethodContext,
    depth: Depth | undefined,
    narrow?: (summary: Summed) => boolean,
  ): AsyncIterable<Found<Parsed>>;
}

function readable({ target }: MethodContext): Existing {
  if (!exists(target)) throw notFound();
  if (target.concealed) throw new DavError(403, 'You may not read here', { condition: '{DAV:}need-privileges' });
  return target;
}

/** Collections of one kind of item at `/ROOT/USER/COLLECTION/`, each private to its user. */
export function createCollections<Parsed, Summed extends Summary>(
  format: ItemFormat<Parsed, Summed>,
  options: CollectionsOptions,
): Collections<Parsed, Summed> {
  const { shares = [], maxItemBytes = 10 * 2 ** 20, maxImportBytes = 100 * 2 ** 20 } = options;
  requirePositive({ maxItemBytes, maxImportBytes });
  const { name, namespace, type, mediaTypes } = format;
  const layout = new Layout(format.root, shares);
  const homes = new UserHomes(layout, format.firstCollection);
  const store = new ItemStore(new ItemReader(format, maxItemBytes));
  const gatekeeper = new Gatekeeper(layout, store);
  const data = itemData(layout, store.reader);
  let server: DavServer;
  let claimed = false;

  const isCollection = ({ path, entry }: Resource): boolean =>
    entry?.kind !== 'file' && layout.levelOf(path) === COLLECTION;
  const isItem = ({ path, entry }: Resource): boolean => entry?.kind === 'file' && layout.levelOf(path) === ITEM;
  const isHome = ({ path, entry }: Resource): boolean => entry?.kind === 'folder' && layout.levelOf(path) === HOME;
  const isSearchable = (resource: Resource): boolean => isHome(resource) || isCollection(resource) || isItem(resource);

  async function check(backend: Backend, given: CollectionsCheckOptions = {}): Promise<void> {
    await claimRoot(backend, format, given);
    claimed = true;
  }

  /** An item has its type whatever its name is. */
  async function getItem(context: MethodContext, next: () => Promise<HttpResponse>): Promise<HttpResponse> {
    const [summary] = await store.describe(context, [readable(context)]);
    const response = await next();
    const sent = response.headers.get('content-type');
    if (!summary || !response.ok || sent === undefined || sent.startsWith('multipart/')) return response;
    return response.with({ headers: { 'Content-Type': mediaTypes[0] + (/;.*/.exec(sent)?.[0] ?? '; charset=utf-8') } });
  }

  const get: DavMethod = {
    on: ['file', 'folder'],
    claims: (context) => isCollection(context.target) && wantsExport(context),
    handle(context, next) {
      if (isItem(context.target) && !context.request.url.includes('?')) return getItem(context, next);
      return get.claims?.(context) ? exportCollection(store, context, readable(context)) : next();
    },
  };
  const report: DavMethod = {
    on: ['file', 'folder'],
    offered: () => false,
    async handle(context, next) {
      const { target } = context;
      if (layout.levelOf(target.path) === 0) return next();
      await data.readRequest(context);
      const own =
        isCollection(target) && (await firstSync(store.indexOf(context, target.path), context, readable(context)));
      return own || next();
    },
  };
  const post: DavMethod = {
    on: ['folder'],
    offered: ({ target, tree }) => isCollection(target) && tree.can('write', target),
    claims: ({ target, request }) => isCollection(target) && request.query.has('import'),
    handle: (context, next) =>
      post.claims?.(context) ? importFile(store, context, readable(context), maxImportBytes) : next(),
  };

  const sharedAs = ({ path }: Resource, { user }: DavContext): string | undefined => {
    const grant = layout.levelOf(path) === COLLECTION ? layout.grantAt(path, user) : undefined;
    return grant && `${nameOf(grant.path)} (${grant.owner})`;
  };
  const properties: LiveProperty[] = [
    data.property,
    {
      name: `${namespace}${type}-home-set`,
      appliesTo: isPrincipal,
      get: ({ path }, context) => folderHref(context, layout.homeOf({ name: nameOf(path) })),
    },
    {
      name: '{DAV:}getcontenttype',
      inAllProp: true,
      appliesTo: isItem,
      // Clients go by the type, and so pass over a file that is no item.
      getAll: async (files, context) =>
        (await store.describe(context, files)).map((summary) => (summary ? mediaTypes[0] : 'application/octet-stream')),
    },
    {
      name: '{DAV:}displayname',
      inAllProp: true,
      appliesTo: (resource, context) => sharedAs(resource, context) !== undefined,
      get: sharedAs,
    },
    { name: `${namespace}max-resource-size`, appliesTo: isCollection, get: () => maxItemBytes },
    {
      name: `${namespace}supported-collation-set`,
      appliesTo: isSearchable,
      get: () => [...COLLATIONS.keys()].map((collation) => ({ [`${namespace}supported-collation`]: collation })),
    },
  ];

  const plugin: Collections<Parsed, Summed>['plugin'] = {
    name,
    folders: [format.root],
    check,
    setup(created) {
      server = created;
      const principals = server.plugin('principals') as PrincipalsPlugin | undefined;
      if (!principals) throw new DavSetupError('INVALID_OPTION', `${name}() needs the plugin principals()`);
      if (!server.backend.records) throw new DavSetupError('INVALID_OPTION', `${name}() needs a backend with records`);
      principals.addOwnership({
        ownerOf: ({ path }, user) => layout.ownerOf(path, user),
        ownersSeenBy: (user) => layout.grantsOf(user).map(({ owner }) => owner),
        readPrivileges: ({ path }) => (layout.levelOf(path) >= HOME ? (format.readPrivileges ?? []) : []),
      });
    },
    needsNoLogin: (request) => isWellKnown(request, name),
    middleware: async (request, next) =>
      isWellKnown(request, name) ? discoveryRedirect(server, request) : next(request),
    async backendFor(backend, user) {
      if (!user) return backend;
      const claim = async (): Promise<void> => (claimed ? undefined : check(server.backend));
      await homes.provide(backend, user, claim, (error) => server.report(error, undefined));
      return homes.isBarred(user) ? backend : homes.withShares(backend, user);
    },
    access: (operation, path, { user }) => layout.allows(operation, path, homes.isBarred(user) ? undefined : user),
    accessVersion: ({ user }) =>
      homes.isBarred(user) ? 'barred' : JSON.stringify(user ? layout.grantsOf(user).map(({ path }) => path) : []),
    resourceTypes: (folder) => (isCollection(folder) ? [namespace + type] : undefined),
    dependsOn: (path, context) => gatekeeper.dependsOn(path, context),
    beforeChange: (change, context, stores) => gatekeeper.beforeChange(change, context, stores),
    watchUpload: (change, context) => gatekeeper.watchUpload(change, context),
    aroundChange: (change, context, stores, apply) => gatekeeper.aroundChange(change, context, stores, apply),
    methods: { GET: get, HEAD: get, POST: post, REPORT: report },
    properties,
    reports: [multiget(`${namespace}${type}-multiget`, store, { isSearchable, isCollection, isItem })],
  };

  return {
    plugin,
    isCollection,
    isSearchable,
    async *select(context, depth, narrow) {
      const target = readable(context);
      // A collection is no item. Clients that leave the depth out, or send 1 to a home, mean all items.
      if (isItem(target) || (isCollection(target) && depth !== '0')) yield* store.select(context, target, narrow);
      if (!isHome(target) || depth === '0') return;
      for await (const batch of context.tree.list(target))
        for (const member of batch)
          if (isCollection(member) && !member.concealed) yield* store.select(context, member, narrow);
    },
  };
}
