import { chmodSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { setting, share, tempFolder } from '../../harness.test-support.js';
import { DavError, folderBackend, memoryBackend, mountBackends } from '../../index.js';

async function sample(maxBytes = 1000) {
  const folder = tempFolder();
  const [disk, memory] = [folderBackend(folder, { fsync: false }), memoryBackend({ maxBytes })];
  const dav = share({
    backend: mountBackends({ '/a': disk, '/x/b': memory, '/ro': folderBackend(tempFolder(), { readOnly: true }) }),
  });
  await dav.make('/a/d/', '/a/d/f', '/a/d/e/', '/a/d/e/g', '/x/b/old');
  await dav.status('PROPPATCH', '/a/d/e/g', {}, setting('<p>1</p>'));
  return { ...dav, folder, disk, memory };
}

test('mounts and the folders above them cannot be changed', async () => {
  const dav = await sample();
  expect([await dav.list('/'), await dav.list('/x')]).toEqual([['/a/', '/ro/', '/x/'], ['/x/b/']]);
  const attempts = [
    dav.status('PUT', '/f'),
    dav.status('DELETE', '/a'),
    dav.status('DELETE', '/x'),
    dav.move('/a', '/x/b/a'),
    dav.copy('/a/d', '/x/b'),
    dav.move('/a/d', '/ro/d'),
  ];
  expect(await Promise.all(attempts)).toEqual(attempts.map(() => 403));
});

test('a tree crosses between mounts with its properties and times', async () => {
  const dav = await sample();
  await dav.status('PUT', '/a/d/f', { 'X-OC-Mtime': 1e9 }, 'dated');
  expect([
    await dav.move('/a/d', '/x/b/old'),
    await dav.copy('/x/b/old/e', '/a/e'),
    await dav.copy('/ro', '/a/empty'),
  ]).toEqual([204, 201, 201]);
  expect(await dav.tree('/a')).toEqual({ '/a/e/': '', '/a/e/g': '/a/d/e/g', '/a/empty/': '' });
  expect([await dav.properties('/a/e/g', '<p/>'), (await dav.properties('/x/b/old/f')).getlastmodified]).toEqual([
    { '{}p': '1' },
    'Sun, 09 Sep 2001 01:46:40 GMT',
  ]);
  expect(readdirSync(dav.folder).sort()).toEqual(['.sabrewing', 'e', 'empty']);
});

test('a crossing that breaks part-way changes nothing', async () => {
  const dav = await sample(16);
  const before = await dav.tree();
  expect([await dav.move('/a/d', '/x/b/old'), await dav.tree(), await dav.memory.files.usage('')]).toEqual([
    507,
    before,
    8,
  ]);
  vi.spyOn(dav.disk.files, 'remove').mockRejectedValue(new DavError(403, 'no'));
  expect([await dav.move('/a/d/f', '/x/b/f'), await dav.tree()]).toEqual([403, before]);
});

test('a move refuses to leave behind what it cannot see', async () => {
  const dav = await sample();
  symlinkSync(tempFolder(), join(dav.folder, 'd', 'e', 'outside'), 'junction');
  const before = await dav.tree();
  expect([await dav.move('/a/d', '/x/b/d'), await dav.tree()]).toEqual([409, before]);
});

test('crossing moves in both directions do not deadlock', async () => {
  const dav = await sample();
  expect((await Promise.all([dav.move('/a/d', '/x/b/old'), dav.move('/x/b/old', '/a/d')])).sort()).toEqual(
    [204, 201].sort(),
  );
});

test('two mounts over the same files are refused', () => {
  const folder = tempFolder();
  mkdirSync(join(folder, 'inner'));
  const [outer, inner] = [folderBackend(folder), folderBackend(join(folder, 'inner'))];
  onTestFinished(() => Promise.all([outer.close(), inner.close()]));
  expect(() => mountBackends({ '/a': outer, '/b': inner })).toThrow('The mounts /a and /b share files');
});

test('a link to what a mount covers leads to the mount, and never makes its files look missing', async () => {
  const folder = tempFolder();
  mkdirSync(join(folder, 'media', 'photos'), { recursive: true });
  symlinkSync(join(folder, 'media'), join(folder, 'link'), 'junction');
  const dav = share({ backend: mountBackends({ '/': folderBackend(folder), '/media/photos': memoryBackend() }) });
  await dav.make('/media/photos/f', '/g');
  await dav.status('UNLOCK', '/link/photos/f', { 'Lock-Token': await dav.lock('/link/photos/f') });
  const statuses = [
    await dav.status('PUT', '/link/photos/f', { 'If-None-Match': '*' }),
    await dav.copy('/g', '/link/photos/f', { Overwrite: 'F' }),
  ];
  expect([statuses, await dav.read('/link/photos/f'), await dav.read('/media/photos/f')]).toEqual([
    [412, 412],
    '/media/photos/f',
    '/media/photos/f',
  ]);
});

test.runIf(process.platform === 'linux')(
  'permissions cross between mounts, and names that would collide do not',
  async () => {
    const [a, b] = [tempFolder(), tempFolder()];
    const dav = share({ backend: mountBackends({ '/a': folderBackend(a), '/b': folderBackend(b) }) });
    await dav.make('/a/d/', '/a/d/key', '/a/f', '/b/f', '/a/twins/');
    for (const [path, mode] of [
      [join(a, 'd'), 0o700],
      [join(a, 'd/key'), 0o700],
      [join(b, 'f'), 0o600],
    ])
      chmodSync(path, mode);
    for (const name of ['\u00e9', 'e\u0301']) writeFileSync(join(a, 'twins', name), name);
    expect([
      await dav.move('/a/d', '/b/d'),
      await dav.copy('/a/f', '/b/f'),
      await dav.move('/a/twins', '/b/twins'),
    ]).toEqual([201, 204, 409]);
    expect(['d', 'd/key', 'f'].map((path) => statSync(join(b, path)).mode & 0o777)).toEqual([0o700, 0o700, 0o600]);
  },
);

test('folders keep their times when they move to another mount', async () => {
  const dav = await sample();
  const time = 'Sun, 09 Sep 2001 01:46:40 GMT';
  for (const path of ['/a/d', '/a/d/e'])
    await dav.status('PROPPATCH', path, {}, setting(`<d:getlastmodified>${time}</d:getlastmodified>`));
  expect([await dav.move('/a/d', '/x/b/d'), await dav.move('/x/b/d', '/a/back')]).toEqual([201, 201]);
  for (const path of ['/a/back', '/a/back/e']) expect((await dav.properties(path)).getlastmodified).toBe(time);
});

test('a folder that only leads to a mount takes nothing, and does not claim to be missing', async () => {
  const dav = share({ backend: mountBackends({ '/': folderBackend(tempFolder()), '/x/b': memoryBackend() }) });
  await dav.make('/f', '/x/b/f');
  const attempts = [
    dav.status('PUT', '/x/f', {}, 'x'),
    dav.status('MKCOL', '/x/d'),
    dav.move('/f', '/x/f'),
    dav.copy('/x/b/f', '/x/f'),
  ];
  expect(await Promise.all(attempts)).toEqual(attempts.map(() => 403));
});
