import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { certificate, ok, wired } from '../test-support.js';

const identity = await certificate('ada');

/** The warnings of a process that runs `use` twice. */
async function warningsOf(use, options = {}) {
  const { server } = await wired([ok(), ok()]);
  const client = (await import('../index.js')).createClient({ baseUrl: server.url, ...options });
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  for (const _ of [1, 2]) await use(client, server.url);
  return warn.mock.calls.map(([message]) => message);
}

beforeEach(() => void vi.resetModules());
afterEach(() => vi.restoreAllMocks());

const pass = (request, next) => next(request);

test.each([
  [/use json/, (client) => client.post('a', { data: { name: 'Ada' } })],
  [/use json/, (client) => client.request('delete', 'a', { data: { id: 1 }, auth: { token: 't' } })],
  [/use query/, (client) => client.get('a', { params: { page: 2 } })],
  [/use query/, (client) => client.get('a', { params: new URLSearchParams('page=2') })],
  [/use query/, (client, url) => client.get(new URL(url), { params: { page: 2 } })],
  [/use query/, (client, url) => client.extend({ baseUrl: `${url}/page/{v}` }).get('a', { params: { page: 2 } })],
  [/use query/, (client) => client.paginate('a', { params: { page: 2 } }).next()],
  [/FormData was given in place of the options/, (client) => client.post('a', new FormData())],
  [/URLSearchParams was given/, (client) => client.post('a', new URLSearchParams('a=1'))],
  [/third argument/, (client) => client.post('a', {}, { headers: { A: 1 } })],
  [/client's ca no longer/, (client) => client.get('a', { tls: identity }), { tls: { ca: identity.cert } }],
  [/client's cert no longer/, (client) => client.extend({ tls: { ca: identity.cert } }), { tls: identity }],
])('warns once: %s, for %s', async (message, use, options = {}) => {
  expect(await warningsOf(use, options)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [(client) => client.post('a', { data: { job: 1 }, json: 1 })],
  [(client) => client.post('a', { data: { job: 1 }, use: [pass] })],
  [(client) => client.post('a', { data: { job: 1 }, auth: pass })],
  [(client) => client.post('a', { data: { job: 1 }, on: { response() {} } })],
  [(client) => client.post('a'), { data: { job: 1 }, params: { tenant: 'a' } }],
  [(client) => client.get('{id}', { params: { id: 1, spare: 2 } })],
  [(client) => client.get('a', { params: { page: undefined } })],
  [(client, url) => client.get('a', { baseUrl: `${url}{/tenant,v}`, params: { v: 1 } })],
  [(client) => client.get('a', { tls: { ...identity, ca: undefined } }), { tls: { ca: identity.cert } }],
  [(client) => client.get('a', { tls: {} }), { tls: identity }],
])('says nothing of %s', async (use, options = {}) => {
  expect(await warningsOf(use, options)).toEqual([]);
});

test.each([
  ['post', { name: 'Ada' }, 'name is not an option. To send a body, write { json: … }'],
  ['put', 'text', 'To send a body'],
  ['post', { username: 'ada' }, 'use auth: { username, password }. To send a body'],
  ['get', { name: 'Ada' }, /^name is not an option$/],
  ['get', { searchParams: {} }, 'searchParams is not an option: use query'],
  ['get', { validateStatus() {} }, 'use throwOnError'],
  ['get', { baseURL: 'a' }, 'write baseUrl'],
  ['get', { retry: { statusCodes: [] } }, 'retry.statusCodes is not an option: use retry.statuses'],
  ['get', { proxy: { host: '127.0.0.1' } }, "use proxy: 'http://"],
  ['extend', { prefixUrl: 'a' }, 'use baseUrl'],
])('%s with %j names the right option', async (method, options, message) => {
  const { client } = await wired([]);
  await expect(async () => client[method](...(method === 'extend' ? [] : ['a']), options)).rejects.toThrow(message);
});
