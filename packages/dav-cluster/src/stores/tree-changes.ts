import { DavError, joinPath, KEPT_FOLDER } from '@sabrewing/dav-server';
import { BULK, type Sql } from '../postgres/pool.js';
import { locateExisting, locateSlot, type Place, type Slot } from './entries.js';
import { endLocks } from './locks.js';
import { addUsage, bytesIn, counting } from './usage.js';

/** Entry $1 and, if $2, all below it. The lateral form makes each level a look-up, whatever the planner guesses. */
const TREE = `recursive tree as (
  select id, folder from @.entries where id = $1
  union all
  select member.* from tree, lateral (select id, folder from @.entries where parent = tree.id offset 0) as member
  where tree.folder and $2)`;

const COPY = `with ${TREE},
  twins as materialized (select id, nextval('@.entry_ids') as twin from tree),
  copied_extents as (
    insert into @.extents (entry, start, length, object, skip)
    select twin, start, length, object, skip
    from twins, lateral (select * from @.extents where entry = twins.id offset 0) as extent),
  copied_usage as (
    insert into @.usage (folder, bytes)
    select twin, bytes from twins, lateral (select sum(bytes) as bytes from @.usage where folder = twins.id) as total
    where $2 and bytes <> 0)
  insert into @.entries (id, parent, name, key, folder, size, patches, properties)
  select own.twin, coalesce(above.twin, $3),
    case when own.id = $1 then $4 else name end, case when own.id = $1 then $5 else key end,
    folder, size, patches, properties
  from twins as own cross join lateral (select * from @.entries where id = own.id offset 0) as entry
  left join twins as above on above.id = parent`;

const REPARENT = 'update @.entries set parent = $2, name = $3, key = $4 where id = $1';

/** The place for something that is kept. Its folder is made on first use. */
async function keptSlot(sql: Sql, name: string): Promise<Slot> {
  await sql('insert into @.entries (parent, name, key, folder) values (0, $1, $1, true) on conflict do nothing', [
    KEPT_FOLDER,
  ]);
  const slot = await locateSlot(sql, joinPath(KEPT_FOLDER, name));
  if (slot.row) throw new DavError(409, 'Something is already kept under this name');
  return slot;
}

/** Removes what is at a place, or with a name keeps it out of sight. The locks below it end. */
async function clear(sql: Sql, place: Place, keptAs: string | undefined): Promise<void> {
  const { path, row } = place;
  if (!row) return;
  const bytes = await bytesIn(sql, row);
  await addUsage(sql, counting(place), -bytes);
  if (keptAs === undefined) {
    await sql(`with ${TREE} delete from @.entries where id = any(array(select id from tree))`, [row.id, true], BULK);
  } else {
    const slot = await keptSlot(sql, keptAs);
    await sql(REPARENT, [row.id, ...slot.values]);
    await addUsage(sql, counting(slot), bytes);
  }
  if (row.folder) await endLocks(sql, path, { own: false });
}

/** The server has checked this too. It is what would cut a part of the tree off as a cycle. */
function requireApart(source: Place & { row: { id: number }; above: number[] }, target: Slot): void {
  if (target.above.includes(source.row.id) || (target.row && source.above.includes(target.row.id))) {
    throw new DavError(403, 'The source and the destination lie inside one another');
  }
}

export async function makeFolder(sql: Sql, path: string): Promise<void> {
  const { row, values } = await locateSlot(sql, path);
  if (row) throw new DavError(405, 'Something already exists at this URL');
  await sql('insert into @.entries (parent, name, key, folder) values ($1, $2, $3, true)', values);
}

export async function remove(sql: Sql, path: string, keptAs?: string): Promise<void> {
  if (path === '') throw new DavError(403, 'The root of the share cannot be deleted');
  const place = await locateExisting(sql, path);
  await clear(sql, place, keptAs);
  await endLocks(sql, place.path, { own: true });
}

/** The copy names the same objects. */
export async function copy(sql: Sql, from: string, to: string, recursive: boolean, keptAs?: string): Promise<void> {
  const source = await locateExisting(sql, from);
  const target = await locateSlot(sql, to);
  requireApart(source, target);
  if (target.row?.id === source.row.id) throw new DavError(403, 'The source and the destination are the same');
  await clear(sql, target, keptAs);
  await sql(COPY, [source.row.id, recursive, ...target.values], BULK);
  if (recursive || !source.row.folder) await addUsage(sql, counting(target), await bytesIn(sql, source.row));
}

/** Keeps a copy, which names the same objects, with the time of the original. */
export async function keepCopy(sql: Sql, path: string, name: string): Promise<void> {
  const { row } = await locateExisting(sql, path);
  const slot = await keptSlot(sql, name);
  await sql(COPY, [row.id, true, ...slot.values], BULK);
  const [parent, , key] = slot.values;
  await sql('update @.entries set modified = $3 where parent = $1 and key = $2', [parent, key, row.modified]);
  await addUsage(sql, counting(slot), await bytesIn(sql, row));
}

export async function move(sql: Sql, from: string, to: string, keptAs?: string): Promise<void> {
  const source = await locateExisting(sql, from);
  const target = await locateSlot(sql, to);
  requireApart(source, target);
  // A name that only changes its normal form finds itself at the destination.
  if (target.row?.id !== source.row.id) await clear(sql, target, keptAs);
  await sql(REPARENT, [source.row.id, ...target.values]);
  await endLocks(sql, source.path, { own: true });
  const [left, entered] = [counting(source), counting(target)];
  const shared = left.filter((id, depth) => id === entered[depth]).length;
  const bytes = await bytesIn(sql, source.row);
  await addUsage(sql, left.slice(shared), -bytes);
  await addUsage(sql, entered.slice(shared), bytes);
}
