import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { createBody, HttpResponse } from '@sabrewing/http-messages';
import { Agent } from 'undici';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '../index.js';
import { failure, listening, ok, served, wired } from '../test-support.js';

const MIB = 1024 * 1024;

describe('Expect: 100-continue', () => {
  test.each([
    [{ body: Buffer.alloc(MIB) }, false],
    [{ body: Buffer.alloc(MIB + 1) }, true],
    [{ body: createBody(Readable.from(['x']), { length: 1 }) }, true],
    [{ body: Readable.from(['x']), expect: false }, false],
    [{ body: 'x', expect: true }, true],
    [{ body: 'xxx', expect: 2 }, true],
    [{ body: 'x', headers: { Expect: '100-continue' } }, true],
    [{ expect: true }, false],
  ])('case %# sends it: %s', async (options, expects) => {
    const { client, server } = await wired([ok()], { headers: { Note: 'caf\xe9' } });
    await client.put('', options);
    expect([server.requests[0].headers.has('expect'), server.requests[0].headers.get('note')]).toEqual([
      expects,
      'caf\xe9',
    ]);
  });

  test('a stream that the server refused unread can still follow a redirect and answer a challenge', async () => {
    const url = await served(async (request) => {
      if (request.path === 'old') return new HttpResponse(307, { headers: { Location: '/new' } });
      return request.headers.has('authorization')
        ? new HttpResponse(200, { body: await request.text() })
        : new HttpResponse(401);
    });
    const auth = async (request, next) => {
      const response = await next(request);
      return response.status === 401 ? next(request.with({ headers: { Authorization: 'yes' } })) : response;
    };
    const options = { body: Readable.from(['only ', 'once']), onUploadProgress() {}, log() {} };
    expect(await (await createClient({ auth }).put(`${url}/old`, options)).text()).toBe('only once');
  });

  test.each(['ignores it', 'answers 417'])('the body goes anyway if the server %s', async (manner) => {
    const echo = (request, response) => request.pipe(response);
    const server = createServer(echo).on(
      'checkContinue',
      manner === 'ignores it' ? echo : (_request, response) => response.writeHead(417).end(),
    );
    const response = await createClient().put((await listening(server)).url, { body: Readable.from(['sent']) });
    expect(await response.text()).toBe('sent');
  });

  test('a 100 that nobody asked for is passed over, even in pieces', async () => {
    const whole = `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Hints\r\nLink: <a>\r\n\r\n${ok('done')}`;
    const inPieces = async (socket) => {
      for (const piece of whole.match(/.{1,7}/gs)) await sleep(2, socket.write(piece));
    };
    const { client } = await wired([whole, inPieces]);
    for (const _ of [1, 2]) expect(await (await client.post('', { json: 1 })).text()).toBe('done');
  });
});

test('frames by length when it is known, and in chunks otherwise', async () => {
  const { client, server } = await wired(Array(5).fill(ok()), { expect: false });
  await client.post();
  await client.request('GET', '', { body: 'abc', headers: { 'Content-Length': 99 } });
  await client.put('', { body: Readable.from(['abc']) });
  await client.put('', { body: Readable.from(['abc']), headers: { 'Content-Length': 3 } });
  await client.put('', { body: 'abc', headers: { 'Transfer-Encoding': 'chunked' } });
  const framing = server.requests.map(
    ({ headers }) => headers.get('content-length') ?? headers.get('transfer-encoding'),
  );
  expect(framing).toEqual(['0', '3', 'chunked', '3', 'chunked']);
  const short = client.put('', { body: Readable.from(['abc']), headers: { 'Content-Length': 4 } });
  expect(await failure(short)).toMatchObject({ code: 'BODY_LENGTH_MISMATCH' });
});

test('HTTP/1.0 is sent and recognised, and refuses a body without a length', async () => {
  const old = 'HTTP/1.0 200 OK\r\n\r\nold';
  const { client, server } = await wired([old, old, old], { httpVersion: '1.0' });
  const responses = [
    await client.get(),
    await client.put('', { body: 'x HTTP/1.1\r\n', expect: true }),
    await client.get('', { httpVersion: '1.1' }),
  ];
  expect(await Promise.all(responses.map(async (each) => each.httpVersion + (await each.text())))).toEqual(
    Array(3).fill('1.0old'),
  );
  expect(server.requests.map(({ httpVersion }) => httpVersion)).toEqual(['1.0', '1.0', '1.1']);
  expect([await server.requests[1].text(), server.requests[1].headers.has('expect')]).toEqual([
    'x HTTP/1.1\r\n',
    false,
  ]);
  expect((await failure(client.put('', { body: Readable.from(['x']) }))).message).toContain('needs a length');
});

