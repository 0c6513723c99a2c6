import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { connectionPinKey, HttpResponse } from '@sabrewing/http-messages';
import { describe, expect, test } from 'vitest';
import { createClient, createDiskCacheStore, createMemoryCacheStore } from '../index.js';
import { certificate, failure, mocked, ok, scratch, wired } from '../test-support.js';

const START = Date.UTC(2020, 0, 1);
const date = (seconds) => new Date(START + seconds * 1000).toUTCString();
const cc = (value, more = {}) => ({ 'Cache-Control': value, ...more });
const FRESH = { headers: cc('max-age=100'), body: 'stored' };

function cached(replies, cache = {}) {
  let now = START;
  const made = mocked(replies, { cache: { now: () => now, ...cache }, throwOnError: false });
  return {
    ...made,
    wait(seconds) {
      now += seconds * 1000;
    },
  };
}

test.each([
  [cc('max-age=10'), 9, {}, {}, true],
  [cc('max-age=10'), 10, {}, {}, false],
  [cc('max-age=10', { Age: 5 }), 6, {}, {}, false],
  [cc('max-age=10', { Date: date(-20) }), 0, {}, {}, false],
  [cc('max-age=soon', { Expires: date(99) }), 0, {}, {}, false],
  [{ Expires: date(10), Date: date(0) }, 9, {}, {}, true],
  [{ Expires: '0' }, 0, {}, {}, false],
  [{ 'Last-Modified': date(-100) }, 9, {}, {}, true],
  [{ 'Last-Modified': date(-100) }, 11, {}, {}, false],
  [{}, 0, {}, {}, false],
  [{}, 4, {}, { defaultTtl: 5000 }, true],
  [cc('max-age=10, no-store'), 0, {}, {}, false],
  [cc('max-age=10, no-cache'), 0, {}, {}, false],
  [cc('max-age=10', { Vary: '*' }), 0, {}, {}, false],
  [cc('max-age=10', { Vary: 'Accept' }), 0, { Accept: 'text/html' }, {}, false],
  [cc('max-age=10', { Vary: 'Accept' }), 0, { Other: '1' }, {}, true],
  [cc('max-age=10'), 0, cc('no-cache'), {}, false],
  [cc('max-age=10'), 0, cc('no-store'), {}, false],
  [cc('max-age=10'), 0, { Pragma: 'no-cache' }, {}, false],
  [cc('max-age=10'), 0, { 'If-None-Match': '"x"' }, {}, false],
  [cc('max-age=10'), 0, cc('max-age=0'), {}, false],
  [cc('max-age=10, immutable'), 1, cc('max-age=0'), {}, true],
  [cc('max-age=10'), 5, cc('min-fresh=6'), {}, false],
  [cc('max-age=10'), 15, cc('max-stale=6'), {}, true],
  [cc('max-age=10, must-revalidate'), 15, cc('max-stale'), {}, false],
  [cc('max-age=10, private'), 0, {}, {}, true],
  [cc('max-age=10, private'), 0, {}, { shared: true }, false],
  [cc('max-age=1, s-maxage=10'), 5, {}, {}, false],
  [cc('max-age=1, s-maxage=10'), 5, {}, { shared: true }, true],
  [cc('max-age=10'), 0, {}, { canCache: { request: () => false } }, false],
  [cc('max-age=10'), 0, {}, { canCache: { response: ({ status }) => status !== 200 } }, false],
  [cc('max-age=10'), 0, {}, { maxEntryBytes: 2 }, false],
])('%j after %i s, asked with %j and set to %j: a hit is %s', async (headers, seconds, asked, options, isHit) => {
  const { client, wait } = cached([{ headers, body: 'first' }, { body: 'second' }], options);
  await client.get();
  wait(seconds);
  const response = await client.get('', { headers: asked });
  expect([await response.text(), response.fromCache]).toEqual([isHit ? 'first' : 'second', isHit]);
});

test('a 304 freshens the entry, and its cookie passes once', async () => {
  const first = { headers: cc('max-age=1', { ETag: '"1"', Note: 'old', 'Set-Cookie': 'a=1' }), body: 'stored' };
  const { client, mock, wait } = cached([
    first,
    { status: 304, headers: cc('max-age=10', { Note: 'new', 'Set-Cookie': 'a=2', 'Content-Length': 0 }) },
  ]);
  await client.get();
  wait(5);
  const freshened = await client.get();
  wait(3);
  const hit = await client.get();
  expect(mock.requests[1].headers.get('if-none-match')).toBe('"1"');
  expect([freshened.status, await freshened.text(), freshened.headers.get('set-cookie')]).toEqual([
    200,
    'stored',
    'a=2',
  ]);
  expect(['note', 'age', 'content-length', 'set-cookie'].map((name) => hit.headers.get(name))).toEqual([
    'new',
    '3',
    '6',
    undefined,
  ]);
});

