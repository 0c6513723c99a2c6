import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:http2';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { HttpResponse } from '../../index.js';
import {
  END_HEADERS,
  END_STREAM,
  FRAME,
  frame,
  head,
  identity,
  outcomeOf,
  startHttp2,
  word,
} from './session.test-support.js';

const { NGHTTP2_CANCEL: CANCEL, NGHTTP2_INTERNAL_ERROR: INTERNAL_ERROR, NGHTTP2_ENHANCE_YOUR_CALM: CALM } = constants;
const MIB = 1024 * 1024;
const count = async (request) => new HttpResponse(200, { body: String((await request.bytes()).length) });
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const cancelled = (index) => [
  head(2 * index + 1, END_HEADERS | END_STREAM),
  frame(FRAME.reset, 0, 2 * index + 1, word(CANCEL)),
];

/** A handler that does nothing until it is let go. */
function held() {
  const gate = new PassThrough();
  const open = once(gate, 'finish');
  return { handler: vi.fn((request) => open.then(() => count(request))), letGo: () => gate.end() };
}

describe('HTTP/1.1', () => {
  test.each([[undefined], [['http/1.1']]])('is served as ever to a client that offers %j', async (offer) => {
    const { dial } = await startHttp2(
      async () => new HttpResponse(200, { statusText: 'Fine', headers: { 'x-ODD': 1 } }),
      { headersTimeout: 500 },
    );
    const { socket, closed } = await dial(offer);
    socket.write('GET / HTTP/1.1\r\nHost: h\r\n\r\nGET / HTTP/1.1\r\n');
    expect(String(await closed)).toMatch(/^HTTP\/1.1 200 Fine\r\nx-ODD: 1\r\n.*timeout=75.*HTTP\/1.1 408/s);
  });

  test('is all that is offered, or loaded, unless http2 is set', async () => {
    const { dial } = await startHttp2(count, { http2: undefined });
    expect((await dial(['h2', 'http/1.1'])).socket.alpnProtocol).toBe('http/1.1');
    const script = `import { serve } from '@sabrewing/http-messages/node';
      await (await serve(() => {}, { tls: ${JSON.stringify(identity)} })).close();
      console.log(process.moduleLoadList.join());`;
    const options = { cwd: new URL('../../..', import.meta.url), encoding: 'utf8' };
    const loaded = execFileSync(process.execPath, ['--input-type=module', '-e', script], options);
    expect([loaded.includes('NativeModule https'), loaded.includes('http2')]).toEqual([true, false]);
  });
});

describe('headers', () => {
  const lines = (length) => Object.fromEntries(times(length, (index) => [`x${index}`, '1']));
  test.each([
    ['999 lines', lines(998), 200],
    ['1,000 lines', lines(999), 431],
    ['16,000 bytes', { x: 'a'.repeat(16_000) }, 200],
    ['17,000 bytes', { x: 'a'.repeat(17_000) }, 431],
    ['2,500 lines', { x: times(2500, () => '1') }, undefined],
  ])('of %s', async (_, headers, status) => {
    const { ask } = (await startHttp2(count)).connect({ maxSendHeaderBlockLength: MIB });
    expect((await ask(headers)).status).toBe(status);
  });

  test('that never end cost the connection, even while a handler works', async () => {
    const { handler } = held();
    const { wire } = await startHttp2(handler, { headersTimeout: 300 });
    await (await wire(head(1, END_HEADERS | END_STREAM), head(3, 0))).closed;
    expect(handler).toHaveBeenCalledOnce();
  });

  test('that are malformed cost only their stream', async () => {
    const { ask } = (await startHttp2(count, { headersTimeout: 300 })).connect();
    expect((await ask({ 'content-length': 'x' })).status).toBeUndefined();
    await sleep(600);
    expect((await ask()).status).toBe(200);
  });
});

describe('time', () => {
  test('a connection with no request ends after headersTimeout', async () => {
    const { dial } = await startHttp2(count, { headersTimeout: 300 });
    expect((await (await dial(['h2'])).closed).includes(frame(FRAME.goaway, 0, 0, Buffer.alloc(8)))).toBe(true);
  });

  test('an idle connection gets GOAWAY after keepAliveTimeout, whatever it pings', async () => {
    const { session, ask } = (await startHttp2(count, { keepAliveTimeout: 300 })).connect();
    await ask();
    const timer = setInterval(() => session.destroyed || session.ping(() => {}), 50);
    expect((await once(session, 'goaway').finally(() => clearInterval(timer)))[0]).toBe(0);
  });

  test('stalled streams are reset, while a slow upload, download and handler beside them go on', async () => {
    const { connect } = await startHttp2(
      async (request) => {
        if (request.path === 'big') return new HttpResponse(200, { body: Buffer.alloc(MIB) });
        if (request.path === 'late') await sleep(1200);
        return count(request);
      },
      { idleTimeout: 500, keepAliveTimeout: 500 },
    );
    const { session, ask, put } = connect();
    const [upload, download] = [put(), session.request({ ':path': '/big' })];
    const stalled = [put(), session.request({ ':path': '/big' })];
    const outcomes = Promise.all([ask({ ':path': '/late' }), ...[upload, download, ...stalled].map(outcomeOf)]);
    download.pause();
    stalled[1].pause();
    for (let step = 0; step < 12; step++) {
      upload.write('x');
      while (download.read());
      await sleep(100);
    }
    upload.end();
    for (const stream of [download, stalled[1]]) stream.resume();
    expect(await outcomes).toMatchObject([
      { text: '0' },
      { text: '12' },
      { bytes: { length: MIB }, code: 0 },
      { code: INTERNAL_ERROR },
      { code: INTERNAL_ERROR },
    ]);
  });
});

