import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { constants } from 'node:http2';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { createBody, HttpResponse } from '../../index.js';
import {
  certify,
  END_HEADERS,
  END_STREAM,
  FRAME,
  frame,
  head,
  outcomeOf,
  startHttp2,
  word,
} from './session.test-support.js';

const { NGHTTP2_NO_ERROR: NO_ERROR, NGHTTP2_CANCEL: CANCEL, NGHTTP2_INTERNAL_ERROR: INTERNAL_ERROR } = constants;
const echo = async (request) => new HttpResponse(200, { body: await request.bytes() });

describe('a request', () => {
  const show = async ({ url, headers, httpVersion, connection, body }) =>
    HttpResponse.json({ url, headers: [...headers], httpVersion, connection, length: body.length });

  test('has :authority as its Host, one Cookie, and its path as sent', async () => {
    const { ask } = (await startHttp2(show)).connect();
    const { text } = await ask({ ':authority': 'h:1', ':path': '/a/../%2e?q', cookie: ['a=1', 'b=2'], x: ['1', 'é'] });
    expect(JSON.parse(text)).toMatchObject({
      url: 'https://h:1/a/../%2e?q',
      headers: [
        ['host', 'h:1'],
        ['x', '1'],
        ['x', 'é'],
        ['cookie', 'a=1; b=2'],
      ],
      httpVersion: '2',
      length: 0,
      connection: { remoteAddress: '127.0.0.1', tls: { protocol: 'TLSv1.3' } },
    });
  });

  test.each([
    [{ ':authority': 'a', host: 'b' }, 400],
    [{ ':authority': 'a', host: 'A:443' }, 200],
    [{ host: 'b' }, 200],
    [{ ':authority': 'h:99999' }, 400],
    [{ ':method': 'CONNECT', ':authority': 'h:1' }, 400],
    [{ expect: 'more' }, 417],
  ])('with %j gets %i', async (headers, status) => {
    expect((await (await startHttp2(show)).connect().ask(headers)).status).toBe(status);
  });

  test.each([
    [false, 'https://h/', '127.0.0.1'],
    [true, 'http://front/', '192.0.2.1'],
  ])('with trustProxy %s is for %s from %s', async (trustProxy, url, remoteAddress) => {
    const { ask } = (await startHttp2(show, { trustProxy })).connect();
    const forwarded = { 'x-forwarded-host': 'front', 'x-forwarded-proto': 'http', 'x-forwarded-for': '192.0.2.1' };
    const { text } = await ask({ ':authority': 'h', ':scheme': 'http', ...forwarded });
    expect(JSON.parse(text)).toMatchObject({ url, connection: { remoteAddress } });
  });

  test("carries the client's certificate, also after the server's is renewed", async () => {
    const [client, renewed] = await Promise.all([certify('client'), certify('renewed')]);
    const { server, connect } = await startHttp2(show, { tls: { ca: client.cert, requestCert: true } });
    const before = connect(client);
    await before.ask();
    server.renewCertificate(renewed);
    for (const { ask } of [before, connect({ ...client, ca: renewed.cert })])
      expect(JSON.parse((await ask()).text).connection.tls.clientCertificate.trim()).toBe(client.cert.trim());
  });

  test('has a signal that aborts on a reset, and not after an answer', async () => {
    const signals = [];
    const { connect, onError } = await startHttp2(async ({ method, signal }) => {
      signals.push(signal);
      if (method === 'PUT') await sleep(60_000, undefined, { signal });
      return new HttpResponse(204);
    });
    const { ask, put } = connect();
    await ask();
    const stream = put();
    await vi.waitFor(() => expect(signals).toHaveLength(2));
    stream.close(NO_ERROR);
    await vi.waitFor(() => expect(signals.map(({ aborted }) => aborted)).toEqual([false, true]));
    expect(onError).not.toHaveBeenCalled();
  });
});

