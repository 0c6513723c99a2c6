import { placeOf } from '../../backend/place.js';
import { parseIfHeader } from '../../core/if-header.js';
import type { DavContext, DavPlugin, LiveProperty } from '../../core/plugin.js';
import { type Existing, exists, type Resource } from '../../core/resource.js';
import { DavError, DavSetupError, isDavError, requirePositive } from '../../errors.js';
import { isReserved } from '../../paths.js';
import { type SyncChanges, Syncer, type SyncOptions } from './changes.js';
import { type Journal, journalOf } from './journal.js';
import { readSyncCollection, syncResponse } from './report.js';
import { TOKEN_PREFIX } from './token.js';

/** Options of `syncCollection`. */
export interface SyncCollectionOptions {
  /** How many removed names are remembered for each backend. A token from before the oldest is refused. 100,000. */
  maxRemoved?: number | undefined;
}

/** The plugin, through which other plugins can follow a folder too. Call neither function inside a transaction. */
export interface SyncCollectionPlugin extends DavPlugin {
  /** The folder's token for this user. It changes with whatever changes at any depth below, and only then. */
  token(context: DavContext, folder: Existing): Promise<string>;
  /** What this user may know of the changes since a token. One that does not hold is a 403 with `valid-sync-token`. */
  changes(context: DavContext, folder: Existing, options?: SyncOptions): Promise<SyncChanges>;
}

/** A plugin's own space has no index. */
const isSyncable = ({ entry, path }: Resource): boolean =>
  entry?.kind === 'folder' && !isReserved(path.split('/', 1)[0] ?? '');

/** The paths whose sync tokens the request's `If` header tests. */
function testedPaths(context: DavContext): string[] {
  const { request } = context;
  if (![...context.lockTokens].some((token) => token.startsWith(TOKEN_PREFIX))) return [];
  return parseIfHeader(request.headers.get('if') ?? '').flatMap(({ url }) => {
    try {
      return url === undefined ? [] : context.pathOf(url);
    } catch (error) {
      if (isDavError(error)) return [];
      throw error;
    }
  });
}

/** Tells clients what has changed since they last asked: RFC 6578, and `getctag`. */
export function syncCollection({ maxRemoved = 100_000 }: SyncCollectionOptions = {}): SyncCollectionPlugin {
  requirePositive({ maxRemoved });
  const tokens = new WeakMap<Existing, Promise<string>>();
  const used = new Set<Journal>();
  let tidying: Promise<unknown> = Promise.resolve();

  async function open(context: DavContext, folder: Existing, deep: boolean, held = false): Promise<Syncer> {
    if (!isSyncable(folder))
      throw new DavError(403, 'Only a folder can be synced', { condition: '{DAV:}supported-report' });
    if (folder.concealed) throw new DavError(403, 'You may not read here', { condition: '{DAV:}need-privileges' });
    return Syncer.open(context, folder, { deep, maxRemoved, held });
  }
  const token: SyncCollectionPlugin['token'] = async (context, folder) => (await open(context, folder, true)).token();
  const changes: SyncCollectionPlugin['changes'] = async (context, folder, options = {}) =>
    (await open(context, folder, options.infinite ?? false)).changes(options);

  const property = (name: string): LiveProperty => ({
    name,
    async getAll(resources, context) {
      const values: (string | undefined)[] = [];
      for (const resource of resources) {
        if (isSyncable(resource) && !tokens.has(resource)) tokens.set(resource, token(context, resource));
        values.push(await tokens.get(resource));
      }
      return values;
    },
  });

  return {
    name: 'sync-collection',
    description: 'Changes since a token (RFC 6578)',
    token,
    changes,
    setup({ backend }) {
      if (!backend.records) throw new DavSetupError('INVALID_OPTION', 'syncCollection() needs a backend with records');
    },
    properties: [property('{DAV:}sync-token'), property('{http://calendarserver.org/ns/}getctag')],
    reports: [
      {
        name: '{DAV:}sync-collection',
        appliesTo: isSyncable,
        async handle(context, body) {
          const { names, ...options } = readSyncCollection(context, body);
          const folder = context.target as Existing;
          return syncResponse(context, folder, names, await changes(context, folder, options));
        },
      },
    ],
    // §5
    async hasState(text, resource, context, stores) {
      if (!text.startsWith(TOKEN_PREFIX) || !exists(resource) || !isSyncable(resource) || resource.concealed)
        return false;
      return (await open(context, resource, true, stores !== context.backend)).isCurrent(text);
    },
    dependsOn: (_, context) => testedPaths(context),
    async aroundChange(change, { backend }, stores, apply) {
      if (change.type === 'lock' || change.type === 'unlock') return apply();
      const ends = change.type === 'delete' || 'source' in change;
      let step = apply;
      for (const { path, entry } of change.type === 'move' ? [change.target, change.source] : [change.target]) {
        const place = await placeOf(backend, path, stores);
        if (!place) continue;
        const [journal, inner] = [journalOf(place.backend, maxRemoved), step];
        used.add(journal);
        step = () => journal.around(place.stores, place.path, ends && entry !== undefined, inner);
      }
      return step();
    },
    afterChange(_, { server }) {
      for (const journal of used) {
        const work = journal.tidy();
        if (work)
          tidying = Promise.all([tidying, work.catch((error: unknown) => server.report(error, undefined))]).then(
            () => {},
          );
      }
    },
    async close() {
      await tidying;
    },
  };
}
