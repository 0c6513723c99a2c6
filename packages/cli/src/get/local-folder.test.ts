import { basename } from 'node:path';
import { expect, test, vi } from 'vitest';
import { LocalFolder, problemWith } from './local-folder.js';

const disk = vi.hoisted(() => ({ names: [], fold: (name) => name }));
vi.mock('node:fs/promises', () => ({ readdir: async () => disk.names }));
vi.mock('node:fs', () => ({
  lstatSync: (path) =>
    disk.names.map(disk.fold).includes(disk.fold(basename(path)))
      ? { isSymbolicLink: () => false, isFile: () => true }
      : undefined,
}));

test.each(['..\\x', 'C:x', 'a:stream', 'NUL', 'con.txt', 'Com1 .tar.gz', 'LPT¹', 'CONIN$', 'a.', '.. ', 'a?', 'a\x07'])(
  '%j is refused on Windows alone',
  (name) => {
    expect([typeof problemWith(name, 'win32'), problemWith(name, 'linux')]).toEqual(['string', undefined]);
  },
);

test.each(['console.txt', 'com10', '.hidden', '..a'])('%j is fine on Windows', (name) => {
  expect(problemWith(name, 'win32')).toBeUndefined();
});

test.each([
  ['README', 'readme'],
  ['\u00e9', 'e\u0301'],
])('%s and %s collide only on a disk that says so', async (first, second) => {
  async function admitBoth(fold, names = []) {
    Object.assign(disk, { names, fold });
    const folder = new LocalFolder('target', async () => void (names.length === 0 && names.push(first)));
    await folder.admit(first, false);
    return folder.admit(second, false);
  }
  const blind = (name) => name.normalize().toLowerCase();
  await expect(admitBoth(blind)).rejects.toThrow(`takes that name for ${first}`);
  await expect(admitBoth(blind, [second])).rejects.toThrow(`takes that name for ${first}`);
  await expect(admitBoth((name) => name)).resolves.toMatchObject({ existing: undefined });
  await expect(admitBoth((name) => name, [first, second])).resolves.toHaveProperty('existing.isFile');
});