describe('an upload', () => {
  async function startReader(delay = 0) {
    const seen = [];
    const started = await startHttp2(async (request) => {
      seen.push('begun');
      await sleep(delay);
      seen.push(
        await request.text().then(
          (text) => `whole: ${text}`,
          ({ code }) => code,
        ),
      );
      return new HttpResponse(204);
    });
    return { ...started, seen, until: (count) => vi.waitFor(() => expect(seen).toHaveLength(count), 5000) };
  }

  test.each([0, 1, 20_000_000])('of %i bytes arrives, with or without a length', async (size) => {
    const { ask } = (await startHttp2(echo, { maxBufferedBytes: size })).connect();
    const sent = randomBytes(size);
    for (const length of [{}, { 'content-length': size }]) {
      const { status, bytes } = await ask({ ':method': 'PUT', ...length }, sent);
      expect([status, bytes.equals(sent)]).toEqual([200, true]);
    }
  });

  const endings = {
    'a reset with NO_ERROR': ({ send }) => send(frame(FRAME.reset, 0, 1, word(NO_ERROR))),
    'a reset with CANCEL': ({ send }) => send(frame(FRAME.reset, 0, 1, word(CANCEL))),
    'a closed connection': ({ socket }) => socket.end(),
    'a cut connection': ({ socket }) => socket.destroy(),
    'a GOAWAY with an error': ({ send }) => send(frame(FRAME.goaway, 0, 0, [...word(0), ...word(INTERNAL_ERROR)])),
  };
  describe.each(Object.keys(endings))('is not whole after %s', (ending) => {
    test.each([
      [{}, '', 0],
      [{ 'content-length': '0' }, '', 0],
      [{}, 'half', 0],
      [{}, 'half', 100],
      [{ 'content-length': '8' }, 'half', 0],
      [{ 'content-length': '4' }, 'half', 0],
    ])('with %j and %j, read after %i ms', async (fields, data, delay) => {
      const { wire, seen, until } = await startReader(delay);
      const client = await wire(head(1, END_HEADERS, fields), frame(FRAME.data, 0, 1, data));
      await until(1);
      endings[ending](client);
      await until(2);
      expect(seen[1]).toBe('BODY_ABORTED');
    });
  });

  test.each([
    [NO_ERROR, ''],
    [NO_ERROR, 'half'],
    [CANCEL, ''],
    [CANCEL, 'half'],
  ])('is not whole when node:http2 closes it with code %i after %j, which also ends it', async (code, data) => {
    const { connect, seen, until } = await startReader();
    const stream = connect().put();
    if (data) stream.write(data);
    await until(1);
    stream.close(code);
    await until(2);
    expect(seen[1]).toBe('BODY_ABORTED');
  });

  test.each(['0', '4', '20'])('is not whole if Content-Length: %s is a lie', async (length) => {
    const { wire, seen } = await startReader();
    const { send, received } = await wire(head(1, END_HEADERS, { 'content-length': length }));
    if (length !== '0') send(frame(FRAME.data, 0, 1, 'half'));
    await sleep(100);
    const before = received().length;
    send(frame(FRAME.data, END_STREAM, 1, 'more'));
    await vi.waitFor(() => expect(received().length).toBeGreaterThan(before));
    await vi.waitFor(() => expect(seen).toEqual(['begun', 'BODY_ABORTED']));
  });

  test('of length 0 is empty, even if the client never ends it', async () => {
    const { put } = (await startHttp2(echo)).connect();
    expect(await outcomeOf(put({ 'content-length': 0 }))).toMatchObject({ status: 200, text: '', code: NO_ERROR });
  });

  test('gets a 100 when the handler reads, and none when it refuses', async () => {
    const { connect } = await startHttp2(async (request) =>
      request.path ? new HttpResponse(403, { body: 'no' }) : echo(request),
    );
    const { put } = connect();
    const invited = put({ expect: '100-continue' }).on('continue', () => invited.end('yes'));
    const heard = vi.fn();
    const refused = put({ expect: '100-continue', ':path': '/no' }).on('continue', heard);
    expect(await Promise.all([invited, refused].map(outcomeOf))).toMatchObject([
      { status: 200, text: 'yes' },
      { status: 403, text: 'no', code: NO_ERROR },
    ]);
    expect(heard).not.toHaveBeenCalled();
  });

  test('that is refused halfway can be sent to its end, and hears why', async () => {
    const { ask } = (await startHttp2(echo, { maxBufferedBytes: 100 })).connect({ maxSessionMemory: 100 });
    expect(await ask({ ':method': 'PUT' }, Buffer.alloc(20_000_000))).toMatchObject({ status: 413, code: NO_ERROR });
  });
});

