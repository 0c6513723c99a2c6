import pg from 'pg';
import { outage } from '../errors.js';
import type { Settings } from '../options.js';
import { fromPostgres } from './errors.js';

/**
 * Runs SQL, in which `@.` stands for the schema, and gives the rows of its last statement. `patience` is how many
 * times the timeout it may take.
 */
export type Sql = <Row>(text: string, values?: readonly unknown[], patience?: number) => Promise<Row[]>;

/** The patience for a statement that walks through a whole tree. */
export const BULK = 30;
/** The patience for one that waits for a lock. PostgreSQL itself gives up after twice the timeout. */
export const WAITING = 3;

// Sizes and ids stay below 2⁵³. The parsers are our own, so that other users of `pg` in the process are not affected.
const types = new pg.TypeOverrides();
for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);

/** A connection that is out of its pool. It takes one statement at a time, and none after `release`. */
export class Connection {
  /** Resolves when it breaks, or is released. */
  readonly gone: Promise<void>;
  readonly #client: pg.PoolClient;
  readonly #pool: Pool;
  #announce = (): void => {};
  #ended: { error: unknown } | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(client: pg.PoolClient, pool: Pool) {
    this.#client = client;
    this.#pool = pool;
    this.gone = new Promise((resolve) => {
      this.#announce = resolve;
    });
    client.on('error', this.#break);
  }

  readonly sql: Sql = (text, values = [], patience = 1) => {
    const result = this.#queue.then(() => this.#send(text, [...values], patience));
    this.#queue = result.catch(() => {});
    return result;
  };

  /** With `discard` it is closed, which also ends its transaction and frees its locks. */
  release(discard = false): void {
    this.#end(undefined, discard);
  }

  readonly #break = (cause: unknown): void => this.#end(fromPostgres(this.#pool.service, cause), true);

  #end(error: unknown, discard: boolean): void {
    if (this.#ended) return;
    this.#ended = { error };
    if (!discard) this.#client.off('error', this.#break);
    this.#client.release(discard);
    this.#announce();
  }

  async #send(text: string, values: unknown[], patience: number) {
    if (this.#ended) throw this.#ended.error ?? new Error('The stores of a transaction were used after it had ended');
    const { service, settings } = this.#pool;
    const limit = settings.timeout * patience;
    const timer = setTimeout(() => this.#break(new Error(`no answer for ${limit} ms`)), limit);
    try {
      const results = await this.#client.query(text.replaceAll('@.', `"${settings.schema}".`), values);
      return [results].flat().at(-1)?.rows ?? [];
    } catch (cause) {
      // After a failover, a new connection may reach a server that can write.
      if (!(cause instanceof pg.DatabaseError) || /^(?:08|25006|25P03|57P)/.test(cause.code ?? '')) this.#break(cause);
      throw this.#endedBy() ?? fromPostgres(service, cause);
    } finally {
      clearTimeout(timer);
    }
  }

  #endedBy(): unknown {
    return this.#ended?.error;
  }
}

/** Connections that are opened on demand and replaced when they break. */
export class Pool {
  /** For messages. */
  readonly service: string;
  readonly settings: Settings;
  readonly #pool: pg.Pool;

  constructor(settings: Settings, size: number) {
    this.service = `PostgreSQL at ${settings.postgres.host || 'its local socket'}`;
    this.settings = settings;
    this.#pool = new pg.Pool({
      connectionString: settings.postgres.href,
      fallback_application_name: 'sabrewing',
      max: size,
      connectionTimeoutMillis: settings.timeout,
      keepAlive: true,
      keepAliveInitialDelayMillis: settings.timeout,
      allowExitOnIdle: true,
      types,
    });
    // An idle connection broke. The pool has dropped it, and no request is affected.
    this.#pool.on('error', () => {});
  }

  async connect(): Promise<Connection> {
    if (this.#pool.ending) throw outage('UNAVAILABLE', 'The backend has been closed');
    try {
      return new Connection(await this.#pool.connect(), this);
    } catch (cause) {
      throw fromPostgres(this.service, cause);
    }
  }

  /** One statement, outside any transaction. */
  readonly sql: Sql = async (text, values, patience) => {
    const connection = await this.connect();
    try {
      return await connection.sql(text, values, patience);
    } finally {
      connection.release();
    }
  };

  close(): Promise<void> {
    return this.#pool.end();
  }
}