test('answers HEAD, a range and only-if-cached from an entry', async () => {
  const { client } = cached([FRESH]);
  expect((await client.get('', { headers: cc('only-if-cached') })).status).toBe(504);
  await client.get();
  expect((await client.head()).headers.get('content-length')).toBe('6');
  const part = await client.get('', { headers: { Range: 'bytes=-3' } });
  expect([part.status, await part.text(), part.headers.get('content-range')]).toEqual([206, 'red', 'bytes 3-5/6']);
});

test('serves a stale entry only within stale-while-revalidate or stale-if-error', async () => {
  const lost = () => Object.assign(new Error('reset'), { code: 'ECONNRESET' });
  const first = { headers: cc('max-age=1, stale-while-revalidate=5'), body: 'one' };
  const { client, wait } = cached([
    first,
    { headers: cc('max-age=1, stale-if-error=5'), body: 'two' },
    { status: 503 },
    lost(),
    lost(),
  ]);
  const get = async (headers = {}) => (await client.get('', { headers })).text();
  await get();
  wait(2);
  expect(await get()).toBe('one');
  await expect.poll(() => get(cc('only-if-cached'))).toBe('two');
  wait(2);
  expect([await get(), await get()]).toEqual(['two', 'two']);
  wait(9);
  await expect(get()).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
});

test("a change outdates everybody's entries for its URL, Location and Destination", async () => {
  const { client } = cached([
    FRESH,
    FRESH,
    FRESH,
    FRESH,
    { status: 500 },
    { status: 201, headers: { Location: 'b' } },
    {},
    {},
    {},
  ]);
  const hits = async () => {
    const found = [];
    for (const url of ['a', 'b', 'c', 'd']) found.push((await client.get(url)).fromCache);
    return found;
  };
  await hits();
  await client.delete('d');
  await client.request('MOVE', 'a', { auth: { token: 'other' }, headers: { Destination: '/v1/c' } });
  expect(await hits()).toEqual([false, false, false, true]);
});

test('a response that was on its way during a change is not stored', async () => {
  const body = new PassThrough();
  const { client } = cached([{ ...FRESH, body }, { status: 204 }, { ...FRESH, body: 'new' }]);
  const early = await client.get('a', { stream: true });
  await client.put('a');
  body.end('old');
  expect([await early.text(), await (await client.get('a')).text()]).toEqual(['old', 'new']);
  expect((await client.get('a')).fromCache).toBe(true);
});

test.each([
  ['ECONNRESET', 'new'],
  ['ECONNREFUSED', 'stored'],
])('after a change that ended in %s, a GET gives "%s"', async (code, text) => {
  const { client } = cached([FRESH, Object.assign(new Error(code), { code }), { body: 'new' }]);
  await client.get('a');
  await failure(client.put('a'));
  expect(await (await client.get('a')).text()).toBe(text);
});

test.each([(bytes) => bytes, (bytes) => Readable.from([bytes])])(
  'what cannot be decoded is not kept (%#)',
  async (as) => {
    const headers = cc('max-age=100', { 'Content-Encoding': 'gzip' });
    const { client } = cached([{ headers, body: as(Buffer.from([0x1f, 0x8b, 8])) }, FRESH]);
    expect(await failure(client.get('a'))).toMatchObject({ code: 'DECODING_FAILED' });
    expect(await (await client.get('a')).text()).toBe('stored');
  },
);

test('stores a stream only when its reader has had all of it', async () => {
  const reply = (body) => ({ headers: cc('max-age=100'), body });
  const { client } = cached([reply(new Readable({ read() {} })), reply(Readable.from(['a', 'b']))]);
  (await client.get('', { stream: true })).body.release();
  expect(await (await client.get('', { stream: true })).text()).toBe('ab');
  (await (await client.get()).bytes()).fill(0);
  expect(await (await client.get()).text()).toBe('ab');
  const cutOff = await wired(
    ['HTTP/1.1 200 OK\r\nCache-Control: max-age=99\r\nContent-Length: 9\r\n\r\nhalf', ok('whole')],
    { cache: true },
  );
  await expect(cutOff.client.get()).rejects.toThrow('cut off');
  expect(await (await cutOff.client.get()).text()).toBe('whole');
});

