import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { backends, elementsOf, lockInfo, setting, share, tempFolder } from '../../harness.test-support.js';
import { folderBackend, hide } from '../../index.js';

async function sample(backend) {
  const open = share({ backend });
  await open.make(
    '/f',
    '/app/',
    '/app/.git/',
    '/app/.git/config',
    '/app/main',
    '/keys/',
    '/keys/deep/',
    '/keys/deep/a.key',
    '/top/',
    '/top/private/',
    '/top/private/f',
    '/other/',
    '/other/private/',
  );
  const plugins = [hide(['.git', '*.key', '/top/private/**', '/new/private'])];
  return { open, ...share({ backend: { ...open.dav.backend, close: undefined }, plugins, depthInfinity: true }) };
}

describe.each(backends)('on %s', (_, create) => {
  test('a hidden name is not listed, and no method tells whether it exists', async () => {
    const { open, send, status, copy, move, patch } = await sample(create());
    const before = await open.tree();
    expect(
      Object.keys(await elementsOf(await send('PROPFIND', '/')))
        .sort()
        .join(' '),
    ).toBe('/ /app/ /app/main /f /keys/ /keys/deep/ /other/ /other/private/ /top/');
    const paths = [
      '/app/.git',
      '/app/.git/config',
      '/app/.GIT/none',
      '/keys/deep/a.key',
      '/b.Key',
      '/top/private',
      '/top/private/f',
    ];
    const attempts = paths.flatMap((path) => [
      ...['GET', 'HEAD', 'OPTIONS', 'PROPFIND', 'PUT', 'MKCOL', 'DELETE'].map((method) => status(method, path)),
      status('LOCK', path, {}, lockInfo()),
      status('PROPPATCH', path, {}, setting('<p/>')),
      patch(path, 'append', 'x'),
      copy(path, '/out'),
      move(path, '/out'),
      copy('/f', path),
      move('/f', path),
    ]);
    expect(await Promise.all(attempts)).toEqual(attempts.map(() => 403));
    expect(await open.tree()).toEqual(before);
  });

  test('nothing done to a folder above loses it, shows it or makes one', async () => {
    const { open, status, copy, move, lock } = await sample(create());
    const before = await open.tree();
    const attempts = ['/app', '/keys', '/top'].flatMap((path) => [
      status('DELETE', path),
      copy(path, '/out'),
      move(path, '/out'),
      copy('/f', path),
      copy('/other', path, { Depth: 0 }),
      move('/other', path),
    ]);
    attempts.push(copy('/other', '/new'), move('/other', '/new'));
    expect(await Promise.all(attempts)).toEqual(attempts.map(() => 403));
    expect(await open.tree()).toEqual(before);
    expect([await status('DELETE', '/app/main'), await move('/other', '/moved')]).toEqual([204, 201]);
    await lock('/app');
  });
});

test('a link is no way to it', async () => {
  const folder = tempFolder();
  const { read, list, status, copy } = await sample(folderBackend(folder, { fsync: false }));
  symlinkSync(join(folder, 'app', '.git'), join(folder, 'other', 'git'), 'junction');
  symlinkSync(join(folder, 'top'), join(folder, 'door'), 'junction');
  expect([await list('/other'), await list('/door')]).toEqual([['/other/private/'], []]);
  expect([
    await read('/other/git/config'),
    await read('/door/private/f'),
    await status('PUT', '/other/git/new'),
    await copy('/door', '/out'),
    await copy('/other', '/out'),
  ]).toEqual([403, 403, 403, 403, 403]);
});

test.each([
  ['.git', ['.git', 'a/.Git/b', '.git.', '.git . ', '.g\u200cit'], ['', 'a.git', '.github', 'git']],
  ['*.key', ['.key', 'a/b.KEY', 'a\nb.key', 'a.key/b', 'a.\u212aey'], ['a.keys', 'key']],
  ['/private/**', ['private', 'Private/a/b'], ['a/private', 'privates']],
  ['/*.txt', ['a.txt'], ['a/b.txt']],
  ['conf/db.yml', ['conf/db.yml', 'a/conf/db.yml'], ['db.yml', 'conf/a/db.yml']],
  ['/a/**/z/', ['a/z', 'a/b/c/z/f'], ['a', 'z', 'b/a/z']],
  ['caf\u00e9*', ['cafe\u0301', 'CAF\u00c9S'], ['cafe']],
  ['cafe\u0301', ['caf\u00e9'], ['cafe']],
  ['a?', ['ab', 'a🐦', 'aß', 'ae\u0301'], ['a', 'abc']],
  ['ΟΔΟΣ*', ['οδος', 'οδοσα'], ['οδο']],
  ['straße', ['STRASSE'], ['strase']],
  ['\\[a\\]\\*', ['[a]*'], ['a', '[a]b']],
  ['*a*a*a*a*a*b', ['aaaaab'], ['a'.repeat(2000)]],
])('the pattern %s', (pattern, hidden, shown) => {
  const { access } = hide([pattern]);
  expect([...hidden, ...shown].filter((path) => !access('read', path))).toEqual(hidden);
});

test.each([
  ['.git', /list/],
  [[''], /whole share/],
  [['/**'], /whole share/],
  [['*.{key,pem}'], /wildcards/],
  [['[ab]'], /wildcards/],
  [['!a'], /exception/],
  [['./a'], /"\."/],
  [['private\\keys'], /between names/],
  [[/a/], /text/],
])('%s is refused, since it would not hide what was meant', (patterns, message) => {
  expect(() => hide(patterns)).toThrow(message);
});
