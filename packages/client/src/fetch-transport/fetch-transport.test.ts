import { createHash } from 'node:crypto';
import { createServer } from 'node:net';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { connectionPinKey, HttpResponse } from '@sabrewing/http-messages';
import { afterEach, expect, test, vi } from 'vitest';
import { createClient, fetchTransport } from '../index.js';
import { failure, listening, ok, wired } from '../test-support.js';

const transport = fetchTransport();

afterEach(() => vi.unstubAllGlobals());

test('sends each hop through the fetch of the moment', async () => {
  const client = createClient({ transport, cookies: true });
  const stub = vi.fn(async ({ url, headers }) =>
    url.endsWith('/in')
      ? new Response(null, { status: 302, headers: { Location: '/me', 'Set-Cookie': 'a=1' } })
      : new Response(headers.get('cookie')),
  );
  vi.stubGlobal('fetch', stub);
  const response = await client.get('http://127.0.0.1/in');
  expect([await response.text(), response.url, stub.mock.calls.length]).toEqual(['a=1', 'http://127.0.0.1/me', 2]);
});

test('carries bodies both ways, and decodes once', async () => {
  const body = gzipSync('é');
  const headers = { 'Content-Encoding': 'gzip', 'Content-MD5': createHash('md5').update(body).digest('base64') };
  const { client, server } = await wired([ok(), new HttpResponse(200, { headers, body })], { transport });
  await client.put('a', { body: Readable.from(['a', 'b']) });
  expect(await (await client.post('a', { json: 1, checksum: true })).text()).toBe('é');
  expect(await Promise.all(server.requests.map((request) => request.text()))).toEqual(['ab', '1']);
});

test('with decode: false it gives the bytes that were sent, or fails', async () => {
  const coded = new HttpResponse(200, { headers: { 'Content-Encoding': 'gzip' }, body: gzipSync('a') });
  const { client, server } = await wired([ok('a'), coded], { transport, decode: false });
  expect(await (await client.get()).text()).toBe('a');
  expect(server.requests[0].headers.get('accept-encoding')).toBe('identity');
  expect(await failure(client.get())).toMatchObject({ code: 'UNSUPPORTED_REQUEST' });
});

test('fails as the network transport does', async () => {
  const cut = 'HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf';
  const { client } = await wired([(socket) => socket.destroy(), cut, () => {}], { transport });
  expect(await failure(client.get())).toMatchObject({ name: 'NetworkError', code: 'CONNECTION_LOST' });
  expect(await failure(client.get())).toMatchObject({ name: 'NetworkError', code: 'RESPONSE_CUT_OFF' });
  expect(await failure(client.get('', { timeout: 100 }))).toMatchObject({ code: 'TIMEOUT' });
  const own = new Error('the source broke');
  expect(await failure(client.put('', { body: () => Promise.reject(own) }))).toBe(own);
  const closed = createServer();
  const { url } = await listening(closed);
  closed.close();
  expect(await failure(client.get(url))).toMatchObject({ code: 'CONNECT_FAILED' });
});

test('releasing a response that is being waited for frees its connection', async () => {
  let socket = null;
  const reply = (given) => {
    socket = given;
    socket.write('HTTP/1.1 200 OK\r\nContent-Length: 1000000\r\n\r\nfirst');
  };
  const { body } = await (await wired([reply], { transport })).client.get('', { stream: true });
  const chunks = body[Symbol.asyncIterator]();
  await chunks.next();
  const waiting = failure(chunks.next());
  await new Promise((resolve) => setTimeout(resolve, 20));
  body.release();
  await vi.waitFor(() => expect(socket.destroyed).toBe(true));
  await waiting;
});

test.each([
  { tls: { verify: false } },
  { proxy: 'http://127.0.0.1:1' },
  { dispatcher: { dispatch() {} } },
  { connectTimeout: 1 },
  { idleTimeout: 1 },
  { expect: true },
])('refuses %j, wherever it is given', async (options) => {
  const refusal = `cannot honour ${Object.keys(options)}`;
  expect(() => createClient({ transport, ...options })).toThrow(refusal);
  expect(() => createClient(options).extend({ transport })).toThrow(refusal);
  await expect(createClient({ transport }).get('http://127.0.0.1/', options)).rejects.toThrow(refusal);
});

test('takes options that ask for nothing', () => {
  expect(() => createClient({ transport, proxy: false, expect: false, idleTimeout: 0, decode: true })).not.toThrow();
});

test.each([
  ['GET', { httpVersion: '1.0' }],
  ['GET', { body: 'a' }],
  ['GET', { headers: { Host: 'other.test' } }],
  ['GET', { auth: (request, next) => next(request.attach(connectionPinKey, {})) }],
  ['TRACE', {}],
])('refuses a %s with %j before sending it', async (method, options) => {
  const { client, server } = await wired([], { transport });
  expect(await failure(client.request(method, '', options))).toMatchObject({ code: 'UNSUPPORTED_REQUEST' });
  expect(server.requests).toEqual([]);
});
