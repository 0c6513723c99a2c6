import { gzipSync } from 'node:zlib';
import { textOf } from '@sabrewing/xml-service';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createDavClient, isDavClientError } from './index.js';
import {
  answering,
  BASE,
  bare,
  failure,
  file,
  folder,
  multistatus,
  propstat,
  response,
} from './server.test-support.js';

const namesIn = async (body, path = 'd') => (await answering(body).list(path)).map(({ name }) => name);
const walked = async (remote, options) => {
  const paths = [];
  for await (const { path } of remote.walk('', options)) paths.push(path);
  return paths;
};

test.each([
  ['a path', '/dav/d/a%20b', 'a b'],
  ['a URL', 'http://dav.test/dav/d/a', 'a'],
  ["a proxy's private host", 'http://10.0.0.1:81/dav/d/a', 'a'],
  ['a relative href', 'a%20b', 'a b'],
  ['dot segments', '../d/./a', 'a'],
  ['padding', '\n  /dav/d/a\n', 'a'],
  ['needless escapes', '/%64av/%64/%c3%a9', 'é'],
  ['no escapes', '/dav/d/é #1?.txt', 'é #1?.txt'],
  ['a bare percent sign', '/dav/d/100%', '100%'],
  ['a query', '/dav/d/a?key=1', 'a'],
  ['doubled slashes', '/dav//d//a', 'a'],
  ['the case of the disk', '/DAV/D/a', 'a'],
  ['a backslash', '/dav/d/a\\b', 'a\\b'],
  ['a number', '/dav/d/0x10', '0x10'],
  ['an entity', '/dav/d/&amp;lt;', '&lt;'],
])('reads %s', async (_, href, name) => {
  const [entry, ...rest] = await answering(multistatus(file(href))).list('d');
  expect([entry.name, entry.path, rest]).toEqual([name, `d/${name}`, []]);
  expect(decodeURIComponent(new URL(entry.url).href)).toBe(`${BASE}d/${name}`);
});

test.each([
  ['Sun, 06 Nov 1994 08:49:37 GMT', 784111777000],
  ['Sunday, 06-Nov-94 08:49:37 GMT', 784111777000],
  ['Sun Nov  6 08:49:37 1994', 784111777000],
  ['Sun, 6 Nov 1994 09:49:37 +0100', 784111777000],
  ['1994-11-06T09:49:37.000000+01:00', 784111777000],
  ['1994-11-06 08:49:37', undefined],
])('reads the date %s', async (text, time) => {
  const [entry] = await answering(
    multistatus(response('a', propstat(`<getlastmodified>${text}</getlastmodified>`))),
  ).list();
  expect(entry.modified?.getTime()).toBe(time);
});

test('an entry reaches a name that is not UTF-8', async () => {
  const remote = answering(multistatus(file('/dav/caf%E9')));
  const [entry] = await remote.list();
  await remote.stat(entry);
  expect([entry.name, remote.requests[1].url]).toEqual(['café', `${BASE}caf%E9`]);
});

test("leaves out the folder's own entry wherever it is, and repeats", async () => {
  expect(await namesIn(multistatus(file('/dav/d/a'), folder('/dav/d'), file('a'), folder('.'), folder('d/')))).toEqual([
    'a',
    'd',
  ]);
  expect(await namesIn(multistatus())).toEqual([]);
  expect(await namesIn(multistatus(folder('/dav/e%CC%81/'), file('/dav/e%CC%81/a')), 'é')).toEqual(['a']);
});

