import { type AdvisoryLock, lockStatements } from './advisory-locks.js';
import { type Connection, type Pool, type Sql, WAITING } from './pool.js';

/** What the work in a transaction can do. */
export interface Transaction {
  readonly sql: Sql;
  /** Resolves when the locks are no longer held, which for work that hangs is before it ends. */
  readonly gone: Promise<void>;
  /** Takes one more lock, which nobody else may be holding. */
  lock(lock: AdvisoryLock): Promise<void>;
  /** Commits, and goes on under the same locks. */
  flush(): Promise<void>;
  /** Says that the work is getting on, although it sends no statement. */
  progress(): void;
}

/**
 * All are local to the transaction, so they hold whatever the server's defaults are. Every statement has an index to
 * use, which the planner would pass over where one folder holds most of the entries.
 */
const settingsFor = (timeout: number): string => `
  set local idle_in_transaction_session_timeout = ${timeout};
  set local tcp_user_timeout = ${timeout};
  set local lock_timeout = ${2 * timeout};
  set local jit = off;
  set local enable_seqscan = off;
  select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off';`;

// After a statement has failed, COMMIT rolls back and reports no error. Any other statement reports one.
const COMMIT = 'select; commit';

function transactionOn(connection: Connection, first: readonly AdvisoryLock[], timeout: number): Transaction {
  const locks = [...first];
  let lastSign = performance.now();
  return {
    sql: connection.sql,
    gone: connection.gone,
    async lock(lock) {
      await connection.sql(lockStatements('xact_lock', [lock]));
      locks.push(lock);
    },
    async flush() {
      // Locks of the session bridge the moment between the two transactions. Its own locks never make it wait.
      const steps = [
        lockStatements('lock', locks),
        `${COMMIT} and chain;`,
        settingsFor(timeout),
        lockStatements('xact_lock', locks),
        lockStatements('unlock', locks),
      ];
      await connection.sql(steps.join('')).catch((error: unknown) => {
        connection.release(true);
        throw error;
      });
    },
    progress() {
      if (performance.now() - lastSign < timeout / 4) return;
      lastSign = performance.now();
      // If it fails, so does the commit.
      connection.sql('select').catch(() => {});
    },
  };
}

/**
 * Runs `work` once, under the locks. PostgreSQL ends the transaction if it stays silent for the timeout, so a node
 * that hangs frees its locks and can commit nothing afterwards. If the commit itself fails, the outcome is unknown.
 */
export async function runTransaction<T>(
  pool: Pool,
  locks: readonly AdvisoryLock[],
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  const { timeout } = pool.settings;
  const connection = await pool.connect();
  try {
    // At this level each statement sees what was committed before it, so also what the locks' last holder did.
    await connection.sql(`begin isolation level read committed; ${settingsFor(timeout)}`);
    if (locks.length > 0) await connection.sql(lockStatements('xact_lock', locks), [], WAITING);
    const result = await work(transactionOn(connection, locks, timeout));
    await connection.sql(COMMIT);
    return result;
  } catch (error) {
    await connection.sql('rollback').catch(() => connection.release(true));
    throw error;
  } finally {
    connection.release();
  }
}
