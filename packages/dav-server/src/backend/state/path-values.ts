import type { Database } from './sqlite.js';

const CACHED = 20_000;
/** The most rows that one statement changes, since it blocks. */
const STEP = 500;

// By range and not by LIKE, so that no character in a name is special. '0' is the character after '/'.
const BELOW = "path >= ?1 || '/' AND path < ?1 || '0'";

/** A table with one number for each of some paths. This process is its only writer, so answers are kept. */
export class PathValues {
  readonly #database: Database;
  readonly #table: string;
  readonly #write: (work: () => void) => void;
  readonly #cache = new Map<string, number | undefined>();
  #any: boolean;

  /** `write` commits some work, or throws. */
  constructor(database: Database, table: string, write: (work: () => void) => void) {
    this.#database = database;
    this.#table = table;
    this.#write = write;
    this.#any = database.rows(`SELECT 1 FROM ${table} LIMIT 1`).length > 0;
  }

  /** False as long as the table has never had a row. */
  get used(): boolean {
    return this.#any;
  }

  get(path: string): number | undefined {
    if (!this.#any || this.#cache.has(path)) return this.#cache.get(path);
    const value = this.#database.rows<[number]>(`SELECT value FROM ${this.#table} WHERE path = ?`, path)[0]?.[0];
    this.#keep(path, value);
    return value;
  }

  /** The values of a batch of paths that lie in one folder. */
  among(folder: string, paths: () => string[]): Map<string, number> {
    if (!this.#any || (folder !== '' && !this.#anyBelow(folder))) return new Map();
    const sql = `SELECT path, value FROM ${this.#table} WHERE path IN (SELECT value FROM json_each(?))`;
    return new Map(this.#database.rows<[string, number]>(sql, JSON.stringify(paths())));
  }

  /** `undefined` removes it. */
  set(path: string, value: number | undefined): void {
    if (value === this.get(path)) return;
    this.#write(() => {
      if (value === undefined) this.#database.run(`DELETE FROM ${this.#table} WHERE path = ?`, path);
      else this.#database.run(`REPLACE INTO ${this.#table} VALUES (?, ?)`, path, value);
    });
    this.#any = true;
    this.#keep(path, value);
  }

  /** Takes the values that lie strictly below a folder to another one, or with no `to` removes them. */
  async moveBelow(from: string, to?: string): Promise<void> {
    const table = this.#table;
    const some = `path IN (SELECT path FROM ${table} WHERE ${BELOW} ORDER BY path LIMIT ${STEP})`;
    for (; from !== to && this.#any && this.#anyBelow(from); await new Promise(setImmediate)) {
      this.#write(() => {
        const renamed = `UPDATE OR REPLACE ${table} SET path = ?2 || substr(path, length(?1) + 1)`;
        if (to === undefined) this.#database.run(`DELETE FROM ${table} WHERE ${some}`, from);
        else this.#database.run(`${renamed} WHERE ${some}`, from, to);
      });
      this.#cache.clear();
    }
  }

  #anyBelow(folder: string): boolean {
    return this.#database.rows(`SELECT 1 FROM ${this.#table} WHERE ${BELOW} LIMIT 1`, folder).length > 0;
  }

  #keep(path: string, value: number | undefined): void {
    if (this.#cache.size >= CACHED) this.#cache.clear();
    this.#cache.set(path, value);
  }
}