test('reads any prefix, several propstats, and padded, empty or missing properties', async () => {
  const [ok, gone] = [200, 404].map((status) => `<z:status>HTTP/1.1 ${status} X</z:status>`);
  const prefixed = `<z:multistatus xmlns:z="DAV:"><z:response><z:href>a</z:href>
    <z:propstat><z:prop><z:getetag>"no"</z:getetag></z:prop>${gone}</z:propstat>
    <z:propstat><z:prop><z:getcontentlength> 12\n</z:getcontentlength></z:prop>${ok}</z:propstat>
    <z:propstat><z:prop><z:getlastmodified> 2020-01-02T03:04:05Z </z:getlastmodified></z:prop>${ok}</z:propstat>
  </z:response></z:multistatus>`;
  expect(await answering(prefixed).list()).toMatchObject([
    { size: 12, etag: undefined, modified: new Date('2020-01-02T03:04:05Z') },
  ]);
  const empty = propstat('<getcontentlength/><getlastmodified/><getetag>abc</getetag>');
  expect(await answering(multistatus(response('a', empty), bare('b/', 200), bare('c', 404))).list()).toMatchObject([
    { name: 'a', isCollection: false, size: undefined, modified: undefined, etag: '"abc"' },
    { name: 'b', isCollection: true },
  ]);
});

test.each([
  '/etc/passwd',
  '../../x',
  '/dav/d/%2e%2e',
  '/dav/d/..%2Fx',
  '/dav/d/a/b',
  '/dav/d/a%00',
  'http://evil.test/x',
])('never drops or passes on the href %s in silence', async (href) => {
  const remote = answering(multistatus(file(href), file('good')));
  expect(await failure(remote.list('d'))).toMatchObject({ code: 'BAD_RESPONSE', hrefs: [href] });
  const errors = [];
  expect(await remote.list('d', { onError: (error) => errors.push(error) })).toMatchObject([{ name: 'good' }]);
  expect(errors).toHaveLength(1);
});

test('a name is at most 2,048 characters, and a longer one is never normalized', async () => {
  const accents = '\u0301\u0316'.repeat(1024);
  const normalize = vi.spyOn(String.prototype, 'normalize');
  onTestFinished(() => normalize.mockRestore());
  const remote = answering(multistatus(file(`/dav/a${accents}/x`), file(`a${accents}`), file(accents)));
  const errors = [];
  const listed = await remote.list('d', { onError: ({ code }) => errors.push(code) });
  expect([listed.map(({ name }) => name), errors]).toEqual([[accents], ['BAD_RESPONSE', 'BAD_RESPONSE']]);
  expect(normalize.mock.contexts.filter((text) => text.length > 2048)).toEqual([]);
});

test('a failure inside the listing is an error', async () => {
  expect(await failure(namesIn(multistatus(bare('/dav/d/', 404))))).toMatchObject({ code: 'NOT_FOUND', path: 'd' });
  expect(await failure(namesIn(multistatus(bare('a', 403))))).toMatchObject({
    code: 'FORBIDDEN',
    path: 'd/a',
    hrefs: ['a'],
  });
  expect(await failure(namesIn(multistatus(file('/dav/d'))))).toMatchObject({ code: 'NOT_A_FOLDER' });
  expect(await answering(multistatus(bare('/dav/a', 404))).exists('a')).toBe(false);
});

test.each([
  ['a login page', { status: 200, headers: { 'Content-Type': 'text/html' }, body: '<!DOCTYPE html><p>Log in' }],
  ['other XML', { body: '<html xmlns="http://www.w3.org/1999/xhtml"/>' }],
  ['no body', { status: 204 }],
  ['a cut-off multistatus', { body: multistatus(file('a')).slice(0, -5) }],
])('%s is an error, never an empty folder', async (_, answer) => {
  const remote = answering(() => answer);
  for (const call of [remote.list, remote.exists, remote.quota, () => walked(remote)]) {
    expect(isDavClientError(await failure(call('d')), 'BAD_RESPONSE')).toBe(true);
  }
});

test('follows a redirect with the same method and body', async () => {
  const remote = answering(async (request) =>
    request.url.endsWith('/new/')
      ? { body: (await request.text()).includes('propfind') ? multistatus(folder('/new/'), file('/new/a')) : '' }
      : { status: 301, headers: { Location: '/new/' } },
  );
  expect(await remote.stat('d')).toMatchObject({ path: 'd', isCollection: true });
  expect(await remote.list('d')).toMatchObject([{ path: 'd/a' }]);
  expect(new Set(remote.requests.map(({ method }) => method))).toEqual(new Set(['PROPFIND']));
});