describe("never gives one credential's response to another", async () => {
  const identities = { ada: await certificate('ada'), bob: await certificate('bob') };
  const adding = (name) => (user) => (request, next) => next(request.with({ headers: { [name]: user } }));
  const carriers = {
    Authorization: (user) => ({ auth: { token: user } }),
    cookies: (user) => ({ cookies: { id: user } }),
    'a secret header': (user) => ({ headers: { 'X-Who': user }, secretHeaders: ['X-Who'] }),
    'a header that auth adds': (user) => ({ auth: adding('X-Who')(user) }),
    'a client certificate': (user) => ({ tls: identities[user] }),
    'a dispatcher': () => ({ dispatcher: { dispatch: () => true } }),
  };
  function clientFor(user, store, options, shared = false) {
    const transport = async () => new HttpResponse(200, { headers: cc('public, max-age=100'), body: user });
    return createClient({ baseUrl: 'https://api.test', cache: { store, shared }, transport, ...options });
  }
  const ask = async (client) => client.get().then(async (response) => `${await response.text()} ${response.fromCache}`);

  test.each(
    Object.keys(carriers).flatMap((name) => [
      [name, false],
      [name, true],
    ]),
  )('carried by %s (shared: %s)', async (name, shared) => {
    const store = createMemoryCacheStore();
    const clients = ['ada', 'bob', 'nobody'].map((user) =>
      clientFor(user, store, user === 'nobody' ? {} : carriers[name](user), shared),
    );
    const answers = [];
    for (const client of [...clients, ...clients]) answers.push(await ask(client));
    expect(answers).toEqual(['ada false', 'bob false', 'nobody false', 'ada true', 'bob true', 'nobody true']);
  });

  test.each([
    [
      'a pinned connection',
      { auth: (request, next) => next(request.attach(connectionPinKey, { released: AbortSignal.abort() })) },
    ],
    ['network middleware', { network: [adding('Authorization')('ada')] }],
  ])('carried by %s, which is never stored', async (_name, options) => {
    const store = createMemoryCacheStore();
    await ask(clientFor('ada', store, options));
    expect(await ask(clientFor('nobody', store, {}))).toBe('nobody false');
  });
});

describe('on disk', () => {
  async function filled() {
    const folder = join(scratch(), 'cache');
    const get = async (body) => {
      const { client } = cached([{ ...FRESH, body }], { store: createDiskCacheStore(folder) });
      return (await client.get('?key=hunter2', { auth: { token: 'hunter2' } })).text();
    };
    await get('stored');
    const files = readdirSync(folder).map((name) => join(folder, name));
    const list = files.find((file) => readFileSync(file, 'utf8').startsWith('sabrewing-cache 1 '));
    return { get, files, list, body: files.find((file) => file !== list) };
  }

  test('entries outlive the client, are private, and hold no credential', async () => {
    const { get, files } = await filled();
    expect(await get('new')).toBe('stored');
    expect(files.map((file) => readFileSync(file, 'utf8')).join()).not.toContain('hunter2');
    expect(files.map((file) => process.platform === 'win32' || (statSync(file).mode & 0o777) === 0o600)).toEqual([
      true,
      true,
    ]);
  });

  test.each(['list', 'body'])('a damaged %s is a miss, and then mended', async (which) => {
    const made = await filled();
    writeFileSync(made[which], readFileSync(made[which], 'utf8').replace(/stored|200/, '404'));
    expect([await made.get('new'), await made.get('newer')]).toEqual(['new', 'new']);
  });

  test('a newer format is a miss, and is left alone', async () => {
    const { get, list } = await filled();
    writeFileSync(list, 'sabrewing-cache 2 future');
    expect([await get('new'), readFileSync(list, 'utf8')]).toEqual(['new', 'sabrewing-cache 2 future']);
  });

  test('a store that fails is reported, and the call goes on', async () => {
    const file = join(scratch(), 'a-file');
    writeFileSync(file, '');
    const errors = [];
    const { client } = cached([FRESH], { store: createDiskCacheStore(file), onError: (error) => errors.push(error) });
    expect(await (await client.get()).text()).toBe('stored');
    expect(errors.length).toBeGreaterThan(0);
  });

  test('both stores stay within their size, and the folder keeps files that are not ours', async () => {
    const folder = join(scratch(), 'cache');
    mkdirSync(folder);
    writeFileSync(join(folder, 'notes.txt'), 'mine');
    for (const store of [
      createMemoryCacheStore({ maxBytes: 50_000 }),
      createDiskCacheStore(folder, { maxBytes: 50_000 }),
    ]) {
      const keys = Array.from({ length: 20 }, (_, index) => String(index).padStart(64, '0'));
      for (const key of keys) await store.set(key, Buffer.alloc(8000));
      const kept = await Promise.all(keys.map(async (key) => Boolean(await store.get(key))));
      expect([kept[0], kept[19], kept.filter(Boolean).length <= 6]).toEqual([false, true, true]);
    }
    expect(readdirSync(folder)).toContain('notes.txt');
  });
});

