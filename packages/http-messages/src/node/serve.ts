import { once } from 'node:events';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { TlsOptions } from 'node:tls';
import type { Handler } from '../seam.js';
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
  /** How long a client may keep us waiting without moving a byte. 60 s by default; a transfer that moves has no limit. */
  idleTimeout?: number | undefined;
  /** How long a request's headers, or a TLS handshake, may take in all. 30 s by default. */
  headersTimeout?: number | undefined;
}

/** A server that is listening. */
export interface RunningServer {
  /** Its origin, such as `http://127.0.0.1:8080`. */
  readonly url: string;
  readonly port: number;
  /** Stops listening, and lets running requests finish for `grace` milliseconds (10 s by default) before cutting them. */
  close(options?: { grace?: number }): Promise<void>;
}

function createNodeServer({ tls, headersTimeout = 30_000 }: ServeOptions): Server {
  const settings = {
    // Node would end every request after five minutes, however well it is going.
    requestTimeout: 0,
    headersTimeout,
    connectionsCheckingInterval: Math.ceil(headersTimeout / 6) || 30_000,
  };
  // Not imports, which from Node 22 on would load all of Node's own fetch.
  if (!tls) return process.getBuiltinModule('node:http').createServer(settings);
  return process.getBuiltinModule('node:https').createServer({ ...settings, handshakeTimeout: headersTimeout, ...tls });
}

/** Serves a handler over HTTP/1.1. It rejects with Node's own error, such as `EADDRINUSE`, if it cannot listen. */
export async function serve(handler: Handler, options: ServeOptions = {}): Promise<RunningServer> {
  const { port = 0, host = '127.0.0.1', idleTimeout = 60_000 } = options;
  const server = createNodeServer(options);
  // Each open connection, with its exchanges that may not be over. There are several only if the client pipelines.
  const sockets = new Map<Socket, Exchange[]>();
  const handshakes = new Set<Socket>();

  const listener = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
    const exchange = new Exchange(incoming, outgoing, options);
    const queue = sockets.get(incoming.socket) ?? [];
    while (queue[0]?.over) queue.shift();
    queue.push(exchange);
    void exchange.run(handler);
  };
  const current = (socket: Socket): Exchange | undefined => sockets.get(socket)?.find((exchange) => !exchange.over);
  server.on('request', listener).on('checkContinue', listener);
  server.on(options.tls ? 'secureConnection' : 'connection', (socket: Socket) => {
    sockets.set(socket, []);
    socket.once('close', () => sockets.delete(socket));
  });
  if (options.tls) {
    server.on('connection', (socket) => handshakes.add(socket.once('close', () => handshakes.delete(socket))));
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
    async close({ grace = 10_000 } = {}) {
      closed ??= once(server.close(), 'close');
      const deadline = Date.now() + grace;
      const sweep = (): void => {
        const late = Date.now() >= deadline;
        for (const socket of sockets.keys()) if (late || !current(socket)) socket.destroy();
        if (sockets.size === 0) for (const socket of handshakes) socket.destroy();
      };
      sweep();
      const timer = setInterval(sweep, 20);
      await closed.finally(() => clearInterval(timer));
    },
  };
}
