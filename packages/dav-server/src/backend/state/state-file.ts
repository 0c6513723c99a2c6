import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DavSetupError } from '../../errors.js';
import { codeOf } from '../disk/errors.js';
import { type Database, openDatabase } from './sqlite.js';

export const STATE_FILE = 'state.db';
const OWNER_FILE = 'owner.lock';

/** Step n turns format n into format n + 1. The format's version is SQLite's `user_version`. */
const MIGRATIONS = [
  `CREATE TABLE properties (
     path TEXT NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (path, name)
   ) WITHOUT ROWID;
   CREATE TABLE locks (
     token TEXT PRIMARY KEY, path TEXT NOT NULL, scope TEXT NOT NULL, deep INTEGER NOT NULL,
     expires REAL NOT NULL, owner TEXT, user TEXT
   );
   CREATE TABLE intents (id TEXT PRIMARY KEY, intent TEXT NOT NULL);`,
  // Format 2 also has more kinds of intents, which a server that knows only format 1 would throw away.
  `CREATE TABLE creation_times (path TEXT PRIMARY KEY, value REAL NOT NULL) WITHOUT ROWID;
   CREATE TABLE versions (path TEXT PRIMARY KEY, value REAL NOT NULL) WITHOUT ROWID;`,
  // In format 3, an intent may also say that what it replaces is kept.
  `CREATE TABLE records (
     space TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (space, key)
   ) WITHOUT ROWID;`,
];

function migrate(database: Database, file: string): Database {
  const version = database.rows<[number]>('PRAGMA user_version')[0]?.[0] ?? 0;
  if (version > MIGRATIONS.length) {
    const problem = `${file} has format ${version}, and this Sabrewing knows only up to ${MIGRATIONS.length}`;
    throw new DavSetupError('STATE_UNREADABLE', `${problem}: upgrade Sabrewing`);
  }
  if (version === MIGRATIONS.length) return database;
  database.atomically(() => {
    for (const step of MIGRATIONS.slice(version)) database.exec(step);
    database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
  });
  return database;
}

function explain(folder: string, cause: unknown): DavSetupError {
  if (cause instanceof DavSetupError) return cause;
  if (codeOf(cause) === 'SQLITE_BUSY') {
    const message = `Another server is using ${folder}: stop it, or make this one read-only`;
    return new DavSetupError('STATE_IN_USE', message, { cause });
  }
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new DavSetupError('STATE_UNREADABLE', `Cannot open ${join(folder, STATE_FILE)}: ${reason}`, { cause });
}

/**
 * Owns a folder until the result is closed. Ownership is a lock on a file of its own, which the operating system drops
 * when the process ends in any way, and which leaves the state itself readable for a backup.
 */
export function own(folder: string): Database {
  const owner = openDatabase(join(folder, OWNER_FILE));
  try {
    // Somebody who only asks `isOwned` is gone again at once.
    owner.exec('PRAGMA busy_timeout = 50; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return owner;
  } catch (error) {
    owner.close();
    throw error;
  }
}

/** Opens the state for writing, as its only owner. */
export function openStateFile(folder: string): Database {
  let owner: Database | undefined;
  let database: Database | undefined;
  try {
    owner = own(folder);
    database = openDatabase(join(folder, STATE_FILE));
    migrate(database, join(folder, STATE_FILE));
    // NORMAL leaves out one thing, the sync of the log after a commit. SqliteState does that off the main thread.
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA busy_timeout = 1000');
  } catch (cause) {
    database?.close();
    owner?.close();
    throw explain(folder, cause);
  }
  const [opened, held] = [database, owner];
  return {
    ...opened,
    close() {
      try {
        opened.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      } catch {
        // The log is still there, and the next start reads it.
      }
      opened.close();
      held.close();
    },
  };
}

/** Whether a running server owns the state in this folder. */
export function isOwned(folder: string): boolean {
  if (!existsSync(join(folder, OWNER_FILE))) return false;
  let database: Database | undefined;
  try {
    database = openDatabase(join(folder, OWNER_FILE));
    database.exec('PRAGMA schema_version');
    return false;
  } catch (error) {
    return codeOf(error) === 'SQLITE_BUSY';
  } finally {
    database?.close();
  }
}

/** The state as it is now, without writing to its folder: even to read a log, SQLite must write beside it. */
export function openStateSnapshot(folder: string): Database {
  const file = join(folder, STATE_FILE);
  if (!existsSync(file)) return migrate(openDatabase(':memory:'), file);
  const scratch = mkdtempSync(join(tmpdir(), 'sabrewing-'));
  const tidy = (): void => {
    try {
      rmSync(scratch, { recursive: true, force: true });
    } catch {
      // Windows keeps an open file. It is in the temporary folder.
    }
  };
  try {
    for (const suffix of ['', '-wal']) {
      if (!existsSync(file + suffix)) continue;
      copyFileSync(file + suffix, join(scratch, STATE_FILE + suffix));
      chmodSync(join(scratch, STATE_FILE + suffix), 0o600);
    }
    const database = migrate(openDatabase(join(scratch, STATE_FILE)), file);
    return {
      ...database,
      close() {
        database.close();
        tidy();
      },
    };
  } catch (cause) {
    tidy();
    throw explain(folder, cause);
  }
}
