import { placeOf } from '../../backend/place.js';
import type { Entry, Stores } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import type { Resource } from '../../core/resource.js';
import { DavError, isDavError } from '../../errors.js';
import { joinPath, nameOf, parentOf } from '../../paths.js';
import type { Summary } from '../format.js';
import type { CollectionIndex } from './collection-index.js';
import type { ItemReader } from './item-reader.js';
import { ItemRecords } from './item-records.js';

/** An item on its way into a collection. */
export interface Arrival {
  readonly target: Resource;
  readonly uid: string;
  /** The path that a move frees. */
  readonly leaves?: string | undefined;
}

/**
 * `no-uid-conflict` (RFC 4791 §5.3.2.1, RFC 6352 §6.3.2.1), inside a transaction that holds the collection. The index
 * knows what was there before the transaction, and the records what any node has written since.
 */
export async function requireFreeUid<Parsed, Summed extends Summary>(
  { target, uid, leaves }: Arrival,
  reader: ItemReader<Parsed, Summed>,
  index: CollectionIndex<Parsed, Summed>,
  context: DavContext,
  stores: Stores,
): Promise<void> {
  const { format } = reader;
  const folder = parentOf(target.path);
  const conflict = (name: string, message: string): DavError =>
    new DavError(409, message, {
      condition: `${format.namespace}no-uid-conflict`,
      paths: [joinPath(parentOf(target.address), name)],
    });
  async function uidOf(entry: Entry): Promise<string | undefined> {
    const member = index.members.get(nameOf(entry.path));
    if (member && member.entry.etag === entry.etag) return member.summary?.uid;
    const reading = await reader.read(context, { path: entry.linkTo ?? entry.path, entry }, stores.files);
    return isDavError(reading) ? undefined : format.summarize(reading.parsed).uid;
  }

  const old = target.entry?.kind === 'file' ? await uidOf(target.entry) : undefined;
  if (old === uid) return;
  if (old) throw conflict(nameOf(target.path), 'The item that would be replaced has another UID');
  const latest = await new ItemRecords(await placeOf(context.backend, folder, stores), format).holderOf(uid);
  for (const name of new Set([...index.holdersOf(uid), ...(latest === undefined ? [] : [latest])])) {
    const entry = await stores.files.stat(joinPath(folder, name));
    if (entry?.kind !== 'file' || entry.path === leaves || entry.path === target.path) continue;
    if ((await uidOf(entry)) === uid) throw conflict(name, 'Another item in the collection has this UID');
  }
}
