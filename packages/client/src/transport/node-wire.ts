import type { Agent, ClientRequest, ClientRequestArgs } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex, Writable } from 'node:stream';
import { codeOf } from '../core/errors.js';
import { IDEMPOTENT_METHODS } from '../core/methods.js';
import { http, realTimers } from './builtins.js';
import { type Connecting, connect } from './connect.js';
import type { Exchange } from './exchange.js';
import { mendNextHead } from './lenient-head.js';
import { DEFAULT_IDLE_TIMEOUT } from './network-errors.js';
import { hostOf, portOf } from './proxy.js';

const CONTINUE_WAIT = 1000;
const NEEDS_NO_LENGTH = new Set(['GET', 'HEAD', 'DELETE', 'OPTIONS', 'TRACE']);

type Arguments = ClientRequestArgs & { routeKey?: string; open?: () => Promise<Socket> };

/** Keeps sockets alive, and leaves making them to each request. */
export class RouteAgent extends http.Agent {
  /** What it files its sockets under. */
  override getName({ routeKey = '' }: Arguments = {}): string {
    return routeKey;
  }

  override createConnection({ open }: Arguments, callback?: (error: Error | null, socket: Duplex) => void): undefined {
    const report = callback as (error: Error | null, socket?: Duplex) => void;
    open?.().then((socket) => report(null, socket), report);
    return undefined;
  }
}

/** node:http can only write "HTTP/1.1", so the request line is changed on its way to the socket. */
function speakHttp10(socket: Socket): void {
  const { write } = socket;
  socket.write = (head: string | Uint8Array, ...rest: unknown[]): boolean => {
    socket.write = write;
    return Reflect.apply(write, socket, [String(head).replace(' HTTP/1.1\r\n', ' HTTP/1.0\r\n'), ...rest]);
  };
}

/** Writes the request's body and ends it. A body that fails is never ended, so the server cannot take it as whole. */
export async function writeBody(exchange: Exchange, sink: Writable): Promise<void> {
  let wake: (() => void) | undefined;
  sink.once('close', () => wake?.());
  try {
    for await (const chunk of exchange.upload()) {
      if (sink.destroyed) return;
      // Not "drain": node:http stops emitting it once a response is complete.
      await new Promise<void>((resolve) => {
        wake = resolve;
        sink.write(chunk, () => resolve());
      });
    }
    sink.end();
  } catch {
    // The exchange has the error.
    sink.destroy();
  }
}

/** A server may report success while it still reads. Stopping there would leave it with half a file. */
export function endAfterUpload(exchange: Exchange, sink: Writable, status: number): void {
  const end = (): void => exchange.end();
  if (status >= 300 || sink.writableEnded || sink.destroyed) end();
  else sink.prependOnceListener('finish', end).prependOnceListener('close', end);
}

function headersOf({ request, route, outgoing }: Exchange, expects: boolean, isOld: boolean): string[] {
  const headers = request.headers.has('host') ? [] : ['Host', new URL(route.origin).host];
  headers.push(...outgoing.headers);
  if (outgoing.length === undefined) headers.push('Transfer-Encoding', 'chunked');
  if (outgoing.length === 0 && !NEEDS_NO_LENGTH.has(request.method)) headers.push('Content-Length', '0');
  if (expects) headers.push('Expect', '100-continue');
  if (isOld && !request.headers.has('connection')) headers.push('Connection', 'close');
  return headers;
}

/** The wire for what undici cannot do: `Expect: 100-continue`, HTTP/1.0, and connections that belong to a pin. */
export function sendWithNode(exchange: Exchange, agent: Agent, expects: boolean, isOld: boolean): void {
  const { request, route, settings } = exchange;
  let connecting: Connecting | undefined;
  exchange.announce();
  const url = new URL(route.origin);
  const options: Arguments = {
    agent,
    routeKey: route.key,
    host: hostOf(url),
    port: portOf(url),
    setHost: false,
    method: request.method,
    path: route.target,
    headers: headersOf(exchange, expects, isOld) as unknown as ClientRequestArgs['headers'],
    async open() {
      connecting = connect(exchange);
      // With Expect, node:http writes the head in the socket's default encoding.
      const socket = (await connecting.socket).setDefaultEncoding('latin1');
      if (isOld) speakHttp10(socket);
      return socket;
    },
  };
  let outgoing: ClientRequest;
  try {
    // Not http.request, which tracers wrap: they would make a second span, and cannot read headers as a list.
    outgoing = new http.ClientRequest(options);
  } catch (error) {
    exchange.fail(error);
    return;
  }

  let timer: NodeJS.Timeout | undefined;
  let upload: 'waiting' | 'started' | 'declined' = 'waiting';
  let resume: (() => void) | undefined;
  const start = (): void => {
    realTimers.clearTimeout(timer);
    if (upload !== 'waiting' || exchange.done) return;
    upload = 'started';
    exchange.watch(settings.idleTimeout ?? DEFAULT_IDLE_TIMEOUT);
    if (exchange.outgoing.length === 0) outgoing.end();
    else void writeBody(exchange, outgoing);
  };
  exchange.wire = {
    resume: () => resume?.(),
    finish(isWhole) {
      realTimers.clearTimeout(timer);
      connecting?.cancel();
      const goesOn = outgoing.writableEnded || (exchange.isPinned && upload === 'started');
      if (!isWhole || !goesOn) outgoing.destroy();
    },
  };
  outgoing.on('error', (error) => {
    // A kept-alive connection turned out to be closed, and none of the body has gone.
    const wasStale = exchange.reused && !exchange.isPinned && /^(?:ECONNRESET|EPIPE)$/.test(codeOf(error));
    exchange.refused = wasStale && upload === 'waiting' && IDEMPOTENT_METHODS.includes(request.method);
    exchange.fail(error);
  });
  outgoing.on('continue', start);
  outgoing.on('socket', (socket) => {
    if (settings.lenient) mendNextHead(socket);
    exchange.trace?.sent(socket);
    exchange.reused = outgoing.reusedSocket;
    // RFC 9110 §10.1.1: an old server never answers the expectation.
    if (expects && !exchange.done) timer = realTimers.setTimeout(start, CONTINUE_WAIT);
    else start();
  });
  outgoing.on('close', () => {
    // A 101 that nobody asked for closes the request without an error.
    if (!resume) exchange.fail(new Error('it was closed'));
  });
  outgoing.on('response', (incoming) => {
    const status = incoming.statusCode ?? 0;
    // node:http takes an answer to HEAD that states no length for one that ends with the connection.
    if (exchange.isPinned && request.method === 'HEAD' && incoming.httpVersion === '1.1') {
      outgoing.shouldKeepAlive = !/\bclose\b/i.test(incoming.headers.connection ?? '');
    }
    // A server that answers with success before it has asked for the body may be about to stream both ways.
    if (status < 300) start();
    if (upload === 'waiting') upload = 'declined';
    exchange.watch(settings.idleTimeout ?? DEFAULT_IDLE_TIMEOUT);
    resume = () => incoming.resume();
    exchange.head(status, incoming.statusMessage ?? '', incoming.rawHeaders, incoming.httpVersion);
    incoming.on('data', (chunk: Buffer) => exchange.data(chunk) || incoming.pause());
    incoming.on('end', () => endAfterUpload(exchange, outgoing, status));
    incoming.on('error', (error) => exchange.fail(error));
  });
}
