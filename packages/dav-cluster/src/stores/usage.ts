import type { Sql } from '../postgres/pool.js';
import { locate, type Row } from './entries.js';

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