test('streams entries before the answer has ended, and bounds a whole list', async () => {
  async function* endless() {
    yield Buffer.from('<multistatus xmlns="DAV:">');
    for (let n = 0; n < 1e6; n++) yield Buffer.from(file(`f${n}`));
  }
  const remote = answering(() => ({ body: endless() }), { maxResponseBytes: 10_000 });
  for await (const entry of remote.entries()) if (entry.name === 'f500') break;
  expect((await failure(remote.list())).message).toMatch(/maxBytes \(10000\)/);
});

test('a walk reports a folder inside itself once, and goes on', async () => {
  const remote = answering(({ headers }) => ({
    body: multistatus(folder('.'), ...(headers.get('depth') === '0' ? [] : [folder('x/'), folder('y/'), file('f')])),
  }));
  expect(await failure(walked(remote))).toMatchObject({ code: 'FOLDER_LOOP', path: 'x' });
  const failed = [];
  expect(await walked(remote, { onError: (_, path) => failed.push(path) })).toEqual(['x', 'y', 'f']);
  expect(failed).toEqual(['x', 'y']);
  expect(await walked(remote, { descend: () => false })).toEqual(['x', 'y', 'f']);
});

test('a walk goes through folders that only look alike, and stops at maxDepth', async () => {
  const remote = answering(({ url }) => {
    const depth = url.slice(BASE.length).length / 2;
    return depth > 5 ? { status: 404 } : { body: multistatus(depth < 5 ? folder('x/') : file('f')) };
  });
  expect((await walked(remote)).at(-1)).toBe('x/x/x/x/x/f');
  expect(await failure(walked(remote, { maxDepth: 2 }))).toMatchObject({ code: 'FOLDER_LOOP', path: 'x/x/x' });
});

test('a negative quota is unknown', async () => {
  const values = propstat('<quota-used-bytes> 5 </quota-used-bytes><quota-available-bytes>-3</quota-available-bytes>');
  expect(await answering(multistatus(response('/dav/', values))).quota()).toEqual({ used: 5, available: undefined });
});

test('maps values with its XML service, in reports too', async () => {
  const body = multistatus(
    response('/dav/a', propstat('<n xmlns="urn:x">7</n>')),
    bare('/b', 404),
    '<sync-token>t</sync-token>',
  );
  const remote = answering(body, { xml: { elementMap: { '{urn:x}n': (element) => Number(textOf(element)) } } });
  expect(await remote.propFind('a', 'allprop')).toEqual(new Map([['{urn:x}n', 7]]));
  const report = await remote.report('', '<sync-collection xmlns="DAV:"/>', { depth: 1 });
  expect(report).toMatchObject({
    syncToken: 't',
    responses: [{ path: 'a' }, { href: '/b', path: undefined, status: 404 }],
  });
  expect(remote.parseMultiStatus(body)).toEqual(report);
  expect([remote.getAbsoluteUrl('a'), remote.getAbsoluteUrl('/a')]).toEqual([`${BASE}a`, 'http://dav.test/a']);
});

test('asks for the given encodings, and decodes them', async () => {
  const answer = { headers: { 'Content-Encoding': 'gzip' }, body: gzipSync(multistatus(file('a'))) };
  const remote = answering(({ method }) => ({ ...answer, status: method === 'GET' ? 200 : 207 }), {
    encodings: ['gzip'],
  });
  expect(await remote.list()).toHaveLength(1);
  expect(remote.requests[0].headers.get('accept-encoding')).toBe('gzip');
  expect(Buffer.from(await remote.readBytes('a.gz'))).toEqual(answer.body);
});

test('refuses a path that leaves the base URL, and bad options', async () => {
  const remote = answering('');
  const calls = [
    remote.stat('a/../..'),
    remote.stat({ path: 'a', url: 'http://evil.test/' }),
    remote.delete('/'),
    remote.move('a/b', 'a'),
  ];
  for (const error of await Promise.all(calls.map(failure))) expect(error.code).toBe('INVALID_PATH');
  expect(remote.requests).toEqual([]);
  expect(() => createDavClient({ baseUrl: 'dav.test' })).toThrow(/http:/);
  expect(() => createDavClient({ baseUrl: BASE, userName: 'ada' })).toThrow(/userName/);
});
