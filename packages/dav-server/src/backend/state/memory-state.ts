import { rebase } from '../../paths.js';
import { PathMap } from '../path-map.js';
import type { Properties } from '../types.js';
import { LockTable } from './lock-table.js';
import { memoryRecords } from './memory-records.js';
import type { State } from './state.js';

/** Properties and locks that last as long as the process. */
export function memoryState(): State {
  const stored = new PathMap<Properties>();
  const locks = new LockTable();
  return {
    locks,
    records: memoryRecords(),
    properties: {
      async get(paths) {
        const found = new Map<string, Properties>();
        for (const path of paths) {
          const properties = stored.get(path);
          if (properties) found.set(path, properties);
        }
        return found;
      },
      async update(path, changes) {
        const properties = new Map(stored.get(path));
        for (const [name, value] of changes) {
          if (value === undefined) properties.delete(name);
          else properties.set(name, value);
        }
        if (properties.size > 0) stored.set(path, properties);
        else stored.delete(path);
      },
    },
    async forget(path) {
      stored.deleteWithin(path);
      locks.drop(locks.within(path));
    },
    async prepare(path) {
      stored.deleteWithin(path);
    },
    async carry(carry) {
      const { from, to, recursive, move } = carry;
      const carried = stored.within(from).filter(([path]) => recursive || path === from);
      stored.deleteWithin(to);
      if (move) stored.deleteWithin(from);
      for (const [path, properties] of carried) stored.set(rebase(path, from, to), properties);
      locks.drop(locks.endedBy(carry));
    },
    close() {},
  };
}
