import pg from 'pg';
import { outage, reasonOf } from '../../errors.js';
import { fromLogin } from '../errors.js';
import type { Database, Server } from './database.js';
import { Link } from './link.js';
import { type Security, type Tls, tlsOptions } from './tls.js';

interface Way {
  security: Security;
  roots?: string | undefined;
}

function waysTo({ address }: Server, { ways, roots, ownRoots }: Tls): Way[] {
  // As for psql, sslmode does not apply to a socket.
  if ('path' in address) return [{ security: 'plain' }];
  return ways.flatMap((security): Way | Way[] =>
    security === 'full' && ownRoots
      ? [{ security }, { security, roots: ownRoots }]
      : { security, roots: roots ?? ownRoots },
  );
}

const offersNoTls = (cause: unknown): boolean =>
  cause instanceof Error && cause.message.includes('does not support SSL');

/** The class of "no pg_hba.conf entry", which may be about encryption. A pooler says so in words. */
const turnedDown = (cause: unknown): boolean =>
  cause instanceof pg.DatabaseError && (cause.code === '28000' || /\b(?:SSL|TLS)\b/i.test(cause.message));

/** Opens links to whichever of a database's servers can write. */
export class Connector {
  /** For messages. */
  readonly service: string;
  readonly #database: Database;
  readonly #timeout: number;
  /** It is tried first, so that a dead server before it in the list is not waited for each time. */
  #lastGood: Server | undefined;

  constructor(database: Database, timeout: number) {
    this.service = `PostgreSQL at ${database.servers.map(({ label }) => label).join(', ')}`;
    this.#database = database;
    this.#timeout = timeout;
  }

  async open(): Promise<Link> {
    const failures: unknown[] = [];
    for (const server of this.#inOrder()) {
      try {
        const link = await this.#reach(server);
        this.#lastGood = server;
        return link;
      } catch (error) {
        // As for psql, a server that refuses the login ends the search.
        if (!this.#database.guessed && reasonOf(error).code !== 'UNAVAILABLE') throw error;
        failures.push(error);
      }
    }
    if (failures.length === 1) throw failures[0];
    const reasons = failures.map(reasonOf);
    const code = reasons.find((reason) => reason.code !== 'UNAVAILABLE')?.code ?? 'UNAVAILABLE';
    throw outage(code, reasons.map(({ message }) => message).join('; '), new AggregateError(reasons));
  }

  #inOrder(): Server[] {
    const { servers, shuffled } = this.#database;
    const ranked = servers.map((server) => ({
      server,
      rank: shuffled ? Math.random() : Number(server !== this.#lastGood),
    }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ server }) => server);
  }

  async #reach(server: Server): Promise<Link> {
    const database = this.#database;
    const { tls, servers, guessed, connectTimeout } = database;
    const share = Math.ceil(this.#timeout / (guessed ? 1 : servers.length));
    const limit = Math.min(connectTimeout ?? share, this.#timeout);
    // A login that must be bound to TLS cannot start without it.
    const all = waysTo(server, tls);
    const ways = database.loginRules.bound && all.length > 1 ? all.filter(({ security }) => security !== 'plain') : all;
    let failure: unknown;
    for (const { security, roots } of ways) {
      const link = new Link(
        database,
        server,
        security !== 'plain' && (await tlsOptions(tls, security, roots)),
        this.#timeout,
      );
      try {
        return await link.open(limit, database.writableOnly);
      } catch (cause) {
        const error = fromLogin(link.service, cause);
        const { code, message } = reasonOf(error);
        const ofTls = security !== 'plain' && (offersNoTls(cause) || message.startsWith('TLS with'));
        if (!ofTls && !turnedDown(cause)) throw error;
        // What the server said of the login is better news than that it has no TLS.
        if (failure === undefined || !offersNoTls(cause)) {
          failure = ofTls && tls.advice ? outage(code, `${message}. ${tls.advice}`, cause) : error;
        }
      }
    }
    throw failure;
  }
}
