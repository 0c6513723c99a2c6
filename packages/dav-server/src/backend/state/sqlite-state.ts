import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DavError } from '../../errors.js';
import { syncFile, syncFolder } from '../disk/calls.js';
import { toDavError } from '../disk/errors.js';
import { SharedSync } from '../disk/shared-sync.js';
import type { RecordStore } from '../records.js';
import type { Lock, PropertyStore } from '../types.js';
import { LockTable } from './lock-table.js';
import { PathValues } from './path-values.js';
import type { Database } from './sqlite.js';
import { sqliteRecords } from './sqlite-records.js';
import type { Carry, State } from './state.js';
import { STATE_FILE } from './state-file.js';

// By range and not by LIKE, so that no character in a name is special. '0' is the character after '/'.
const WITHIN = "(path = ?1 OR (path >= ?1 || '/' AND path < ?1 || '0'))";

type LockRow = [string, string, Lock['scope'], number, number, string | null, string | null];

/** Properties and locks in SQLite. This process is the only writer, so locks are also held in memory. */
export class SqliteState implements State {
  readonly locks: LockTable;
  readonly properties: PropertyStore;
  readonly records: RecordStore;
  /** What is set in these is on the disk only after `flush`. */
  readonly creationTimes: PathValues;
  readonly versions: PathValues;
  readonly #database: Database;
  readonly #folder: string | undefined;
  readonly #fsync: boolean;
  readonly #logSyncs = new SharedSync(syncFile);
  #anyProperties: boolean;
  #logIsLinked = false;

