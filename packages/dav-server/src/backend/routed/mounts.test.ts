import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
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
