import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { failure, mocked, ok, wired } from '../test-support.js';

const busy = (headers = {}) => ({ status: 503, headers });
const reset = () => Object.assign(new Error('read ECONNRESET'), { code: 'ECONNRESET' });

/** The waits that a client would make. */
async function waits(replies, retry) {
  const asked = [];
  const delay = (context) => asked.push(context.delay) * 0;
  await mocked(replies, { retry: { ...retry, delay }, throwOnError: false }).client.get();
  return asked;
}

test('the wait doubles, stops growing, and is 50 to 100% of that', async () => {
  const options = { limit: 4, baseDelay: 100, maxDelay: 500 };
  expect(await waits(Array(5).fill(busy()), { ...options, random: () => 1 })).toEqual([100, 200, 400, 500]);
  expect(await waits(Array(5).fill(busy()), { ...options, random: () => 0 })).toEqual([50, 100, 200, 250]);
});

test("Retry-After counts in seconds or by the server's clock, and a long one ends the retries", async () => {
  const dated = busy({ Date: 'Sun, 06 Nov 1994 08:49:37 GMT', 'Retry-After': 'Sun, 06 Nov 1994 08:49:40 GMT' });
  expect(await waits([busy({ 'Retry-After': 2 }), dated, busy({ 'Retry-After': 61 })], { limit: 9 })).toEqual([
    2000, 3000,
  ]);
});

test.each([
  ['GET', [reset(), busy(), {}], {}, 3],
  ['GET', [busy(), busy(), busy(), {}], {}, 3],
  ['GET', [{ status: 404 }, {}], {}, 1],
  ['GET', [new Error('a bug'), {}], {}, 1],
  ['PUT', [busy(), {}], {}, 2],
  ['POST', [busy(), {}], {}, 1],
  ['POST', [busy(), {}], { methods: ['post'] }, 2],
  ['GET', [{ status: 409 }, {}], { statuses: [409] }, 2],
  [
    'POST',
    [{ json: 'later' }, { json: 'now' }],
    { shouldRetry: async ({ response }) => (await response.json()) === 'later' },
    2,
  ],
  ['GET', [busy(), {}], { shouldRetry: () => false }, 1],
])('%s, case %#', async (method, replies, retry, sent) => {
  const { client, mock } = mocked(replies, { retry: { baseDelay: 0, ...retry } });
  await client.request(method).catch(() => {});
  expect(mock.requests).toHaveLength(sent);
});

test('is off by default, never resends a spent stream, and reopens a function', async () => {
  const { client, mock } = mocked([busy(), busy(), busy(), {}]);
  const retry = { baseDelay: 0, shouldRetry: ({ response }) => !response.ok };
  await failure(client.get());
  expect(await failure(client.put('', { retry, body: Readable.from(['once']) }))).toMatchObject({ status: 503 });
  await client.put('', { retry, body: () => Readable.from(['again']) });
  expect(await Promise.all(mock.requests.map((request) => request.text()))).toEqual(['', 'once', 'again', 'again']);
});

test('a response that was cut off is fetched anew, not joined, with a history of its own', async () => {
  const moved = 'HTTP/1.1 302 Found\r\nLocation: /b\r\nContent-Length: 0\r\n\r\n';
  const { client } = await wired([moved, 'HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nold', ok('new')], {
    retry: { baseDelay: 0 },
  });
  const response = await client.get();
  expect([await response.text(), response.redirects]).toEqual(['new', []]);
});

test('a wait ends on abort, and is not begun if it would outlast the timeout', async () => {
  const controller = new AbortController();
  const { client } = mocked([busy({ 'Retry-After': 50 }), busy({ 'Retry-After': 50 })]);
  const retry = { onRetry: () => setImmediate(() => controller.abort()) };
  expect(await failure(client.get('', { retry, signal: controller.signal }))).toMatchObject({ code: 'ABORTED' });
  expect(await failure(client.get('', { retry: true, timeout: 20_000 }))).toMatchObject({ status: 503 });
});
