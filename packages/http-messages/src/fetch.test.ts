import { setImmediate as turn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromFetchHandler, HttpRequest, HttpResponse, toFetchHandler } from './index.js';
import { serve } from './node/index.js';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');
async function collect() {
  for (let round = 0; round < 3; round++) {
    await turn();
    gc();
  }
  await turn();
}

async function start(handler) {
  const server = await serve(handler);
  onTestFinished(() => server.close({ grace: 0 }));
  return server.url;
}

const ORIGIN = 'http://127.0.0.1/';
const send = fromFetchHandler(fetch);
const post = (body, headers) => new Request(ORIGIN, { method: 'POST', body, headers });

test('an unread body from fetch outlives a garbage collection', async () => {
  const url = await start(async () => new HttpResponse(200, { body: new Blob(['hello']).stream() }));
  const response = await send(new HttpRequest('GET', url));
  await collect();
  expect(await response.text()).toBe('hello');
});

test('a signal reaches fetch after a garbage collection', async () => {
  const url = await start(() => new Promise(() => {}));
  const controller = new AbortController();
  const pending = send(new HttpRequest('GET', url, { signal: controller.signal }));
  await collect();
  controller.abort();
  await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
});

test('a signal reaches a handler that has answered, after a garbage collection', async () => {
  const controller = new AbortController();
  let signal: AbortSignal | undefined;
  await toFetchHandler(async (request) => {
    signal = request.signal;
    return new HttpResponse();
  })(new Request(ORIGIN, { signal: controller.signal }));
  await collect();
  controller.abort();
  expect(signal?.aborted).toBe(true);
});

test("the request's faults become their 4xx, and other errors are the host's", async () => {
  const handler = toFetchHandler(async (request) => HttpResponse.json(await request.json()), { maxBufferedBytes: 9 });
  expect((await handler(post('{'))).status).toBe(400);
  expect((await handler(post('12', { 'Content-Length': '5' }))).status).toBe(400);
  expect((await handler(post('1234567890'))).status).toBe(413);
  expect(await (await handler(post('12', { 'Content-Length': '2' }))).text()).toBe('12');
  await expect(toFetchHandler(() => Promise.reject(new Error('ours')))(post(''))).rejects.toThrow('ours');
});

test('a response is held to its Content-Length, both ways', async () => {
  const headers = { 'Content-Length': '5' };
  const mismatch = { code: 'BODY_LENGTH_MISMATCH' };
  const answer = (body, method = 'GET') =>
    toFetchHandler(async () => new HttpResponse(200, { headers, body }))(new Request(ORIGIN, { method }));
  await expect((await answer(new Blob(['a']).stream())).text()).rejects.toMatchObject(mismatch);
  expect((await answer(null)).headers.get('content-length')).toBe('0');
  expect((await answer(null, 'HEAD')).headers.get('content-length')).toBe('5');
  const short = await fromFetchHandler(() => new Response('a', { headers }))(new HttpRequest('GET', ORIGIN));
  await expect(short.text()).rejects.toMatchObject(mismatch);
});

test('Expect is left out, since fetch refuses it', async () => {
  const url = await start(async (request) => new HttpResponse(200, { body: await request.text() }));
  const response = await send(new HttpRequest('PUT', url, { body: 'a', headers: { Expect: '100-continue' } }));
  expect(await response.text()).toBe('a');
});

test('what Fetch cannot carry is a typed error that holds no password', async () => {
  const never = vi.fn();
  for (const request of [new HttpRequest('GET', ORIGIN, { body: 'a' }), new HttpRequest('GET', 'http://u:secret@h/')]) {
    const error = await fromFetchHandler(never)(request).catch((thrown) => thrown);
    expect([error.code, error.cause, error.message.includes('secret')]).toEqual(['INVALID_MESSAGE', undefined, false]);
  }
  expect(never).not.toHaveBeenCalled();
});

test('zstd keeps its label only where fetch leaves it encoded', async () => {
  // One frame with one raw block.
  const body = Buffer.from('28b52ffd200529000068656c6c6f', 'hex');
  const url = await start(async () => new HttpResponse(200, { headers: { 'Content-Encoding': 'zstd' }, body }));
  const response = await send(new HttpRequest('GET', url));
  const expected = response.headers.has('content-encoding') ? body : Buffer.from('hello');
  expect(Buffer.from(await response.bytes())).toEqual(expected);
});
