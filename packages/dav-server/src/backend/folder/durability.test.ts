import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { setting, share, tempFolder } from '../../harness.test-support.js';
import { folderBackend } from '../../index.js';
import { openDatabase } from '../state/sqlite.js';

const POSIX = process.platform !== 'win32';
const diskError = (code) => Object.assign(new Error(code), { code });

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

/** Calls `before` ahead of every call of a file function. */
function intercept(object, name, before) {
  const original = object[name];
  vi.spyOn(object, name).mockImplementation(function (...args) {
    before(...args);
    return original.apply(this, args);
  });
  syncBuiltinESMExports();
}

async function sample(options = {}) {
  const folder = tempFolder();
  const dav = share({ backend: folderBackend(folder, options) });
  await dav.make('/a/', '/a/f', '/a/g', '/b/', '/b/old', '/c');
  for (const path of ['/a/f', '/b/old', '/c']) await dav.status('PROPPATCH', path, {}, setting(`<p>${path}</p>`));
  const state = async () => {
    const tree = await dav.tree();
    const labels = await Promise.all(Object.keys(tree).map((path) => dav.properties(path, '<p/>')));
    return { tree, labels, staged: fs.readdirSync(join(folder, '.sabrewing', 'staging')) };
  };
  return { ...dav, folder, state, at: (path) => join(folder, path) };
}

test.runIf(POSIX)('data is synced before its rename, and the folder and state before the answer', async () => {
  const dav = await sample();
  const events = [];
  intercept(fs, 'fsync', (fd) => events.push(fs.fstatSync(fd).ino));
  intercept(fs.promises, 'rename', () => events.push('rename'));
  const inode = (path) => fs.statSync(dav.at(path)).ino;
  const during = async (request) => request().then(() => events.splice(0));
  expect(await during(() => dav.status('PUT', '/a/f', {}, 'new'))).toEqual([inode('a/f'), 'rename', inode('a')]);
  expect(await during(() => dav.status('MKCOL', '/b/d'))).toContain(inode('b'));
  expect(await during(() => dav.move('/a/g', '/b/g'))).toEqual(expect.arrayContaining([inode('a'), inode('b')]));
  expect(await during(() => dav.copy('/b', '/e'))).toEqual(expect.arrayContaining(['', 'e', 'e/g', 'e/d'].map(inode)));
  expect(await during(() => dav.status('DELETE', '/b/g'))).toContain(inode('b'));
  expect(await during(() => dav.lock('/c'))).toEqual([inode('.sabrewing/state.db-wal')]);
});

test('with fsync off, nothing waits for the disk', async () => {
  const fsync = vi.spyOn(fs, 'fsync');
  await (await sample({ fsync: false })).copy('/a', '/b');
  expect(fsync).not.toHaveBeenCalled();
});

test('properties and locks outlast a restart, and leftovers do not', async () => {
  const first = await sample();
  await first.lock('/c');
  await first.lock('/a/g');
  const before = await first.state();
  expect(() => folderBackend(first.folder)).toThrow(/Another server is using/);
  await first.dav.close();
  fs.mkdirSync(first.at('.sabrewing/staging/.sabrewing-left/over'), { recursive: true });
  fs.rmSync(first.at('a/g'));
  const second = share({ backend: folderBackend(first.folder) });
  expect([await second.status('PUT', '/c'), await second.status('PUT', '/a/g', {}, '/a/g')]).toEqual([423, 201]);
  expect([
    await second.tree(),
    await second.properties('/c', '<p/>'),
    fs.readdirSync(first.at('.sabrewing/staging')),
  ]).toEqual([before.tree, { '{}p': '/c' }, []]);
});

test('a read-only server sees the properties, beside a writing one, and leaves no trace', async () => {
  const writer = await sample();
  const reader = share({ backend: folderBackend(writer.folder, { readOnly: true }) });
  expect([
    await reader.properties('/c', '<p/>'),
    await reader.status('PUT', '/c'),
    await reader.status('DELETE', '/c'),
  ]).toEqual([{ '{}p': '/c' }, 403, 403]);
  const untouched = tempFolder();
  expect([
    await share({ backend: folderBackend(untouched, { readOnly: true }) }).list('/'),
    fs.readdirSync(untouched),
  ]).toEqual([[], []]);
});

test('state that is newer or damaged is refused, and left as it is', () => {
  const [newer, damaged] = [tempFolder(), tempFolder()];
  const database = openDatabase(join(newer, 'state.db'));
  database.exec('PRAGMA user_version = 99');
  database.close();
  fs.writeFileSync(join(damaged, 'state.db'), 'not SQLite');
  expect(() => folderBackend(tempFolder(), { stateDir: newer })).toThrow(/format 99.*upgrade/);
  expect(() => folderBackend(tempFolder(), { stateDir: damaged })).toThrow(/Cannot open .*state\.db/);
  expect(fs.readFileSync(join(damaged, 'state.db'), 'utf8')).toBe('not SQLite');
});

