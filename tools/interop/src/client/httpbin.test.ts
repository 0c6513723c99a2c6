import { createClient } from '@sabrewing/client';
import { afterAll, expect, test } from 'vitest';
import { startHttpbin } from '../httpbin.js';

const httpbin = await startHttpbin();
afterAll(() => httpbin.stop());
const client = createClient({ baseUrl: httpbin.url });
const json = async (call) => (await call).json();

test.each(['GET', 'POST', 'PUT', 'PATCH', 'DELETE'])('%s with a template, a query and headers', async (method) => {
  const options = { params: { name: 'a b' }, query: { q: ['ü', '&='] }, headers: { 'X-Note': 'yes' } };
  expect(await json(client.request(method, 'anything/{name}', options))).toMatchObject({
    method,
    args: { q: ['ü', '&='] },
    headers: { 'X-Note': 'yes', 'User-Agent': 'sabrewing' },
  });
});

test('JSON, forms, multipart, Expect and HTTP/1.0', async () => {
  expect((await json(client.post('post', { json: { a: ['é'] } }))).json).toEqual({ a: ['é'] });
  expect((await json(client.post('post', { form: { a: 'b c+', n: [1, 2] } }))).form).toEqual({
    a: 'b c+',
    n: ['1', '2'],
  });
  const multipart = { text: '@not-a-file', file: new File(['content'], 'ü "x".txt') };
  expect(await json(client.post('post', { multipart }))).toMatchObject({
    form: { text: '@not-a-file' },
    files: { file: 'content' },
  });
  const large = await json(client.put('put', { body: 'x'.repeat(2_000_000) }));
  expect([large.data.length, large.headers.Expect]).toEqual([2_000_000, '100-continue']);
  expect((await json(client.put('put', { body: 'old', httpVersion: '1.0' }))).data).toBe('old');
});

test.each([
  ['gzip', 'gzipped'],
  ['deflate', 'deflated'],
  ['brotli', 'brotli'],
])('decodes %s', async (path, flag) => {
  expect((await json(client.get(path)))[flag]).toBe(true);
});

test('Basic, Bearer and status errors', async () => {
  expect(await json(client.get('basic-auth/ada/pw', { auth: { username: 'ada', password: 'pw' } }))).toMatchObject({
    user: 'ada',
  });
  expect(await json(client.get('bearer', { auth: { token: 'xyz' } }))).toMatchObject({ authenticated: true });
  await expect(client.get('basic-auth/ada/pw')).rejects.toMatchObject({ name: 'ClientStatusError', status: 401 });
  await expect(client.get('status/503')).rejects.toMatchObject({ name: 'ServerStatusError', status: 503 });
});

test('redirects, with cookies at each hop', async () => {
  expect((await client.get('redirect/5')).redirects).toHaveLength(5);
  await expect(client.get('redirect/6')).rejects.toMatchObject({ code: 'TOO_MANY_REDIRECTS' });
  expect((await json(client.post('redirect-to', { query: { url: '/post', status_code: 307 }, json: 1 }))).json).toBe(1);
  const session = client.extend({ cookies: true });
  expect(await json(session.get('cookies/set?a=1&b=2'))).toEqual({ cookies: { a: '1', b: '2' } });
  expect(await json(session.get('cookies/delete?a'))).toEqual({ cookies: { b: '2' } });
});

test('the cache reuses and revalidates', async () => {
  const caching = client.extend({ cache: true });
  const statuses = [];
  const network = [(request, next) => next(request).then((response) => statuses.push(response.status) && response)];
  for (const path of ['cache/60', 'cache/60', 'etag/abc', 'etag/abc'])
    expect((await caching.get(path, { network })).status).toBe(200);
  expect(statuses).toEqual([200, 200, 304]);
});

test('streams, and the deadline covers a slow body', async () => {
  expect((await (await client.get('stream/20', { stream: true })).text()).trim().split('\n')).toHaveLength(20);
  await expect(client.get('drip?duration=5&numbytes=10&delay=0', { timeout: 700 })).rejects.toMatchObject({
    code: 'TIMEOUT',
  });
});
