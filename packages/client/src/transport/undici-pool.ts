/// <reference path="./undici-client.d.ts" />
import type { Socket } from 'node:net';
import type { buildConnector } from 'undici';
import Client from 'undici/lib/dispatcher/client.js';
import { type Connecting, connect } from './connect.js';
import type { Exchange } from './exchange.js';
import { mendNextHead } from './lenient-head.js';
import { dispatch, type Lease } from './undici-handler.js';

const MAX_INTERIM_BYTES = 16 * 1024;
const STATUS_LINE_START = 'HTTP/1.1 100'.length;

/** One undici client, which carries one exchange at a time. */
class PooledConnection implements Lease {
  httpVersion = '1.1';
  socket: Socket | undefined;
  readonly client: Client;
  readonly key: string;
  readonly #pool: UndiciPool;
  #exchange: Exchange | undefined;
  #connecting: Connecting | undefined;
  #awaitsStatus = false;
  #mustPeek = true;
  #sawContinue = false;
  #held: Buffer | undefined;

  constructor(pool: UndiciPool, { route }: Exchange) {
    this.#pool = pool;
    this.key = route.key;
    this.client = new Client(route.origin, {
      allowH2: false,
      connect: (_options, callback) => this.#connect(callback),
    });
    this.client.on('disconnect', () => {
      if (!this.#exchange) pool.forget(this);
    });
  }

  send(exchange: Exchange): void {
    this.#exchange = exchange;
    // Looking costs a little, so a plain GET is spared once the server has shown that it sends no stray 100.
    this.#awaitsStatus = this.#mustPeek || exchange.request.method !== 'GET';
    this.#held = undefined;
    exchange.reused = true;
    if (exchange.settings.lenient && this.socket) mendNextHead(this.socket);
    dispatch(exchange, this.client, this);
  }

  giveBack(isReusable: boolean, reason?: Error): void {
    this.#exchange = undefined;
    this.#awaitsStatus = false;
    if (isReusable && this.#pool.keep(this)) return;
    this.#connecting?.cancel();
    // Not from inside undici's parser.
    queueMicrotask(() => void this.client.destroy(reason ?? null));
  }

  #connect(callback: buildConnector.Callback): void {
    const exchange = this.#exchange;
    if (!exchange) {
      callback(new Error('The exchange was given up'), null);
      return;
    }
    exchange.reused = false;
    this.#awaitsStatus = true;
    this.#connecting = connect(exchange);
    this.#connecting.socket.then(
      (socket) => {
        this.#connecting = undefined;
        this.socket = socket;
        if (exchange.settings.lenient) mendNextHead(socket);
        // These run before undici's own listeners.
        socket.on('readable', () => this.#awaitsStatus && this.#peek(socket));
        // undici takes a reset for the proper end of a body that has no length.
        socket.on('error', (error) => this.#exchange?.endsWithConnection && this.#exchange.fail(error));
        callback(null, socket);
      },
      (error: Error) => {
        exchange.fail(error);
        callback(error, null);
      },
    );
  }

  /** Notes the response's version, and takes out any 100 Continue, on which undici would drop the connection. */
  #peek(socket: Socket): void {
    const chunk: Buffer | null = socket.read();
    if (!chunk) return;
    let bytes = this.#held ? Buffer.concat([this.#held, chunk]) : chunk;
    this.#held = undefined;
    while (bytes.length < STATUS_LINE_START || (bytes[9] === 0x31 && bytes[10] === 0x30 && bytes[11] === 0x30)) {
      const end = bytes.length < STATUS_LINE_START ? -1 : bytes.indexOf('\r\n\r\n');
      this.#sawContinue ||= end >= 0;
      if (end >= 0) bytes = bytes.subarray(end + 4);
      else if (bytes.length > MAX_INTERIM_BYTES) break;
      else {
        this.#held = bytes;
        return;
      }
    }
    this.#awaitsStatus = false;
    this.#mustPeek = this.#sawContinue;
    this.httpVersion = bytes[7] === 0x30 ? '1.0' : '1.1';
    socket.unshift(bytes);
  }
}

/**
 * Idle HTTP/1.1 connections by route. undici's own pool does not say which connection has a request, so it cannot
 * stop one that is still connecting, and that would keep the process alive after a timeout.
 */
export class UndiciPool {
  readonly #idle = new Map<string, PooledConnection[]>();
  #closed = false;

  send(exchange: Exchange, fresh: boolean): void {
    const idle = fresh ? undefined : this.#idle.get(exchange.route.key);
    (idle?.pop() ?? new PooledConnection(this, exchange)).send(exchange);
  }

  keep(connection: PooledConnection): boolean {
    if (this.#closed) return false;
    const idle = this.#idle.get(connection.key);
    if (idle) idle.push(connection);
    else this.#idle.set(connection.key, [connection]);
    return true;
  }

  forget(connection: PooledConnection): void {
    const others = this.#idle.get(connection.key)?.filter((each) => each !== connection) ?? [];
    if (others.length > 0) this.#idle.set(connection.key, others);
    else this.#idle.delete(connection.key);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#idle.values()].flat().map(({ client }) => client.destroy()));
  }
}
