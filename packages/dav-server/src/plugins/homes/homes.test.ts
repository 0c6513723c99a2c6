import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anyUser, errorOf, share, tempFolder } from '../../harness.test-support.js';
import { folderBackend, homes, mountBackends, quota } from '../../index.js';

function sample(...more) {
  const folder = tempFolder();
  const plugin = homes({ folder: ({ name }) => (name === 'root' ? '/' : `home/${name}`), shared: ['/team'] });
  const dav = share({
    backend: folderBackend(folder, { fsync: false }),
    plugins: [anyUser({ anonymous: 'read' }), plugin, ...more],
  });
  return { folder, dav, ada: dav.as('ada'), bob: dav.as('bob'), root: dav.as('root') };
}

test('each user has a root of their own, and the shared folders', async () => {
  const { ada, bob, root } = sample();
  await Promise.all([ada.make('/a', '/b'), bob.make('/c')]);
  expect([await ada.move('/b', '/team/b'), await bob.status('DELETE', '/team'), await bob.move('/c', '/team')]).toEqual(
    [201, 403, 403],
  );
  expect(await bob.tree()).toEqual({ '/c': '/c', '/team/': '', '/team/b': '/b' });
  expect(await root.read('/home/ada/a')).toBe('/a');
});

test('nothing leads out of a home', async () => {
  const { folder, dav, ada, bob } = sample();
  await Promise.all([ada.make('/a'), bob.make('/b')]);
  symlinkSync(join(folder, 'home', 'ada'), join(folder, 'home', 'bob', 'door'), 'junction');
  const attempts = [
    bob.read('/../ada/a'),
    bob.read('/door/a'),
    bob.status('PUT', '/door/x'),
    bob.copy('/b', '/../ada/x'),
    dav.as('..').read('/'),
    dav.as('a/../ada').read('/a'),
    dav.read('/'),
  ];
  expect(await Promise.all(attempts)).toEqual([400, 404, 409, 400, 403, 403, 401]);
  expect([await bob.move('/b', '/door'), await bob.list('/')]).toEqual([403, ['/b', '/team/']]);
});

test('locks hold across views, without showing what is above', async () => {
  const { ada, bob, root } = sample();
  await ada.lock('/team/f');
  await root.lock('/home');
  expect(await bob.status('PUT', '/team/f')).toBe(423);
  expect(await errorOf(await bob.send('PUT', '/x'))).toMatchObject({ status: 423, hrefs: ['/'] });
});

test('a quota on the root is for each home, and leaves shared folders out', async () => {
  const { ada, bob } = sample(quota({ limits: [{ path: '/', bytes: 10 }] }));
  const put = (user, path) => user.status('PUT', path, {}, '12345678');
  expect([
    await put(ada, '/a'),
    await put(bob, '/a'),
    await put(ada, '/b'),
    await put(ada, '/team/b'),
    await ada.move('/team/b', '/b'),
  ]).toEqual([201, 201, 507, 201, 507]);
});

test('two logins never share a home because the storage takes their names for one', async () => {
  const plugin = homes();
  const { backend } = sample().dav.dav;
  await plugin.backendFor(backend, { name: '\u00e9' });
  await expect(plugin.backendFor(backend, { name: 'e\u0301' })).rejects.toMatchObject({ status: 403 });
});

test.each([
  ['a read-only folder', (folder) => folderBackend(folder, { readOnly: true })],
  ['only mounts', (folder) => mountBackends({ '/team': folderBackend(join(folder, 'team')) })],
])('on %s, a home that cannot be made is empty and still shows what is shared', async (_, open) => {
  const folder = tempFolder();
  mkdirSync(join(folder, 'team'));
  writeFileSync(join(folder, 'team', 'f'), 'text');
  const plugins = [anyUser(), homes({ shared: ['/team', '/missing'] })];
  const bob = share({ backend: open(folder), plugins }).as('bob');
  expect(await bob.tree()).toEqual({ '/team/': '', '/team/f': 'text' });
  expect([await bob.status('PUT', '/f'), await bob.copy('/team/f', '/f')]).toEqual([403, 403]);
});
