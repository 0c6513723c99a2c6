import { createMessageKey, type MessageKey } from '@sabrewing/http-messages';
import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { DavError, isDavError } from '../../errors.js';
import { fold, isWithin, joinPath } from '../../paths.js';
import type { Registry } from './registry.js';
import type { Link } from './store.js';

/** One request to a link. */
export interface Visit {
  readonly registry: Registry;
  readonly link: Link;
  /** The share as the link's maker may use it today. */
  readonly maker: DavContext;
  /** What the link names, in there. */
  readonly root: Existing;
}

/** On the request that plugins see while something is done in the name of a link's maker. */
export const linkKey: MessageKey<Link> = createMessageKey('link');

/** The same for one that never was, so that it tells nothing. */
export const noSuchLink = (): DavError =>
  new DavError(404, 'This link does not exist, has expired, or has been taken back');

export const linkChanged = (): DavError =>
  new DavError(503, 'This link has just changed. Try again', { headers: { 'Retry-After': 1 } });

/** Takes a refusal for "not there". */
export function unlessRefused(error: unknown): undefined {
  if (isDavError(error) && (error.status === 403 || error.status === 404)) return undefined;
  throw error;
}

/** Whether a path lies in one of the plugins' own folders, as calendars do. */
export const isPrivate = ({ server }: DavContext, path: string): boolean =>
  server.plugins.some(({ folders }) => folders?.some((folder) => isWithin(fold(path), fold(folder))));

/** Whether it is in `FOLDER/USER/COLLECTION` of this very user. A whole home would hold what others share with them. */
async function isOwnCollection({ locations }: Registry, { user, backend }: DavContext, path: string): Promise<boolean> {
  const [, owner, collection] = (await locations.of(backend, path))?.split('/') ?? [];
  return collection !== undefined && owner === user?.name;
}

/** Whether the user may do there what a link would let others do. Of what is private, they may let their own be read. */
export async function mayLend(
  registry: Registry,
  context: DavContext,
  root: Existing,
  upload: boolean,
): Promise<boolean> {
  if (isPrivate(context, root.path) && (upload || !(await isOwnCollection(registry, context, root.path)))) return false;
  if (!upload) return !root.concealed;
  return context.tree.can('create', { address: joinPath(root.address, 'new'), path: joinPath(root.path, 'new') });
}

/** What a link names, as its maker sees it. It is `undefined` while they may not do what it gives. */
export async function rootOf(
  registry: Registry,
  { grant, where }: Link,
  maker: DavContext,
): Promise<Existing | undefined> {
  for (const path of await registry.locations.seenIn(maker.backend, where.path)) {
    const found = await maker.tree.find(path).catch(unlessRefused);
    if (!found?.entry || found.entry.kind !== grant.kind || found.path !== path) continue;
    if (await mayLend(registry, maker, found, grant.upload)) return found;
  }
  return undefined;
}
