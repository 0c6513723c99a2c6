import type { HttpResponse } from '@sabrewing/http-messages';
import type { MethodContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import type { ChangedMember } from '../../plugins/sync/changes.js';
import { readSyncCollection, syncResponse } from '../../plugins/sync/report.js';
import type { Summary } from '../format.js';
import { type CollectionIndex, syncOf } from '../store/collection-index.js';

const BATCH = 500;

/**
 * A sync with no token and no limit, from the index, which has all members in memory and the token that they go with.
 * Any other request gives `undefined`, and is for `syncCollection`.
 */
export async function firstSync<Parsed, Summed extends Summary>(
  index: CollectionIndex<Parsed, Summed>,
  context: MethodContext,
  folder: Existing,
): Promise<HttpResponse | undefined> {
  const body = await context.readXml();
  if (body?.name !== '{DAV:}sync-collection' || !syncOf(context) || folder.address !== folder.path) return undefined;
  const { names, since, limit, infinite } = readSyncCollection(context, body);
  if (since || infinite || limit !== undefined) return undefined;
  await index.refresh(context, folder);
  const { token } = index;
  if (token === undefined) return undefined;
  const entries = Array.from(index.members.values(), ({ entry }) => entry);
  async function* batches(): AsyncGenerator<ChangedMember[]> {
    for (let start = 0; start < entries.length; start += BATCH)
      yield (await context.tree.sift(folder, entries.slice(start, start + BATCH))).map((resource) => ({
        resource,
        removed: false,
      }));
  }
  return syncResponse(context, folder, names, { token, truncated: false, [Symbol.asyncIterator]: batches });
}
