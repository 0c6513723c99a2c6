import { setImmediate as tick } from 'node:timers/promises';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { createClient } from '../index.js';
import { failure } from '../test-support.js';

function counting() {
  const state = { running: 0, most: 0, started: 0, aborted: 0 };
  const transport = async ({ path, signal }) => {
    state.started++;
    state.most = Math.max(state.most, ++state.running);
    if (path === 'hang') await new Promise(() => signal.addEventListener('abort', () => state.aborted++));
    await tick();
    state.running--;
    return new HttpResponse(path === 'bad' ? 500 : 200, { body: path });
  };
  const client = createClient({ baseUrl: 'https://api.test', transport });
  return { client, state, requests: (...paths) => paths.map((path) => client.createRequest('GET', path)) };
}

test('keeps to the limit, calls back, and collects errors in order', async () => {
  const { client, state, requests } = counting();
  const heard = [];
  const results = await client.sendAll(requests('a', 'bad', 'c', 'd', 'e'), {
    concurrency: 2,
    onRequest: (_request, index) => heard.push(`before ${index}`),
    onResponse: (_response, _request, index) => heard.push(`ok ${index}`),
    onError: (_error, _request, index) => heard.push(`error ${index}`),
  });
  expect(
    await Promise.all(results.map((result) => (result.ok ? result.response.text() : result.error.status))),
  ).toEqual(['a', 500, 'c', 'd', 'e']);
  expect(state.most).toBe(2);
  expect(heard.slice(0, 3)).toEqual(['before 0', 'before 1', 'ok 0']);
  expect(heard).toContain('error 1');
  expect(heard).toHaveLength(10);
});

test('failFast aborts what is running, starts no more, and closes an endless source', async () => {
  const { client, state, requests } = counting();
  let closed = false;
  async function* endless() {
    try {
      yield* requests('hang', 'bad');
      for (;;) yield* requests('more');
    } finally {
      closed = true;
    }
  }
  expect(await failure(client.sendAll(endless(), { concurrency: 2, failFast: true }))).toMatchObject({ status: 500 });
  expect(state).toMatchObject({ started: 2, aborted: 1 });
  await expect.poll(() => closed).toBe(true);
});

test('a signal, a throwing callback or a failing source ends them all', async () => {
  const { client, requests } = counting();
  const reason = new Error('stop');
  function* failing() {
    yield* requests('hang');
    throw reason;
  }
  expect(await failure(client.sendAll(requests('a'), { signal: AbortSignal.abort(reason) }))).toBe(reason);
  expect(await failure(client.sendAll(requests('hang', 'a'), { onResponse: () => Promise.reject(reason) }))).toBe(
    reason,
  );
  expect(await failure(client.sendAll(failing()))).toBe(reason);
  await expect(client.sendAll([], { concurrency: 0 })).rejects.toThrow('concurrency');
  expect(await client.sendAll(requests('a'), { collect: false })).toEqual([]);
});

test('a batch is sent when it is full or flushed, and loses no result', async () => {
  const { client, state, requests } = counting();
  const batch = client.batch({ size: 2 });
  const sentSoFar = [];
  for (const request of requests('a', 'bad', 'c')) sentSoFar.push(await batch.add(request).then(() => state.started));
  expect([sentSoFar, batch.pending]).toEqual([[0, 2, 2], 1]);
  expect((await batch.flush()).map(({ ok }) => ok)).toEqual([true, false, true]);
  expect(await batch.flush()).toEqual([]);
});
