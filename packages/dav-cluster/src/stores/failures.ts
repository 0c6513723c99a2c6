import { createHash } from 'node:crypto';
import type { FailureCount, FailureStore } from '@sabrewing/dav-server';
import type { Sql } from '../postgres/pool.js';

/** Keys are stored as hashes: a name can be any text, such as a password typed into the wrong field. */
export function createFailureStore(sql: Sql): FailureStore {
  // Several statements in one round trip can take no parameters, so only hex digits and integers go into the text.
  async function counts(keys: readonly string[], now: number, first: (hashes: string) => string = () => '') {
    const byHash = new Map(keys.map((key) => [createHash('sha256').update(key).digest('hex'), key]));
    const hashes = `array[${[...byHash.keys()].map((hash) => `decode('${hash}', 'hex')`)}]::bytea[]`;
    const rows = await sql<FailureCount & { hash: string }>(
      `${first(hashes)} select encode(key, 'hex') as hash, failures, until from @.failures
       where key = any(${hashes}) and until > ${timeOf(now)}`,
    );
    return new Map(rows.map(({ hash, ...count }) => [byHash.get(hash) ?? '', count]));
  }
  return {
    get: (keys, now) => counts(keys, now),
    // Rows are locked in the order of their keys, and the clearing after that waits for none, so nothing deadlocks.
    add: (keys, now, window) =>
      counts(
        keys,
        now,
        (hashes) => `set transaction isolation level read committed;
          insert into @.failures as known select key, 1, ${timeOf(now + window)} from unnest(${hashes}) as key order by key
          on conflict (key) do update set
            failures = case when known.until > ${timeOf(now)} then known.failures + 1 else 1 end,
            until = case when known.until > ${timeOf(now)} then known.until else excluded.until end;
          delete from @.failures where key = any(array(
            select key from @.failures where until <= ${timeOf(now)} order by until limit 100 for update skip locked));`,
      ),
  };
}

const timeOf = (time: number): bigint => BigInt(Math.ceil(Math.min(time, Number.MAX_SAFE_INTEGER)));
