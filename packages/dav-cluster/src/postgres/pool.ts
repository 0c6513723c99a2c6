import pg from 'pg';
import type { Settings } from '../options.js';
import { Connector } from './connecting/connector.js';
import type { Link } from './connecting/link.js';
import { fromPostgres, isConflict } from './errors.js';
import { Lender } from './lender.js';

/**
 * Runs SQL, in which `@.` stands for the schema, and gives the rows of its last statement. `patience` is how many
 * times the timeout it may take.
 */
export type Sql = <Row>(text: string, values?: readonly unknown[], patience?: number) => Promise<Row[]>;

/** The patience for a statement that walks through a whole tree. */
export const BULK = 30;
/** The patience for one that waits for a lock. PostgreSQL itself gives up after twice the timeout. */
export const WAITING = 3;

/** Of a single statement that is rolled back for a conflict, as happens where the default level is serializable. */
const MAX_TRIES = 10;

/** A connection that is out of its pool. It takes one statement at a time, and none after `release`. */
export class Connection {
  /** Resolves when it breaks, or is released. */
  readonly gone: Promise<void>;
  readonly #link: Link;
  readonly #settings: Settings;
  readonly #lender: Lender;
  #announce = (): void => {};
  #ended: { error: unknown } | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(link: Link, settings: Settings, lender: Lender) {
    this.#link = link;
    this.#settings = settings;
    this.#lender = lender;
    this.gone = new Promise((resolve) => {
      this.#announce = resolve;
    });
    link.onBreak = this.#break;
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

  readonly #break = (cause: unknown): void => this.#end(fromPostgres(this.#link.service, cause), true);

  #end(error: unknown, discard: boolean): void {
    if (this.#ended) return;
    this.#ended = { error };
    this.#lender.takeBack(this.#link, discard);
    this.#announce();
  }

  async #send(text: string, values: unknown[], patience: number) {
    if (this.#ended) throw this.#ended.error ?? new Error('The stores of a transaction were used after it had ended');
    const { service, client } = this.#link;
    const settings = this.#settings;
    const limit = settings.timeout * patience;
    const timer = setTimeout(() => this.#break(new Error(`no answer for ${limit} ms`)), limit);
    try {
      const results = await client.query(text.replaceAll('@.', `"${settings.schema}".`), values);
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
  readonly settings: Settings;
  readonly #lender: Lender;

  constructor(settings: Settings, size: number) {
    this.settings = settings;
    const connector = new Connector(settings.postgres, settings.timeout);
    this.#lender = new Lender({
      open: () => connector.open(),
      size,
      timeout: settings.timeout,
      service: connector.service,
    });
  }

  async connect(): Promise<Connection> {
    return new Connection(await this.#lender.lend(), this.settings, this.#lender);
  }

  /** One statement, outside any transaction. */
  readonly sql: Sql = async (text, values, patience) => {
    const connection = await this.connect();
    try {
      for (let tries = 1; ; tries++) {
        try {
          return await connection.sql(text, values, patience);
        } catch (error) {
          if (tries === MAX_TRIES || !isConflict(error)) throw error;
        }
      }
    } finally {
      connection.release();
    }
  };

  close(): Promise<void> {
    return this.#lender.close();
  }
}
