import { DavError, type Lock, type LockStore } from '@sabrewing/dav-server';
import type { Sql } from '../postgres/pool.js';
import type { Session } from './session.js';

type LockRow = Omit<Lock, 'owner' | 'user'> & { owner: string | null; holder: string | null };

/** An expired lock is kept this much longer, for a node whose clock is behind. */
const CLOCK_SLACK_MS = 60_000;

// The index holds the first 600 characters of a path. "0" is the character after "/".
const AT = 'left(path, 600) = any(array(select left(unnest($1::text[]), 600))) and path = any($1)';
const BELOW = `left(path, 600) between left($1 || '/', 600) and left($1 || '0', 600) and starts_with(path, $1 || '/')`;

async function select(sql: Sql, condition: string, values: unknown[]): Promise<Lock[]> {
  const query = `select token, path, scope, deep, expires, owner, holder from @.locks where ${condition}`;
  const rows = await sql<LockRow>(query, values);
  return rows.map(({ owner, holder, ...lock }) => ({ ...lock, owner: owner ?? undefined, user: holder ?? undefined }));
}

/** Ends the locks below a path and, with `own`, those rooted at it. */
export async function endLocks(sql: Sql, path: string, { own }: { own: boolean }): Promise<void> {
  await sql(`delete from @.locks where (${BELOW}) or ($2 and left(path, 600) = left($1, 600) and path = $1)`, [
    path,
    own,
  ]);
}

async function add(sql: Sql, lock: Lock, now: number, limit: number): Promise<void> {
  await sql(
    `delete from @.locks
     where token = any(array(select token from @.locks where expires < $1 limit 100 for update skip locked))`,
    [now - CLOCK_SLACK_MS],
  );
  const { token, path, scope, deep, expires, owner, user } = lock;
  const added = await sql(
    `insert into @.locks (token, path, scope, deep, expires, owner, holder) select $1, $2, $3, $4, $5, $6, $7
     where (select count(*) from @.locks where expires > $8) < $9 returning 1`,
    [token, path, scope, deep, expires, owner, user, now, limit],
  );
  if (added.length === 0) throw new DavError(507, `The server already holds its limit of ${limit} locks`);
}

export function createLockStore({ sql, change }: Session, limit: number): LockStore {
  const alter = async ({ path }: Lock, statement: string, values: unknown[]): Promise<void> => {
    await change([path], (held) => held(statement, values));
  };
  return {
    at: (paths) => select(sql, AT, [paths]),
    below: (path) => (path === '' ? select(sql, `path <> ''`, []) : select(sql, BELOW, [path])),
    add: (lock, now) => change([lock.path], (held) => add(held, lock, now, limit)),
    refresh: (lock, expires) => alter(lock, 'update @.locks set expires = $2 where token = $1', [lock.token, expires]),
    remove: (lock) => alter(lock, 'delete from @.locks where token = $1', [lock.token]),
  };
}
