import type { Entry, Stores } from '../../backend/types.js';
import type { Change, DavContext } from '../../core/plugin.js';
import { isReserved, isWithin, rebase } from '../../paths.js';
import { isUploadPart } from '../../upload-parts.js';
import type { Registry } from './registry.js';
import type { LinkStore, Placed } from './store.js';

/** An upload that is renamed into place, and a version that is restored, leave the same file, as a PUT does. */
function isNewVersion(change: Change): boolean {
  if (!('source' in change) || change.target.entry?.kind !== 'file' || change.source.entry.kind !== 'file')
    return false;
  const { path } = change.source;
  return change.type === 'move' ? isUploadPart(path) : isReserved(path.split('/', 1)[0] ?? '');
}

const isUntouched = (before: Entry | undefined, after: Entry | undefined): boolean =>
  before !== undefined &&
  after?.kind === before.kind &&
  after.etag === before.etag &&
  after.created === before.created &&
  after.modified === before.modified;

async function linksWithin(registry: Registry, store: LinkStore, location: string | undefined): Promise<Placed[]> {
  if (location === undefined) return [];
  const settled = await registry.settle(store, await store.within(location));
  return settled.filter(({ where }) => isWithin(where.path, location));
}

/**
 * Takes links along with a MOVE, and ends those whose file goes. That is written before the change, so that no crash
 * leaves a link to whatever gets the name next. A new file ends the links to one that another program has removed.
 */
export async function follow(
  registry: Registry,
  change: Change,
  context: DavContext,
  stores: Stores,
  apply: () => Promise<void>,
): Promise<void> {
  const { type, target } = change;
  const creates = type === 'create' || (type === 'lock' && !target.entry);
  if (!creates && type !== 'delete' && type !== 'copy' && type !== 'move') return apply();
  const store = registry.storeIn(context, stores);
  const locate = (path: string): Promise<string | undefined> => registry.locations.of(context.backend, path, stores);
  const to = await locate(target.path);
  const from = change.type === 'move' ? await locate(change.source.path) : undefined;
  const ending = isNewVersion(change) ? [] : await linksWithin(registry, store, to);
  const leaving = await linksWithin(registry, store, from);
  if (ending.length + leaving.length === 0) return apply();

  const moving =
    from === undefined || to === undefined
      ? []
      : leaving.map(({ id, where }) => ({ id, where: { path: where.path, to: rebase(where.path, from, to) } }));
  const lost = moving.length === 0 ? leaving : [];
  await store.relocate([...ending, ...lost].map(({ id, where }) => [id, where, undefined]));
  await store.relocate(moving.map(({ id, where }) => [id, { path: where.path }, where]));
  try {
    await apply();
  } catch (error) {
    const undo = async (): Promise<void> => {
      const kept = isUntouched(target.entry, await stores.files.stat(target.path)) ? ending : [];
      await store.relocate([...kept, ...lost].map(({ id, where }) => [id, undefined, where]));
      await registry.settle(store, moving);
    };
    // A transaction that rolls back takes no more statements, and needs none.
    await undo().catch(() => {});
    throw error;
  }

  const finish = async (): Promise<void> => {
    await store.remove([...ending, ...lost].map(({ id }) => id));
    if (from === undefined || moving.length === 0) return;
    // The disk may spell the new name otherwise than the request did.
    const stored = (await locate((await stores.files.stat(target.path))?.path ?? target.path)) ?? target.path;
    await store.relocate(moving.map(({ id, where }) => [id, where, { path: rebase(where.path, from, stored) }]));
  };
  // Where nothing rolls back, the change is made, and what was written ahead leads to the same end.
  await finish().catch((error: unknown) => {
    if (!registry.server.backend.exclusive) throw error;
    registry.server.report(error, undefined);
  });
}
