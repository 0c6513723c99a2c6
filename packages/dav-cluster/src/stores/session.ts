import type { Sql } from '../postgres/pool.js';

/** How the stores reach PostgreSQL: through one transaction, or outside any. */
export interface Session {
  readonly sql: Sql;
  /** Runs a change in the transaction. Outside one, it starts one that holds the paths. */
  change<T>(paths: readonly string[], work: (sql: Sql) => Promise<T>): Promise<T>;
  /** Passes bytes on, and keeps the transaction alive for as long as they flow. */
  watch(content: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
}
