import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import type { AddressInfo, Server, Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Handler } from '@sabrewing/http-messages';
import { type ServeOptions, serve } from '@sabrewing/http-messages/node';
import { onTestFinished } from 'vitest';
import { type Client, type ClientOptions, createClient } from './index.js';
import {
  createMock,
  type Mock,
  type MockReply,
  startTestServer,
  type TestReply,
  type TestServer,
} from './testing/index.js';

/** A client for `https://api.test/v1` in front of a mock. */
export function mocked(replies: MockReply[], options: ClientOptions = {}): { client: Client; mock: Mock } {
  const mock = createMock(replies);
  return { client: createClient({ baseUrl: 'https://api.test/v1', transport: mock.handle, ...options }), mock };
}

/** A client in front of a test server, which lasts as long as the test. */
export async function wired(
  replies: TestReply[],
  options: ClientOptions = {},
): Promise<{ client: Client; server: TestServer }> {
  const server = await startTestServer(replies);
  onTestFinished(() => server.close());
  return { client: createClient({ baseUrl: server.url, ...options }), server };
}

/** Serves a handler for as long as the test lasts, and gives its URL. */
export async function served(handler: Handler, options: ServeOptions = {}): Promise<string> {
  const server = await serve(handler, { onError: () => {}, ...options });
  onTestFinished(() => server.close({ grace: 0 }));
  return server.url;
}

/** Starts any server on loopback for as long as the test lasts. `sockets` are its open connections. */
export async function listening(server: Server, scheme = 'http'): Promise<{ url: string; sockets: Set<Socket> }> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) =>
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { url: `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`, sockets };
}

/** An empty folder that lasts as long as the test. */
export function scratch(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sabrewing-client-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** A raw 200 response. */
export function ok(body = '', headers = ''): string {
  return `HTTP/1.1 200 OK\r\n${headers}Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
}

/** What a promise rejects with. */
export function failure(work: Promise<unknown>): Promise<unknown> {
  return work.then(
    () => Promise.reject(new Error('It did not fail')),
    (error: unknown) => error,
  );
}

/** A new self-signed certificate for 127.0.0.1, which can also serve as its own authority. */
export async function certificate(name: string, passphrase?: string): Promise<{ cert: string; key: string }> {
  const { generate } = await import('selfsigned');
  const made = await generate([{ name: 'commonName', value: name }], {
    keyType: 'ec',
    algorithm: 'sha256',
    passphrase,
    extensions: [
      {
        name: 'subjectAltName',
        altNames: [
          { type: 7, ip: '127.0.0.1' },
          { type: 2, value: `${name}.test` },
        ],
      },
    ],
  });
  return { cert: made.cert, key: made.private };
}
