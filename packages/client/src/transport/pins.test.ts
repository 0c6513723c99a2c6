import { once } from 'node:events';
import { createServer } from 'node:net';
import { connectionPinKey, HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '../index.js';

async function portEcho() {
  const server = await serve(
    async (request) => {
      const size = (await request.bytes()).length;
      const body = request.path === 'long' ? 'x'.repeat(600_000) : '';
      return new HttpResponse(200, { headers: { Port: request.connection.remotePort, Size: size }, body });
    },
    { port: 0 },
  );
  onTestFinished(() => server.close());
  return server;
}

const pinned = (pin) => (request, next) => next(request.attach(connectionPinKey, pin));
const portOf = async (call) => (await call).headers.get('port');

test('requests with one pin share one connection, with or without Expect, and nobody else gets it', async () => {
  const client = createClient({ baseUrl: (await portEcho()).url });
  const mine = { auth: pinned({ released: new AbortController().signal }) };
  const theirs = { auth: pinned({ released: new AbortController().signal }) };
  const ports = await Promise.all([
    portOf(client.get('', mine)),
    portOf(client.put('', { ...mine, body: 'x', expect: true })),
    portOf(client.put('', { ...mine, body: Buffer.alloc(3_000_000) })),
    portOf(client.get('', { ...mine, httpVersion: '2' })),
  ]);
  expect(new Set(ports).size).toBe(1);
  const others = [client.get(''), client.get('', theirs), client.put('', { body: 'x', expect: true })];
  expect(await Promise.all(others.map(portOf))).not.toContain(ports[0]);
});

test('a discarded response does not cost the pinned connection, and releasing the pin closes it', async () => {
  const client = createClient({ baseUrl: (await portEcho()).url });
  const owner = new AbortController();
  const auth = pinned({ released: owner.signal });
  const first = await client.get('long', { auth, stream: true });
  first.body.release();
  const running = await client.get('long', { auth, stream: true });
  expect(running.headers.get('port')).toBe(first.headers.get('port'));
  owner.abort();
  expect(await running.bytes()).toHaveLength(600_000);
  await vi.waitFor(async () => expect(await portOf(client.get('', { auth }))).not.toBe(first.headers.get('port')));
});

test.each([
  ['', 1],
  ['Connection: close\r\n', 2],
])('a HEAD answered without a length, and with %j, takes %i pinned connections', async (header, count) => {
  const server = createServer((socket) =>
    socket.on('data', () => socket.write(`HTTP/1.1 200 OK\r\nPort: ${socket.remotePort}\r\n${header}\r\n`)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const auth = pinned({ released: new AbortController().signal });
  const client = createClient({ baseUrl: `http://127.0.0.1:${server.address().port}`, auth });
  onTestFinished(() => client.close().finally(() => server.close()));
  expect(new Set([await portOf(client.head('')), await portOf(client.head(''))]).size).toBe(count);
});
