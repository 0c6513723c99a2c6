import type { Sql } from '../postgres/pool.js';

/** The file has, from byte `start` on, `length` bytes of the object from byte `skip` on. Gaps are zeros. */
export interface Extent {
  start: number;
  length: number;
  object: string;
  skip: number;
}

export const endOf = ({ start, length }: Extent): number => start + length;

/** What the extents hold from byte `from` up to, but without, byte `to`. */
export function clip(extents: readonly Extent[], from: number, to: number): Extent[] {
  return extents.flatMap((extent) => {
    const start = Math.max(extent.start, from);
    const length = Math.min(endOf(extent), to) - start;
    return length > 0 ? { start, length, object: extent.object, skip: extent.skip + start - extent.start } : [];
  });
}

/** Those of file $1 that have a byte from $2 up to $3. The subquery spares an append a walk through all of them. */
const OVERLAPPING = `entry = $1 and start < $3 and start + length > $2
  and start >= coalesce((select max(start) from @.extents where entry = $1 and start <= $2), 0)`;

export function extentsBetween(sql: Sql, entry: number, from: number, to: number): Promise<Extent[]> {
  const query = `select start, length, object, skip from @.extents where ${OVERLAPPING} order by start`;
  return sql<Extent>(query, [entry, from, to]);
}

export async function addExtents(sql: Sql, entry: number, extents: readonly Extent[]): Promise<void> {
  if (extents.length === 0) return;
  await sql(
    `insert into @.extents (entry, start, length, object, skip)
     select $1, * from json_to_recordset($2) as given (start bigint, length bigint, object uuid, skip bigint)`,
    [entry, JSON.stringify(extents)],
  );
}

/** Puts the extents of an upload over a file's bytes from `offset` on. The caller has locked the file's row. */
export async function overlay(sql: Sql, entry: number, offset: number, upload: readonly Extent[]): Promise<void> {
  const placed = upload.map((extent) => ({ ...extent, start: extent.start + offset }));
  const last = placed.at(-1);
  if (!last) return;
  const end = endOf(last);
  const query = `delete from @.extents where ${OVERLAPPING} returning start, length, object, skip`;
  const cut = await sql<Extent>(query, [entry, offset, end]);
  await addExtents(sql, entry, [...clip(cut, 0, offset), ...placed, ...clip(cut, end, Number.POSITIVE_INFINITY)]);
}
