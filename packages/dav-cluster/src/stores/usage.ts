import { isWithin, KEPT_FOLDER } from '@sabrewing/dav-server';
import type { Sql } from '../postgres/pool.js';
import { locate, type Place, type Row } from './entries.js';

/** The folders towards whose usage a place counts. What is kept is no part of the root's. */
export function counting({ path, above = [] }: Place): number[] {
  return isWithin(path, KEPT_FOLDER) ? above.slice(1) : above;
}

/** Exact, even where sparse files add up to more than a number holds. */
export async function bytesIn(sql: Sql, row: Row): Promise<bigint> {
  if (!row.folder) return BigInt(row.size);
  const [sum] = await sql<{ bytes: string | null }>('select sum(bytes)::text as bytes from @.usage where folder = $1', [
    row.id,
  ]);
  return BigInt(sum?.bytes ?? 0);
}

export async function usageAt(sql: Sql, path: string): Promise<number> {
  const { row } = await locate(sql, path);
  return row ? Number(await bytesIn(sql, row)) : 0;
}

export async function addUsage(sql: Sql, folders: readonly number[], growth: bigint): Promise<void> {
  if (growth !== 0n && folders.length > 0) await sql('select @.add_usage($1, $2)', [folders, String(growth)]);
}
