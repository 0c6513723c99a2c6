import { DavError, type Entry } from '@sabrewing/dav-server';
import { addExtents, overlay } from '../objects/extents.js';
import type { Upload } from '../objects/upload.js';
import type { Sql } from '../postgres/pool.js';
import { entryOf, locateExisting, locateSlot, type Place, ROW, type Row } from './entries.js';
import { addUsage, counting } from './usage.js';

/** The time in $1, or else the database's, which all nodes share. */
const MODIFIED = 'coalesce($1::float8, floor(extract(epoch from clock_timestamp()) * 1000))';

function requireFile({ row }: Place): void {
  if (row?.folder) throw new DavError(405, 'A folder has no content to write');
}

async function account(sql: Sql, before: Place & { above: number[] }, row: Row | undefined): Promise<Entry> {
  if (!row) throw new DavError(409, 'The file went away during the request');
  await addUsage(sql, counting(before), BigInt(row.size - (before.row?.size ?? 0)));
  return entryOf(before.path, row);
}

export async function write(sql: Sql, path: string, upload: Upload): Promise<Entry> {
  const slot = await locateSlot(sql, path);
  requireFile(slot);
  const [row] = await sql<Row>(
    `insert into @.entries (modified, size, parent, name, key, folder) values (${MODIFIED}, $2, $3, $4, $5, false)
     on conflict (parent, key) do update set modified = excluded.modified, size = $2, tag = default, patches = 0
     returning ${ROW}`,
    [upload.modified, upload.size, ...slot.values],
  );
  if (slot.row) await sql('delete from @.extents where entry = $1', [slot.row.id]);
  if (row) await addExtents(sql, row.id, upload.offer());
  return account(sql, slot, row);
}

export async function patch(sql: Sql, path: string, upload: Upload, offset: number): Promise<Entry> {
  const place = await locateExisting(sql, path);
  requireFile(place);
  const [row] = await sql<Row>(
    `update @.entries set modified = ${MODIFIED}, size = greatest(size, $2), tag = default, patches = patches + 1
     where id = $3 returning ${ROW}`,
    [upload.modified, offset + upload.size, place.row.id],
  );
  await overlay(sql, place.row.id, offset, upload.offer());
  return account(sql, place, row);
}

export async function setModified(sql: Sql, path: string, time: number): Promise<void> {
  const { row } = await locateExisting(sql, path);
  await sql('update @.entries set modified = $2 where id = $1', [row.id, time]);
}
