import type { ClientHttp2Session, ClientHttp2Stream, OutgoingHttpHeaders } from 'node:http2';
import type { Socket } from 'node:net';
import { HttpHeaders, withoutHopByHop } from '@sabrewing/http-messages';
import { connect } from './connect.js';
import type { Exchange } from './exchange.js';
import { asErrorOf, DEFAULT_IDLE_TIMEOUT } from './network-errors.js';
import { endAfterUpload, writeBody } from './node-wire.js';
import { flattenHeaders } from './undici-handler.js';

const KEEP_ALIVE = 30_000;
const WINDOW_BYTES = 1024 * 1024;
const RESTART_INTERVAL = 50;
const REFUSED_STREAM = 7;
const MAX_KNOWN_ROUTES = 1000;

interface Shared {
  /** `undefined` if the server chose HTTP/1.1. */
  opening: Promise<ClientHttp2Session | undefined>;
  session?: ClientHttp2Session;
  socket?: Socket;
  cancel(): void;
  users: number;
  /** The users that wait only for their own reader. */
  paused: Set<Exchange>;
  idleTimer?: NodeJS.Timeout;
}

/**
 * When a GOAWAY, refused streams and data arrive together, Node can stop reading the socket and never start again.
 * Only its handle can be told to. Should that change, `idleTimeout` still ends the wait.
 */
function keepReading(session: ClientHttp2Session, socket: Socket): void {
  const timer = setInterval(() => Reflect.get(socket, '_handle')?.readStart?.(), RESTART_INTERVAL).unref();
  session.once('close', () => clearInterval(timer));
}

function headersOf({ request, route, outgoing }: Exchange): OutgoingHttpHeaders {
  const headers = withoutHopByHop(HttpHeaders.fromRaw(outgoing.headers));
  const { host, ...fields } = Object.fromEntries(
    Array.from(headers, ([name]) => [name.toLowerCase(), headers.get(name)]),
  );
  return {
    ':method': request.method,
    ':path': route.target,
    ':authority': host ?? new URL(route.origin).host,
    ...fields,
  };
}

/**
 * Calls `listener` when the server has sent all of the stream. Node's "end" does not tell: it also follows a reset with
 * NO_ERROR, and never comes if the session closes while the stream is paused. Only what Node pushes shows the difference.
 */
function onEndStream(stream: ClientHttp2Stream, listener: () => void): void {
  const { push } = stream;
  stream.push = (chunk, encoding) => {
    if (chunk === null && !stream.closed) listener();
    return push.call(stream, chunk, encoding);
  };
}

/** A session keeps the process alive while somebody waits for the server. A response that nobody reads does not. */
function holdProcess({ session, socket, users, paused }: Shared): void {
  // Node would queue each call for a closed socket, and warn of a leak.
  if (socket?.destroyed) return;
  if (users > paused.size) session?.ref();
  else session?.unref();
}

function carry(exchange: Exchange, session: ClientHttp2Session, shared: Shared): void {
  const endStream = exchange.outgoing.length === 0;
  const controller = new AbortController();
  const stream: ClientHttp2Stream = session.request(headersOf(exchange), { endStream, signal: controller.signal });
  if (shared.socket) exchange.trace?.sent(shared.socket);
  const pause = (): void => {
    stream.pause();
    if (stream.writableFinished) shared.paused.add(exchange);
    holdProcess(shared);
  };
  const resume = (): void => {
    stream.resume();
    shared.paused.delete(exchange);
    holdProcess(shared);
  };
  exchange.wire = {
    resume,
    // Not close(), which ends the upload first: the server would take a part of it for the whole.
    finish: (isWhole) => void (isWhole && stream.writableEnded ? undefined : controller.abort()),
  };
  const fail = (error: unknown): void => {
    exchange.refused = stream.rstCode === REFUSED_STREAM;
    exchange.fail(error);
  };
  const reset = (): void => fail(new Error(`the stream was reset with code ${stream.rstCode}`));
  let status = 0;
  stream.on('response', (headers) => {
    status = Number(headers[':status']);
    exchange.head(status, '', flattenHeaders(headers), '2');
  });
  let hasArrived = false;
  onEndStream(stream, () => {
    hasArrived = true;
    // What is left is no more than one window.
    resume();
  });
  stream.on('data', (chunk: Buffer) => exchange.data(chunk) || hasArrived || pause());
  stream.on('end', () => (hasArrived ? endAfterUpload(exchange, stream, status) : reset()));
  stream.on('error', fail).on('close', reset);
  exchange.watch(exchange.settings.idleTimeout ?? DEFAULT_IDLE_TIMEOUT);
  if (!endStream) void writeBody(exchange, stream);
}

