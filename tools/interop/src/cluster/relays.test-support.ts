import { once } from 'node:events';
import { createServer as createHttpServer, request as httpRequest } from 'node:http';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { onTestFinished } from 'vitest';
import { services } from './services.test-support.js';

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return server.address().port;
}

/** Passes requests to loopback servers in turn, with their Host. `intercept` returns true for one that it handles. */
export async function httpRelay(...targets) {
  const relay = { seen: [], intercept: undefined };
  const server = createHttpServer((request, response) => {
    const { method, url: path, headers } = request;
    const target = targets[relay.seen.length % targets.length];
    relay.seen.push({ method, path, target, range: headers.range, length: Number(headers['content-length'] ?? 0) });
    const forward = (onAnswer) => {
      const upstream = httpRequest(target, { method, path, headers, agent: false }, onAnswer);
      request.pipe(upstream.on('error', () => response.destroy()));
    };
    if (relay.intercept?.({ request, response, forward })) return;
    forward((answer) => pipeline(answer, response.writeHead(answer.statusCode, answer.rawHeaders), () => {}));
  });
  relay.url = `http://127.0.0.1:${await listen(server)}`;
  return relay;
}

export const s3Relay = () => httpRelay(services.ceph.s3.endpoint);

/** Stands before PostgreSQL. `mode` is `up`, `down`, `silent`, or `lose-commit` to drop the answer to the next commit. */
export async function postgresRelay() {
  const url = new URL(services.postgres.url);
  const port = Number(url.port);
  const sockets = new Set();
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  let mode = 'up';
  const server = createServer({ noDelay: true }, (client) => {
    if (mode === 'down') return client.destroy();
    const database = connect({ port, host: '127.0.0.1', noDelay: true });
    let doomed = false;
    for (const [socket, other] of [
      [client, database],
      [database, client],
    ]) {
      sockets.add(socket.on('error', () => {}).on('close', () => other.destroy()));
    }
    client.on('data', (bytes) => {
      if (mode === 'lose-commit' && bytes.includes('commit\0')) [doomed, mode] = [true, 'up'];
      if (mode !== 'silent') database.write(bytes);
    });
    database.on('data', (bytes) => (doomed ? bytes.includes('COMMIT') && client.destroy() : client.write(bytes)));
  });
  url.port = await listen(server);
  onTestFinished(cut);
  return {
    url: url.href,
    set(next) {
      mode = next;
      if (mode === 'down') cut();
    },
  };
}
