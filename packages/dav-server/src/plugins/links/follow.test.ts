import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { backends, tempFolder } from '../../harness.test-support.js';
import { DavError, folderBackend, homes, memoryBackend, mountBackends } from '../../index.js';
import { linkedShare } from './links.test-support.js';

const PART = '/v1-0a-0b-0c.sabrewing-upload';
const mounted = ['mounts', () => mountBackends({ '/': memoryBackend(), '/to': memoryBackend() })];

test.each([...backends, mounted])('on %s, a link follows a MOVE, and not a COPY', async (kind, open) => {
  const { ada, link, read, listed } = linkedShare({ backend: open() });
  const long = `/to/${'é'.repeat(110)}`;
  if (kind !== 'mounts') await ada.make('/to/');
  await ada.make('/a/', '/a/f.txt', '/ab', `${long}/`, `${long}${long.slice(3)}/`);
  const [folder, file, neighbour] = [await link('/a'), await link('/a/f.txt'), await link('/ab')];
  await ada.copy('/a', '/copy');
  await ada.move('/a', encodeURI(`${long}${long.slice(3)}/b`));
  await ada.move(long, '/to/c');
  await ada.move(`/to/c${long.slice(3)}/b`, '/to/b');
  await ada.move('/to/b/f.txt', '/to/b/g');
  await ada.make('/a/', '/a/f.txt');
  await ada.status('PUT', '/to/b/g', {}, 'newer');
  expect([await read(file), await read(`${folder}g`), await read(neighbour)]).toEqual(['newer', 'newer', '/ab']);
  expect((await listed()).map(({ href }) => href).sort()).toEqual(['/ab', '/to/b/', '/to/b/g']);
});

test.each([
  ['DELETE', (ada) => ada.status('DELETE', '/a/f')],
  ['DELETE of its folder', (ada) => ada.status('DELETE', '/a')],
  ['a MOVE over it', (ada) => ada.move('/b/f', '/a/f')],
  ['a COPY over its folder', (ada) => ada.copy('/b', '/a')],
])('it dies with its file by %s, whatever gets the name next', async (_, destroy) => {
  const { ada, link, read, dav } = linkedShare();
  await ada.make('/a/', '/a/f', '/b/', '/b/f');
  const file = await link('/a/f');
  expect(await destroy(ada)).toBe(204);
  await ada.status('MKCOL', '/a');
  await ada.status('PUT', '/a/f', {}, 'another');
  expect([await read(file), await dav.backend.records.range('links', { limit: 9 })]).toEqual([404, []]);
});

test('an upload that is renamed into place is a new version of the same file', async () => {
  const { ada, link, read } = linkedShare();
  await ada.make('/f', PART);
  const file = await link('/f');
  await ada.move(PART, '/f');
  expect(await read(file)).toBe(PART);
});

test("it follows another user's MOVE, and opens nothing while that is out of its maker's reach", async () => {
  const folder = ({ name }) => (name === 'bob' ? '/' : `/home/${name}`);
  const { ada, bob, link, read, listed } = linkedShare({ plugins: [homes({ folder, shared: ['/team'] })] });
  await ada.make('/f');
  const file = await link('/f');
  await bob.move('/home/ada/f', '/team/g');
  expect([await read(file), (await listed())[0].href]).toEqual(['/f', '/team/g']);
  await bob.move('/team/g', '/private');
  expect([await read(file), JSON.stringify(await listed()).includes('private')]).toEqual([404, false]);
  await bob.move('/private', '/home/ada/back');
  expect(await read(file)).toBe('/f');
});

test('what another program removes or swaps for a symbolic link is gone for good', async () => {
  const root = tempFolder();
  const { ada, link, read } = linkedShare({ backend: folderBackend(root, { fsync: false }) });
  await ada.make('/visited', '/put', '/swapped', '/secret');
  const made = [await link('/visited'), await link('/put'), await link('/swapped')];
  for (const name of ['visited', 'put', 'swapped']) rmSync(join(root, name));
  await read(made[0]);
  writeFileSync(join(root, 'visited'), 'another');
  await ada.make('/put');
  symlinkSync('secret', join(root, 'swapped'));
  expect(await Promise.all(made.map(read))).toEqual([404, 404, 404]);
});

test('a change that fails leaves the links as they were', async () => {
  const failing = { name: 'failing', aroundChange: vi.fn((_change, _context, _stores, apply) => apply()) };
  const { ada, link, read } = linkedShare({ plugins: [failing] });
  await ada.make('/a', '/b');
  const made = [await link('/a'), await link('/b')];
  failing.aroundChange.mockRejectedValue(new DavError(507, 'Full'));
  expect([await ada.move('/a', '/b'), await ada.status('DELETE', '/a')]).toEqual([507, 507]);
  expect(await Promise.all(made.map(read))).toEqual(['/a', '/b']);
});

test.each([
  ['before', false],
  ['after', true],
])('after a crash just %s a MOVE, the link is with its file, and that of the other is dead', async (_, moved) => {
  const backend = memoryBackend();
  const { ada, link } = linkedShare({ backend });
  await ada.make('/a', '/b');
  const made = [await link('/a'), await link('/b')];
  // The records as they are on the disk while the files change.
  const { update } = backend.records;
  const writes = vi.spyOn(backend.records, 'update');
  const crashing = linkedShare({
    backend,
    plugins: [
      {
        name: 'crash',
        async aroundChange(_change, _context, _stores, apply) {
          if (moved) await apply();
          writes.mockRejectedValue(new Error('crashed'));
          throw new DavError(503, 'Crashed');
        },
      },
    ],
  });
  await crashing.ada.move('/a', '/b');
  writes.mockImplementation((...change) => update.apply(backend.records, change));
  if (moved) await ada.make('/a');
  await ada.status('PUT', moved ? '/a' : '/b', {}, 'another');
  expect(await Promise.all(made.map(linkedShare({ backend }).read))).toEqual(['/a', 404]);
});

test('a visitor never gets the file that takes the name during the request', async () => {
  const { ada, link, dav, read } = linkedShare();
  await ada.make('/f', '/secret');
  const file = await link('/f');
  const { open } = dav.backend.files;
  vi.spyOn(dav.backend.files, 'open').mockImplementationOnce(async (path) => {
    await ada.move('/f', '/g');
    await ada.move('/secret', '/f');
    return open(path);
  });
  expect([await read(file), await read(file)]).toEqual([503, '/f']);
});
