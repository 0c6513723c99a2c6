import { checkRecordChanges, type RecordStore, recordBounds } from '@sabrewing/dav-server';
import type { Sql } from '../postgres/pool.js';

interface Row {
  key: string;
  value: string;
}

/** One statement, so that it is all or nothing outside a transaction too. In the order of the keys, against deadlocks. */
const UPDATE = `with changes as (select * from unnest($2::text[], $3::text[]) as change (key, value)),
  removed as (
    delete from @.records where space = $1 and key = any(array(select key from changes where value is null)))
  insert into @.records select $1, key, value from changes where value is not null order by key
  on conflict (space, key) do update set value = excluded.value`;

const pairs = (rows: Row[]): [string, string][] => rows.map(({ key, value }) => [key, value]);

export function createRecordStore(sql: Sql, change: <T>(work: (sql: Sql) => Promise<T>) => Promise<T>): RecordStore {
  return {
    async get(space, keys) {
      const text = 'select key, value from @.records where space = $1 and key = any($2)';
      return new Map(pairs(await sql<Row>(text, [space, keys])));
    },
    async range(space, range) {
      const text = `select key, value from @.records where space = $1 and key >= $2 and key < $3
        order by key ${range.reverse ? 'desc' : 'asc'} limit $4`;
      return pairs(await sql<Row>(text, [space, ...recordBounds(range), range.limit]));
    },
    async update(space, changes) {
      checkRecordChanges(changes);
      const values = [space, [...changes.keys()], Array.from(changes.values(), (value) => value ?? null)];
      if (changes.size > 0) await change((held) => held(UPDATE, values));
    },
  };
}
