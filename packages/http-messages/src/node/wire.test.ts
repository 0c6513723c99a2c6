import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import express from 'express';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { HttpResponse } from '../index.js';
import { toNodeListener } from './index.js';
import { openWire, start } from './wire.test-support.js';

const GET = 'GET / HTTP/1.1\r\nHost: h\r\n\r\n';
const CHUNKS = 'Transfer-Encoding: chunked\r\n\r\n3\r\nnew\r\n0\r\n\r\n';
const echo = async (request) => HttpResponse.json([await request.text(), request.headers.get('if-match')]);
const statusesIn = (text) => Array.from(text.matchAll(/HTTP\/1\.1 (\d+)/g), ([, status]) => Number(status));

async function own(listener, settings) {
  const server = Object.assign(createServer(listener), settings).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server.address().port;
}

const HOSTS = [
  ['serve', async (handler) => (await start(handler)).server.port],
  ['node:http', (handler) => own(toNodeListener(handler))],
  ['Express', (handler) => own(express().use(toNodeListener(handler)))],
];

const padded = (lines, rest) => `PUT / HTTP/1.1\r\nHost: h\r\n${'X: 1\r\n'.repeat(lines)}${rest}`;
const CONDITIONAL = 'If-Match: "a"\r\nContent-Length: 3\r\n\r\nnew';

/** Sends a whole upload before it reads, as Python's urllib does. Gives the status, or what went wrong. */
async function uploadThenRead(port, head) {
  const body = Buffer.alloc(2 ** 25);
  const { socket, closed } = openWire(port, `${head}Content-Length: ${body.length}\r\n\r\n`, { allowHalfOpen: true });
  const error = await new Promise((resolve) => socket.pause().write(body, resolve));
  socket.resume().end();
  return error?.code ?? statusesIn(await closed).at(-1);
}

describe.each(HOSTS)('through %s', (_, listen) => {
  test.each([
    ['Content-Length', padded(2100, 'Content-Length: 3\r\n\r\nnew')],
    ['Transfer-Encoding', padded(1100, CHUNKS)],
    ['If-Match', padded(0, `Content-Length: 3\r\n${'X: 1\r\n'.repeat(1100)}If-Match: "a"\r\n\r\nnew`)],
  ])('a request whose %s Node dropped never reaches the handler', async (_, request) => {
    const handler = vi.fn(echo);
    expect(statusesIn(await openWire(await listen(handler), request + GET).closed)).toEqual([431]);
    expect(handler).not.toHaveBeenCalled();
  });

  test('999 header lines all arrive', async () => {
    await openWire(await listen(echo), padded(996, CONDITIONAL)).sees('["new","\\"a\\""]');
  });

  test.each([
    ['Connection: close', 'PUT / HTTP/1.1\r\nHost: h\r\nConnection: close\r\n', 507],
    ['HTTP/1.0', 'PUT / HTTP/1.0\r\n', 507],
    ['an Expect that it does not wait for', 'PUT / HTTP/1.1\r\nHost: h\r\nExpect: 100-continue\r\n', 507],
    ['a bad Host', 'PUT / HTTP/1.1\r\nHost: a/b\r\nConnection: close\r\n', 400],
    // Just 1,000: newer Node refuses more than that itself, before a listener hears of the request.
    ['too many lines', padded(998, ''), 431],
  ])('a client with %s that reads only after sending hears an early refusal', async (_, head, status) => {
    expect(await uploadThenRead(await listen(async () => new HttpResponse(507)), head)).toBe(status);
  });

  test('chunks in HTTP/1.0 are a 400, and the end of the connection', async () => {
    const client = openWire(await listen(echo), `PUT / HTTP/1.0\r\nConnection: keep-alive\r\n${CHUNKS}${GET}`);
    expect(statusesIn(await client.closed)).toEqual([400]);
  });

  test('HTTP/1.0 is sent no chunks, even if it asks', async () => {
    const port = await listen(async () => new HttpResponse(200, { body: Readable.from(['one', 'two']) }));
    const text = await openWire(port, 'GET / HTTP/1.0\r\nConnection: keep-alive\r\nTE: chunked\r\n\r\n').closed;
    expect(text).toMatch(/Connection: close\r\n\r\nonetwo$/);
  });

  test('a 205 has no content, and says so', async () => {
    const body = Readable.from(['content']);
    const port = await listen(async () => new HttpResponse(205, { body, headers: { 'Content-Length': 7 } }));
    const text = await openWire(port, 'GET / HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n').closed;
    expect([/Content-Length: (\d+)/.exec(text)[1], text.split('\r\n\r\n')[1], body.destroyed]).toEqual(['0', '', true]);
  });

  test('a handler cannot keep open a connection that the client closes', async () => {
    const port = await listen(async () => new HttpResponse(200, { headers: { Connection: 'Keep-Alive, X-Hop' } }));
    const text = await openWire(port, 'GET / HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n').closed;
    expect(text).toContain('Connection: X-Hop, close\r\n');
  });
});

