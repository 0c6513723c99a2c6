import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anyUser, setting, share, tempFolder } from '../harness.test-support.js';
import { accessRules, folderBackend, memoryBackend, quota, temporaryFiles } from '../index.js';

const url = (name) => `/${encodeURIComponent(name)}`;

test.each([
  '._a',
  '.DS_Store',
  'Desktop.ini',
  'thumbs.db',
  '.a.txt.swp',
  '.a.swo',
  '.dat123',
  '~$report.docx',
  '.~lock.a.odt#',
  'a.bak',
])('%s works, but is not in the share', async (name) => {
  const folder = tempFolder();
  const dav = share({ backend: folderBackend(folder), plugins: [temporaryFiles({ patterns: [/\.bak$/g] })] });
  const If = `(${await dav.lock(url(name))})`;
  expect([
    await dav.status('PUT', url(name), {}, 'x'),
    await dav.status('PUT', url(name), { If }, 'xy'),
    await dav.read(url(name)),
  ]).toEqual([423, 204, 'xy']);
  expect(await dav.properties(url(name))).toMatchObject({ displayname: name, getcontentlength: '2' });
  expect([await dav.list('/'), readdirSync(folder)]).toEqual([[], ['.sabrewing']]);
  expect([await dav.status('DELETE', url(name), { If }), await dav.read(url(name))]).toEqual([204, 404]);
});

test.each(['.database.kdbx', 'myswp', 'a.swp', '.data', '.dat1x', 'a._b', 'Thumbs.db.txt', '~report', '.~lock.a'])(
  '%s is an ordinary file',
  async (name) => {
    const { make, list } = share({ plugins: [temporaryFiles()] });
    await make(url(name));
    expect(await list('/')).toHaveLength(1);
  },
);

test('users and folders are kept apart, and rules hold', async () => {
  const rules = accessRules([
    { path: '/', access: 'write' },
    { path: '/d', users: ['bob'], access: 'read' },
  ]);
  const dav = share({ plugins: [anyUser(), temporaryFiles(), rules] });
  const [ada, bob] = [dav.as('ada'), dav.as('bob')];
  await ada.make('/d/', '/._a', '/d/._a');
  expect([
    await ada.read('/._a'),
    await bob.read('/._a'),
    await bob.status('PUT', '/d/._a'),
    await ada.status('PUT', '/no/._a'),
  ]).toEqual(['/._a', 404, 403, 409]);
});

test('an editor can save through a temporary name, in both directions', async () => {
  const { make, status, move, copy, tree, read, properties } = share({
    backend: folderBackend(tempFolder()),
    plugins: [temporaryFiles()],
  });
  await make('/doc', '/.dat1');
  await status('PROPPATCH', '/.dat1', {}, setting('<p>1</p>'));
  expect([await copy('/doc', '/.dat2'), await move('/.dat1', '/doc'), await move('/.dat2', '/.dat3')]).toEqual([
    201, 204, 201,
  ]);
  expect([await tree(), await read('/.dat1'), await read('/.dat3'), await properties('/doc', '<p/>')]).toEqual([
    { '/doc': '/.dat1' },
    404,
    '/doc',
    { '{}p': '1' },
  ]);
});

test('they expire after 24 hours, and real files do not', async () => {
  let time = 1e12;
  const now = () => time;
  const folder = tempFolder();
  writeFileSync(join(folder, 'Thumbs.db'), 'real');
  const { status, read } = share({
    now,
    backend: folderBackend(folder),
    plugins: [temporaryFiles({ store: memoryBackend({ now }) })],
  });
  await status('PUT', '/._a', { 'X-OC-Mtime': 1 }, 'x');
  time += 23 * 3_600_000;
  expect(await read('/._a')).toBe('x');
  time += 3_600_000;
  expect([await read('/._a'), await read('/Thumbs.db')]).toEqual([404, 'real']);
});

test('they are no way round a quota, and no folder can expire', async () => {
  const { status, move, make } = share({
    plugins: [temporaryFiles({ maxBytes: 30 }), quota({ limits: [{ path: '/', bytes: 10 }] })],
  });
  await make('/d/');
  const twenty = 'x'.repeat(20);
  expect([
    await status('PUT', '/._a', {}, twenty),
    await status('PUT', '/._b', {}, twenty),
    await move('/._a', '/a'),
  ]).toEqual([201, 507, 507]);
  expect([await status('MKCOL', '/._d'), await move('/d', '/._d')]).toEqual([403, 403]);
});

test('they go where their folder goes', async () => {
  const { make, move, read, lock, status } = share({ plugins: [temporaryFiles()] });
  await make('/d/', '/d/e/', '/d/e/._a', '/dd/', '/dd/._a');
  await move('/d', '/x');
  await make('/d/', '/d/e/');
  expect([await read('/x/e/._a'), await read('/d/e/._a'), await read('/dd/._a')]).toEqual(['/d/e/._a', 404, '/dd/._a']);
  await lock('/x/~$a');
  await status('DELETE', '/x');
  await make('/x/', '/x/~$a');
});

test('the limit counts only what a change adds to the files that are kept aside', async () => {
  const folder = tempFolder();
  writeFileSync(join(folder, 'Thumbs.db'), '');
  const dav = share({ backend: folderBackend(folder), plugins: [temporaryFiles({ maxBytes: 10 })] });
  expect([
    await dav.status('PUT', '/._a', {}, '12345678'),
    await dav.move('/._a', '/._b'),
    await dav.status('PUT', '/Thumbs.db', {}, '12345678'),
    await dav.copy('/._b', '/._c'),
    await dav.move('/Thumbs.db', '/._c'),
  ]).toEqual([201, 201, 204, 507, 507]);
});
