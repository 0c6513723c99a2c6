import { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { expect, test, vi } from 'vitest';
import { elementsOf, errorOf, setting, share } from './harness.test-support.js';
import { createDavServer, DavError, locks, memoryBackend, readOnly } from './index.js';

const touch = {
  name: 'touch',
  features: ['touch'],
  methods: {
    touch: {
      on: ['file', 'missing'],
      handle: async ({ tree, target }) => new HttpResponse((await tree.write(target.address, '')).created ? 201 : 204),
    },
  },
};

test("a plugin's method is offered, and cannot slip past access, locks or preconditions", async () => {
  const dav = share({ plugins: [touch] });
  expect((await dav.send('OPTIONS', '/f')).headers.toJSON()).toMatchObject({
    allow: expect.stringContaining('TOUCH'),
    dav: expect.stringContaining('touch'),
  });
  expect([
    await dav.status('TOUCH', '/f'),
    await dav.status('TOUCH', '/f', { 'If-Match': '"x"' }),
    await dav.status('TOUCH', '/'),
  ]).toEqual([201, 412, 405]);
  await dav.lock('/f');
  expect([
    await dav.status('TOUCH', '/f'),
    await share({ plugins: [touch, readOnly()] }).status('TOUCH', '/f'),
  ]).toEqual([423, 403]);
  expect(dav.dav.plugin('touch')).toBe(touch);
});

test("a plugin can wrap the core's method, and add properties and reports", async () => {
  const plugin = {
    name: 'extras',
    methods: { GET: { on: ['file'], handle: async (_, next) => (await next()).with({ headers: { Seen: '1' } }) } },
    properties: [{ name: '{t}loud', get: async ({ address }) => address.toUpperCase() }],
    reports: [
      {
        name: '{t}size',
        appliesTo: ({ entry }) => entry.kind === 'file',
        handle: async ({ target }, body) => HttpResponse.json([target.entry.size, body.children]),
      },
    ],
  };
  const { make, send, properties } = share({ plugins: [plugin] });
  await make('/f');
  expect([(await send('GET', '/f')).headers.get('seen'), (await send('GET', '/')).headers.get('seen')]).toEqual([
    '1',
    undefined,
  ]);
  expect(await properties('/f', '<loud xmlns="t"/><d:supported-report-set/>')).toEqual({
    '{t}loud': 'F',
    'supported-report-set': '{DAV:}supported-report',
  });
  expect(await elementsOf(await send('PROPPATCH', '/f', {}, setting('<loud xmlns="t"/>')))).toEqual({
    '/f': { '{t}loud': 403 },
  });
  expect(await (await send('REPORT', '/f', {}, '<size xmlns="t">x</size>')).json()).toEqual([2, ['x']]);
  expect(await errorOf(await send('REPORT', '/', {}, '<size xmlns="t"/>'))).toMatchObject({
    status: 403,
    condition: '{DAV:}supported-report',
  });
});

test('hooks see every change, can refuse one, and cannot fail one that is done', async () => {
  const seen = [];
  const hooks = {
    name: 'hooks',
    beforeChange({ target }) {
      if (target.path === 'no') throw new DavError(451, 'Not <that>', { condition: '{t}banned', paths: ['a b'] });
    },
    afterChange({ type, target }) {
      seen.push(`${type} ${target.path}`);
      if (type === 'delete') throw new Error('late');
    },
  };
  const dav = share({ plugins: [hooks] });
  await dav.make('/a');
  await dav.status('PUT', '/a', {}, 'x');
  await dav.status('PROPPATCH', '/a', {}, setting('<p/>'));
  await dav.copy('/a', '/b');
  await dav.move('/b', '/c');
  await dav.status('UNLOCK', '/l', { 'Lock-Token': await dav.lock('/l') });
  expect(await errorOf(await dav.send('MOVE', '/a', { Destination: '/no' }))).toEqual({
    status: 451,
    message: 'Not <that>',
    condition: '{t}banned',
    hrefs: ['/a%20b'],
  });
  expect([await dav.status('DELETE', '/c'), dav.takeErrors()]).toEqual([204, [new Error('late')]]);
  expect(seen).toEqual([
    'create a',
    'write a',
    'properties a',
    'copy b',
    'move c',
    'create l',
    'lock l',
    'unlock l',
    'delete c',
  ]);
});

test('an unknown error is a bare 500 and a full entry in the log', async () => {
  const backend = memoryBackend();
  vi.spyOn(backend.files, 'stat').mockRejectedValue(new Error('/secret/path'));
  const { send, takeErrors } = share({ backend });
  expect(await errorOf(await send('GET', '/'))).toMatchObject({ status: 500, message: 'The server could not answer' });
  expect(takeErrors()).toEqual([new Error('/secret/path')]);
});

test('a program works on the share through open()', async () => {
  const { dav, read, lock } = share();
  const token = (await lock('/f')).slice(1, -1);
  await expect((await dav.open()).tree.write('f', 'x')).rejects.toMatchObject({ status: 423 });
  await (await dav.open({ lockTokens: [token] })).tree.write('/f', 'from code');
  expect(await read('/f')).toBe('from code');
  await expect((await dav.open()).tree.write('../f', 'x')).rejects.toMatchObject({ status: 400 });
});

test("hrefs and destinations take in the framework's mount path and the prefix", async () => {
  const { dav } = share({ prefix: '/my dav/' });
  const send = (method, path, headers) =>
    dav.handle(new HttpRequest(method, `http://h:1${path}`, { baseUrl: '/app/', headers }));
  await send('MKCOL', '/app/my%20dav/d');
  const statuses = [];
  for (const to of ['/app/my%20dav/e', '/app/e', 'http://h:2/app/my%20dav/f'])
    statuses.push((await send('COPY', '/app/my%20dav/d', { Destination: to })).status);
  expect([...statuses, (await send('GET', '/app/d')).status]).toEqual([201, 403, 502, 404]);
  expect(Object.keys(await elementsOf(await send('PROPFIND', '/app/my%20dav', { Depth: 1 })))).toEqual([
    '/app/my%20dav/',
    '/app/my%20dav/d/',
    '/app/my%20dav/e/',
  ]);
});

test.each([
  [{ backend: undefined }, /needs a backend/],
  [{ plugins: [locks(), locks()] }, /"locks" is listed twice/],
  [{ plugins: [locks] }, /call it/],
  [{ prefix: '/a/../b' }, /prefix/],
  [{ publicUrl: 'example.org' }, /public URL/],
  [{ limits: { maxRanges: 0 } }, /maxRanges/],
])('bad option %# is refused at once', (options, message) => {
  expect(() => createDavServer({ backend: memoryBackend(), ...options })).toThrow(message);
});

test('a name is limited on every backend, in the URL and in Destination', async () => {
  const { status, make, move } = share();
  const longest = `/${'n'.repeat(2048)}`;
  await make('/f');
  expect([await status('PUT', longest), await status('PUT', `${longest}n`), await move('/f', `${longest}n`)]).toEqual([
    201, 414, 414,
  ]);
});
