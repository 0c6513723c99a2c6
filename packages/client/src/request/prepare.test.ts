import { createReadStream, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext, runInThisContext } from 'node:vm';
import { fileBody, HttpRequest } from '@sabrewing/http-messages';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createClient, createCookieJar, createDiskCacheStore, createMemoryCacheStore, dataKey } from '../index.js';
import { failure, mocked, ok, scratch, wired } from '../test-support.js';

const urlOf = (url, options?, defaults = {}) =>
  createClient({ baseUrl: 'https://h.test/api/v1', ...defaults }).createRequest('GET', url, options).url;

describe('URLs', () => {
  test.each([
    ['users', undefined, 'https://h.test/api/v1/users'],
    ['/users', undefined, 'https://h.test/users'],
    ['../v2/x#part', undefined, 'https://h.test/api/v2/x'],
    ['', undefined, 'https://h.test/api/v1/'],
    ['http://other.test/ä b', undefined, 'http://other.test/%C3%A4%20b'],
    ['{id}', undefined, 'https://h.test/api/v1/%7Bid%7D'],
    ['users/{id}{?full}', { params: { id: 'a/b?c', full: 1 } }, 'https://h.test/api/v1/users/a%2Fb%3Fc?full=1'],
    ['files/{+path}', { params: { path: 'a/b' } }, 'https://h.test/api/v1/files/a/b'],
    ['{/a,b}', { params: { a: 1, b: 2 } }, 'https://h.test/1/2'],
    ['../v2/{id}', { params: { id: 1 } }, 'https://h.test/api/v2/1'],
    ['x?sig=a%2fb&n=1', { query: { n: 2, tag: ['a', 'b'] } }, 'https://h.test/api/v1/x?sig=a%2fb&n=2&tag=a&tag=b'],
    [
      'x',
      { query: { tag: ['a', 'b c'] }, queryFormat: { lists: 'comma', encoding: 'form' } },
      'https://h.test/api/v1/x?tag=a,b+c',
    ],
  ])('%s with %j', (url, options, expected) => expect(urlOf(url, options)).toBe(expected));

  test('the base may be a template, and its query is a default that the URL and the call override', () => {
    const defaults = {
      baseUrl: 'https://h.test/{version}?a=base',
      params: { version: 'v1' },
      query: { b: 1, c: 1, d: 1 },
    };
    expect(urlOf('x?b=2', { query: { c: 3, d: undefined } }, defaults)).toBe('https://h.test/v1/x?b=2&a=base&c=3');
    expect(urlOf('x', { params: { version: 'v2' } }, defaults)).toMatch('https://h.test/v2/x?');
  });

  test('every URL comes out as the URL class would write it', () => {
    const unit = fc.constantFrom('a', 'B', '1', '.', '/', '/', '?', '=', '%2e', '-', '~', ' ', "'", '\\', '\n');
    const bare = createClient();
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 7 }), (path) => {
        expect(bare.createRequest('GET', `https://h.test/${path}`).url).toBe(new URL(`https://h.test/${path}`).href);
        fc.pre(URL.canParse(path, 'https://h.test/'));
        expect(urlOf(path)).toBe(new HttpRequest('GET', new URL(path, 'https://h.test/api/v1/')).url);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  test("a default never changes the URL's own pairs", () => {
    expect(urlOf('x?a=1&b=2&a=3', {}, { query: { k: 1 } })).toMatch(/\?a=1&b=2&a=3&k=1$/);
    expect(urlOf('x?a=1', {}, { query: { a: [1, 2] } })).toMatch(/\?a=1$/);
    expect(urlOf('x?a[]=1', {}, { query: { a: [2] }, queryFormat: { lists: 'brackets' } })).toMatch(/\?a\[]=1$/);
  });

  test.each([
    ['users/{id}', '..'],
    ['users/{id}/posts', '.'],
    ['{id}/x', ''],
    ['{+id}', '/admin'],
    ['{+id}', '//other.test/'],
    ['{+id}', 'https://other.test/api/v1/'],
    ['a/{+id}', 'b/../c'],
    ['a/{+id}', '%2e%2E/c'],
    ['{/id,id}', ''],
    ['https://h.test{+id}', '.other.test/'],
    ['https://h.test{+id}', '@other.test/'],
  ])('%s cannot be led astray by %j', (template, id) => {
    expect(() => urlOf(template, { params: { id } })).toThrow(expect.objectContaining({ code: 'INVALID_URL' }));
  });

  test.each([
    ['users', /relative.*baseUrl/],
    ['ftp://me:hunter2@h.test/', /must start with http/],
    ['http://me:hunter2@[/', /malformed/],
  ])('%s is refused without being quoted', async (url, message) => {
    const error = await failure(createClient().get(url));
    expect(error.message).toMatch(message);
    expect(`${error.stack} ${error.cause}`).not.toContain('hunter2');
  });
});

describe('credentials', () => {
  const defaults = {
    auth: { token: 'secret' },
    headers: { 'X-Tenant-Key': 'secret', 'X-Api-Key': 'secret', 'X-Plain': 'yes' },
    secretHeaders: ['X-Tenant-Key'],
    query: { key: 'secret' },
    cookies: { id: 'secret' },
  };

  test.each(['https://other.test/', 'http://api.test/', 'https://api.test:8443/', '//other.test/'])(
    'defaults do not go to %s',
    async (url) => {
      const { client, mock } = mocked([{}, {}, {}, {}], defaults);
      await client.get(url);
      await client.send(new HttpRequest('GET', url));
      await client.send(client.createRequest('GET', 'x', { query: { key: undefined } }).with({ url }));
      await client.get('/elsewhere');
      const texts = mock.requests.map((request) => request.url + request.headers.toRaw().join());
      expect(texts.map((text) => text.match(/secret/g)?.length)).toEqual([undefined, undefined, undefined, 5]);
      expect(mock.requests[0].headers.get('x-plain')).toBe('yes');
    },
  );

  test("a call's own go to its URL, auth: null sends none, and a URL's user becomes Basic", async () => {
    const { client, mock } = mocked([{}, {}, {}, {}, {}], { auth: { username: 'ü', password: 'p:w' } });
    await client.get('');
    await client.get('', { auth: null });
    await client.get('https://other.test/', { auth: { token: 'own' } });
    await client.send(client.createRequest('GET', 'https://other.test/', { auth: { token: 'own' } }));
    const response = await client.send(client.createRequest('GET', 'https://a%40b:c@other.test/'));
    const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;
    const sent = mock.requests.map(({ headers }) => headers.get('authorization'));
    expect(sent).toEqual([basic('ü:p:w'), undefined, 'Bearer own', 'Bearer own', basic('a@b:c')]);
    expect(response.url).toBe('https://other.test/');
  });
});

describe('bodies', () => {
  test('JSON, forms and guessed types', async () => {
    const file = join(scratch(), 'a.svg');
    writeFileSync(file, '<svg/>');
    const { client, mock } = mocked(Array(7).fill({}));
    await client.post('', { json: null });
    await client
      .extend({ headers: { 'Content-Type': 'application/json' } })
      .post('', { form: { a: 'b c', f: '@/etc/x' } });
    await client.put('user.json', { body: '{}' });
    await client.put('user.json', { body: fileBody(file) });
    await client.put('x', { body: createReadStream(file) });
    await client.request('PROPFIND', 'a.jpg', { body: '<x/>' });
    await client.patch('', { json: [], headers: { 'content-type': 'application/json-patch+json' } });
    expect(
      await Promise.all(mock.requests.map(async (each) => [each.headers.get('content-type'), await each.text()])),
    ).toEqual([
      ['application/json', 'null'],
      ['application/x-www-form-urlencoded', 'a=b+c&f=%40%2Fetc%2Fx'],
      ['application/json', '{}'],
      ['image/svg+xml', '<svg/>'],
      ['image/svg+xml', '<svg/>'],
      [undefined, '<x/>'],
      ['application/json-patch+json', '[]'],
    ]);
  });

  test("multipart takes fields, files and Node's own FormData", async () => {
    const file = join(scratch(), 'a.txt');
    writeFileSync(file, 'content');
    const { client, server } = await wired([ok(), ok()]);
    await client.post('', {
      multipart: { text: `@${file}`, n: [1, 2], no: undefined, file: fileBody(file), stream: createReadStream(file) },
    });
    const form = await server.requests[0].form();
    expect([...form.keys()]).toEqual(['text', 'n', 'n', 'file', 'stream']);
    expect([form.get('text'), form.get('stream').name, await form.get('file').text()]).toEqual([
      `@${file}`,
      'a.txt',
      'content',
    ]);
    await client.post('', { body: form });
    expect(await (await server.requests[1].form()).get('stream').text()).toBe('content');
  });
});

test('a request can be built now, changed, and sent later with its options', async () => {
  const seen = [];
  const use = [(request, next) => seen.push(request.attached(dataKey)) && next(request)];
  const { client, mock } = mocked([{ status: 404 }], {
    headers: { A: '1', B: '1' },
    data: { client: 1 },
    query: { k: 1 },
  });
  const request = client.createRequest('COPY', 'a', {
    headers: { C: '1' },
    json: 1,
    throwOnError: false,
    use,
    data: { call: 1 },
  });
  const response = await client.send(request.with({ headers: { A: null } }), { headers: { C: '2' } });
  expect(response.status).toBe(404);
  expect(mock.requests[0].url).toBe('https://api.test/v1/a?k=1');
  expect(['a', 'b', 'c'].map((name) => mock.requests[0].headers.get(name))).toEqual([undefined, '1', '2']);
  expect(await mock.requests[0].text()).toBe('1');
  expect(seen).toEqual([{ client: 1, call: 1 }]);
  expect(request.headers.has('accept-encoding')).toBe(false);
});

test.each([
  [{ baseURL: 'x' }, 'baseURL is not an option: write baseUrl'],
  [{ json: 1 }, 'give it to a call'],
  [{ timeout: '5s' }, 'timeout must be milliseconds'],
  [{ timeout: 2 ** 31 }, 'timeout must be milliseconds'],
  [{ retry: { limt: 1 } }, 'retry.limt is not an option'],
  [{ auth: { token: undefined } }, 'auth must be'],
  [{ auth: { token: 'abc\n' } }, 'line break'],
  [{ auth: { username: 'a:b', password: '' } }, 'colon'],
  [{ on: { eror() {} } }, 'no event "eror"'],
  [{ log: { format: '{nope}' } }, 'no placeholder {nope}'],
  [{ proxy: 'socks4://127.0.0.1' }, 'socks5://'],
  [{ proxy: 'http://me:123#hunter2@127.0.0.1' }, 'Percent-encode'],
  [{ cookies: new Map([['a', '1']]) }, 'cookies must be'],
  ['https://api.test', 'must be an object, such as { baseUrl'],
  [{ baseUrl: '/api' }, 'baseUrl is relative'],
  [{ tls: { ca: 'missing.pem' } }, 'tls.ca is neither PEM nor a file'],
])('createClient(%j) says what is wrong', (options, message) => {
  expect(() => createClient(options)).toThrow(message);
});

test('a call rejects, rather than throws, for bad options', async () => {
  await expect(mocked([]).client.post('', { json: 1, form: {} })).rejects.toThrow('only one of');
  await expect(mocked([]).client.post('', { json: 1n })).rejects.toThrow('cannot be written as JSON');
  await expect(mocked([]).client.get('', { saveTo: new URL('https://a.test') })).rejects.toThrow('saveTo must be');
  await expect(mocked([]).client.send('https://a.test')).rejects.toThrow('createRequest');
});

test.each([
  [() => createCookieJar('cookies.json'), 'such as { file'],
  [() => createCookieJar({ path: 'cookies.json' }), 'path is not an option'],
  [() => createDiskCacheStore({ maxBytes: 1 }), 'folder must be a path'],
  [() => createMemoryCacheStore({ maxSize: 1 }), 'maxSize is not an option'],
])('a jar or a store checks its options (%#)', (make, message) => {
  expect(make).toThrow(expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringContaining(message) }));
});