const changes = {
  'a copy of a folder over a folder': (dav) => dav.copy('/a', '/b'),
  'a move of a folder over a folder': (dav) => dav.move('/a', '/b'),
  'a move of a folder over a file': (dav) => dav.move('/a', '/c'),
  'a move of a file over a file': (dav) => dav.move('/a/f', '/c'),
  'a delete of a folder': (dav) => dav.status('DELETE', '/a'),
};

test.each(Object.keys(changes))('%s changes nothing if the disk fills up at any step', async (name) => {
  const dav = await sample({ fsync: false });
  const before = await dav.state();
  let left = 0;
  for (const call of ['rename', 'copyFile', 'mkdir']) {
    intercept(fs.promises, call, () => {
      if (left-- === 0) throw diskError('ENOSPC');
    });
  }
  let step = 0;
  for (; ; step++) {
    left = step;
    const status = await changes[name](dav);
    if (status === 204) break;
    expect([status, await dav.state(), dav.takeErrors().length]).toEqual([507, before, 1]);
  }
  expect(step).toBeGreaterThan(0);
});

test('an upload or patch that fills the disk changes nothing', async () => {
  const dav = await sample();
  const before = await dav.state();
  let left = 0;
  intercept(fs, 'writev', () => {
    if (left-- === 0) throw diskError('ENOSPC');
  });
  const large = () => ['x', 'y'].map((letter) => letter.repeat(2 ** 20)).join('');
  // A patch writes its chunk, then what it is about to overwrite, then the file in two steps.
  for (const [step, request] of [
    [0, () => dav.status('PUT', '/c', {}, large())],
    ...[0, 1, 2, 3].map((at) => [at, () => dav.patch('/c', 'bytes=1-', large())]),
  ]) {
    left = step;
    expect([await request(), await dav.state(), dav.takeErrors().length]).toEqual([507, before, 1]);
  }
});

test('an append happens in place, and spares a hard-linked backup', async () => {
  const dav = await sample();
  const copyFile = vi.spyOn(fs.promises, 'copyFile');
  syncBuiltinESMExports();
  const { ino } = fs.statSync(dav.at('c'));
  await dav.patch('/c', 'append', '1');
  expect([fs.statSync(dav.at('c')).ino, copyFile.mock.calls]).toEqual([ino, []]);
  fs.linkSync(dav.at('c'), dav.at('backup'));
  await dav.patch('/c', 'append', '2');
  expect([await dav.read('/c'), await dav.read('/backup')]).toEqual(['/c12', '/c1']);
});

test('a move between two hard links removes the source', async () => {
  const dav = await sample();
  fs.linkSync(dav.at('c'), dav.at('twin'));
  expect([await dav.move('/c', '/twin'), await dav.read('/c'), await dav.read('/twin')]).toEqual([204, 404, '/c']);
});

test.runIf(POSIX)('an overwritten file keeps its permissions, but not setuid', async () => {
  const dav = await sample();
  const modeAfter = async (mode, request) => {
    fs.chmodSync(dav.at('c'), mode);
    await request();
    return fs.statSync(dav.at('c')).mode & 0o7777;
  };
  expect(await modeAfter(0o600, () => dav.status('PUT', '/c', {}, 'x'))).toBe(0o600);
  expect(await modeAfter(0o4775, () => dav.status('PUT', '/c', {}, 'x'))).toBe(0o775);
  expect(await modeAfter(0o640, () => dav.copy('/a/f', '/c'))).toBe(0o640);
  expect(await modeAfter(0o600, () => dav.move('/a/g', '/c'))).toBe(0o600);
  expect(await modeAfter(0o604, () => dav.patch('/c', 'bytes=0-', 'x'))).toBe(0o604);
});

test.runIf(POSIX)('a patch syncs what it overwrites, then its intent, then the file', async () => {
  const dav = await sample();
  const handle = await fs.promises.open(dav.at('c'));
  await handle.close();
  const names = new Map([
    [fs.statSync(dav.at('c')).ino, 'file'],
    [fs.statSync(dav.at('.sabrewing/state.db-wal')).ino, 'state'],
  ]);
  const events = [];
  const note = (fd) => fs.fstatSync(fd).isFile() && events.push(names.get(fs.fstatSync(fd).ino) ?? 'scratch');
  intercept(fs, 'fsync', note);
  vi.spyOn(Object.getPrototypeOf(handle), 'sync').mockImplementation(async function () {
    note(this.fd);
  });
  await dav.patch('/c', 'bytes=0-', 'x');
  expect(events).toEqual(['scratch', 'scratch', 'state', 'file', 'state']);
});

test('a download that starts during a patch gets all of the patch', async () => {
  const dav = await sample();
  const size = 3 * 2 ** 20;
  await dav.status('PUT', '/c', {}, 'a'.repeat(size));
  const { ino } = fs.statSync(dav.at('c'));
  const downloads = [];
  intercept(fs, 'writev', (fd) => fs.fstatSync(fd).ino === ino && downloads.push(dav.read('/c')));
  await dav.patch('/c', 'bytes=0-', 'b'.repeat(size));
  expect((await Promise.all(downloads)).map((text) => text === 'b'.repeat(size))).toEqual([true, true, true]);
});
