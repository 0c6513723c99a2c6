import { expect, test } from 'vitest';
import { mocked } from '../test-support.js';

const page = (json, link?) => ({ json, headers: { Link: link && `<first>; rel=prev, <${link}>; rel="next"` } });

async function all(pages) {
  const items = [];
  for await (const each of pages) items.push(await each.json());
  return items;
}

test("follows Link, keeps the client's query, and leaves the rest of it to the server", async () => {
  const { client, mock } = mocked([page(1, '?page=2'), page(2, '/v1/{next}'), page(3)], { query: { key: 'k' } });
  expect(await all(client.paginate('{kind}', { params: { kind: 'users' }, query: { page: 1 } }))).toEqual([1, 2, 3]);
  expect(mock.requests.map(({ target }) => target)).toEqual([
    '/v1/users?key=k&page=1',
    '/v1/users?page=2&key=k',
    '/v1/%7Bnext%7D?key=k',
  ]);
});

test('no credential goes to a page on another origin', async () => {
  const { client, mock } = mocked([page(1, 'b'), page(2, 'https://other.test/'), page(3)], {
    baseUrl: undefined,
    query: { key: 'secret' },
  });
  await all(client.paginate('https://api.test/a', { auth: { token: 'secret' }, headers: { 'X-Api-Key': 'secret' } }));
  expect(mock.requests.map((each) => (each.url + each.headers.toRaw().join()).match(/secret/g)?.length)).toEqual([
    3,
    3,
    undefined,
  ]);
});

test('nor does the body', async () => {
  const { client, mock } = mocked([page(1, 'b'), page(2, 'https://other.test/'), page(3)]);
  await all(client.paginate('a', { method: 'POST', form: { key: 'secret' } }));
  expect(await Promise.all(mock.requests.map((each) => each.text()))).toEqual(['key=secret', 'key=secret', '']);
  expect(mock.requests[2].headers.has('content-type')).toBe(false);
});

test('a callback can change the query or the body', async () => {
  const { client, mock } = mocked([page('a'), page(null), page('b'), page(null)]);
  const cursor = (change) => async (last) => {
    const value = await last.json();
    return value && change(value);
  };
  await all(client.paginate('x?size=2', { next: cursor((after) => ({ query: { after } })) }));
  await all(client.paginate('x', { method: 'POST', json: {}, next: cursor((after) => ({ json: { after } })) }));
  expect(mock.requests[1].target).toBe('/v1/x?size=2&after=a');
  expect([mock.requests[3].method, await mock.requests[3].json()]).toEqual(['POST', { after: 'b' }]);
});

test('fetches only what is asked for, and stops at maxPages or a loop', async () => {
  const { client, mock } = mocked([page(1, 'b'), page(1, 'b'), page(2, 'c'), page(1, 'b'), page(2, 'a')]);
  await client.paginate('a').next();
  expect(mock.requests).toHaveLength(1);
  expect(await all(client.paginate('a', { maxPages: 2 }))).toEqual([1, 2]);
  await expect(all(client.paginate('a'))).rejects.toMatchObject({ code: 'PAGINATION_LOOP' });
});