describe.each([{}, { expect: true }])('with %j', (options) => {
  test.each([
    ['SSH-2.0-OpenSSH\r\n', 'MALFORMED_RESPONSE'],
    [`HTTP/1.1 200 OK\r\nLong: ${'x'.repeat(99_000)}\r\n\r\n`, 'MALFORMED_RESPONSE'],
    ['HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab', 'MALFORMED_RESPONSE'],
    ['HTTP/1.1 200 OK\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n', 'RESPONSE_CUT_OFF'],
    ['HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 9\r\n\r\nab', 'RESPONSE_CUT_OFF'],
    ['HTTP/1.1 101 Switching\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n', 'CONNECTION_LOST'],
    ['HTTP/1.1 2', 'CONNECTION_LOST'],
  ])('broken answer %# is a typed error', async (reply, code) => {
    const { client } = await wired([reply], options);
    expect(await failure(client.put('', { body: 'x' }))).toMatchObject({ code });
  });

  test('a reset is not the end of a body that has no length', async () => {
    let reset: () => void;
    const reply = (socket) => {
      socket.write('HTTP/1.1 200 OK\r\n\r\nhalf');
      reset = () => socket.resetAndDestroy();
    };
    const { client } = await wired([reply], options);
    expect(await failure(client.put('', { body: 'x', onDownloadProgress: () => reset() }))).toMatchObject({
      code: 'RESPONSE_CUT_OFF',
    });
  });

  test('odd but legal answers are read', async () => {
    const { client } = await wired(
      [
        'HTTP/1.1 304 Same\r\nContent-Length: 50\r\n\r\n',
        'HTTP/1.1 299 Готово\r\nA:  b  \r\nContent-Length: 0\r\n\r\n',
      ],
      options,
    );
    expect((await client.put('', { body: 'x' })).status).toBe(304);
    const odd = await client.put('', { body: 'x' });
    expect([Buffer.from(odd.statusText, 'latin1').toString(), odd.headers.get('a')]).toEqual(['Готово', 'b']);
  });
});

test('when a kept connection turns out closed, a GET is sent again and a POST is not', async () => {
  const { client, server } = await wired([ok(), '', ok('again'), '']);
  await client.get();
  expect(await (await client.get()).text()).toBe('again');
  expect(await failure(client.post())).toMatchObject({ code: 'CONNECTION_LOST' });
  expect(server.requests).toHaveLength(4);
});

test('a PUT whose kept connection closes before its body has gone is sent again, and a POST is not', async () => {
  let count = 0;
  const server = createServer().on('checkContinue', (request, response) => {
    if (count++ % 2 === 1) return request.socket.destroy();
    response.writeContinue();
    return request.pipe(response);
  });
  const client = createClient({ baseUrl: (await listening(server)).url, expect: true });
  const put = async () => (await client.put('', { body: Readable.from(['all']) })).text();
  await put();
  await setImmediate();
  expect([await put(), count]).toEqual(['all', 3]);
  count = 0;
  await put();
  await setImmediate();
  expect([(await failure(client.post('', { body: 'x' }))).code, count]).toEqual(['CONNECTION_LOST', 2]);
});

test('a dispatcher carries the requests, with its interceptors', async () => {
  const agent = new Agent();
  onTestFinished(() => agent.close());
  const dispatcher = agent.compose(
    (dispatch) => (options, handler) => dispatch({ ...options, path: '/changed' }, handler),
  );
  const { client, server } = await wired([ok('through', 'Set-Cookie: a=1\r\nSet-Cookie: b=2\r\n')], { dispatcher });
  const response = await client.put('', { body: Readable.from(['x']) });
  expect([await response.text(), response.headers.getAll('set-cookie'), server.requests[0].target]).toEqual([
    'through',
    ['a=1', 'b=2'],
    '/changed',
  ]);
  expect(await failure(client.get('', { httpVersion: '1.0' }))).toMatchObject({ code: 'UNSUPPORTED_REQUEST' });
  expect(() => client.extend({ proxy: server.url })).toThrow('set tls and proxy on it');
});

test('requests share a connection and finish while fake timers stand still, and after them', async () => {
  const { url } = await listening(createServer((request, response) => response.end(`${request.socket.remotePort}`)));
  const client = createClient({ baseUrl: url, timeout: 60_000 });
  const portOf = async (options) => (await client.post('', options)).text();
  const before = await portOf();
  onTestFinished(() => vi.useRealTimers());
  vi.useFakeTimers();
  expect(new Set([await portOf(), await portOf({ json: 1 }), await portOf()]).size).toBe(1);
  vi.useRealTimers();
  expect(await portOf()).toBe(before);
});

test('under fake timers, the body still goes to a server that ignores Expect', async () => {
  const server = createServer().on('checkContinue', (request, response) =>
    request.on('data', (body) => response.end(body)),
  );
  const { url } = await listening(server);
  onTestFinished(() => vi.useRealTimers());
  vi.useFakeTimers();
  expect(await (await createClient().put(url, { body: 'a', expect: true })).text()).toBe('a');
});
