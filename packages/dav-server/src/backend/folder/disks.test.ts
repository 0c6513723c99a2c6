// What needs no real disk of another kind. `tools/interop/src/disks` has the rest.

import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join, sep } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { setting, share, tempFolder } from '../../harness.test-support.js';
import { folderBackend } from '../../index.js';
import { SqliteState } from '../state/sqlite-state.js';

const diskError = (code, path) => Object.assign(new Error(code), { code, path });

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

/** Puts `instead` in the place of a file function. It gets the original first. */
function replace(object, name, instead) {
  const original = object[name];
  vi.spyOn(object, name).mockImplementation((...args) => instead(original, ...args));
  syncBuiltinESMExports();
}

/** Makes every disk report this type. */
function ofType(type) {
  replace(fs, 'statfsSync', (statfs, location) => ({ ...statfs(location), type }));
}

function open(folder, options = {}) {
  const warnings = [];
  const backend = folderBackend(folder, { fsync: false, onWarning: (line) => warnings.push(line), ...options });
  return { ...share({ backend }), backend, warnings, at: (path) => join(folder, path) };
}

test('a file keeps its creation time through saves, a move and a restart, and a new one gets its own', async () => {
  const folder = tempFolder();
  const first = open(folder);
  const created = async ({ backend }, path) => (await backend.files.stat(path)).created;
  await first.make('/d/', '/d/f');
  const born = await created(first, 'd/f');
  await vi.waitFor(async () => {
    await first.status('PUT', '/d/f', {}, 'saved');
    if (born !== undefined) expect(fs.statSync(first.at('d/f')).birthtimeMs).not.toBe(born);
  });
  await first.move('/d', '/e');
  await first.move('/e/f', '/e/g');
  await first.dav.close();
  const second = open(folder);
  const listed = [];
  for await (const batch of second.backend.files.list('e')) listed.push(...batch.map((entry) => entry.created));
  expect([await created(second, 'e/g'), listed]).toEqual([born, [born]]);

  const own = (path) => fs.statSync(second.at(path)).birthtimeMs || undefined;
  await second.copy('/e', '/d');
  fs.rmSync(second.at('e/g'));
  await second.make('/e/g');
  expect([await created(second, 'd/g'), await created(second, 'e/g')]).toEqual([own('d/g'), own('e/g')]);
});

test.each([
  ['the same folder with other state', (folder) => [[folder], [folder, { stateDir: tempFolder() }]]],
  ['a folder inside', (folder) => [[folder, { stateDir: tempFolder() }], [join(folder, 'team')]]],
  ['a folder around', (folder) => [[join(folder, 'team')], [folder]]],
  ['a folder inside one that tells nobody', (folder) => [[folder, { onWarning: undefined }], [join(folder, 'team')]]],
])('a second writer on %s is warned, for as long as the first is there', async (_, both) => {
  const folder = tempFolder();
  fs.mkdirSync(join(folder, 'team'));
  const [one, other] = both(folder);
  const first = open(...one);
  const second = open(...other);
  expect(second.warnings).toContainEqual(expect.stringContaining(`Another server writes to ${one[0]}.`));
  expect(open(other[0], { readOnly: true }).warnings.join()).not.toContain('Another server');
  await Promise.all([first.dav.close(), second.dav.close()]);
  expect(open(...other).warnings.join()).not.toContain('Another server');
});

test('the state on a network disk, and blocking calls there, get a warning each', () => {
  ofType(0x6969);
  expect(open(tempFolder()).warnings.join('\n')).toMatch(/\(NFS\).*turn blocking off.*keep the state on a local disk/s);
  expect(open(tempFolder(), { blocking: false, readOnly: true }).warnings.join()).not.toContain('network');
});

/** A PATCH of `old bytes` on FAT, stopped before it counts as done. Gives the folder as that would leave it. */
async function crashedPatch() {
  ofType(0x4d44);
  const [folder, copy] = [tempFolder(), tempFolder()];
  const dav = open(folder, { onWarning: undefined });
  await dav.status('PUT', '/f', {}, 'old bytes');
  const settle = vi.spyOn(SqliteState.prototype, 'settle').mockImplementationOnce(async () => {
    fs.cpSync(folder, copy, { recursive: true, filter: (path) => !/(?:-shm|owner\.lock)$/.test(path) });
  });
  await dav.patch('/f', 'bytes=4-', 'PATCHED');
  settle.mockRestore();
  return copy;
}

