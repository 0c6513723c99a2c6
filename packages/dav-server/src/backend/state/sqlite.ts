import { createRequire } from 'node:module';
import type Libsql from 'libsql';

// The only file that knows the driver.

export type SqlValue = string | number | null;

/** A synchronous connection. Errors have a `code` such as `SQLITE_FULL`. */
export interface Database {
  /** Runs statements that take no parameters. */
  exec(sql: string): void;
  run(sql: string, ...parameters: SqlValue[]): void;
  /** Each row as an array of its columns. */
  rows<Row extends SqlValue[]>(sql: string, ...parameters: SqlValue[]): Row[];
  /** Commits if `work` returns, and rolls back if it throws. */
  atomically(work: () => void): void;
  close(): void;
}

export function openDatabase(file: string): Database {
  // Loaded here, so that a server with another backend never loads the native module.
  const Driver: typeof Libsql = createRequire(import.meta.url)('libsql');
  const connection = new Driver(file);
  const statements = new Map<string, Libsql.Statement<SqlValue[][]>>();
  const prepare = (sql: string): Libsql.Statement<SqlValue[][]> => {
    const statement = statements.get(sql) ?? connection.prepare<SqlValue[][]>(sql);
    statements.set(sql, statement);
    return statement;
  };
  return {
    exec: (sql) => void connection.exec(sql),
    run: (sql, ...parameters) => void prepare(sql).run(parameters),
    rows: <Row>(sql: string, ...parameters: SqlValue[]) => prepare(sql).raw().all(parameters) as Row[],
    atomically(work) {
      connection.exec('BEGIN IMMEDIATE');
      try {
        work();
        connection.exec('COMMIT');
      } catch (error) {
        // A full disk has already rolled it back.
        if (connection.inTransaction) connection.exec('ROLLBACK');
        throw error;
      }
    },
    close() {
      // The driver lets go of the file only once its statements are collected.
      statements.clear();
      connection.close();
    },
  };
}
