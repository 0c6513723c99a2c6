import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HttpRequest } from '@sabrewing/http-messages';
import { expect, test, vi } from 'vitest';
import { anyUser, backends, errorOf, heldBody, setting, share, tempFolder } from '../../harness.test-support.js';
import {
  accessLog,
  accessRules,
  createDavServer,
  folderBackend,
  hide,
  history,
  homes,
  links,
  memoryBackend,
  quota,
  temporaryFiles,
} from '../../index.js';
import { JSON_TYPE, linkedShare } from './links.test-support.js';

const tokenOf = (link) => /link\/(\w+)/.exec(link)[1];
const withPassword = (password, name = 'anybody') => ({ Authorization: `Basic ${btoa(`${name}:${password}`)}` });

test.each(backends)('on %s, a link gives a folder or one file, with no login and for reading only', async (_, open) => {
  const { ada, link, tree, read, status, send } = linkedShare({ backend: open() });
  await ada.make('/top/', '/top/docs/', '/top/docs/sub/', '/top/docs/sub/a%20b', '/top/docs/f', '/top/docs2');
  await ada.status('PROPPATCH', '/top/docs/f', {}, setting('<note xmlns="urn:x">private</note>'));
  await ada.lock('/top');
  const [folder, file] = [await link('/top/docs'), await link('/top/docs/f')];
  expect(folder).toMatch(/^\/\.sabrewing-link\/[\da-f]{48}\/$/);
  expect(await tree(folder)).toEqual({
    [`${folder}f`]: '/top/docs/f',
    [`${folder}sub/`]: '',
    [`${folder}sub/a%20b`]: '/top/docs/sub/a%20b',
  });
  expect(await tree(file.slice(0, -1))).toEqual({ [file]: '/top/docs/f' });
  expect(await (await send('GET', file, { Range: 'bytes=1-3' })).text()).toBe('top');
  expect(await (await send('PROPFIND', folder, { Depth: 1 })).text()).not.toMatch(/top|\bada\b|private|lock|quota/);
  for (const path of [`${folder}../docs2`, `${folder}%2e%2e/docs2`, `${folder}..%2fdocs2`, `${file}/../sub/`])
    expect([400, 401, 404], path).toContain(await read(path));
  expect([await read(`${file.slice(0, -1)}sub/`), await read(`${folder}.sabrewing-kept/`)]).toEqual([404, 403]);
  for (const method of ['PUT', 'DELETE', 'MOVE', 'COPY'])
    expect(await status(method, `${folder}f`, { Destination: `${folder}g` }), method).toBe(403);
  expect(await status('PROPPATCH', file, {}, setting('<a xmlns="urn:x"/>'))).not.toBe(200);
  expect([await status('MKCOL', `${folder}new`), await status('LOCK', file)]).toEqual([403, 501]);
  expect(await ada.status('POST', `${folder}?link`, JSON_TYPE, '{}')).toBe(501);
  expect(await ada.copy(file, '/stolen')).toBe(403);
  expect(await ada.list('/top/docs')).toEqual(['/top/docs/f', '/top/docs/sub/']);
});

test('a symbolic link works only if it stays inside', async () => {
  const root = tempFolder();
  for (const name of ['docs', 'other']) mkdirSync(join(root, name));
  for (const name of ['docs/f', 'other/secret']) writeFileSync(join(root, name), name);
  for (const [to, at] of [
    ['f', 'docs/in'],
    ['../other', 'docs/out'],
    ['../other/secret', 'docs/file'],
    ['../docs/f', 'other/back'],
  ])
    symlinkSync(to, join(root, at));
  const { ada, link, tree, read, status } = linkedShare({ backend: folderBackend(root, { fsync: false }) });
  const [folder, inbox] = [await link('/docs'), await link('/docs', { upload: true })];
  expect(await tree(folder)).toEqual({ [`${folder}f`]: 'docs/f', [`${folder}in`]: 'docs/f' });
  for (const path of ['out/', 'out/secret', 'out/back', 'file']) expect(await read(folder + path), path).toBe(404);
  for (const path of ['out/new', 'file']) expect(await status('PUT', inbox + path, {}, 'x')).toBe(201);
  expect(await ada.tree('/other')).toEqual({ '/other/back': 'docs/f', '/other/secret': 'other/secret' });
  expect([await ada.read('/docs/out%20%282%29/new'), await ada.read('/docs/file%20%282%29')]).toEqual(['x', 'x']);
});

