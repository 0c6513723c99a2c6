import { once } from 'node:events';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { all, failure, mocked, single } from './calls.test-support.js';
import { defineService, runBatch } from './index.js';
import { shop } from './shop.test-support.js';

const page = (id, next) => ({ json: { users: [{ id, full_name: 'A' }], next } });
const paged = (pagination, replies, options) => {
  const parameters = { n: { type: 'integer', location: 'query' }, key: { location: 'header' } };
  return mocked(single({ uri: 'list', parameters, pagination }), replies, options);
};

test('pages by cursor, only as far as is asked', async () => {
  const { api, sent } = mocked(shop, [page(1, 'a'), page(2, null), page(3, 'b'), page(4, 'c'), page(5, 'c')]);
  expect((await all(api.listUsers.items())).map(({ id }) => id)).toEqual([1, 2]);
  expect(sent.map(({ target }) => target)).toEqual(['/v1/users', '/v1/users?after=a']);
  expect(await all(api.listUsers.pages({}, { maxPages: 1 }))).toMatchObject([{ next: 'b' }]);
  expect(await failure(() => all(api.listUsers.items()))).toMatchObject({ code: 'PAGINATION_LOOP' });
});

test.each([
  [{ page: 'n' }, ['', '?n=2', '?n=3']],
  [{ offset: 'n' }, ['', '?n=2', '?n=3']],
])('pages by %j until a page is empty', async (pagination, queries) => {
  const { api, sent } = paged(pagination, [
    { json: [1, 2] },
    { json: [3] },
    { json: [] },
    { json: [1] },
    { json: [1] },
  ]);
  expect(await all(api.call.items())).toEqual([1, 2, 3]);
  expect(sent.map(({ target }) => target.replace('/list', ''))).toEqual(queries);
  expect(await failure(() => all(api.call.items()))).toMatchObject({ code: 'PAGINATION_LOOP' });
});

test('stops when the result says so, and refuses items that are no list', async () => {
  const { api } = paged({ page: 'n', items: 'a.b', more: 'more' }, [
    { json: { a: { b: [1] }, more: false } },
    { json: { a: { b: 1 } } },
  ]);
  expect(await all(api.call.items())).toEqual([1]);
  expect(await failure(() => all(api.call.items()))).toMatchObject({ code: 'INVALID_RESULT' });
});

test('follows links, and keeps credentials from another origin', async () => {
  const linking = (to) => ({ json: [1], headers: { Link: `<${to}>; rel="next"` } });
  const { api, sent } = paged(undefined, [linking('?c=2'), linking('https://other.test/'), { json: [] }], {
    auth: { token: 't' },
  });
  expect(await all(api.call.items({ n: 5, key: 'k' }))).toEqual([1, 1]);
  expect(sent.map(({ url, headers }) => [url, headers.get('key'), headers.get('authorization')])).toEqual([
    ['https://api.test/list?n=5', 'k', 'Bearer t'],
    ['https://api.test/list?c=2', 'k', 'Bearer t'],
    ['https://other.test/', undefined, undefined],
  ]);
  const inBody = paged({ items: 'a', nextUrl: 'next' }, [{ json: { a: [1], next: '/two' } }, { json: { a: [2] } }]);
  expect(await all(inBody.api.call.items())).toEqual([1, 2]);
});

test('a batch keeps its order and its limit, and one failure stops nothing', async () => {
  let [running, most] = [0, 0];
  const transport = async ({ url }) => {
    most = Math.max(most, ++running);
    await new Promise(setImmediate);
    running--;
    return HttpResponse.json({ id: Number(url.at(-1)), full_name: 'A' });
  };
  const { getUser } = shop.createClient({ transport, defaults: { key: 'k' } });
  const results = await runBatch(
    [1, 'x', 3, 4, 5].map((id) => getUser.command({ id })),
    { concurrency: 2 },
  );
  expect(results.map(({ result, error }) => result?.id ?? error.code)).toEqual([1, 'INVALID_ARGUMENTS', 3, 4, 5]);
  expect(most).toBe(2);
});

test('failFast aborts what runs, and starts no more', async () => {
  const started = [];
  const command = (operation, run) => ({ operation, run: (options) => started.push(operation) && run(options) });
  const commands = [
    command('slow', ({ signal }) => once(signal, 'abort')),
    command('bad', () => Promise.reject(new Error('bad'))),
    command('late'),
  ];
  await expect(runBatch(commands, { concurrency: 2, failFast: true })).rejects.toThrow('bad');
  expect(started).toEqual(['slow', 'bad']);
});

test("counts pages on from the client's default", async () => {
  const { api, sent } = paged({ page: 'n' }, [{ json: [1] }, { json: [] }], { defaults: { n: 5 } });
  await all(api.call.items());
  expect(sent.map(({ target }) => target)).toEqual(['/list?n=5', '/list?n=6']);
});

test("a link to another origin gets none of the client's credentials, also without a base URL", async () => {
  const service = defineService({ operations: { list: { uri: 'https://api.test/list' } } });
  const replies = [{ json: [1], headers: { Link: '<https://other.test/>; rel="next"' } }, { json: [] }];
  const { api, sent } = mocked(service, replies, { headers: { 'X-Api-Key': 'k' }, query: { key: 'k' } });
  await all(api.list.items());
  expect([sent[1].url, sent[1].headers.get('x-api-key')]).toEqual(['https://other.test/', undefined]);
});

test('a key does not pick the first item of a list', async () => {
  const { api } = paged({ cursor: { n: 'next' } }, [{ json: [7] }]);
  expect(await all(api.call.items())).toEqual([7]);
});

test.each(['json', 'form', 'multipart', 'xml', 'body'])('an argument in %s stays with its origin', async (location) => {
  const linking = (to) => ({ json: [1], headers: { Link: `<${to}>; rel="next"` } });
  const operation = { httpMethod: 'POST', uri: 'search', parameters: { key: { location } } };
  const { api, sent } = mocked(single(operation), [linking('?p=2'), linking('https://other.test/'), { json: [] }]);
  await all(api.call.items({ key: 'private' }, { cookies: { session: 'private' } }));
  const told = (text) => text?.includes('private') ?? false;
  const seen = await Promise.all(sent.map(async (one) => [told(await one.text()), told(one.headers.get('cookie'))]));
  expect(seen).toEqual([
    [true, true],
    [true, true],
    [false, false],
  ]);
});
