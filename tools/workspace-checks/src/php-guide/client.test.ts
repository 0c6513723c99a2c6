import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as sabrewing from '@sabrewing/client';
import { createHistory, createMock, startTestServer } from '@sabrewing/client/testing';
import { digestAuth } from '@sabrewing/digest-auth';
import { fileBody, HttpResponse } from '@sabrewing/http-messages';
import { expect } from 'vitest';
import { certificate, mocked, ok, scratch, served, wired } from '../../../../packages/client/src/test-support.js';
import { failure, rows } from './rows.test-support.js';

const { createClient } = sabrewing;
const moved = { status: 302, headers: { Location: '/there' } };
const made = (options, url = '') => mocked([]).client.createRequest('POST', url, options);
const noting = (list, label) => () => void list.push(label);

/** The requests that one POST sends. */
async function sent(replies, options) {
  const { client, mock } = mocked(replies);
  await client.post('a', options);
  return mock.requests;
}

rows('The HTTP client', {
  'new Client': () => {
    const { url, headers } = createClient({ baseUrl: 'https://a.test/v1', headers: { A: '1' } }).createRequest(
      'GET',
      'b',
    );
    expect([url, headers.get('a')]).toEqual(['https://a.test/v1/b', '1']);
  },
  base_url: () => expect(made({ baseUrl: 'https://{site}.test', params: { site: 'eu' } }).url).toBe('https://eu.test/'),
  '$client->get': async () => {
    const { client, mock } = mocked([{}, {}, {}]);
    await Promise.all([client.get(), client.send(client.createRequest('PUT')), client.request('LOCK')]);
    expect(mock.requests.map(({ method }) => method).sort()).toEqual(['GET', 'LOCK', 'PUT']);
  },
  async sendAll() {
    const [{ client }, heard] = [mocked([{}, { status: 500 }]), []];
    const hooks = { onRequest: noting(heard, '>'), onResponse: noting(heard, 'ok'), onError: noting(heard, 'no') };
    await client.sendAll([client.createRequest('GET'), client.createRequest('GET')], { concurrency: 1, ...hooks });
    expect(heard).toEqual(['>', 'ok', '>', 'no']);
  },
  async sendAsync() {
    const { client } = mocked([{}, {}]);
    expect(await Promise.all([client.get(), client.sendAll([client.createRequest('GET')])])).toMatchObject([
      { ok: true },
      [{ ok: true }],
    ]);
  },
  async Batching() {
    const { client, mock } = mocked([{}, {}]);
    const batch = client.batch({ size: 2 });
    for (const count of [0, 2])
      expect(await batch.add(client.createRequest('GET')).then(() => mock.requests)).toHaveLength(count);
  },
  async body() {
    for (const options of [{ form: { a: 1 } }, { multipart: { a: 1 } }])
      expect((await made(options).form()).get('a')).toBe('1');
  },
  "'@/path'": async () => {
    const path = join(scratch(), 'a.txt');
    writeFileSync(path, 'content');
    expect(await made({ multipart: { file: fileBody(path) } }).text()).toMatch(/filename="a.txt".*content/s);
  },
  'Query aggregators': () =>
    expect(made({ query: { a: [1, 2] }, queryFormat: { lists: 'indices', encoding: 'none' } }).url).toContain(
      '?a[0]=1&a[1]=2',
    ),
  "'auth'": async () => {
    const login = { username: 'a', password: 'b' };
    expect((await sent([{}], { auth: login }))[0].headers.get('authorization')).toBe('Basic YTpi');
    const challenge = { status: 401, headers: { 'WWW-Authenticate': 'Digest realm="r", nonce="n", qop="auth"' } };
    expect((await sent([challenge, {}], { auth: digestAuth(login) }))[1].headers.get('authorization')).toMatch(
      /^Digest /,
    );
  },
  async allow_redirects() {
    const secondOf = async (redirects) =>
      await sent([moved, {}], { redirects }).then(([, { method, headers }]) => [method, headers.has('referer')]);
    expect([await secondOf(true), await secondOf({ strict: true, referer: true })]).toEqual([
      ['GET', false],
      ['POST', true],
    ]);
    expect(await failure(sent([moved, moved], { redirects: { limit: 1 } }))).toMatchObject({
      code: 'TOO_MANY_REDIRECTS',
    });
  },
  async getEffectiveUrl() {
    const response = await mocked([moved, {}]).client.get();
    expect([response.url, response.redirects]).toMatchObject(['https://api.test/there', [{ status: 302 }]]);
  },
  async save_to() {
    const saveTo = join(scratch(), 'a');
    await sent([{ json: 1 }], { saveTo });
    expect(readFileSync(saveTo, 'utf8')).toBe('1');
  },
  async stream() {
    const { server } = await wired([ok('a', 'Set-Cookie: b=1\r\n'), ok()]);
    let printed = '';
    const debug = {
      write: (text) => {
        printed += text;
      },
    };
    const client = createClient({
      stream: true,
      expect: true,
      proxy: server.url.replace('http', 'tcp'),
      debug,
      cookies: true,
    });
    for (const body of ['x', 'y']) await (await client.put(server.url, { body })).text();
    const { headers } = server.requests[1];
    expect([headers.get('expect'), headers.get('cookie'), printed]).toEqual([
      '100-continue',
      'b=1',
      expect.stringContaining('PUT '),
    ]);
  },
  async exceptions() {
    const { client } = mocked([{ status: 404 }, { status: 404 }]);
    expect([await failure(client.get()), await client.get('', { throwOnError: false })]).toMatchObject([
      { code: 'HTTP_STATUS' },
      { ok: false },
    ]);
  },
  async timeout() {
    const url = await served(() => new Promise(() => {}));
    expect(await failure(createClient({ timeout: 50, connectTimeout: 5000 }).get(url))).toMatchObject({
      code: 'TIMEOUT',
    });
  },
  async verify() {
    const [server, own] = [await certificate('server'), await certificate('ada', 'sesame')];
    const url = await served(async () => new HttpResponse(204), {
      tls: { ...server, ca: own.cert, requestCert: true },
    });
    const tls = { verify: true, ca: server.cert, cert: own.cert, key: own.key, passphrase: 'sesame' };
    expect((await createClient({ tls }).get(url)).status).toBe(204);
  },
  async version() {
    const { client, server } = await wired([ok()], { httpVersion: '1.0' });
    await client.get();
    expect(server.requests[0].httpVersion).toBe('1.0');
  },
  async config() {
    const heard = [];
    await sent([{}], { data: { job: 7 }, on: { request: ({ data }) => heard.push(data.job) } });
    expect(heard).toEqual([7]);
  },
  async cURL() {
    const dispatcher = { dispatch: ({ path }) => expect.fail(`asked for ${path}`) };
    expect((await failure(createClient({ dispatcher }).get('http://127.0.0.1/a'))).message).toContain('asked for /a');
  },
  adapter: async () =>
    expect((await createClient({ transport: async () => new HttpResponse(202) }).get('http://a.test')).status).toBe(
      202,
    ),
  async subscribers() {
    const heard = [];
    const noted = (label) => [(request, next) => heard.push(label) && next(request)];
    const client = createClient();
    const transport = createMock([moved, {}]).handle;
    client.subscribe({
      on: { response: noting(heard, 'on') },
      use: noted('use'),
      network: noted('network'),
      transport,
    });
    await client.get('http://127.0.0.1/');
    expect(heard).toEqual(['use', 'network', 'network', 'on']);
  },
  async listeners() {
    const [client, heard] = [createClient(), []];
    const listeners = [({ detail }) => heard.push(detail), noting(heard, 'removed')];
    for (const listener of listeners) client.on('custom:name', listener);
    client.off('custom:name', listeners[1]);
    await client.emit('custom:name', 7);
    expect([heard, client.listeners('custom:name')]).toEqual([[7], [listeners[0]]]);
    client.off('custom:name');
    expect(client.listeners('custom:name')).toEqual([]);
  },
  async stopPropagation() {
    const { client } = mocked([{ status: 404 }], { on: { error: (event) => event.respondWith(event.response) } });
    expect((await client.get()).status).toBe(404);
  },
  async events() {
    const heard = [];
    const { client } = mocked([{}], { on: { request: noting(heard, 'usual') } });
    client.on('request', noting(heard, 'high'), { priority: 1 });
    await client.get();
    expect(heard).toEqual(['high', 'usual']);
  },
  async before() {
    const request = (event) => Object.assign(event, { request: event.request.with({ method: 'PUT' }) });
    expect((await sent([{}], { on: { request } }))[0].method).toBe('PUT');
  },
  async complete() {
    const heard = [];
    await sent([{ status: 201 }], { on: { response: ({ response }) => heard.push(response.status) } });
    expect(heard).toEqual([201]);
  },
  async error() {
    const heard = [];
    const on = Object.fromEntries(['error', 'error:401', 'networkError'].map((name) => [name, noting(heard, name)]));
    const { client } = await wired([new HttpResponse(401), 'junk\r\n\r\n'], { on });
    for (const _ of [1, 2]) await failure(client.post());
    expect(heard.sort()).toEqual(['error', 'error:401', 'networkError']);
  },
  async $retry() {
    const error = (event) => (event.retries === 0 ? event.retry() : event.respondWith(new HttpResponse(204)));
    expect(await sent([{ status: 500 }, { status: 500 }], { on: { error } })).toHaveLength(2);
  },
  async RequestException() {
    const error = await failure(sent([{ status: 404 }]));
    for (const kind of [sabrewing.RequestError, sabrewing.StatusError]) expect(error).toBeInstanceOf(kind);
  },
  async ClientErrorResponseException() {
    expect(await failure(sent([{ status: 404 }]))).toBeInstanceOf(sabrewing.ClientStatusError);
    expect(await failure(sent([{ status: 500 }]))).toBeInstanceOf(sabrewing.ServerStatusError);
  },
  async CookiePlugin() {
    const [file, replies] = [
      join(scratch(), 'jar'),
      [{ ...moved, headers: { Location: 'b', 'Set-Cookie': 'a=1' } }, {}],
    ];
    for (const cookies of [true, sabrewing.createCookieJar({ file })])
      expect((await sent(replies, { cookies }))[1].cookies.get('a')).toBe('1');
    expect(await sabrewing.createCookieJar({ file }).list()).toMatchObject([{ name: 'a' }]);
  },
  async CachePlugin() {
    const fresh = { json: 1, headers: { 'Cache-Control': 'max-age=60' } };
    const { client, mock } = mocked([fresh, fresh, fresh], {
      cache: { canCache: { request: ({ url }) => url.endsWith('kept') } },
    });
    for (const url of ['kept', 'kept', 'never', 'never']) await client.get(url);
    expect(mock.requests).toHaveLength(3);
  },
  Exponential: async () =>
    expect((await mocked([{ status: 503 }, {}], { retry: { baseDelay: 1 } }).client.get()).status).toBe(200),
  'Content-MD5': async () => {
    const wrong = { json: 1, headers: { 'Content-MD5': `${'A'.repeat(22)}==` } };
    expect(await failure(sent([wrong], { checksum: true }))).toMatchObject({ code: 'CHECKSUM_MISMATCH' });
  },
  async LogPlugin() {
    const lines = [];
    await sent([{}], { log: (line) => lines.push(line) });
    expect(lines).toEqual([expect.stringContaining('https://api.test/v1/a')]);
  },
  async MockPlugin() {
    const [history, server] = [createHistory(), await startTestServer([ok()])];
    const client = createClient({ baseUrl: server.url, use: [history.middleware] });
    await client.get().finally(() => server.close());
    await client.get('', { transport: createMock([{ status: 202 }]).handle });
    expect(history.entries.map(({ response }) => response.status)).toEqual([200, 202]);
  },
  async addCookie() {
    const { client, mock } = mocked([{ headers: { 'Set-Cookie': 'login=1' } }, {}], { cookies: true });
    await client.get();
    const request = client.createRequest('GET').withCookies({ other: 'x' });
    await client.send(request.withCookies({ name: 'value', other: undefined }));
    expect(Object.fromEntries(mock.requests[1].cookies)).toEqual({ login: '1', name: 'value' });
  },
  async getHandlerStats() {
    const response = await (await wired([ok()])).client.get();
    expect(response.timings.total).toBeGreaterThan(0);
  },
});