test("it gives what its maker may do today, and not the maker's temporary files", async () => {
  const closed = new Set();
  const today = { name: 'today', access: (_, path, { user }) => !closed.has(`${user?.name} ${path}`) };
  const rules = accessRules([
    { path: '/', access: 'write' },
    { path: '/docs/box', users: ['ada'], access: 'add' },
    { path: '/docs/view', users: ['ada'], access: 'read' },
  ]);
  const { ada, bob, ask, link, list, read, listed } = linkedShare({
    plugins: [temporaryFiles(), today, rules, hide(['*.key'])],
  });
  await bob.make('/docs/', '/docs/a', '/docs/b', '/docs/box/', '/docs/box/f', '/docs/view/');
  await ada.make('/docs/.a.swp');
  const folder = await link('/docs');
  closed.add('ada docs/b');
  expect(await list(folder)).toEqual([`${folder}a`, `${folder}view/`]);
  for (const name of ['b', 'box/', 'box/f', '.a.swp', 'x.key']) expect(await read(folder + name), name).toBe(404);
  for (const [path, wishes] of [['/docs/box'], ['/docs/view', { upload: true }], ['/docs/.a.swp']])
    expect((await ask(path, wishes)).status, path).toBe(403);
  closed.add('ada docs');
  expect([await read(`${folder}a`), await listed()]).toEqual([404, [expect.not.objectContaining({ href: '/docs/' })]]);
  closed.clear();
  expect(await read(`${folder}a`)).toBe('/docs/a');
});

test('its maker lists and revokes it, nobody else can, and it expires', async () => {
  const clock = { now: Date.UTC(2030, 0) };
  const { ada, link, listed, revoke, read, dav } = linkedShare({ now: () => clock.now });
  await ada.make('/docs/', '/docs/f', '/g');
  const [brief, lasting, other] = [await link('/docs/f', { duration: 1000 }), await link('/g'), await link('/g')];
  expect(await listed('/docs')).toEqual([
    {
      id: expect.stringMatching(/^[\da-f]{16}$/),
      href: '/docs/f',
      name: 'f',
      kind: 'file',
      upload: false,
      hasPassword: false,
      created: '2030-01-01T00:00:00.000Z',
      expires: '2030-01-01T00:00:01.000Z',
    },
  ]);
  expect([await listed('/', 'bob'), await revoke(tokenOf(lasting), 'bob'), await read(brief)]).toEqual([
    [],
    404,
    '/docs/f',
  ]);
  clock.now += 1000;
  expect([await read(brief), await revoke(tokenOf(lasting)), await read(lasting)]).toEqual([404, 204, 404]);
  const [{ id }, ...rest] = await listed();
  expect([rest, await read(`/.sabrewing-link/${id}/g`), await read(other)]).toEqual([[], 404, '/g']);
  expect([await revoke(id), await read(other), await revoke(id)]).toEqual([204, 404, 404]);
  clock.now += 60_000;
  await ada.read('/');
  await expect.poll(() => dav.backend.records.range('links', { limit: 9 })).toEqual([]);
});

test('it dies with its maker, and a new user of that name does not bring it back', async () => {
  const users = new Set(['ada']);
  const { ada, link, read } = linkedShare({
    options: { findUser: (name) => (users.has(name) ? { name } : undefined) },
  });
  await ada.make('/f');
  const file = await link('/f');
  users.clear();
  expect(await read(file)).toBe(404);
  users.add('ada');
  expect(await read(file)).toBe(404);
});

test('an open server makes links for anybody, which end once it has logins', async () => {
  const backend = memoryBackend();
  const open = share({ backend, plugins: [links()], prefix: '/dav', publicUrl: 'https://files.example/x' });
  await open.make('/dav/f');
  const { url } = await (await open.send('POST', '/dav/f?link', JSON_TYPE, '{}')).json();
  const path = url.replace('https://files.example/x', '/dav');
  expect([await open.read(path), await open.list(path.slice(0, -1))]).toEqual(['/dav/f', [new URL(url).pathname]]);
  const closed = share({ backend, plugins: [links(), anyUser({ anonymous: 'write' })], prefix: '/dav' });
  expect([await closed.read(path), await closed.status('POST', '/dav/f?link', JSON_TYPE, '{}')]).toEqual([404, 401]);
});

test.each([
  [{ pasword: 'x' }, 400],
  [{ password: '' }, 400],
  [{ password: 'é'.repeat(37) }, 400],
  [{ duration: -1 }, 400],
  [{ duration: '7d' }, 400],
  [{ upload: true }, 400],
  [[], 400],
  [{ password: 'x'.repeat(5000) }, 413],
])('the wish %# is refused', async (wishes, status) => {
  const { ada, ask, listed } = linkedShare();
  await ada.make('/f');
  expect([(await ask('/f', wishes)).status, await listed()]).toEqual([status, []]);
});

test("another site's form cannot make a link", async () => {
  const { ada } = linkedShare();
  expect(await ada.status('POST', '/?link', { 'Content-Type': 'text/plain' }, '{}')).toBe(415);
});