/**
 * One HTTP/2 session for each route, on node:http2. undici 7 sends only idempotent requests side by side, breaks off
 * running ones at a graceful GOAWAY, and ends an aborted upload as if it were whole.
 */
export class Http2Sessions {
  readonly #sessions = new Map<string, Shared>();
  readonly #declined = new Set<string>();

  /** Calls `fallBack` if the server does not speak HTTP/2. */
  send(exchange: Exchange, fallBack: () => void): void {
    const { key } = exchange.route;
    if (this.#declined.has(key)) {
      fallBack();
      return;
    }
    exchange.announce();
    const known = this.#sessions.get(key);
    const shared = known && !known.session?.closed && !known.session?.destroyed ? known : this.#open(exchange);
    exchange.reused = shared.session !== undefined;
    shared.users++;
    clearTimeout(shared.idleTimer);
    holdProcess(shared);
    const bytesRead = shared.socket?.bytesRead;
    exchange.defer(() => {
      // Not a byte came in all that time. If the network has dropped the connection, every retry would wait on it too.
      if (exchange.reused && shared.socket?.bytesRead === bytesRead) this.#forget(key, shared);
      shared.paused.delete(exchange);
      this.#leave(key, shared);
    });
    shared.opening
      .then((session) => {
        if (exchange.done) return;
        if (session) carry(exchange, session, shared);
        else fallBack();
      })
      .catch((error: unknown) => exchange.fail(asErrorOf(exchange.request, error)));
  }

  close(): void {
    const all = [...this.#sessions.values()];
    this.#sessions.clear();
    for (const { session, users } of all) if (users === 0) session?.destroy();
  }

  #open(exchange: Exchange): Shared {
    const { route } = exchange;
    const { socket, cancel } = connect(exchange, ['h2', 'http/1.1']);
    const opening = Promise.all([socket, import('node:http2')]).then(([ready, http2]) => {
      if (Reflect.get(ready, 'alpnProtocol') !== 'h2' || shared.users === 0) {
        if (this.#declined.size >= MAX_KNOWN_ROUTES) this.#declined.clear();
        if (shared.users > 0) this.#declined.add(route.key);
        ready.destroy();
        return undefined;
      }
      const settings = { enablePush: false, initialWindowSize: WINDOW_BYTES };
      const session = http2.connect(route.origin, { createConnection: () => ready, settings });
      // Its streams get the error.
      session.on('error', () => {}).once('close', () => this.#forget(route.key, shared));
      session.once('connect', () => session.destroyed || session.setLocalWindowSize(4 * WINDOW_BYTES));
      session.once('goaway', () => keepReading(session, ready));
      shared.session = session;
      shared.socket = ready;
      return session;
    });
    const shared: Shared = { opening, cancel, users: 0, paused: new Set() };
    opening.catch(() => this.#forget(route.key, shared));
    this.#sessions.set(route.key, shared);
    return shared;
  }

  #leave(key: string, shared: Shared): void {
    shared.users--;
    holdProcess(shared);
    if (shared.users > 0) return;
    const { session } = shared;
    const retire = (): void => {
      this.#forget(key, shared);
      shared.cancel();
      session?.destroy();
    };
    if (!session || this.#sessions.get(key) !== shared) retire();
    else shared.idleTimer = setTimeout(retire, KEEP_ALIVE).unref();
  }

  #forget(key: string, shared: Shared): void {
    if (this.#sessions.get(key) === shared) this.#sessions.delete(key);
  }
}
