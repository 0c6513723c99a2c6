import { holderLock, placeKey } from '../postgres/advisory-locks.js';
import { type Sql, WAITING } from '../postgres/pool.js';
import type { Transaction } from '../postgres/transaction.js';
import type { Services } from '../services.js';
import { locate, type Row } from './entries.js';

interface Question {
  place: bigint;
  row: Row | undefined;
  wanted: bigint;
  limit: number;
}

/** Commits by itself, so that others see the answer at once, and the place is locked for this statement alone. */
async function ask(services: Services, { place, row, wanted, limit }: Question, holder: bigint): Promise<boolean> {
  if (!(limit >= 0)) return false;
  const most = Number.isFinite(limit) ? BigInt(Math.floor(limit)) - BigInt(row?.size ?? 0) : null;
  // Two statements in one round trip can take no parameters, so only integers go into the text.
  const [answer] = await services.sql<{ fits: boolean }>(
    `set transaction isolation level read committed;
     select @.reserve(${place}, ${row?.folder ? row.id : null}, ${wanted}, ${most}, ${holder}) as fits`,
    [],
    WAITING,
  );
  return answer?.fits === true;
}

/** Clears the rows of transactions that rolled back or died. They have long stopped counting. */
export async function forgetReservations(sql: Sql): Promise<void> {
  await sql(`delete from @.reservations where ctid = any(array(
    select ctid from @.reservations where pg_try_advisory_xact_lock_shared(holder) limit 1000 for update skip locked))`);
}

const unusedOf = (kept: bigint, grown: bigint): bigint => (kept > grown ? kept - grown : 0n);

/** The room that one transaction keeps. It sends no statement until it is first asked for some. */
export class Reservations {
  readonly #services: Services;
  readonly #transaction: Transaction;
  /** By place: how far the transaction may take the folder beyond its committed bytes. */
  readonly #kept = new Map<bigint, { row: Row | undefined; bytes: bigint }>();
  #holder: bigint | undefined;
  #latest: Promise<unknown> = Promise.resolve();

  constructor(services: Services, transaction: Transaction) {
    this.#services = services;
    this.#transaction = transaction;
  }

  /** `Stores.reserve`. Each yes adds to the room that the transaction already keeps there. */
  readonly reserve = (path: string, bytes: number, limit: number): Promise<boolean> => {
    const result = this.#latest.then(() => this.#reserve(path, BigInt(Math.ceil(bytes)), limit));
    this.#latest = result.catch(() => {});
    return result;
  };

  /** Before a flush, which turns the room that has been used into committed bytes. The rest stays kept. */
  async settle(): Promise<void> {
    for (const [place, kept] of this.#kept) {
      kept.bytes = unusedOf(kept.bytes, await this.#growthOf(kept.row));
      const statement = 'update @.reservations set bytes = $3 where place = $1 and holder = $2';
      await this.#transaction.sql(statement, [place, this.#holder, kept.bytes].map(String));
    }
  }

  /** Before the commit, so that the room is freed in the very step that makes its bytes count. */
  async end(): Promise<void> {
    if (this.#kept.size === 0) return;
    await this.#transaction.sql('delete from @.reservations where place = any($1) and holder = $2', [
      [...this.#kept.keys()].map(String),
      String(this.#holder),
    ]);
  }

  async #reserve(path: string, bytes: bigint, limit: number): Promise<boolean> {
    if (this.#holder === undefined) {
      const lock = holderLock();
      await this.#transaction.lock(lock);
      this.#holder = lock.key;
    }
    const { row } = await locate(this.#transaction.sql, path);
    const place = placeKey(this.#services.settings.schema, path);
    const grown = await this.#growthOf(row);
    const wanted = grown + unusedOf(this.#kept.get(place)?.bytes ?? grown, grown) + bytes;
    const fits = await ask(this.#services, { place, row, wanted, limit }, this.#holder);
    if (fits) this.#kept.set(place, { row, bytes: wanted });
    return fits;
  }

  /** What this transaction has added to a folder: its own rows of `usage`, less what others still see in them. */
  async #growthOf(row: Row | undefined): Promise<bigint> {
    if (!row?.folder) return 0n;
    const own = await this.#transaction.sql<{ id: number; bytes: string }>(
      'select id, bytes::text from @.usage where folder = $1 and xmin = pg_current_xact_id_if_assigned()::xid',
      [row.id],
    );
    if (own.length === 0) return 0n;
    const query = 'select bytes::text from @.usage where id = any($1)';
    const committed = await this.#services.sql<{ bytes: string }>(query, [own.map(({ id }) => id)]);
    const total = (rows: { bytes: string }[]): bigint => rows.reduce((sum, { bytes }) => sum + BigInt(bytes), 0n);
    return total(own) - total(committed);
  }
}
