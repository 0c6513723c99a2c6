import { once } from 'node:events';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { HttpResponse } from '../index.js';
import { serve } from './index.js';
import { start } from './wire.test-support.js';

const put = (length, extra = '') => `PUT / HTTP/1.1\r\nHost: h\r\nContent-Length: ${length}\r\n${extra}\r\n`;
const GET = 'GET / HTTP/1.1\r\nHost: h\r\n\r\n';
const count = async (request) => HttpResponse.json({ got: (await request.bytes()).length });

test('header case, the reason phrase, the raw path and the connection come through', async () => {
  const { open } = await start(async ({ url, headers, connection }) =>
    HttpResponse.json([url, [...headers][1], connection.remoteAddress], {
      statusText: 'Fine',
      headers: { 'x-ODD': ['1', '2'] },
    }),
  );
  const client = open('GET /a/../%2e?q HTTP/1.1\r\nHost: h:1\r\nX-miXed: v\r\n\r\n');
  await client.sees('["http://h:1/a/../%2e?q",["X-miXed","v"],"127.0.0.1"]');
  expect(client.text()).toMatch(/^HTTP\/1.1 200 Fine\r\nx-ODD: 1\r\nx-ODD: 2\r\n/);
});

test.each(['a/b', 'a@b', 'h:99999', 'a\r\nHost: b'])('the Host %j is a 400', async (host) => {
  const { open } = await start(count);
  await open(`GET / HTTP/1.1\r\nHost: ${host}\r\n\r\n`).sees('400 Bad Request');
});

test('only a trusted proxy can change scheme, host and address', async () => {
  const head =
    'GET https://a/x HTTP/1.1\r\nHost: h\r\nX-Forwarded-Proto: https\r\nX-Forwarded-Host: b\r\nX-Forwarded-For: ::9, ::2\r\n\r\n';
  const show = async ({ url, connection }) => HttpResponse.json(`${url} ${connection.remoteAddress}`);
  await (await start(show)).open(head).sees('"http://a/x 127.0.0.1"');
  await (await start(show, { trustProxy: true })).open(head).sees('"https://b/x ::2"');
});

test('100 Continue goes out only when the handler reads', async () => {
  const refusing = (await start(async () => new HttpResponse(401))).open(put(2, 'Expect: 100-continue\r\n'));
  expect(await refusing.closed).toMatch(/^HTTP\/1.1 401/);
  const reading = (await start(count)).open(put(2, 'Expect: 100-continue\r\n'));
  await reading.sees('100 Continue');
  reading.socket.write('ab');
  await reading.sees('{"got":2}');
});

test('both directions stream at once', async () => {
  const client = (await start(async (request) => new HttpResponse(200, { body: request.body }))).open(
    `${put(10)}first`,
  );
  await client.sees('first');
  client.socket.write('later');
  await client.sees('firstlater');
});

test('a client that does not read holds the source back, and leaving releases it', async () => {
  let produced = 0;
  const source = new Readable({
    read() {
      produced += 65_536;
      this.push(produced < 2 ** 30 ? Buffer.alloc(65_536) : null);
    },
  });
  const { server, onError } = await start(async () => new HttpResponse(200, { body: source }));
  const socket = connect(server.port, '127.0.0.1').pause();
  socket.write(GET);
  await vi.waitFor(() => expect(produced).toBeGreaterThan(0));
  await sleep(300);
  expect(produced).toBeLessThan(2 ** 26);
  socket.destroy();
  await vi.waitFor(() => expect(source.destroyed).toBe(true));
  expect(onError).not.toHaveBeenCalled();
});

test('a handler that does not read holds the client back', async () => {
  const { socket } = (await start(() => new Promise(() => {}))).open(put(2 ** 27));
  socket.write(Buffer.alloc(2 ** 27));
  await sleep(300);
  expect(socket.writableLength).toBeGreaterThan(2 ** 26);
});

test('a disconnect aborts the signal and fails the read, and is not logged', async () => {
  let seen: unknown[] | undefined;
  const entered = new PassThrough();
  const { open, onError } = await start(async (request) => {
    const aborted = once(request.signal, 'abort');
    entered.end();
    const error = await request.bytes().catch((failure) => failure);
    await aborted;
    seen = [error.code, request.signal.aborted];
    throw request.signal.reason;
  });
  const { socket } = open(`${put(10)}half`);
  await once(entered, 'finish');
  socket.destroy();
  await vi.waitFor(() => expect(seen).toEqual(['BODY_ABORTED', true]));
  expect(onError).not.toHaveBeenCalled();
});

test('a slow upload and a slow handler outlive the timeouts, and a stalled client does not', async () => {
  const slow = async (request) => {
    const response = await count(request);
    await sleep(1500);
    return response;
  };
  const { open } = await start(slow, { idleTimeout: 1000, headersTimeout: 1000 });
  const [moving, stalled, silent] = [open(put(25)), open(`${put(25)}x`), open('GET / HT')];
  for (let sent = 0; sent < 25; sent++) await sleep(100).then(() => moving.socket.write('x'));
  await moving.sees('{"got":25}');
  expect(await stalled.closed).toBe('');
  expect(await silent.closed).not.toContain('200');
});

