import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anyUser, elementsOf, lockInfo, setting, share, tempFolder } from '../../harness.test-support.js';
import { accessRules, folderBackend, readOnly } from '../../index.js';

const RULES = [
  { path: '/', access: 'write' },
  { path: '/team/secret', access: 'none' },
  { path: '/team/secret', users: ['ada'], access: 'write' },
  { path: '/docs/final', users: ['*'], access: 'read' },
  { path: '/docs/final', users: ['ada'], access: 'write' },
  { path: '/new/plain', access: 'read' },
];

async function sample() {
  const folder = tempFolder();
  const dav = share({
    backend: folderBackend(folder, { fsync: false }),
    depthInfinity: true,
    plugins: [anyUser(), accessRules(RULES)],
  });
  await dav
    .as('ada')
    .make(
      '/team/',
      '/team/open',
      '/team/secret/',
      '/team/secret/f',
      '/docs/',
      '/docs/final/',
      '/docs/final/f',
      '/mine/',
      '/mine/plain',
    );
  return { folder, ada: dav.as('ada'), bob: dav.as('bob') };
}

test('listings and conditions hide what a user may not read', async () => {
  const { ada, bob } = await sample();
  expect([await ada.list('/team'), await bob.list('/team'), await bob.read('/team')]).toEqual([
    ['/team/open', '/team/secret/'],
    ['/team/open'],
    'open\n',
  ]);
  expect(Object.keys(await elementsOf(await bob.send('PROPFIND', '/'))).join()).not.toContain('secret');
  for (const path of ['/team/secret/f', '/team/secret/missing', '/team//x/../%73ecret/f', '/TEAM/Secret/f'])
    expect(await bob.read(path)).toBe(403);
  const If = `</team/secret/f> ([${(await ada.properties('/team/secret/f')).getetag}])`;
  expect([await ada.status('GET', '/', { If }), await bob.status('GET', '/', { If })]).toEqual([200, 412]);
});

test('rules hold for both ends of a copy or move, and for all below', async () => {
  const { ada, bob } = await sample();
  const before = await ada.tree();
  const attempts = [
    bob.copy('/team/secret/f', '/x'),
    bob.copy('/team', '/x'),
    bob.move('/team', '/x'),
    bob.move('/docs', '/x'),
    bob.move('/docs/final/f', '/x'),
    bob.copy('/mine/plain', '/docs/final/f'),
    bob.copy('/mine/plain', '/docs/final/g'),
    bob.copy('/mine/plain', '/docs'),
    bob.move('/mine', '/team'),
    bob.move('/mine', '/new'),
    bob.status('DELETE', '/docs'),
    bob.status('DELETE', '/team'),
    bob.status('LOCK', '/docs', {}, lockInfo()),
    bob.status('PROPPATCH', '/docs/final', {}, setting('<p/>')),
    bob.patch('/docs/final/f', 'append', 'x'),
  ];
  expect(await Promise.all(attempts)).toEqual(attempts.map(() => 403));
  expect(await ada.tree()).toEqual(before);
  expect([await bob.copy('/docs', '/x'), await bob.copy('/team', '/y', { Depth: 0 })]).toEqual([201, 201]);
});

test('a link is no way round a rule', async () => {
  const { folder, ada, bob } = await sample();
  symlinkSync(join(folder, 'team', 'secret'), join(folder, 'mine', 'door'), 'junction');
  expect([
    await ada.read('/mine/door/f'),
    await bob.read('/mine/door/f'),
    await bob.status('PUT', '/mine/door/g'),
    await bob.list('/mine'),
  ]).toEqual(['/team/secret/f', 403, 403, ['/mine/plain']]);
});

test('with no rule there is no access, but the way to a readable folder can be listed', async () => {
  const open = share();
  await open.make('/a/', '/a/b/', '/a/c', '/d');
  const { list, status } = share({
    backend: open.dav.backend,
    plugins: [accessRules([{ path: '/a/b', access: 'write' }])],
  });
  expect([await list('/'), await list('/a'), await status('PUT', '/a/b/f'), await status('PUT', '/a/f')]).toEqual([
    ['/a/'],
    ['/a/b/'],
    201,
    403,
  ]);
});

test('read-only refuses every change', async () => {
  const open = share();
  await open.make('/f');
  const dav = share({ backend: open.dav.backend, plugins: [readOnly()] });
  const attempts = [
    dav.status('PUT', '/f'),
    dav.status('DELETE', '/f'),
    dav.status('MKCOL', '/d'),
    dav.copy('/f', '/g'),
    dav.move('/f', '/g'),
    dav.patch('/f', 'append', 'x'),
    dav.status('LOCK', '/f', {}, lockInfo()),
    dav.status('PROPPATCH', '/f', {}, setting('<p/>')),
  ];
  expect([await Promise.all(attempts), await dav.tree()]).toEqual([attempts.map(() => 403), { '/f': '/f' }]);
});

test('a mistyped rule is refused', () => {
  expect(() => accessRules([{ path: '/', access: 'rw' }])).toThrow(/none, read or write/);
  expect(() => accessRules([{ path: '/', users: 'ada', access: 'read' }])).toThrow(/list/);
});

test('a file is not on the way to anything', async () => {
  const rules = [
    { path: '/', users: ['ada'], access: 'write' },
    { path: '/reports/2024/public', access: 'read' },
  ];
  const dav = share({ plugins: [anyUser(), accessRules(rules)] });
  await dav.as('ada').make('/reports/', '/reports/2024');
  const bob = dav.as('bob');
  expect([await bob.tree(), await bob.read('/reports/2024')]).toEqual([{ '/reports/': '' }, 403]);
});
