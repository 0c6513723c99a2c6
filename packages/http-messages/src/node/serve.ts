import { once } from 'node:events';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Server as HttpsServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { SecureContextOptions, TlsOptions } from 'node:tls';
import type { Handler } from '../seam.js';
import { answerClientError } from './client-error.js';
import type { Http2Connection } from './http2/connection.js';
import type { Timeouts } from './http2/limits.js';
import { formatAuthority } from './incoming-request.js';
import { Exchange, type NodeListenerOptions } from './listener.js';

/** Where and how to listen. Times are in milliseconds. */
export interface ServeOptions extends NodeListenerOptions {
  /** 0, the default, picks a free one. */
  port?: number | undefined;
  /** `127.0.0.1` by default, which only this machine can reach. */
  host?: string | undefined;
  /** Serves HTTPS: at least `cert` and `key`. */
  tls?: TlsOptions | undefined;
  /** With `tls`, offers HTTP/2 beside HTTP/1.1. Off by default, as HTTP/2 has no header case and no reason phrase. */
  http2?: boolean | undefined;
  /** How long a client may keep us waiting without moving a byte. 60 s by default; a transfer that moves has no limit. */
  idleTimeout?: number | undefined;
  /** How long a request's headers, or a TLS handshake, may take in all. 30 s by default. */
  headersTimeout?: number | undefined;
  /** How long a connection stays open between requests. 75 s by default. Keep it above that of a load balancer. */
  keepAliveTimeout?: number | undefined;
}

/** A server that is listening. */
export interface RunningServer {
  /** Its origin, such as `http://127.0.0.1:8080`. */
  readonly url: string;
  readonly port: number;
  /** Gives new connections another certificate. What is not given is as in `tls`. If this throws, the old one stays. */
  renewCertificate(tls: SecureContextOptions): void;
  /** Stops listening, and lets running requests finish for `grace` milliseconds (10 s by default) before cutting them. */
  close(options?: { grace?: number }): Promise<void>;
}

function createNodeServer(
  { tls, http2 }: ServeOptions,
  { headersTimeout, keepAliveTimeout }: Timeouts,
): Server | HttpsServer {
  const settings = {
    // Node would end every request after five minutes, however well it is going.
    requestTimeout: 0,
    headersTimeout,
    keepAliveTimeout,
    connectionsCheckingInterval: Math.ceil(headersTimeout / 6) || 30_000,
  };
  // Not imports, which from Node 22 on would load all of Node's own fetch.
  if (!tls) return process.getBuiltinModule('node:http').createServer(settings);
  const offer = http2 && !tls.ALPNCallback ? { ALPNProtocols: ['h2', 'http/1.1'] } : undefined;
  return process
    .getBuiltinModule('node:https')
    .createServer({ ...settings, handshakeTimeout: headersTimeout, ...offer, ...tls });
}

/** Serves a handler over HTTP/1.1, and HTTP/2 if asked. It rejects with Node's own error, such as `EADDRINUSE`, if it cannot listen. */
export async function serve(handler: Handler, options: ServeOptions = {}): Promise<RunningServer> {
  const {
    port = 0,
    host = '127.0.0.1',
    idleTimeout = 60_000,
    headersTimeout = 30_000,
    keepAliveTimeout = 75_000,
  } = options;
  const timeouts = { idleTimeout, headersTimeout, keepAliveTimeout };
  const created = createNodeServer(options, timeouts);
  const server: Server = created;
  // Each open connection, with its exchanges that may not be over. There are several only if the client pipelines.
  const sockets = new Map<Duplex, Exchange[]>();
  const handshakes = new Set<Socket>();

  const listener = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
    const exchange = new Exchange(incoming, outgoing, options);
    const queue = sockets.get(incoming.socket) ?? [];
    while (queue[0]?.over) queue.shift();
    queue.push(exchange);
    void exchange.run(handler);
  };
  const current = (socket: Duplex): Exchange | undefined => sockets.get(socket)?.find((exchange) => !exchange.over);
  server.on('request', listener).on('checkContinue', listener);
  server.on('clientError', (error, socket) => answerClientError(error, socket, current(socket)));
  server.on(options.tls ? 'secureConnection' : 'connection', (socket: Socket) => {
    sockets.set(socket, []);
    socket.once('close', () => sockets.delete(socket));
  });
  if (options.tls) {
    server.on('connection', (socket) => handshakes.add(socket.once('close', () => handshakes.delete(socket))));
  }
  let multiplexed: ReadonlySet<Http2Connection> = new Set();
  if (options.tls && options.http2) {
    const { divertHttp2 } = await import('./http2/connection.js');
    multiplexed = divertHttp2(server, handler, { ...options, ...timeouts });
  }
  server.setTimeout(idleTimeout, (socket) => {
    if (current(socket)?.busy) socket.setTimeout(idleTimeout);
    else socket.destroy();
  });

  await once(server.listen({ port, host, backlog: 4096 }), 'listening');
  // A failed accept, as when file descriptors run out, must not end the process.
  server.on('error', (error) => (options.onError ?? console.error)(error, undefined));
  const address = server.address() as AddressInfo;
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;

  let closed: Promise<unknown> | undefined;
  return {
    url: `${options.tls ? 'https' : 'http'}://${formatAuthority(reachable, address.port)}`,
    port: address.port,
    renewCertificate(tls) {
      if (!('setSecureContext' in created)) throw new TypeError('This server was started without tls');
      // Node forgets every option that is not given again, such as the `ca` that checks clients.
      created.setSecureContext({ ...options.tls, ...tls });
    },
    async close({ grace = 10_000 } = {}) {
      closed ??= once(server.close(), 'close');
      const deadline = Date.now() + grace;
      const sweep = (): void => {
        const late = Date.now() >= deadline;
        for (const socket of sockets.keys()) if (late || !current(socket)) socket.destroy();
        for (const connection of multiplexed) late ? connection.cut() : connection.windDown();
        if (sockets.size + multiplexed.size === 0) for (const socket of handshakes) socket.destroy();
      };
      sweep();
      const timer = setInterval(sweep, 20);
      await closed.finally(() => clearInterval(timer));
    },
  };
}