test('a body past the limit gets its 413, and the connection goes on', async () => {
  const client = (await start(count, { maxBufferedBytes: 1000 })).open(
    'PUT / HTTP/1.1\r\nHost: h\r\nTransfer-Encoding: chunked\r\n\r\n',
  );
  client.socket.write(`100000\r\n${'x'.repeat(0x100000)}\r\n0\r\n\r\n${GET}`);
  await client.sees('{"got":0}');
  expect(client.text()).toMatch(/^HTTP\/1.1 413.*limit of 1000 bytes/s);
});

test('an unknown error is a bare 500 and a full log entry', async () => {
  const error = new Error('s3cret');
  const failingBody = async () => new HttpResponse(200, { body: () => Promise.reject(error) });
  for (const handler of [() => Promise.reject(error), failingBody]) {
    const { server, onError } = await start(handler);
    const response = await fetch(server.url);
    expect([response.status, await response.text()]).toEqual([500, 'The server could not answer.\n']);
    expect(onError.mock.calls[0][0]).toBe(error);
  }
});

test.each([undefined, 2, 9])('a stream that breaks, with Content-Length %s, never looks complete', async (length) => {
  async function* breaking() {
    yield 'a';
    yield 'b';
    throw new Error('broke');
  }
  const { server } = await start(
    async () => new HttpResponse(200, { headers: { 'Content-Length': length }, body: breaking() }),
  );
  await expect(fetch(server.url).then((response) => response.text())).rejects.toThrow();
});

test('HEAD keeps the length and releases the body', async () => {
  const source = new PassThrough();
  const { server } = await start(async () => new HttpResponse(200, { headers: { 'Content-Length': 7 }, body: source }));
  expect((await fetch(server.url, { method: 'HEAD' })).headers.get('content-length')).toBe('7');
  expect(source.destroyed).toBe(true);
});

test('close lets a running request finish and drops idle connections', async () => {
  const source = new PassThrough();
  const { server, open } = await start(async () => new HttpResponse(200, { body: source }));
  const [idle, running] = [open(''), open(GET)];
  await running.sees('200 OK');
  const closing = server.close();
  await idle.closed;
  source.end('done');
  expect(await running.closed).toMatch(/done\r\n0\r\n\r\n$/);
  await closing;
});

test('a busy port rejects', async () => {
  const { server } = await start(count);
  await expect(serve(count, { port: server.port })).rejects.toMatchObject({ code: 'EADDRINUSE' });
});

test('pipelined requests run in turn, and not at all once the client has gone', async () => {
  const sources = [];
  const { open } = await start(async () => {
    sources.push(new PassThrough());
    return new HttpResponse(200, { body: sources.at(-1) });
  });
  const client = open(GET.repeat(3));
  await client.sees('200 OK');
  expect(sources).toHaveLength(1);
  sources[0].end('one');
  await vi.waitFor(() => expect(sources).toHaveLength(2));
  client.socket.destroy();
  await vi.waitFor(() => expect(sources.map(({ destroyed }) => destroyed)).toEqual([true, true]));
});

test('a head that goes out before the first chunk keeps its bytes, and announces no trailer', async () => {
  const body = new PassThrough();
  const headers = { 'X-Name': '\xc3\xa9', Trailer: 'X-Sum', 'Content-Length': 1 };
  const { open } = await start(async () => new HttpResponse(200, { headers, body }));
  const client = open(GET);
  await client.sees('\r\n\r\n');
  expect(client.text()).toContain('X-Name: é\r\nContent-Length: 1\r\n');
  body.end('a');
  await client.sees('\r\n\r\na');
});

test('a body that breaks resets an HTTP/1.0 connection, where a close would mean that it is whole', async () => {
  const body = new PassThrough();
  const { open } = await start(async () => new HttpResponse(200, { body }));
  const client = open('GET / HTTP/1.0\r\n\r\n');
  body.write('start');
  await client.sees('start');
  body.destroy(new Error('broke'));
  expect((await once(client.socket, 'error'))[0].code).toBe('ECONNRESET');
});

test('a transfer coding that would reach the handler undecoded is a 501', async () => {
  const { open } = await start(count);
  await open('PUT / HTTP/1.1\r\nHost: h\r\nTransfer-Encoding: gzip, chunked\r\n\r\n1\r\na\r\n0\r\n\r\n').sees(' 501 ');
});

test('an interim status as the answer is a 500, not a client left waiting', async () => {
  const { open, onError } = await start(async () => new HttpResponse(103));
  await open(GET).sees(' 500 ');
  expect(onError.mock.calls[0][0].code).toBe('INVALID_MESSAGE');
});
