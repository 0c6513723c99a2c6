import { createHash, randomBytes } from 'node:crypto';
import type { ReplayStore, ReplayVerdict } from '@sabrewing/http-messages';
import type { Sql } from '../postgres/pool.js';

const SHARD_SIZE = 1000;

/** A full shard refuses new nonces. It forgets its expired ones whenever it is offered one. */
export function createReplayStore(sql: Sql, maxNonces: number): ReplayStore {
  const shards = Math.ceil(maxNonces / SHARD_SIZE);
  const room = Math.floor(maxNonces / shards);
  return {
    async claim(nonce, count, expiresAt) {
      const shard = createHash('sha256').update(nonce).digest().readUInt32BE() % shards;
      // Two statements in one round trip can take no parameters, so only hex digits and integers go into the text.
      const hex = Buffer.from(nonce).toString('hex');
      const until = `to_timestamp(${BigInt(Math.ceil(expiresAt / 1000))})`;
      const [row] = await sql<{ verdict: ReplayVerdict }>(
        `set transaction isolation level read committed;
         select @.claim(decode('${hex}', 'hex'), ${BigInt(count)}, ${until}, ${shard}, ${room}) as verdict`,
      );
      return row?.verdict ?? 'replayed';
    },
  };
}

/** The first node to ask chooses it. */
export async function digestSecret(sql: Sql): Promise<Uint8Array> {
  const [row] = await sql<{ secret: Buffer }>(
    'update @.cluster set digest_secret = coalesce(digest_secret, $1) returning digest_secret as secret',
    [randomBytes(32)],
  );
  if (!row) throw new Error('The table "cluster" in PostgreSQL is empty');
  return new Uint8Array(row.secret);
}
