import { Readable } from 'node:stream';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { failure, mocked, ok, wired } from '../test-support.js';

test('middleware and events run in the documented order', async () => {
  const order = [];
  const step = (name) => (request, next) => order.push(name) && next(request);
  const on = Object.fromEntries(
    ['request', 'headers', 'error:404', 'error', 'error:500', 'response'].map((name) => [name, () => order.push(name)]),
  );
  const { client } = mocked([{ status: 302, headers: { Location: 'b' } }, { status: 404 }], {
    use: [step('use')],
    auth: step('auth'),
    network: [step('network')],
    on,
  });
  await failure(client.get('a', { use: [step('call')] }));
  expect(order.join(' ')).toBe('use call request auth network auth network headers error:404 error response');
});

test('priority, once, removal and stopped propagation', async () => {
  const { client } = mocked([{}, {}, {}]);
  let heard = '';
  const say = (word) => () => {
    heard += word;
  };
  const remove = client.on('request', say('a'));
  client.on('request', say('b'), { priority: 5, once: true });
  client.on('request', say('c'), { priority: -1 });
  await client.get('', { on: { request: [say('d'), { listener: say('e'), priority: 1 }] } });
  remove();
  await client.get();
  await client.get('', { on: { request: (event) => event.stopPropagation() } });
  expect(heard).toBe('beadcc');
});

test("a listener on an extended client is not its parent's", async () => {
  const { client } = mocked([{}, {}]);
  const heard = [];
  client.on('response', () => heard.push('parent'));
  const child = client.extend({});
  child.on('response', () => heard.push('child'));
  await client.get();
  await child.get();
  expect(heard).toEqual(['parent', 'parent', 'child']);
});

test('a request listener can change the request or answer it', async () => {
  const { client, mock } = mocked([{}]);
  client.on('request', async (event) => {
    if (event.data.offline) event.respondWith(new HttpResponse(200, { body: Readable.from(['local']) }));
    else event.request = event.request.with({ headers: { Added: 'yes' } });
  });
  await client.get();
  const local = await client.get('x', { data: { offline: true } });
  expect([await local.text(), await local.text(), local.url]).toEqual(['local', 'local', 'https://api.test/v1/x']);
  expect(mock.requests.map(({ headers }) => headers.get('added'))).toEqual(['yes']);
});

test('an error listener sees the count, and can retry with another request or supply a response', async () => {
  const { client, mock } = mocked([{ status: 401 }, { status: 401 }, { status: 401 }], { auth: { token: 'old' } });
  client.on('error:401', (event) => {
    if (event.retries < 2) event.retry(event.request.with({ headers: { Authorization: `Bearer ${event.retries}` } }));
    else event.respondWith(HttpResponse.json('guest'));
  });
  expect(await (await client.get()).json()).toBe('guest');
  expect(mock.requests.map(({ headers }) => headers.get('authorization'))).toEqual([
    'Bearer old',
    'Bearer 0',
    'Bearer 1',
  ]);
});

test('a network error can be retried, but not with a spent stream, and not for ever', async () => {
  const { client } = await wired(['', ok('second'), '']);
  client.on('networkError', (event) => event.error.code === 'CONNECTION_LOST' && event.retry());
  expect(await (await client.post()).text()).toBe('second');
  expect(await failure(client.post('', { body: Readable.from(['x']) }))).toMatchObject({ code: 'BODY_NOT_REPLAYABLE' });
  const endless = mocked(Array(30).fill({ status: 500 }), { on: { error: (event) => event.retry() } });
  expect(await failure(endless.client.get())).toMatchObject({ status: 500 });
  expect(endless.mock.requests).toHaveLength(21);
});

test('what a headers listener throws ends the call before the body, and frees it', async () => {
  const body = new Readable({ read() {} });
  const refusal = new Error('too large');
  const { client } = mocked([{ body }], { on: { headers: () => Promise.reject(refusal) } });
  expect(await failure(client.get())).toBe(refusal);
  await expect.poll(() => body.destroyed).toBe(true);
});

test.each([false, true])('an error listener can hand the caller its response, with stream: %s', async (stream) => {
  const { client } = mocked(
    [{ status: 404, body: Readable.from(['why']) }, { status: 500 }, { status: 502 }, { status: 404 }],
    { stream },
  );
  client.on('error:404', (event) => event.respondWith(event.response));
  client.on('error:502', (event) => event.respondWith(HttpResponse.json('reworded', { status: 502 })));
  const response = await client.get();
  expect([response.status, await response.text()]).toEqual([404, 'why']);
  expect([(await failure(client.get())).status, (await failure(client.get())).status]).toEqual([500, 502]);
  const outer = mocked([], { transport: client.handle }).client;
  expect((await failure(outer.get())).status).toBe(404);
});
