import { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { createClient } from './index.js';
import { failure, mocked } from './test-support.js';

const anew = (request, next) => next(new HttpRequest(request.method, request.url));
const fresh = { headers: { 'Cache-Control': 'max-age=60' }, body: 'x' };

test.each([
  ['use', { use: [anew] }],
  ['auth', { auth: anew }],
  ['network', { network: [anew] }],
  ['a listener', { on: { request: (event) => (event.request = new HttpRequest('GET', event.request.url)) } }],
])('a request that %s builds from nothing is still part of the call', async (_, options) => {
  const moved = { status: 302, headers: { Location: '/b' } };
  const { client } = mocked([moved, () => new Promise(() => {})], { ...options, timeout: 50, log: () => {} });
  expect(await failure(client.get('a'))).toMatchObject({ code: 'TIMEOUT', request: { url: 'https://api.test/b' } });
});

test('fromCache outlasts middleware that rewrites the response, and belongs to one call', async () => {
  const rewrite = async (request, next) => new HttpResponse(200, { body: await (await next(request)).text() });
  const { client } = mocked([fresh], { cache: true, use: [rewrite] });
  expect([(await client.get('a')).fromCache, (await client.get('a')).fromCache]).toEqual([false, true]);
  expect((await createClient({ transport: client.handle }).get('https://api.test/v1/a')).fromCache).toBe(false);
});

test('calls that share a chain keep their own redirects and counts', async () => {
  const transport = async ({ path }) =>
    path === 'moved' ? new HttpResponse(302, { headers: { Location: '/here' } }) : new HttpResponse(500);
  const counts = [];
  const error = (event) => counts.push(event.retries) && event.retries === 0 && event.retry();
  const client = createClient({ baseUrl: 'https://api.test', transport, throwOnError: false, on: { error } });
  const responses = await Promise.all([client.get('moved'), client.get('here')]);
  expect(responses.map(({ redirects }) => redirects.length)).toEqual([1, 0]);
  expect(counts.sort()).toEqual([0, 0, 1, 1]);
});

test('a parameter that auth added stays out of the log when a redirect repeats it elsewhere', async () => {
  const lines = [];
  const auth = (request, next) => next(request.with({ url: `${request.url}?k=abc` }));
  const moved = { status: 302, headers: { Location: 'https://other.test/?k=abc' } };
  await mocked([moved, {}], { auth, log: { format: '{url}', write: (line) => lines.push(line) } }).client.get('a');
  expect(lines).toEqual(['https://api.test/v1/a?k=[hidden]', 'https://other.test/?k=[hidden]']);
});

test("a response's request can be sent again any number of times", async () => {
  const client = createClient({ transport: async () => new HttpResponse(204), data: { job: 1 } });
  let response = await client.get('https://api.test/');
  for (let count = 0; count < 20_000; count++) response = await client.send(response.request);
  expect(response.status).toBe(204);
});
