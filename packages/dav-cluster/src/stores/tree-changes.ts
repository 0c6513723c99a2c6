import { DavError } from '@sabrewing/dav-server';
import { BULK, type Sql } from '../postgres/pool.js';
import { locateExisting, locateSlot, type Place, type Slot } from './entries.js';
import { endLocks } from './locks.js';
import { addUsage, bytesIn } from './usage.js';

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

/** Removes what is at a place, with the locks below it. */
async function clear(sql: Sql, { path, row, above = [] }: Place): Promise<void> {
  if (!row) return;
  await addUsage(sql, above, -(await bytesIn(sql, row)));
  const statement = `with ${TREE} delete from @.entries where id = any(array(select id from tree))`;
  await sql(statement, [row.id, true], BULK);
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

export async function remove(sql: Sql, path: string): Promise<void> {
  if (path === '') throw new DavError(403, 'The root of the share cannot be deleted');
  const place = await locateExisting(sql, path);
  await clear(sql, place);
  await endLocks(sql, place.path, { own: true });
}

/** The copy names the same objects. */
export async function copy(sql: Sql, from: string, to: string, recursive: boolean): Promise<void> {
  const source = await locateExisting(sql, from);
  const target = await locateSlot(sql, to);
  requireApart(source, target);
  if (target.row?.id === source.row.id) throw new DavError(403, 'The source and the destination are the same');
  await clear(sql, target);
  await sql(COPY, [source.row.id, recursive, ...target.values], BULK);
  if (recursive || !source.row.folder) await addUsage(sql, target.above, await bytesIn(sql, source.row));
}

export async function move(sql: Sql, from: string, to: string): Promise<void> {
  const source = await locateExisting(sql, from);
  const target = await locateSlot(sql, to);
  requireApart(source, target);
  // A name that only changes its normal form finds itself at the destination.
  if (target.row?.id !== source.row.id) await clear(sql, target);
  await sql('update @.entries set parent = $2, name = $3, key = $4 where id = $1', [source.row.id, ...target.values]);
  await endLocks(sql, source.path, { own: true });
  const shared = source.above.filter((id, depth) => id === target.above[depth]).length;
  const bytes = await bytesIn(sql, source.row);
  await addUsage(sql, source.above.slice(shared), -bytes);
  await addUsage(sql, target.above.slice(shared), bytes);
}
