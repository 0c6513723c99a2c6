import { once } from 'node:events';
import { isIP, type Socket } from 'node:net';
import type { HttpRequest } from '@sabrewing/http-messages';
import { NetworkError } from '../core/errors.js';
import { hostOf, type ProxyServer, portOf } from './proxy.js';

const VERSION = 5;
const [NO_LOGIN, PASSWORD] = [0, 2];
const CONNECT = 1;
const [IPV4, NAME, IPV6] = [1, 3, 4];

/** RFC 1928 §6. The first are the proxy's own decision; the others are about the server, and may pass. */
const REFUSALS = new Map([
  [2, 'its rules do not allow it'],
  [7, 'it does not support CONNECT'],
  [8, 'it does not support this kind of address'],
]);
const FAILURES = new Map([
  [1, 'it failed'],
  [3, 'the network is unreachable'],
  [4, 'the host is unreachable'],
  [5, 'the connection was refused'],
  [6, 'it took too long'],
]);

/** Exactly so many bytes. What follows them stays in the socket. */
async function take(socket: Socket, count: number): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  while (bytes.length < count) {
    // With any bytes left unread, "readable" would come at once, and again for ever.
    const more: Buffer | null = socket.read(Math.min(count - bytes.length, socket.readableLength || 1));
    if (more) {
      bytes = Buffer.concat([bytes, more]);
      continue;
    }
    if (socket.readableEnded || socket.destroyed) throw socket.errored ?? new Error('it closed the connection');
    const waited = new AbortController();
    const events = ['readable', 'close'].map((event) => once(socket, event, { signal: waited.signal }));
    await Promise.race(events).finally(() => waited.abort());
  }
  return bytes;
}

const counted = (text: string): Buffer => Buffer.concat([Buffer.of(Buffer.byteLength(text)), Buffer.from(text)]);

/** A name goes as it is, for the proxy to look up. */
function addressOf(host: string): Buffer {
  if (isIP(host) === 4) return Buffer.of(IPV4, ...host.split('.').map(Number));
  if (isIP(host) === 0) return Buffer.concat([Buffer.of(NAME), counted(host)]);
  // A URL writes every group in hex.
  const [before = '', after = ''] = host
    .split('::')
    .map((half) => half.replace(/[^:]+:?/g, (group) => group.replace(':', '').padStart(4, '0')));
  return Buffer.concat([Buffer.of(IPV6), Buffer.from(before + after.padStart(32 - before.length, '0'), 'hex')]);
}

/** Asks a SOCKS5 proxy (RFC 1928, RFC 1929) to connect the socket to the URL's host. */
export async function socksTunnel(socket: Socket, url: URL, proxy: ProxyServer, request: HttpRequest): Promise<void> {
  const refusal = (problem: string): NetworkError =>
    new NetworkError('PROXY_REFUSED', `the proxy ${proxy.url.host} ${problem}`, request);
  const { login } = proxy;
  const [host, port] = [hostOf(url), portOf(url)];
  if (host.length > 255) throw refusal('cannot be given a name of over 255 characters');

  socket.write(login ? Buffer.of(VERSION, 2, NO_LOGIN, PASSWORD) : Buffer.of(VERSION, 1, NO_LOGIN));
  const [version, method] = await take(socket, 2);
  if (version !== VERSION) throw refusal('does not speak SOCKS5');
  if (login && method === PASSWORD) {
    socket.write(Buffer.concat([Buffer.of(1), ...login.map(counted)]));
    if ((await take(socket, 2))[1] !== 0) throw refusal('refused the login. Check the user and password in its URL');
  } else if (method !== NO_LOGIN) {
    throw refusal(login ? 'takes no password' : 'wants a login. Give a user and password in its URL');
  }

  socket.write(Buffer.concat([Buffer.of(VERSION, CONNECT, 0), addressOf(host), Buffer.of(port >> 8, port & 0xff)]));
  const reply = (await take(socket, 2)).readUInt8(1);
  if (FAILURES.has(reply)) throw new Error(FAILURES.get(reply));
  if (reply !== 0) throw refusal(`opened no tunnel: ${REFUSALS.get(reply) ?? `it answered with the code ${reply}`}`);
  const [, kind] = await take(socket, 2);
  if (kind !== IPV4 && kind !== IPV6 && kind !== NAME) throw refusal('does not speak SOCKS5');
  await take(socket, (kind === NAME ? (await take(socket, 1)).readUInt8(0) : kind === IPV4 ? 4 : 16) + 2);
}
