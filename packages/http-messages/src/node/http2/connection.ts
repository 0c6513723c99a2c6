import type { Server } from 'node:http';
import type { ServerHttp2Session, ServerHttp2Stream } from 'node:http2';
import type { TLSSocket } from 'node:tls';
import type { Handler } from '../../seam.js';
import { NODE_MAX_LINES } from '../refusal.js';
import { type Shared, StreamExchange } from './exchange.js';
import { hasPassed, MAX_STREAMS, ResetAllowance } from './limits.js';
import { readHead } from './request-head.js';
import { CONNECTION_WINDOW, UploadWindows, WIDEST_WINDOW } from './upload-windows.js';

// Not imports: a bundler may put this file with the rest, and it must load nothing until it is used.
const http2 = (): typeof import('node:http2') => process.getBuiltinModule('node:http2');

/** After GOAWAY and the last stream, the client has this long to read what is on its way, and close. */
const FAREWELL_MS = 5000;
const ignore = (): void => {};

function openSession(socket: TLSSocket, maxHeaderBytes: number): ServerHttp2Session {
  const options = {
    // Node resets a stream past these two. They are wider than our limits, so that a client hears a 431.
    maxHeaderListPairs: 2 * NODE_MAX_LINES,
    settings: {
      maxHeaderListSize: 2 * maxHeaderBytes + 32 * NODE_MAX_LINES,
      maxConcurrentStreams: MAX_STREAMS,
      initialWindowSize: WIDEST_WINDOW,
    },
    // In megabytes: headers, and a slice of each response.
    maxSessionMemory: 16,
    maxOutstandingPings: 10 * MAX_STREAMS,
    // Otherwise a field with a space at either end is dropped without a sign. Node 20 does not know this option.
    strictFieldWhitespaceValidation: false,
  };
  const session = http2().performServerHandshake(socket, options);
  session.setLocalWindowSize(CONNECTION_WINDOW);
  return session;
}

/** A client's HTTP/2 connection, with the limits that hold across its streams. */
export class Http2Connection {
  readonly #session: ServerHttp2Session;
  readonly #handler: Handler;
  readonly #shared: Shared;
  readonly #open = new Set<StreamExchange>();
  readonly #queued = new Set<StreamExchange>();
  readonly #resets = new ResetAllowance();
  #running = 0;
  #lastHead = 0;
  #headSince: number | undefined;
  #quietSince = performance.now();
  #windingDown = false;

  constructor(socket: TLSSocket, handler: Handler, options: Shared['options'], maxHeaderBytes: number) {
    const session = openSession(socket, maxHeaderBytes);
    this.#session = session;
    this.#handler = handler;
    this.#shared = { socket, options, windows: new UploadWindows(session) };
    // What a client does wrong ends its stream or its connection, and is not the program's concern.
    session.on('error', ignore);
    session.on('stream', (stream: ServerHttp2Stream, _joined: unknown, _flags: number, raw: string[] = []) => {
      stream.on('error', ignore);
      this.#accept(stream, new StreamExchange(stream, readHead(raw, maxHeaderBytes), this.#shared));
    });
    const times = [options.idleTimeout, options.headersTimeout, options.keepAliveTimeout, 30_000];
    const timer = setInterval(() => this.#check(), Math.min(...times.filter((time) => time > 0)) / 6).unref();
    socket.once('close', () => {
      clearInterval(timer);
      this.cut();
    });
  }

  /** Sends GOAWAY, and lets the open streams finish. Called again, it closes sooner what is done. */
  windDown(): void {
    if (this.#windingDown) this.#check();
    else this.#session.close();
    this.#windingDown = true;
  }

  /** Ends it now, so that no response looks whole. */
  cut(code?: number): void {
    for (const exchange of this.#open) exchange.cut();
    this.#session.destroy(code === undefined ? undefined : new Error('The connection was cut off'), code);
    setImmediate(() => this.#shared.socket.destroy());
  }

  #accept(stream: ServerHttp2Stream, exchange: StreamExchange): void {
    this.#lastHead = stream.id ?? this.#lastHead;
    this.#headSince = undefined;
    this.#open.add(exchange);
    this.#queued.add(exchange);
    stream.once('close', () => {
      this.#open.delete(exchange);
      this.#queued.delete(exchange);
      this.#quietSince = performance.now();
      if (exchange.answered || this.#session.destroyed || this.#resets.take()) return;
      this.cut(http2().constants.NGHTTP2_ENHANCE_YOUR_CALM);
    });
    this.#startNext();
  }

  #startNext(): void {
    const [exchange] = this.#queued;
    if (!exchange || this.#running >= MAX_STREAMS) return;
    this.#queued.delete(exchange);
    this.#running++;
    void exchange.run(this.#handler).then(() => {
      this.#running--;
      this.#startNext();
    });
  }

  #check(): void {
    const session = this.#session;
    const { headersTimeout, keepAliveTimeout } = this.#shared.options;
    for (const exchange of this.#open) exchange.check(this.#windingDown);
    if (session.closed || session.destroyed) {
      if (this.#open.size === 0 && hasPassed(FAREWELL_MS, this.#quietSince)) this.cut();
    } else if (this.#isHeadOverdue()) this.cut();
    else if (this.#open.size === 0 && hasPassed(this.#lastHead ? keepAliveTimeout : headersTimeout, this.#quietSince))
      session.close();
  }

  /**
   * Node tells of a stream only once its head is whole, and never of a malformed one. A PING tells those apart, since
   * no other frame may come in the middle of a head (RFC 9113 §4.3).
   */
  #isHeadOverdue(): boolean {
    if (this.#headSince !== undefined) return hasPassed(this.#shared.options.headersTimeout, this.#headSince);
    const begun = this.#session.state.lastProcStreamID ?? 0;
    if (begun <= this.#lastHead) return false;
    this.#headSince = performance.now();
    this.#session.ping((error) => {
      if (error || begun <= this.#lastHead) return;
      this.#lastHead = begun;
      this.#headSince = undefined;
    });
    return false;
  }
}

/**
 * Takes the connections that chose `h2` away from a `node:https` server, which goes on serving the others as it did.
 * Gives the set of those that are open.
 */
export function divertHttp2(
  server: Server,
  handler: Handler,
  options: Shared['options'],
): ReadonlySet<Http2Connection> {
  const connections = new Set<Http2Connection>();
  const maxHeaderBytes: number =
    Reflect.get(server, 'maxHeaderSize') || process.getBuiltinModule('node:http').maxHeaderSize;
  const others = server.listeners('secureConnection');
  server.removeAllListeners('secureConnection').on('secureConnection', (socket: TLSSocket) => {
    if (socket.alpnProtocol !== 'h2') {
      for (const listener of others) listener.call(server, socket);
    } else if (!socket.destroyed) {
      const connection = new Http2Connection(socket, handler, options, maxHeaderBytes);
      connections.add(connection);
      socket.once('close', () => connections.delete(connection));
    }
  });
  return connections;
}