describe('a call that asks again', () => {
  const BUSY = { status: 503, headers: cc('max-age=100', { ETag: '"a"' }), body: 'busy' };
  const retry = { baseDelay: 0 };

  test.each([
    ['retry', { retry }],
    ['a listener', { on: { error: (event) => event.retry() } }],
    ['middleware', { use: [(request, next) => next(request).then(() => next(request))] }],
  ])('through %s reaches the server, and the stored failure is gone', async (_name, options) => {
    const { client, mock } = cached([BUSY, { body: 'well' }, { body: 'still well' }]);
    await client.get();
    expect((await client.get()).fromCache).toBe(true);
    const response = await client.get('', options);
    expect([await response.text(), response.fromCache]).toEqual(['well', false]);
    expect(mock.requests[1].headers.has('if-none-match')).toBe(false);
    expect(await (await client.get()).text()).toBe('still well');
  });

  test('does so each time, behind a stored redirect, and stores what it ends with', async () => {
    const { client, mock } = cached([
      { status: 301, headers: cc('max-age=100', { Location: 'b' }) },
      BUSY,
      BUSY,
      FRESH,
    ]);
    expect(await (await client.get('a', { retry })).text()).toBe('stored');
    expect((await client.get('a', { retry })).fromCache).toBe(true);
    expect(mock.requests.map(({ path }) => path)).toEqual(['v1/a', 'v1/b', 'v1/b', 'v1/b']);
  });

  test('may still fall back on another stored response', async () => {
    const { client, wait } = cached([FRESH, { status: 503 }]);
    await client.get();
    wait(200);
    const error = (event) => event.retry(event.request.with({ headers: cc('max-stale') }));
    expect(await (await client.get('', { on: { error } })).text()).toBe('stored');
  });

  test('keeps to only-if-cached', async () => {
    const { client, mock } = cached([BUSY]);
    await client.get();
    const { status } = await client.get('', { retry, headers: cc('only-if-cached') });
    expect([status, mock.requests.length]).toEqual([503, 1]);
  });
});

test('a failure with a lifetime does not replace the response that stands in for it', async () => {
  const busy = { status: 503, headers: cc('max-age=100'), body: 'busy' };
  const { client, wait } = cached([{ headers: cc('max-age=1, stale-if-error=100'), body: 'stored' }, busy, busy]);
  await client.get();
  wait(2);
  expect([await (await client.get()).text(), await (await client.get()).text()]).toEqual(['stored', 'stored']);
});

test('an answer to HEAD serves HEAD while it is fresh, and never a GET', async () => {
  let time = Date.now();
  const head = (length) => ({ headers: { 'Cache-Control': 'max-age=60', 'Content-Length': length } });
  const { client, mock } = mocked([head(5), head(6), { ...head(7), body: 'content' }, {}, head(8)], {
    cache: { now: () => time },
  });
  const length = async (options) => (await client.head('', options)).headers.get('content-length');
  expect([await length(), await length()]).toEqual(['5', '5']);
  time += 61_000;
  expect([await length(), await length()]).toEqual(['6', '6']);
  expect([await (await client.get()).text(), await length()]).toEqual(['content', '7']);
  await client.put();
  expect([await length(), await length()]).toEqual(['8', '8']);
  expect(mock.requests.map(({ method }) => method)).toEqual(['HEAD', 'HEAD', 'GET', 'PUT', 'HEAD']);
});

test("an answer to HEAD is kept from other credentials, and leaves a GET's entry in place", async () => {
  const fresh = { headers: { 'Cache-Control': 'max-age=60' }, body: 'content' };
  const { client, mock } = mocked([fresh, fresh, fresh], { cache: true });
  await client.get();
  await client.head('', { headers: { 'Cache-Control': 'no-cache' } });
  expect((await client.head('', { auth: { token: 'other' } })).fromCache).toBe(false);
  expect([await (await client.get()).text(), mock.requests.length]).toEqual(['content', 3]);
});