test.each([
  ['half written', 'old PATes', 0, 'old bytes'],
  ['half written, with its time read in another zone', 'old PATCH', 3_600_000, 'old bytes'],
  ['wholly written', 'old PATCHED', 0, 'old bytes'],
  ["another program's by now", 'new content', 0, 'new content'],
  ['edited much later', 'OLD PATCHED', 3_600_000, 'OLD PATCHED'],
])('with no lasting file numbers, a patch is known by its bytes: %s', async (_, found, later, expected) => {
  const folder = await crashedPatch();
  fs.writeFileSync(join(folder, 'f'), found);
  fs.utimesSync(join(folder, 'f'), new Date(), new Date(Date.now() + later));
  expect(open(folder, { readOnly: true }).warnings).toContainEqual(expect.stringContaining('was cut short'));
  expect(await open(folder).read('/f')).toBe(expected);
});

/** Renames as Windows does: not over an open file, and not of a folder with one in it. */
function holdOpenFiles() {
  ofType(0);
  const held = new Map();
  replace(fs, 'openSync', (openSync, location, ...rest) => {
    const fd = openSync(location, ...rest);
    held.set(fd, String(location));
    return fd;
  });
  const isOpen = ([fd, location]) => {
    try {
      return fs.fstatSync(fd).ino === fs.statSync(location).ino && fs.fstatSync(fd).isFile();
    } catch {
      return false;
    }
  };
  const refuse = (from, to) => {
    if ([...held].some((file) => (file[1] === to || file[1].startsWith(from + sep)) && isOpen(file)))
      throw diskError('EPERM', from);
  };
  replace(fs, 'renameSync', (rename, from, to) => refuse(from, to) ?? rename(from, to));
  replace(fs.promises, 'rename', async (rename, from, to) => refuse(from, to) ?? rename(from, to));
}

test.each([
  ['moved', (dav) => dav.move('/d', '/e'), 201],
  ['replaced', (dav) => dav.copy('/other', '/d'), 204],
  ['deleted', (dav) => dav.status('DELETE', '/d'), 204],
])('a folder can be %s during a download from it, where the system would refuse that', async (_, change, status) => {
  holdOpenFiles();
  const dav = open(tempFolder());
  const content = 'abcdefg'.repeat(300_000);
  await dav.make('/d/', '/other/');
  await dav.status('PUT', '/d/f', {}, content);
  const download = await dav.send('GET', '/d/f');
  expect([await change(dav), (await download.text()) === content]).toEqual([status, true]);
});

test.each([
  ['a folder', (dav) => dav.copy('/new', '/d')],
  ['a file with properties, on a disk with no links,', (dav) => dav.copy('/new/f', '/d/f')],
])('%s is never missing while it is replaced', async (_, change) => {
  const dav = open(tempFolder());
  await dav.make('/d/', '/d/f', '/new/', '/new/f');
  await dav.status('PROPPATCH', '/d/f', {}, setting('<p/>'));
  replace(fs.promises, 'link', () => Promise.reject(diskError('EPERM')));
  const looks = [];
  replace(fs.promises, 'rename', async (rename, from, to) => {
    if (!fs.existsSync(dav.at('d/f'))) {
      looks.push(dav.read('/d/f'), dav.list('/d'), dav.list('/'));
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    return rename(from, to);
  });
  expect(await change(dav)).toBe(204);
  expect(await Promise.all(looks)).toEqual(['/new/f', ['/d/f'], ['/d/', '/new/']]);
});

test('one mount that is made of several disks takes uploads and moves', async () => {
  const dav = open(tempFolder());
  await dav.make('/pool/', '/d/', '/d/f');
  const refuse = (from, to) => {
    if (from.startsWith(dav.at('pool')) !== to.startsWith(dav.at('pool')) && fs.existsSync(from))
      throw diskError('EXDEV', from);
  };
  replace(fs, 'renameSync', (rename, from, to) => refuse(from, to) ?? rename(from, to));
  replace(fs.promises, 'rename', async (rename, from, to) => refuse(from, to) ?? rename(from, to));
  await dav.make('/pool/new');
  expect([await dav.move('/d', '/pool/d'), await dav.tree(), fs.readdirSync(dav.at('pool')).sort()]).toEqual([
    201,
    { '/pool/': '', '/pool/new': '/pool/new', '/pool/d/': '', '/pool/d/f': '/d/f' },
    ['d', 'new'],
  ]);
});

test('deleting a large folder keeps only a few calls running', async () => {
  const dav = open(tempFolder());
  fs.mkdirSync(dav.at('d'));
  for (let index = 0; index < 500; index++) fs.writeFileSync(dav.at(`d/${index}`), '');
  const running = { now: 0, most: 0, all: 0 };
  replace(fs.promises, 'unlink', (unlink, location) => {
    running.most = Math.max(running.most, ++running.now);
    running.all++;
    return unlink(location).finally(() => running.now--);
  });
  expect([await dav.status('DELETE', '/d'), running]).toEqual([204, { now: 0, most: 2, all: 500 }]);
});
