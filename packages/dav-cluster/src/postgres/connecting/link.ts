import { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import pg from 'pg';
import { outage } from '../../errors.js';
import { type Database, defaultSocketFolder, type Server } from './database.js';
import { watchLogin } from './login-rules.js';
import { readPassword } from './user-files.js';

/** How long a server gets to answer our goodbye. */
const GOODBYE_MS = 1000;

// Sizes and ids stay below 2⁵³. The parsers are our own, so that other users of `pg` in the process are not affected.
const types = new pg.TypeOverrides();
for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);

/** The file is read for each connection, so a changed password needs no restart. */
async function passwordFor(
  { password, passfile, database, user }: Database,
  server: Server,
  service: string,
): Promise<string> {
  if (password !== undefined) return password;
  const host = server.host === defaultSocketFolder() ? 'localhost' : server.host;
  const found =
    passfile === undefined ? undefined : await readPassword(passfile, [host, String(server.port), database, user]);
  if (found && 'password' in found) return found.password;
  const advice = `Put it in the URL, in PGPASSWORD or in a password file${found ? ` (${found.lack})` : ''}`;
  throw outage('WRONG_SETTING', `${service} wants a password. ${advice}`);
}

/** One connection to one server. */
export class Link {
  /** For messages. */
  readonly service: string;
  readonly client: pg.Client;
  readonly socket: Socket = new Socket();
  broken = false;
  /** Set by whoever has the link at the moment. */
  onBreak: ((cause: unknown) => void) | undefined;
  readonly #checkLogin: (done: boolean) => void;

  constructor(database: Database, server: Server, ssl: ConnectionOptions | false, timeout: number) {
    const { socket } = this;
    this.service = `PostgreSQL at ${server.label}`;
    // The driver has one host, for both the address and the name in the certificate.
    const connect = socket.connect.bind(socket);
    socket.connect = () => connect(server.address);
    this.client = new pg.Client({
      keepAliveInitialDelayMillis: timeout,
      ...database.driver,
      stream: () => socket,
      host: server.host,
      port: server.port,
      user: database.user,
      database: database.database,
      password: () => {
        this.#checkLogin(false);
        return passwordFor(database, server, this.service);
      },
      ssl,
      sslnegotiation: ssl && database.tls.direct ? 'direct' : 'postgres',
      enableChannelBinding: database.loginRules.bound,
      types,
    });
    this.#checkLogin = watchLogin(this.client, database.loginRules, this.service);
    this.client.on('error', (cause) => {
      this.broken = true;
      this.onBreak?.(cause);
    });
  }

  /** Logs in. After a failure, nothing is left open. */
  async open(limit: number, writableOnly: boolean): Promise<this> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer for ${limit} ms`)), limit);
    });
    try {
      await Promise.race([this.client.connect(), late]);
      this.#checkLogin(true);
      if (!writableOnly) return this;
      const { rows } = await Promise.race([this.client.query('show transaction_read_only'), late]);
      if (rows[0]?.transaction_read_only === 'off') return this;
      throw outage('UNAVAILABLE', `${this.service} is read-only`);
    } catch (error) {
      this.#destroy();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Never rejects. */
  async end(): Promise<void> {
    this.onBreak = undefined;
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise((resolve) => {
      timer = setTimeout(resolve, GOODBYE_MS);
    });
    await Promise.race([this.client.end().catch(() => {}), late]);
    clearTimeout(timer);
    this.#destroy();
  }

  #destroy(): void {
    this.client.connection.stream.destroy();
    this.socket.destroy();
  }
}
