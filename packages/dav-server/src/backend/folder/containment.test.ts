import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { elementsOf, lockInfo, share, tempFolder } from '../../harness.test-support.js';
import { folderBackend } from '../../index.js';
import { isBadOnWindows } from '../disk/system.js';

async function sample(options = () => ({})) {
  const outer = tempFolder();
  const folder = join(outer, 'share');
  mkdirSync(join(folder, 'd'), { recursive: true });
  mkdirSync(join(outer, 'share-too'));
  for (const secret of ['secret', 'share-too/secret', 'share/d/passwords'])
    writeFileSync(join(outer, secret), 's3cret');
  const backend = folderBackend(folder, { fsync: false, hide: [join(folder, 'd', 'passwords')], ...options(folder) });
  const dav = share({ backend, depthInfinity: true });
  await dav.make('/f');
  const link = (target, name) => symlinkSync(target, join(folder, name));
  return { ...dav, outer, folder, link };
}

async function expectUnreachable(dav, path) {
  const attempts = [
    ...['GET', 'HEAD', 'PROPFIND', 'PUT', 'MKCOL', 'DELETE'].map((method) => () => dav.status(method, path)),
    () => dav.status('LOCK', path, {}, lockInfo()),
    () => dav.patch(path, 'append', 'x'),
    ...[dav.copy, dav.move].flatMap((transfer) => [() => transfer(path, '/loot'), () => transfer('/f', path)]),
  ];
  for (const [index, attempt] of attempts.entries())
    expect(String(await attempt()), `${path}, attempt ${index}`).toMatch(/^4/);
  expect([readdirSync(dav.outer).sort(), readFileSync(join(dav.outer, 'secret'), 'utf8')]).toEqual([
    ['secret', 'share', 'share-too'],
    's3cret',
  ]);
}

test.each([
  '/../secret',
  '/%2e%2E/secret',
  '/d/../../secret',
  '/..%2fsecret',
  '/d%2f..%2f..%2fsecret',
  '/%252e%252e/secret',
  '/%c0%ae%c0%ae/secret',
  '/../share-too/secret',
  '/f%00',
  '/.sabrewing',
  '/.sabrewing/state.db',
  '/%2ESABREWING/state.db',
  '/.sabrewing./state.db',
  '/.%C5%BFabrewing/state.db',
  '/d/../.sabrewing/staging/x',
  '/d/.sabrewing-1',
  '/d/passwords',
])('%s leads nowhere', async (path) => {
  await expectUnreachable(await sample(), path);
});

test('no link leads outside, into the state or to a hidden file', async () => {
  const dav = await sample();
  const links = {
    up: '..',
    file: '../secret',
    dangling: '../new',
    twin: '../share-too',
    state: '.sabrewing',
    db: '.sabrewing/state.db',
    pw: 'd/passwords',
    loop: 'loop',
    hop: 'file',
  };
  for (const [name, target] of Object.entries(links)) dav.link(target, name);
  for (const path of [...Object.keys(links), 'up/secret', 'up/new', 'up/share/f', 'twin/secret', 'state/state.db'])
    await expectUnreachable(dav, `/${path}`);
  expect(await dav.tree()).toEqual({ '/d/': '', '/f': '/f' });
});

test('a copied or deleted folder does not reach through its links', async () => {
  const dav = await sample();
  await dav.make('/e/');
  dav.link(dav.outer, 'e/out');
  expect([
    await dav.copy('/e', '/c'),
    await dav.list('/c'),
    lstatSync(join(dav.folder, 'c', 'out')).isSymbolicLink(),
  ]).toEqual([201, [], true]);
  expect([await dav.status('DELETE', '/e'), existsSync(join(dav.outer, 'secret'))]).toEqual([204, true]);
});

test('state and hidden files in a subfolder are not listed, copied, moved or deleted', async () => {
  const dav = await sample((folder) => ({ stateDir: join(folder, 'd', 'state') }));
  await expectUnreachable(dav, '/d/state/state.db');
  expect([
    await dav.list('/d'),
    await dav.status('DELETE', '/d'),
    await dav.move('/d', '/e'),
    await dav.copy('/f', '/d'),
    await dav.copy('/d', '/e'),
  ]).toEqual([[], 403, 403, 403, 201]);
  expect(readdirSync(join(dav.folder, 'e'))).toEqual([]);
});

test('a link inside the folder is another name for its target, until it is deleted or moved', async () => {
  const dav = await sample();
  dav.link('f', 'alias');
  dav.link('..', 'd/top');
  expect([
    await dav.status('PUT', '/alias', {}, 'new'),
    await dav.read('/f'),
    await dav.read('/d/top/d/top/alias'),
  ]).toEqual([204, 'new', 'new']);
  expect(Object.keys(await elementsOf(await dav.send('PROPFIND', '/'))).sort()).toEqual([
    '/',
    '/alias',
    '/d/',
    '/d/top/',
    '/f',
  ]);
  expect([await dav.move('/alias', '/f'), await dav.move('/f', '/d/top/f'), await dav.copy('/alias', '/f')]).toEqual([
    403, 403, 403,
  ]);
  await dav.lock('/alias');
  expect([await dav.status('PUT', '/f'), await dav.status('PUT', '/d/top/f')]).toEqual([423, 423]);
  expect([await dav.status('DELETE', '/alias'), await dav.status('DELETE', '/d/top'), await dav.tree()]).toEqual([
    204,
    204,
    { '/d/': '', '/f': 'new' },
  ]);
});

test('the names that mean something else on Windows', () => {
  expect(
    ['a\\..\\b', 'a:stream', 'NUL', 'com1.txt', 'con .x', 'a.', 'a ', 'a?', 'a\x01'].filter(
      (name) => !isBadOnWindows(name),
    ),
  ).toEqual([]);
  expect(['console', 'com10', '.a', 'a b.c', '🐦'].filter(isBadOnWindows)).toEqual([]);
});

test('a copy or move does not destroy what its own links lead to, or leave a dead link', async () => {
  const dav = await sample();
  await dav.make('/old/', '/old/f', '/new/');
  dav.link('../old/f', 'new/f');
  const before = await dav.tree();
  expect([
    await dav.copy('/new', '/old'),
    await dav.move('/new', '/old'),
    await dav.move('/new/f', '/f'),
    await dav.tree(),
  ]).toEqual([409, 409, 409, before]);
  expect([await dav.move('/new/f', '/new/g'), await dav.read('/new/g')]).toEqual([201, '/old/f']);
});

test('no link on the way to a hidden file can be replaced', async () => {
  const dav = await sample((folder) => {
    for (const name of ['etc', 'hop']) mkdirSync(join(folder, name));
    symlinkSync('../hop/up/secret', join(folder, 'etc', 'users'));
    symlinkSync('../..', join(folder, 'hop', 'up'));
    return { hide: [join(folder, 'etc', 'users')] };
  });
  expect([
    await dav.move('/etc', '/x'),
    await dav.status('DELETE', '/hop'),
    await dav.status('PUT', '/etc/users'),
    await dav.status('PUT', '/etc/other'),
  ]).toEqual([403, 403, 403, 201]);
});