describe('a response', () => {
  test('loses the fields of a connection, and keeps repeated ones', async () => {
    const headers = {
      Connection: 'close, X-Hop',
      'X-Hop': '1',
      'Keep-Alive': 'timeout=1',
      'Transfer-Encoding': 'chunked',
      Upgrade: 'x',
      TE: 'gzip',
      'Content-Length': 99,
      'Set-Cookie': ['a=1', 'b=2'],
      'Content-Language': ['de', 'fr'],
      constructor: 'é',
    };
    const { ask } = (
      await startHttp2(async () => new HttpResponse(200, { headers, body: Buffer.from('hi') }))
    ).connect();
    expect(Object.fromEntries(Object.entries((await ask()).headers))).toEqual({
      ':status': 200,
      date: expect.any(String),
      'content-length': '2',
      'set-cookie': ['a=1', 'b=2'],
      'content-language': 'de, fr',
      constructor: 'é',
    });
  });

  test('to HEAD has the length, and releases the body', async () => {
    const source = new PassThrough();
    const { ask } = (
      await startHttp2(async () => new HttpResponse(200, { body: createBody(source, { length: 7 }) }))
    ).connect();
    expect(await ask({ ':method': 'HEAD' })).toMatchObject({ headers: { 'content-length': '7' }, text: '', code: 0 });
    expect(source.destroyed).toBe(true);
  });

  test.each([
    [[], undefined, { status: 500, code: NO_ERROR }],
    [['half'], undefined, { status: 200, code: INTERNAL_ERROR }],
    [['ha', 'lf'], 4, { status: 200, text: 'ha', code: INTERNAL_ERROR }],
  ])('that fails after %j, of length %s, is seen to fail', async (chunks, length, expected) => {
    async function* failing() {
      yield* chunks;
      await sleep(20);
      throw new Error('disk');
    }
    const { connect, onError } = await startHttp2(
      async () => new HttpResponse(200, { body: createBody(failing, { length }) }),
    );
    expect(await connect().ask()).toMatchObject(expected);
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual(['disk']);
  });

  test.each([NO_ERROR, CANCEL])('is released when the client resets it with code %i', async (code) => {
    const source = new PassThrough();
    source.write(Buffer.alloc(1_000_000));
    const { connect, onError } = await startHttp2(async () => new HttpResponse(200, { body: source }));
    const stream = connect().session.request();
    await once(stream, 'response');
    stream.close(code);
    await vi.waitFor(() => expect(source.destroyed).toBe(true));
    expect(onError).not.toHaveBeenCalled();
  });

  test('recycles a chunk only once it has left', async () => {
    const sent = Array.from({ length: 40 }, (_, index) => randomBytes(index % 3 ? 3000 : 200_000));
    const recycle = vi.fn((chunk) => chunk.fill(0));
    async function* copies() {
      for (const chunk of sent) yield Buffer.from(chunk);
    }
    const { ask } = (
      await startHttp2(async () => new HttpResponse(200, { body: createBody(copies, { recycle }) }))
    ).connect();
    expect([(await ask()).bytes.equals(Buffer.concat(sent)), recycle.mock.calls.length]).toEqual([true, 40]);
  });
});
