import { checkRecordChanges, type RecordStore, recordBounds } from '../records.js';
import type { Database } from './sqlite.js';

// Batches go in and out as one JSON text, since each call and each row costs far more than parsing.
const GET = `SELECT json_group_array(json_array(key, value)) FROM records
  WHERE space = ? AND key IN (SELECT value FROM json_each(?))`;
const SET = 'REPLACE INTO records SELECT ?, value ->> 0, value ->> 1 FROM json_each(?)';
const REMOVE = 'DELETE FROM records WHERE space = ? AND key IN (SELECT value FROM json_each(?))';
const rangeIn = (order: string): string => `SELECT json_group_array(json_array(key, value)) FROM (
  SELECT key, value FROM records WHERE space = ? AND key >= ? AND key < ? ORDER BY key ${order} LIMIT ?)`;

/** `commit` runs some work as one transaction, and resolves when that is on the disk. */
export function sqliteRecords(database: Database, commit: (work: () => void) => Promise<void>): RecordStore {
  const read = (sql: string, ...values: (string | number)[]): [string, string][] =>
    JSON.parse(database.rows<[string]>(sql, ...values)[0]?.[0] ?? '[]');
  return {
    get: async (space, keys) => new Map(read(GET, space, JSON.stringify(keys))),
    range: async (space, range) =>
      read(rangeIn(range.reverse ? 'DESC' : 'ASC'), space, ...recordBounds(range), range.limit),
    async update(space, changes) {
      checkRecordChanges(changes);
      const set = [...changes].filter(([, value]) => value !== undefined);
      const removed = [...changes.keys()].filter((key) => changes.get(key) === undefined);
      if (changes.size === 0) return;
      await commit(() => {
        if (removed.length > 0) database.run(REMOVE, space, JSON.stringify(removed));
        if (set.length > 0) database.run(SET, space, JSON.stringify(set));
      });
    },
  };
}
