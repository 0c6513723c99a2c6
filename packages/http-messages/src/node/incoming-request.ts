import type { IncomingMessage } from 'node:http';
import { isIP, type Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { encodeRawBytes, getHeaderValues, parseUrl, splitUrl } from '@sabrewing/http-utils';
import { HttpMessageError } from '../errors.js';
import type { HttpHeaders } from '../headers.js';
import { AUTHORITY } from '../raw-parse.js';
import type { Connection } from '../request.js';

const connections = new WeakMap<Socket, Connection>();
const isTls = (socket: Socket): socket is TLSSocket => 'encrypted' in socket;

/** The last value is the one that the nearest proxy wrote. Earlier ones are the client's word. */
const forwarded = (headers: HttpHeaders, name: string): string | undefined =>
  getHeaderValues(headers.get(`x-forwarded-${name}`)).at(-1);

export function connectionOf(socket: Socket, headers: HttpHeaders, trustProxy: boolean): Connection {
  let connection = connections.get(socket);
  if (!connection) {
    const { remoteAddress, remotePort, localAddress, localPort } = socket;
    const tls = isTls(socket)
      ? {
          protocol: socket.getProtocol() ?? undefined,
          clientCertificate: socket.authorized ? socket.getPeerX509Certificate()?.toString() : undefined,
        }
      : undefined;
    connection = { remoteAddress, remotePort, localAddress, localPort, tls };
    connections.set(socket, connection);
  }
  const client = trustProxy ? forwarded(headers, 'for') : undefined;
  return client && isIP(client) ? { ...connection, remoteAddress: client, remotePort: undefined } : connection;
}

/** `host:port`, with an IPv6 address in brackets. */
export function formatAuthority(address: string, port: number): string {
  return `${address.includes(':') ? `[${address}]` : address}:${port}`;
}

/** A string that Express and Connect put on the request when they mount a handler under a path. */
function routerField(incoming: object, name: 'originalUrl' | 'baseUrl'): string | undefined {
  const value: unknown = Reflect.get(incoming, name);
  return typeof value === 'string' ? value : undefined;
}

/** The path that a router took off the front of the URL. */
export function mountPathOf(incoming: IncomingMessage): string {
  const original = routerField(incoming, 'originalUrl');
  if (original === undefined) return '/';
  const express = routerField(incoming, 'baseUrl');
  if (express !== undefined) return `${express}/`;
  const whole = splitUrl(original).path;
  const { path } = splitUrl(incoming.url ?? '/');
  if (whole.endsWith(path)) return `${whole.slice(0, whole.length - path.length)}/`;
  return path === '/' ? `${whole}/` : '/';
}

/** The URL that the client asked for (RFC 9112 §3.3), with its path exactly as sent. */
export function urlOf(
  incoming: Pick<IncomingMessage, 'socket' | 'url'>,
  headers: HttpHeaders,
  trustProxy: boolean,
): string {
  const { socket } = incoming;
  let target = encodeRawBytes(routerField(incoming, 'originalUrl') ?? incoming.url ?? '/');
  const named = headers.get('host');
  let host = named || formatAuthority(socket.localAddress ?? 'localhost', socket.localPort ?? 80);
  let scheme = isTls(socket) ? 'https' : 'http';
  if (!target.startsWith('/') && target !== '*') {
    // The scheme stays that of the connection: a client cannot claim TLS by writing https here.
    const { origin } = splitUrl(target);
    host = origin.slice(origin.indexOf('//') + 2);
    target = target.slice(origin.length);
  }
  if (trustProxy) {
    host = forwarded(headers, 'host') ?? host;
    const proto = forwarded(headers, 'proto')?.toLowerCase();
    if (proto === 'http' || proto === 'https') scheme = proto;
  }
  // RFC 9112 §3.2: also a Host that is overruled. Two lines of it have been joined with a comma and a space.
  if (!isUsable(host) || (named && named !== host && !isUsable(named))) {
    throw new HttpMessageError('MALFORMED_MESSAGE', 'Host must be one host name, with an optional port');
  }
  return target === '*' ? target : `${scheme}://${host}${target}`;
}

let lastUsable: string | undefined;

/** Handlers may pass `request.url` to `new URL()`, which refuses port 99999 or the address 1.2.3.456. */
function isUsable(host: string): boolean {
  if (host !== lastUsable && !(AUTHORITY.test(host) && parseUrl(`http://${host}`))) return false;
  lastUsable = host;
  return true;
}
