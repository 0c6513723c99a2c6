import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { share, tempFolder } from '../../harness.test-support.js';
import { createBackend, folderBackend, homes, memoryBackend, mountBackends, quota } from '../../index.js';
import { Driver } from '../../testing/driver.js';
import { MemoryFiles } from '../memory/memory-files.js';
import { measureTree } from './measure.js';

const tick = () => new Promise(setImmediate);

/** A user's store that keeps no count, and lists slowly, two members at a time. */
function plainStore() {
  const files = new MemoryFiles(2 ** 30, Date.now);
  const list = files.list.bind(files);
  return Object.assign(files, {
    usage: undefined,
    list: vi.fn(async function* (path) {
      const members = [];
      for await (const batch of list(path)) members.push(...batch);
      while (members.length > 0) {
        const batch = await Promise.all(members.splice(0, 2).map((entry) => files.stat(entry.path)));
        await tick();
        yield batch.filter(Boolean);
      }
    }),
  });
}

/** Lets a test make every remembered figure old. */
function clock() {
  const now = performance.now.bind(performance);
  let ahead = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now() + ahead);
  onTestFinished(() => spy.mockRestore());
  return () => {
    ahead += 86_400_000;
  };
}

describe.each([
  ["a user's store", () => createBackend({ files: plainStore() })],
  ['a folder', () => folderBackend(tempFolder(), { fsync: false })],
  ['memory', () => memoryBackend()],
])('on %s', (_, open) => {
  test.each([1, 2, 3])('a count stays exact while other changes run beside it (seed %i)', async (seed) => {
    const age = clock();
    let draws = 0;
    const pick = (items) => items[createHash('md5').update(`${seed} ${draws++}`).digest()[0] % items.length];
    const backend = open();
    const { send, make } = share({ backend });
    await make('/a/', '/b/', '/a/a/', '/a/b/', '/b/a/');
    const path = () => pick([0, 1, 1, 2, 2]) && `/${pick('ab')}`;
    const place = () => `/${pick('ab')}${path() || ''}/${pick('abcde')}`;
    const change = async () => {
      const method = pick(['PUT', 'PUT', 'PUT', 'PUT', 'MKCOL', 'DELETE', 'COPY', 'MOVE', 'MOVE']);
      const body = method === 'PUT' ? 'x'.repeat(draws) : undefined;
      expect((await send(method, place(), { Destination: place() }, body)).status).toBeLessThan(500);
    };
    const { files } = backend;
    for (let round = 0; round < 40; round++) {
      if (round % 4 > 0) age();
      const worker = async () => {
        for (let step = 0; step < 4; step++) await tick().then(change);
      };
      const count = (root) => tick().then(() => backend.reserve(root, 1, 0));
      await Promise.all([worker(), worker(), worker(), count(''), count('a')]);
      for (const root of ['', 'a'])
        expect(await files.usage(root), `round ${round}`).toBe(await measureTree(files, await files.stat(root)));
    }
  });
});

test('ordinary changes under a quota list no folder but the one that they are about', async () => {
  const files = plainStore();
  const dav = share({ backend: createBackend({ files }), plugins: [quota({ limits: [{ path: '/', bytes: 999 }] })] });
  await dav.make('/archive/', '/archive/f', '/d/', '/d/f');
  files.list.mockClear();
  await dav.make('/new');
  await dav.move('/new', '/d/f');
  await dav.move('/archive', '/old');
  await dav.patch('/d/f', 'append', '1');
  expect(files.list).not.toHaveBeenCalled();
  await dav.copy('/d', '/e');
  await dav.status('DELETE', '/d');
  expect(await dav.properties('/', '<d:quota-used-bytes/>')).toEqual({ 'quota-used-bytes': '15' });
  expect(new Set(files.list.mock.calls.flat())).toEqual(new Set(['d', 'e']));
});

test("another program's files count once the figure is old, and nobody is refused on an old one", async () => {
  const [age, folder] = [clock(), tempFolder()];
  const plugins = [quota({ limits: [{ path: '/', bytes: 10 }] })];
  const { status } = share({ backend: folderBackend(folder), plugins });
  expect(await status('PUT', '/a', {}, 'x')).toBe(201);
  writeFileSync(join(folder, 'other'), '123456789');
  age();
  expect(await status('PUT', '/b', {}, 'x')).toBe(507);
  writeFileSync(join(folder, 'other'), '');
  age();
  expect(await status('PUT', '/b', {}, 'x')).toBe(201);
});

test.each([
  ['one backend', (backend) => backend],
  ['mounts', (backend) => mountBackends({ '/': backend, '/other': memoryBackend() })],
  ['a home', (backend) => homes({ folder: () => 'home' }).backendFor(backend, { name: 'ada' })],
])('with %s, a long copy keeps its room and holds up no upload', async (_, view) => {
  const files = plainStore();
  const backend = await view(createBackend({ files }));
  const dav = share({ backend, plugins: [quota({ limits: [{ path: '/', bytes: 12 }] })] });
  await dav.make('/d/', '/d/f');
  const copy = files.copy.bind(files);
  const finish = await new Promise((begun) => {
    files.copy = (...args) => new Promise(begun).then(() => copy(...args));
    onTestFinished(() => void begun());
    dav.copying = dav.copy('/d', '/e');
  });
  expect(await dav.status('PUT', '/a', {}, '123')).toBe(201);
  const tooMuch = dav.status('PUT', '/b', {}, '12');
  await tick();
  finish();
  expect([await dav.copying, await tooMuch]).toEqual([201, 507]);
});

test('a backend that cannot reserve still keeps racing uploads within the limit', async () => {
  const inner = memoryBackend();
  const transaction = (paths, work) => inner.transaction(paths, (stores) => work({ ...stores, reserve: undefined }));
  const backend = { ...inner, reserve: undefined, transaction };
  const { status } = share({ backend, plugins: [quota({ limits: [{ path: '/', bytes: 5 }] })] });
  const statuses = await Promise.all([1, 2, 3, 4].map((name) => status('PUT', `/${name}`, {}, 'xx')));
  expect(statuses.sort()).toEqual([201, 201, 507, 507]);
});

test('a limited folder that is still missing cannot arrive full under another spelling', async () => {
  const dav = share({ plugins: [quota({ limits: [{ path: '/caf\u00e9', bytes: 3 }] })] });
  await new Driver(dav.dav.backend).make('big/', 'big/file');
  expect(await dav.copy('/big', encodeURI('/cafe\u0301'))).toBe(507);
});
