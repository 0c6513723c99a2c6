import { createRequire } from 'node:module';
import type Libsql from 'libsql';
import { DavSetupError } from '../../errors.js';
import { attempt } from '../disk/errors.js';

// The only file that knows the drivers.

export type SqlValue = string | number | null;

/** A synchronous connection. Errors have a `code` such as `SQLITE_FULL`. */
export interface Database {
  /** Runs statements that take no parameters. */
  exec(sql: string): void;
  run(sql: string, ...parameters: SqlValue[]): void;
  /** Each row as an array of its columns, which must have different names. */
  rows<Row extends SqlValue[]>(sql: string, ...parameters: SqlValue[]): Row[];
  /** Commits if `work` returns, and rolls back if it throws. */
  atomically(work: () => void): void;
  close(): void;
}

interface Statement {
  run(parameters: SqlValue[]): unknown;
  rows(parameters: SqlValue[]): unknown[];
}

interface Connection {
  exec(sql: string): unknown;
  prepare(sql: string): Statement;
  close(): unknown;
}

type Driver = (file: string) => Connection;

/**
 * libsql frees a connection twice unless a statement is the last to hold it, which crashes Windows and macOS now and then
 * (tursodatabase/libsql#2251). So each connection has one statement that outlives it, and none is left to the collector.
 */
function libsqlDriver(Connection: typeof Libsql): Driver {
  const anchors = new Map<Libsql.Database, unknown>();
  process.once('exit', () => {
    for (const connection of anchors.keys()) connection.close();
  });
  return (file) => {
    const connection = new Connection(file);
    anchors.set(connection, connection.prepare('SELECT 1'));
    return {
      exec: (sql) => connection.exec(sql),
      prepare(sql) {
        const statement = connection.prepare<SqlValue[][]>(sql);
        return { run: (values) => statement.run(values), rows: (values) => statement.raw().all(values) };
      },
      close() {
        if (!anchors.has(connection)) return;
        // The file stays open until its statements are collected, but its locks must go now.
        if (connection.inTransaction) connection.exec('ROLLBACK');
        connection.close();
        anchors.delete(connection);
      },
    };
  };
}

/** As much of `node:sqlite` as Node 22.13 has. */
interface NodeSqlite {
  DatabaseSync: new (
    file: string,
  ) => Omit<Connection, 'prepare'> & {
    prepare(sql: string): { run(...values: SqlValue[]): unknown; all(...values: SqlValue[]): object[] };
  };
}

/** The result codes that we tell apart. `node:sqlite` gives only their numbers. */
const CODES = new Map([
  [5, 'SQLITE_BUSY'],
  [13, 'SQLITE_FULL'],
  [4874, 'SQLITE_IOERR_SHMSIZE'],
]);

function named<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    const code = error instanceof Error && 'errcode' in error ? CODES.get(Number(error.errcode)) : undefined;
    throw code === undefined ? error : Object.assign(error as Error, { code });
  }
}

function nodeDriver({ DatabaseSync }: NodeSqlite): Driver {
  return (file) => {
    const connection = new DatabaseSync(file);
    return {
      exec: (sql) => named(() => connection.exec(sql)),
      prepare(sql) {
        // Some versions of Node take `?1` for a named parameter, and skip it.
        const order = Array.from(sql.matchAll(/\?(\d*)/g), ([, number], index) => (number ? +number - 1 : index));
        const statement = named(() => connection.prepare(sql.replace(/\?\d+/g, '?')));
        const inOrder = (values: SqlValue[]): SqlValue[] => order.map((index) => values[index] ?? null);
        return {
          run: (values) => named(() => statement.run(...inOrder(values))),
          rows: (values) => named(() => statement.all(...inOrder(values))).map(Object.values),
        };
      },
      close: () => connection.close(),
    };
  };
}

/** On first use, so that a server with another backend never loads the native module. */
function loadDriver(): Driver {
  const require = createRequire(import.meta.url);
  try {
    return libsqlDriver(require('libsql'));
  } catch (cause) {
    const builtIn: NodeSqlite | undefined = attempt(() => require('node:sqlite'));
    if (builtIn) return nodeDriver(builtIn);
    const problem = `The libsql package has no SQLite that loads on ${process.platform} ${process.arch}`;
    const advice = 'Use Node 22.13 or later, which has its own, or install again with optional dependencies';
    throw new DavSetupError('STATE_UNREADABLE', `${problem}. ${advice}`, { cause });
  }
}

let driver: Driver | undefined;

export function openDatabase(file: string): Database {
  driver ??= loadDriver();
  const connection = driver(file);
  const statements = new Map<string, Statement>();
  const prepare = (sql: string): Statement => {
    const statement = statements.get(sql) ?? connection.prepare(sql);
    statements.set(sql, statement);
    return statement;
  };
  return {
    exec: (sql) => void connection.exec(sql),
    run: (sql, ...parameters) => void prepare(sql).run(parameters),
    rows: <Row>(sql: string, ...parameters: SqlValue[]) => prepare(sql).rows(parameters) as Row[],
    atomically(work) {
      connection.exec('BEGIN IMMEDIATE');
      try {
        work();
        connection.exec('COMMIT');
      } catch (error) {
        // A full disk has already rolled it back.
        attempt(() => connection.exec('ROLLBACK'));
        throw error;
      }
    },
    close() {
      statements.clear();
      connection.close();
    },
  };
}
