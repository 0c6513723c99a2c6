import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { connect as connectTcp, isIP, type Socket } from 'node:net';
import type { HttpRequest } from '@sabrewing/http-messages';
import { raced } from '../core/abort.js';
import { codeOf, isRequestError, NetworkError, type NetworkErrorCode, TimeoutError } from '../core/errors.js';
import { http, nodeTls } from './builtins.js';
import type { Exchange } from './exchange.js';
import { networkError } from './network-errors.js';
import { hostOf, isSocks, type ProxyServer, portOf } from './proxy.js';
import { socksTunnel } from './socks.js';
import type { TlsSettings } from './tls.js';

const DEFAULT_CONNECT_TIMEOUT = 10_000;

/** A connection that is being made. */
export interface Connecting {
  socket: Promise<Socket>;
  /** Gives up at any step, and closes what is open. It does nothing once the socket is there. */
  cancel(): void;
}

function secure(socket: Socket, url: URL, tls: TlsSettings | undefined, protocols: string[]): Socket {
  const host = tls?.servername ?? hostOf(url);
  return nodeTls.connect({
    socket,
    host,
    // RFC 6066 §3: an address is not a server name.
    servername: isIP(host) ? undefined : host,
    secureContext: tls?.context,
    ALPNProtocols: protocols,
    ...(tls?.verify === false && { rejectUnauthorized: false }),
  });
}

async function tunnel(socket: Socket, url: URL, proxy: ProxyServer, request: HttpRequest): Promise<void> {
  const authority = `${url.hostname}:${portOf(url)}`;
  const headers = {
    Host: authority,
    Connection: 'keep-alive',
    ...(proxy.authorization && { 'Proxy-Authorization': proxy.authorization }),
  };
  const asking = new http.ClientRequest({
    method: 'CONNECT',
    path: authority,
    headers,
    createConnection: () => socket,
  });
  asking.on('error', () => {}).end();
  const [{ statusCode = 0 }] = (await once(asking, 'connect')) as [IncomingMessage];
  if (statusCode >= 200 && statusCode < 300) return;
  const advice = statusCode === 407 ? '. Check the user and password in its URL' : '';
  throw new NetworkError(
    'PROXY_REFUSED',
    `the proxy ${proxy.url.host} answered ${statusCode} to CONNECT${advice}`,
    request,
  );
}

/** Opens a socket along a route: TCP, then the proxy's tunnel, then TLS. Every wire gets its sockets here. */
export function connect(
  { route, request, settings, context: { clock } }: Exchange,
  protocols: string[] = ['http/1.1'],
): Connecting {
  const { connectTimeout = DEFAULT_CONNECT_TIMEOUT } = settings;
  const { proxy, tls } = route;
  const url = new URL(route.origin);
  const controller = new AbortController();
  const opened: Socket[] = [];
  let step: [NetworkErrorCode, string] = [
    'CONNECT_FAILED',
    proxy ? `cannot connect to the proxy ${proxy.url.host}` : 'cannot connect',
  ];
  const ready = async (socket: Socket, event: string): Promise<Socket> => {
    // Between its owners, a socket's error must not end the process.
    opened.push(socket.on('error', () => {}));
    await raced(once(socket, event), controller.signal);
    return socket;
  };

  async function open(): Promise<Socket> {
    const first = proxy?.url ?? url;
    let socket = connectTcp({
      host: hostOf(first),
      port: portOf(first),
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: 60_000,
    });
    socket.once('lookup', () => clock.mark('lookup'));
    await ready(socket, 'connect');
    clock.mark('connect');
    if (proxy?.url.protocol === 'https:') {
      step = ['TLS_FAILED', `TLS with the proxy ${proxy.url.host} failed`];
      socket = await ready(secure(socket, proxy.url, tls?.anonymous(), ['http/1.1']), 'secureConnect');
    }
    if (proxy && route.tunnels) {
      step = ['CONNECT_FAILED', `the proxy ${proxy.url.host} opened no tunnel`];
      await raced((isSocks(proxy) ? socksTunnel : tunnel)(socket, url, proxy, request), controller.signal);
    }
    if (url.protocol === 'https:') {
      step = ['TLS_FAILED', 'TLS failed'];
      socket = await ready(secure(socket, url, tls, protocols), 'secureConnect');
      clock.mark('tls');
    }
    return socket;
  }

  const expire = (): void =>
    controller.abort(
      new TimeoutError('CONNECT_TIMEOUT', `no connection within ${connectTimeout} ms (connectTimeout)`, request),
    );
  const timer = connectTimeout ? setTimeout(expire, connectTimeout) : undefined;
  const socket = open()
    .catch((cause: unknown) => {
      for (const each of opened.reverse()) each.destroy();
      if (isRequestError(cause)) throw cause;
      // A connection that drops during the handshake may well work next time, unlike a bad certificate.
      const dropped = codeOf(cause) === 'ECONNRESET';
      throw networkError(dropped ? 'CONNECT_FAILED' : step[0], step[1], request, cause);
    })
    .finally(() => clearTimeout(timer));
  return { socket, cancel: () => controller.abort() };
}