test.each([
  [31, 29, 431],
  [50, 200, 431],
  [50, 46, 200],
  [2000, 1500, 200],
  [0, 2100, 200],
])("with a server's own maxHeadersCount of %i, %i more lines get %i", async (maxHeadersCount, lines, status) => {
  const client = openWire(await own(toNodeListener(echo), { maxHeadersCount }), padded(lines, CONDITIONAL));
  await client.sees(status === 200 ? '["new","\\"a\\""]' : ' 431 ');
});

test.each(['Host: a\r\nHost: a', 'Host:\r\nHost:', 'Host: a/b'])(
  '%j is a 400 also where it is overruled',
  async (host) => {
    const { open } = await start(echo, { trustProxy: true });
    await open(`GET http://h/ HTTP/1.1\r\n${host}\r\n\r\n`).sees(' 400 ');
    await open(`GET / HTTP/1.1\r\n${host}\r\nX-Forwarded-Host: h\r\n\r\n`).sees(' 400 ');
  },
);

test.each([
  'Transfer-Encoding: gzip',
  'Transfer-Encoding: chunked, gzip',
  'Transfer-Encoding:\r\nContent-Length: 1',
  'Transfer-Encoding: chunked\r\nContent-Length: 1',
  'Content-Length: 1\r\nContent-Length: 2',
  'Content-Length: +1',
])('%j is a 400, and the end of the connection', async (framing) => {
  const handler = vi.fn(echo);
  const client = (await start(handler)).open(padded(0, `${framing}\r\n\r\n0\r\n\r\n${GET}`));
  expect([statusesIn(await client.closed), handler.mock.calls]).toEqual([[400], []]);
});

test('a head that Node refuses is also heard by a client that is still sending', async () => {
  const { port } = (await start(echo)).server;
  expect(await uploadThenRead(port, padded(0, `Cookie: ${'a'.repeat(20_000)}\r\n`))).toBe(431);
  expect(await uploadThenRead(port, padded(0, 'Bad Name: 1\r\n'))).toBe(400);
});

test('a request that follows the last one is not acted on, and costs that one no answer', async () => {
  const handler = vi.fn(async () => new HttpResponse(403, { headers: { Connection: 'close' } }));
  const { open } = await start(handler);
  const late = open(padded(0, 'Content-Length: 3\r\n\r\n'), { allowHalfOpen: true });
  await once(late.socket, 'end');
  late.socket.end(`new${GET}`);
  await late.closed;
  const eager = open(`GET / HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n${GET}`);
  expect(statusesIn(await eager.closed)).toEqual([403]);
  expect(handler).toHaveBeenCalledTimes(2);
});

test.each(['Connection: close', 'Connection: keep-alive', 'Bad Name: 1'])('with %j, lingering ends', async (line) => {
  const { open } = await start(async () => new HttpResponse(403));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const client = open(padded(0, `${line}\r\nContent-Length: 1000000000\r\n\r\n`), { allowHalfOpen: true });
  await once(client.socket, 'data');
  const dripping = setInterval(() => client.socket.write('x'), 5);
  vi.advanceTimersByTime(30_000);
  expect(await client.closed.finally(() => clearInterval(dripping))).toMatch(/^HTTP\/1.1 40[03]/);
});

test('an idle connection is kept for 75 s or keepAliveTimeout, whatever the other timeouts', async () => {
  const usual = (await start(echo, { idleTimeout: 200, headersTimeout: 200 })).open(GET);
  const brief = (await start(echo, { keepAliveTimeout: 1000 })).open(GET);
  expect(await brief.closed).toContain('Keep-Alive: timeout=1\r\n');
  usual.socket.write(padded(0, CONDITIONAL));
  await usual.sees('["new"');
  expect(usual.text()).toContain('Keep-Alive: timeout=75\r\n');
});

test('close waits neither for a kept connection nor for a lingering one', async () => {
  const { server, open } = await start(async () => new HttpResponse(403));
  const clients = [GET, padded(0, 'Connection: close\r\nContent-Length: 9\r\n\r\n'), padded(0, 'Bad Name: 1\r\n')].map(
    (head) => open(head, { allowHalfOpen: true }),
  );
  for (const client of clients) await client.sees(' 40');
  // With no timers, only what close() does at once can end them.
  vi.useFakeTimers({ toFake: ['setInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  await expect(server.close({ grace: 3_600_000 })).resolves.toBeUndefined();
});