  /** A snapshot has no `folder`. */
  constructor(database: Database, folder: string | undefined, fsync: boolean) {
    this.#database = database;
    this.#folder = folder;
    this.#fsync = fsync;
    this.#anyProperties = database.rows('SELECT 1 FROM properties LIMIT 1').length > 0;
    const rows = database.rows<LockRow>('SELECT token, path, scope, deep, expires, owner, user FROM locks');
    this.locks = new LockTable(
      rows.map(([token, path, scope, deep, expires, owner, user]) => {
        return { token, path, scope, deep: deep === 1, expires, owner: owner ?? undefined, user: user ?? undefined };
      }),
      { record: (saved, removed) => this.#commit(() => this.#writeLocks(saved, removed)) },
    );
    this.creationTimes = new PathValues(database, 'creation_times', (work) => this.#write(work));
    this.versions = new PathValues(database, 'versions', (work) => this.#write(work));
    this.records = sqliteRecords(database, (work) => this.#commit(work));
    this.properties = {
      get: async (paths) => this.#read(paths),
      update: async (path, changes) => this.#commit(() => this.#update(path, changes)),
    };
  }

  /** Whether any property or lock is kept at or below the path. */
  holds(path: string): boolean {
    return this.#hasProperties(path) || this.locks.within(path).length > 0;
  }

  async prepare(path: string): Promise<void> {
    if (this.#hasProperties(path)) await this.#commit(() => this.#deleteProperties(path));
  }

  /** Never rejects: deleting must work on a full disk. `prepare` and the next start clear what is left. */
  async forget(path: string): Promise<void> {
    if (!this.holds(path)) return;
    const ended = this.locks.within(path);
    this.locks.drop(ended);
    try {
      await this.#commit(() => {
        this.#deleteProperties(path);
        this.#writeLocks([], ended);
      });
    } catch {}
  }

  async carry(carry: Carry): Promise<void> {
    if (this.holds(carry.from) || this.holds(carry.to)) await this.settle('', carry);
  }

  /** Notes what is about to be done to the files, for the next start to finish or undo if we crash. */
  intend(id: string, intent: unknown): Promise<void> {
    return this.#commit(() => this.#database.run('INSERT INTO intents VALUES (?, ?)', id, JSON.stringify(intent)));
  }

  /** Adds and drops intents that are not worth waiting for the disk. */
  jot(added: [id: string, intent: unknown][], dropped: string[]): void {
    this.#write(() => {
      for (const id of dropped) this.#database.run('DELETE FROM intents WHERE id = ?', id);
      for (const [id, intent] of added)
        this.#database.run('REPLACE INTO intents VALUES (?, ?)', id, JSON.stringify(intent));
    });
  }

  /** Drops an intent and, in the same transaction, lets properties and locks follow the files, step by step. */
  settle(id: string, ...steps: (Carry | undefined)[]): Promise<void> {
    const carries = steps.filter((carry) => carry !== undefined);
    const ended = carries.flatMap((carry) => this.locks.endedBy(carry));
    const durable = this.#commit(() => {
      this.#database.run('DELETE FROM intents WHERE id = ?', id);
      this.#writeLocks([], ended);
      for (const carry of carries) {
        this.#deleteProperties(carry.to);
        const which = carry.recursive ? WITHIN : 'path = ?1';
        const copy = `SELECT ?2 || substr(path, length(?1) + 1), name, value FROM properties WHERE ${which}`;
        this.#database.run(`INSERT INTO properties ${copy}`, carry.from, carry.to);
        if (carry.move) this.#deleteProperties(carry.from);
      }
    });
    this.locks.drop(ended);
    return durable;
  }

  /** The intents that were never settled, as JSON, oldest first. */
  unsettled(): [id: string, intent: string][] {
    return this.#database.rows('SELECT id, intent FROM intents ORDER BY rowid');
  }

  /** SQLite would go on writing to a file that another program has deleted. */
  requirePresent(): void {
    if (this.#folder === undefined || existsSync(join(this.#folder, STATE_FILE))) return;
    const cause = new Error(`${join(this.#folder, STATE_FILE)} has been removed. Restart the server`);
    throw new DavError(503, 'The server has lost its properties and locks, and must be restarted', { cause });
  }

  close(): void {
    this.#database.close();
  }

  /** Commits before it returns, or throws. The promise resolves once the commit is on the disk. */
  #commit(work: () => void): Promise<void> {
    this.#write(work);
    return this.flush();
  }

  #write(work: () => void): void {
    this.requirePresent();
    try {
      this.#database.atomically(work);
    } catch (error) {
      throw toDavError(error);
    }
  }

  /** Waits until all commits so far are on the disk. */
  async flush(): Promise<void> {
    if (this.#folder === undefined || !this.#fsync) return;
    await this.#logSyncs.run(join(this.#folder, `${STATE_FILE}-wal`));
    if (!this.#logIsLinked) await syncFolder(this.#folder);
    this.#logIsLinked = true;
  }

  #hasProperties(path: string): boolean {
    return (
      this.#anyProperties && this.#database.rows(`SELECT 1 FROM properties WHERE ${WITHIN} LIMIT 1`, path).length > 0
    );
  }

  #deleteProperties(path: string): void {
    this.#database.run(`DELETE FROM properties WHERE ${WITHIN}`, path);
  }

  #read(paths: readonly string[]): Map<string, Map<string, string>> {
    const found = new Map<string, Map<string, string>>();
    if (!this.#anyProperties) return found;
    const sql = 'SELECT path, name, value FROM properties WHERE path IN (SELECT value FROM json_each(?))';
    for (const [path, name, value] of this.#database.rows<[string, string, string]>(sql, JSON.stringify(paths))) {
      found.set(path, (found.get(path) ?? new Map()).set(name, value));
    }
    return found;
  }

  #update(path: string, changes: ReadonlyMap<string, string | undefined>): void {
    this.#anyProperties = true;
    for (const [name, value] of changes) {
      if (value === undefined) this.#database.run('DELETE FROM properties WHERE path = ? AND name = ?', path, name);
      else this.#database.run('REPLACE INTO properties VALUES (?, ?, ?)', path, name, value);
    }
  }

  #writeLocks(saved: readonly Lock[], removed: readonly Lock[]): void {
    for (const { token } of removed) this.#database.run('DELETE FROM locks WHERE token = ?', token);
    for (const { token, path, scope, deep, expires, owner = null, user = null } of saved) {
      const row = [token, path, scope, Number(deep), expires, owner, user];
      this.#database.run('REPLACE INTO locks VALUES (?, ?, ?, ?, ?, ?, ?)', ...row);
    }
  }
}
