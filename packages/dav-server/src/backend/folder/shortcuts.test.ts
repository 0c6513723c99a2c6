// What makes the backend fast must not make it wrong.

import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { share, tempFolder } from '../../harness.test-support.js';
import { folderBackend } from '../../index.js';
import { lstatThread } from '../disk/lstat-thread.js';

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

const EXT4 = 0xef53;

function sample(type = EXT4, options = { fsync: false }) {
  const { statfsSync } = fs;
  vi.spyOn(fs, 'statfsSync').mockImplementation((location) => ({ ...statfsSync(location), type }));
  const folder = tempFolder();
  const backend = folderBackend(folder, options);
  return { ...share({ backend }), backend, at: (path) => join(folder, path) };
}

/** Reads the file twice once it has rested, and tells whether the second time opened it. */
async function isOpenedAgain({ read }, path) {
  await sleep(150);
  await read(path);
  const opening = vi.spyOn(fs, 'openSync');
  await read(path);
  const opened = opening.mock.calls.length > 0;
  opening.mockRestore();
  return opened;
}

test.runIf(process.platform === 'linux').each([
  ['written in place', (file) => fs.writeFileSync(file, 'two'), 'two'],
  ['replaced', (file) => fs.writeFileSync(`${file}~`, 'two') ?? fs.renameSync(`${file}~`, file), 'two'],
  ['removed', (file) => fs.rmSync(file), 404],
])('a file that is served from memory shows at once that it was %s', async (_, change, expected) => {
  const dav = sample();
  await dav.status('PUT', '/f', { 'X-OC-Mtime': 1 }, 'one');
  expect(await isOpenedAgain(dav, '/f')).toBe(false);
  (await (await dav.send('GET', '/f')).bytes()).fill(0);
  expect(await dav.read('/f')).toBe('one');
  change(dav.at('f'));
  if (expected !== 404) fs.utimesSync(dav.at('f'), 1, 1);
  expect(await dav.read('/f')).toBe(expected);
});

test('changes within one tick of the clock all show', async () => {
  const { at, read } = sample();
  const frozen = { mtimeMs: Date.now() + 0.5, ctimeMs: Date.now() + 0.5 };
  vi.spyOn(Date, 'now').mockReturnValue(Math.floor(frozen.ctimeMs) + 3);
  for (const name of ['lstatSync', 'fstatSync']) {
    const original = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => Object.assign(original(...args), frozen));
  }
  for (const text of ['one', 'two', 'six']) {
    fs.writeFileSync(at('f'), text);
    expect([await read('/f'), await read('/f')]).toEqual([text, text]);
  }
});

test.each([
  ['NFS', 0x6969],
  ['FUSE', 0x65735546],
  ['an unknown disk', 0],
])('on %s, nothing is served from memory', async (_, type) => {
  const dav = sample(type);
  await dav.make('/f');
  expect(await isOpenedAgain(dav, '/f')).toBe(true);
});

test('memory holds only the files that were read last', async () => {
  const { at, read } = sample();
  for (let index = 0; index < 300; index++) fs.writeFileSync(at(`${index}`), Buffer.alloc(64 * 1024, 'x'));
  await sleep(150);
  vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  for (let index = 0; index < 300; index++) await read(`/${index}`);
  const opening = vi.spyOn(fs, 'openSync');
  await read('/299');
  await read('/0');
  expect(opening.mock.calls.map(([location]) => location)).toEqual([at('0')]);
});

test.runIf(process.platform !== 'win32')(
  'writes share syncs of their folder, but none that began before them',
  async () => {
    const { at, status, make } = sample(EXT4, {});
    await make('/d/');
    const { fsync } = fs;
    const folder = fs.statSync(at('d')).ino;
    const synced = new Set();
    let syncs = 0;
    vi.spyOn(fs, 'fsync').mockImplementation((fd, done) => {
      if (fs.fstatSync(fd).ino !== folder) return fsync(fd, done);
      syncs++;
      const names = fs.readdirSync(at('d'));
      setTimeout(() => done(void names.map((name) => synced.add(name))), 100);
    });
    const save = async (name) => [await status('PUT', `/d/${name}`, {}, 'x'), synced.has(name)];
    const results = await Promise.all(
      Array.from({ length: 40 }, (_, index) => sleep(index).then(() => save(`${index}`))),
    );
    expect(results).toEqual(Array(40).fill([201, true]));
    expect(syncs).toBeLessThan(40);
  },
);

test.runIf(availableParallelism() > 1 && process.platform !== 'win32')(
  'a large listing is the same with the other thread as without',
  async () => {
    const { at, backend } = sample();
    for (let index = 0; index < 1500; index++) {
      if (index % 100 === 1) fs.mkdirSync(at(`${index}`));
      else if (index % 100 === 2) fs.symlinkSync(index % 200 === 2 ? '0' : 'nowhere', at(`${index}`));
      else fs.writeFileSync(at(index % 2 ? `é ${index}` : `${index}`), 'x'.repeat(index % 7));
    }
    const list = async () => {
      const entries = [];
      for await (const batch of backend.files.list('')) entries.push(...batch);
      return entries;
    };
    const ready = vi.spyOn(lstatThread, 'ready').mockReturnValue(false);
    const alone = await list();
    ready.mockRestore();
    await expect.poll(() => lstatThread.ready(), { timeout: 20_000 }).toBe(true);
    const looks = vi.spyOn(fs, 'lstatSync');
    expect([await list(), alone.length]).toEqual([alone, 1493]);
    expect(looks.mock.calls.length).toBeLessThan(500);
    vi.spyOn(lstatThread, 'look').mockResolvedValue(undefined);
    expect(await list()).toEqual(alone);
  },
);