test('a password is given by Basic or by a form, and guesses are throttled for the link', async () => {
  const clock = { now: 0 };
  const { ada, link, send, status } = linkedShare({ now: () => clock.now, options: { throttle: { perUser: 3 } } });
  await ada.make('/f');
  const [file, other] = [await link('/f', { password: 'open: sesame' }), await link('/f', { password: 'other' })];
  const refusal = await send('GET', file);
  expect([refusal.status, refusal.headers.get('www-authenticate')]).toEqual([401, expect.stringMatching(/^Basic/)]);
  expect(await status('GET', file, withPassword('open: sesame', ''))).toBe(200);

  const form = (text) => send('POST', `${file}?x`, { 'Content-Type': 'application/x-www-form-urlencoded' }, text);
  const { headers } = await form('password=open%3A+sesame');
  const [Cookie, ...attributes] = headers.get('set-cookie').split('; ');
  expect([headers.get('location'), attributes]).toEqual([
    './f?x',
    [`Path=${file.slice(0, -2)}`, 'HttpOnly', 'SameSite=Lax'],
  ]);
  expect([await status('GET', file, { Cookie }), await status('GET', other, { Cookie })]).toEqual([200, 401]);

  expect([
    await ada.status('GET', file),
    await status('GET', file, withPassword('x')),
    (await form('password=y')).status,
  ]).toEqual([401, 401, 401]);
  expect([await status('GET', file, withPassword('open: sesame')), (await form('password=z')).status]).toEqual([
    429, 429,
  ]);
  expect([await status('GET', other, withPassword('other')), await ada.status('GET', '/f')]).toEqual([200, 200]);
  clock.now += 300_000;
  expect(await status('GET', file, withPassword('open: sesame'))).toBe(200);
});

test('neither token nor password is stored, logged, reported or sent on', async () => {
  const lines = [];
  const onError = (_, request) => lines.push(`${request.url} ${[...request.headers]}`);
  const plugin = links();
  const dav = createDavServer({
    backend: memoryBackend(),
    plugins: [accessLog({ write: (line) => lines.push(line) }), plugin],
    onError,
  });
  const send = (method, url, headers) => dav.handle(new HttpRequest(method, url, { headers }));
  await send('PUT', '/f');
  const { url } = await plugin.create(await dav.open(), 'f', { password: 'sesame' });
  const { headers, status } = await send('GET', url, withPassword('sesame'));
  expect([status, headers.get('referrer-policy'), headers.get('cache-control')]).toEqual([
    200,
    'no-referrer',
    'private, no-cache',
  ]);
  expect((await send('GET', '/.sabrewing-link/')).headers.get('referrer-policy')).toBe('no-referrer');
  await send('COPY', '/f', { Destination: url });
  await send('GET', url.replace('link/', '%6cink//'));
  for (const step of ['open', 'stat']) {
    vi.spyOn(dav.backend.files, step).mockRejectedValueOnce(new Error('disk'));
    expect((await send('GET', url, withPassword('sesame'))).status).toBe(500);
  }
  const told = JSON.stringify([lines, await dav.backend.records.range('links', { limit: 9 })]);
  expect(told.match(/link\/+\*\*\*\/f/g)).toHaveLength(7);
  expect(told).not.toMatch(new RegExp(`${tokenOf(url)}|sesame|Basic`));
});

test.each(backends)('on %s, an upload link shows and replaces nothing', async (_, open) => {
  const { ada, link, list, status, send } = linkedShare({ backend: open() });
  await ada.make('/in/', '/in/a.txt', '/in/sub/', '/in/sub/x');
  const inbox = await link('/in', { upload: true });
  const answers = async (name) => {
    const statuses = [];
    for (const method of ['GET', 'HEAD', 'PROPFIND', 'OPTIONS', 'DELETE', 'MOVE', 'COPY', 'PROPPATCH'])
      statuses.push(await status(method, inbox + name, { Depth: 0, Destination: `${inbox}z` }));
    return [...statuses, await status('PUT', inbox + name, { 'If-Match': '*' }, 'x')];
  };
  for (const name of ['a.txt', 'sub', 'sub/x']) expect(await answers(name), name).toEqual(await answers('missing'));
  for (const name of ['a.txt', 'sub/x', 'new/deep/y', 'a.txt/y'])
    expect(await status('PUT', inbox + name, { 'If-None-Match': '*' }, 'theirs'), name).toBe(201);
  expect([await status('MKCOL', `${inbox}sub`), await status('MKCOL', `${inbox}empty`), await list(inbox)]).toEqual([
    201,
    201,
    [],
  ]);
  expect(await (await send('GET', inbox)).text()).toBe('');
  expect(await ada.tree('/in')).toEqual({
    '/in/a.txt': '/in/a.txt',
    '/in/a%20%282%29.txt': 'theirs',
    '/in/a.txt%20%282%29/': '',
    '/in/a.txt%20%282%29/y': 'theirs',
    '/in/empty/': '',
    '/in/new/': '',
    '/in/new/deep/': '',
    '/in/new/deep/y': 'theirs',
    '/in/sub/': '',
    '/in/sub/x': '/in/sub/x',
    '/in/sub/x%20%282%29': 'theirs',
  });
});