test('json asks for JSON, unless the caller has chosen', async () => {
  const { client, mock } = mocked(Array.from({ length: 6 }, () => ({})));
  await client.post('', { json: 1 });
  await client.send(client.createRequest('POST'), { json: 1 });
  await client.post('', { json: 1, headers: { accept: 'a/b' } });
  await client.extend({ headers: { Accept: 'a/b' } }).post('', { json: 1 });
  await client.post('', { json: 1, headers: { Accept: null } });
  await client.post('', { body: '1' });
  const json = 'application/json, */*;q=0.8';
  expect(mock.requests.map(({ headers }) => headers.get('accept'))).toEqual([
    json,
    json,
    'a/b',
    'a/b',
    undefined,
    undefined,
  ]);
});

test.each([
  '({ query: { since: new Date(0), within: [{ of: new Date(0) }] } })',
  '({ form: { since: new Date(0) } })',
  "({ params: { map: new Map([['a', 1]]) } })",
  '({ body: Uint8Array.of(97, 98).subarray(1) })',
  '({ body: Uint8Array.of(97, 98).buffer })',
  '({ body: async function* () { yield Uint8Array.of(97); } })',
  "({ headers: new Map([['A', ['1', '2']]]) })",
])('%s from another realm is sent as our own is', async (source) => {
  const { client, server } = await wired([ok(), ok()]);
  for (const run of [runInThisContext, runInNewContext]) await client.post('{?map*}', { params: {}, ...run(source) });
  const [ours, theirs] = server.requests.map(String);
  expect(theirs).toBe(ours);
});

test('a request that is already made takes a query and a cookie, and keeps the jar and the default query', async () => {
  const { client, mock } = mocked([{ headers: { 'Set-Cookie': 'login=ada' } }, {}], { cookies: true, query: { v: 1 } });
  await client.get();
  await client.send(client.createRequest('GET', 'a?page=1').withQuery({ page: 2 }).withCookies({ theme: 'dark' }));
  const { target, headers } = mock.requests[1];
  expect([target, headers.get('cookie')]).toEqual(['/v1/a?page=2&v=1', 'theme=dark; login=ada']);
});