test('a client that opens every window and reads nothing loses its download and its connection', async () => {
  const source = new PassThrough();
  source.write(Buffer.alloc(64 * MIB));
  const { server, wire } = await startHttp2(async () => new HttpResponse(200, { body: source }), { idleTimeout: 300 });
  const wide = word(2 ** 30);
  const windows = [frame(FRAME.settings, 0, 0, [0, 4, ...wide]), frame(FRAME.windowUpdate, 0, 0, wide)];
  (await wire(...windows, head(1, END_HEADERS | END_STREAM))).socket.pause();
  await vi.waitFor(() => expect(source.destroyed).toBe(true), 5000);
  await server.close({ grace: 100 });
});

describe('bounds', () => {
  test('100 streams run at once, and the rest follow', async () => {
    const { handler, letGo } = held();
    const { session, ask } = (await startHttp2(handler)).connect();
    await once(session, 'remoteSettings');
    const answers = Promise.all(times(150, () => ask()));
    await vi.waitFor(() => expect(handler).toHaveBeenCalledTimes(100));
    letGo();
    expect((await answers).map(({ status }) => status)).toEqual(times(150, () => 200));
  });

  test('handlers of streams that were reset still count', async () => {
    const { handler, letGo } = held();
    const { session, ask } = (await startHttp2(handler)).connect();
    const streams = times(100, () => session.request());
    await vi.waitFor(() => expect(handler).toHaveBeenCalledTimes(100));
    for (const stream of streams) stream.close(CANCEL);
    const next = ask();
    await sleep(200);
    expect(handler).toHaveBeenCalledTimes(100);
    letGo();
    expect((await next).status).toBe(200);
  });

  test('400 resets at once are borne, and 700 end the connection', async () => {
    const { wire } = await startHttp2(async () => new HttpResponse(200, { body: 'still here' }));
    const { send, received, closed } = await wire(...times(400, cancelled).flat(), head(801, END_HEADERS | END_STREAM));
    await vi.waitFor(() => expect(String(received())).toContain('still here'));
    send(...times(300, (index) => cancelled(401 + index)).flat());
    expect((await closed).subarray(-4)).toEqual(word(CALM));
  });

  test('100 large downloads at once are all served', async () => {
    const body = Buffer.alloc(MIB / 2);
    const { ask } = (await startHttp2(async () => new HttpResponse(200, { body }))).connect({ maxSessionMemory: 100 });
    const sizes = times(120, async (index) => (await sleep(index).then(() => ask())).bytes.length);
    expect(await Promise.all(sizes)).toEqual(times(120, () => body.length));
  });

  test('one upload has a window of 8 MiB, and many share 16 MiB', async () => {
    const { handler, letGo } = held();
    const { session, put } = (await startHttp2(handler)).connect({ maxSessionMemory: 500 });
    const windowIs = (size) => vi.waitFor(() => expect(session.remoteSettings.initialWindowSize).toBe(size), 5000);
    await windowIs(8 * MIB);
    await vi.waitFor(() => expect(session.state.remoteWindowSize).toBe(16 * MIB));
    const body = Buffer.alloc(2 * MIB);
    const answers = Promise.all(times(64, () => outcomeOf(put({ 'content-length': body.length }).end(body))));
    await windowIs(MIB / 4);
    letGo();
    expect((await answers).map(({ text }) => Number(text))).toEqual(times(64, () => body.length));
    await windowIs(8 * MIB);
  });

  test('an upload in tiny frames that nobody reads is reset before it fills the memory', async () => {
    const { wire } = await startHttp2(held().handler);
    const { send, received } = await wire(head(1, END_HEADERS), frame(FRAME.settings, 1, 0));
    send(Buffer.alloc(10 * 400_000, frame(FRAME.data, 0, 1, 'x')));
    await vi.waitFor(
      () => expect(received().includes(frame(FRAME.reset, 0, 1, word(INTERNAL_ERROR)))).toBe(true),
      15_000,
    );
  });
});

describe('close()', () => {
  test('sends GOAWAY, and lets an upload finish', async () => {
    const { server, connect } = await startHttp2(count);
    const [{ session, put, ask }, idle] = [connect(), connect()];
    const upload = put();
    upload.write('ha');
    await Promise.all([ask(), idle.ask()]);
    const closed = server.close({ grace: 60_000 });
    expect((await once(session, 'goaway'))[0]).toBe(0);
    expect(await outcomeOf(upload.end('lf'))).toMatchObject({ text: '4', code: 0 });
    await closed;
  });

  test('cuts a download visibly when the grace is over', async () => {
    const source = new PassThrough();
    source.write('half');
    const { server, connect } = await startHttp2(async () => new HttpResponse(200, { body: source }));
    const stream = connect().session.request();
    const outcome = outcomeOf(stream);
    await once(stream, 'data');
    await server.close({ grace: 50 });
    expect([CANCEL, INTERNAL_ERROR]).toContain((await outcome).code);
    await vi.waitFor(() => expect(source.destroyed).toBe(true));
  });
});