test('uploads of one name at once all arrive, and none lands after its link has ended or its name was taken', async () => {
  const { ada, link, status, revoke } = linkedShare();
  await ada.make('/in/');
  const inbox = await link('/in', { upload: true });
  await Promise.all(Array.from({ length: 25 }, (_, index) => status('PUT', `${inbox}f`, {}, `${index}`)));
  expect(new Set(Object.values(await ada.tree('/in'))).size).toBe(25);
  for (const [name, meanwhile, refusal, left] of [
    ['raced', () => ada.make('/in/raced'), 409, '/in/raced'],
    ['late', () => revoke(tokenOf(inbox)), 503, 404],
  ]) {
    const { body, started, release } = heldBody();
    const upload = status('PUT', inbox + name, {}, body);
    await started;
    await meanwhile();
    release();
    expect([await upload, await ada.read(`/in/${name}`)]).toEqual([refusal, left]);
  }
});

test("an upload counts against the maker's quota, and a refusal names none of their paths", async () => {
  const limits = (user) => [{ path: '/', bytes: user.name === 'ada' ? 10 : 1000 }];
  const { ada, link, status, send } = linkedShare({ plugins: [homes(), quota({ limits })] });
  await ada.make('/secret/', '/secret/in/');
  const inbox = await link('/secret/in', { upload: true });
  expect([await status('PUT', `${inbox}a`, {}, '123456'), await status('PUT', `${inbox}b`, {}, '123456')]).toEqual([
    201, 507,
  ]);
  await ada.lock('/secret');
  const refusal = await errorOf(await send('PUT', `${inbox}c`, {}, ''));
  expect([refusal.status, JSON.stringify(refusal).includes('secret')]).toEqual([423, false]);
});

test('on read-only storage, links work and cannot be made', async () => {
  const root = tempFolder();
  const first = linkedShare({ backend: folderBackend(root, { fsync: false }) });
  await first.ada.make('/f');
  const file = await first.link('/f');
  await first.dav.close();
  const { read, ask, revoke } = linkedShare({ backend: folderBackend(root, { readOnly: true }) });
  expect([await read(file), (await ask('/f')).status, await revoke(tokenOf(file))]).toEqual(['/f', 403, 403]);
});

test('a backend without records is refused at the start', () => {
  expect(() => createDavServer({ backend: { ...memoryBackend(), records: undefined }, plugins: [links()] })).toThrow(
    'links() needs a backend with records',
  );
});

test('a link reaches no history, and outlives the return of a version but not of a deleted file', async () => {
  const root = tempFolder();
  const { ada, ask, link, read, list, status } = linkedShare({
    backend: folderBackend(root, { fsync: false }),
    plugins: [history()],
  });
  await ada.make('/f', '/g');
  const [all, inbox, kept, deleted] = [
    await link('/'),
    await link('/', { upload: true }),
    await link('/f'),
    await link('/g'),
  ];
  await ada.status('PUT', '/f', {}, 'new');
  await ada.status('DELETE', '/g');
  const [[version], [gone]] = [await ada.list('/.sabrewing-history/f'), await ada.list('/.sabrewing-history/g')];
  symlinkSync('.sabrewing-kept', join(root, 'past'));
  expect([await read(all + version.slice(1)), await read(`${all}past/`), await list(all)]).toEqual([
    403,
    404,
    [`${all}f`],
  ]);
  expect([(await ask(version)).status, await status('PUT', `${inbox}.sabrewing-history/x`)]).toEqual([403, 403]);
  expect([await ada.copy(version, '/f'), await ada.copy(gone, '/g')]).toEqual([204, 201]);
  expect([await read(kept), await read(deleted)]).toEqual(['/f', 404]);
});

test('somebody who may only add can lend just that, and nothing goes where they may not add', async () => {
  const rules = accessRules([
    { path: '/', users: ['bob'], access: 'write' },
    { path: '/box', users: ['ada'], access: 'add' },
    { path: '/box/closed', users: ['ada'], access: 'none' },
  ]);
  const { bob, link, status } = linkedShare({ plugins: [rules, hide(['*.key'])] });
  await bob.make('/box/', '/box/f', '/box/closed/');
  const inbox = await link('/box', { upload: true });
  const statuses = await Promise.all(['f', 'closed/x', 'a.key'].map((name) => status('PUT', inbox + name, {}, 'sent')));
  expect([statuses, Object.values(await bob.tree('/box')).sort()]).toEqual([
    [201, 403, 403],
    ['', '/box/f', 'sent'],
  ]);
});
