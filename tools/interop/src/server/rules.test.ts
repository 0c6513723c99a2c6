import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { accessRules } from '@sabrewing/dav-server';
import { expect, test } from 'vitest';
import { run } from '../programs.js';
import { openShare } from './library.test-support.js';

const OWNER = { path: '/', users: ['ada'], access: 'write' };
const LOCAL = { 'up/a': 'one', 'up/b': 'two', 'up/d/c': 'three', 'up/d/e/large': 'x'.repeat(9_000_000) };
const DROPPED = ['a', 'b', 'd', 'd/c', 'd/e', 'd/e/large', 'secret'];

async function dropBox() {
  const files = { ...LOCAL, 'share/box/secret': 'kept', secret: 'mine' };
  const share = await openShare(files, [accessRules([OWNER, { path: '/box', access: 'add' }])]);
  const names = () => readdirSync(share.at('share/box'), { recursive: true }).sort();
  return { ...share, names, read: (name) => readFileSync(share.at('share/box', name), 'utf8') };
}

test.each(['other', 'owncloud', 'nextcloud'])(
  'rclone, as vendor %s, fills a drop box and sees nothing',
  async (vendor) => {
    const box = await dropBox();
    const rclone = (...args) => box.rclone(...args, '--webdav-vendor', vendor);
    expect(await rclone('copy', 'up', ':webdav:box')).toMatchObject({ code: 0 });
    expect([box.names(), box.read('d/c')]).toEqual([DROPPED, 'three']);
    expect(await rclone('copyto', 'secret', ':webdav:box/d/new')).toMatchObject({ code: 0 });
    expect((await rclone('copy', 'secret', ':webdav:box')).stderr).toContain('401');
    expect([(await rclone('lsf', '-R', ':webdav:')).stdout, box.read('secret')]).toEqual(['box/\n', 'kept']);
  },
);

test('sabrewing put fills a drop box, and leaves no part in it', async () => {
  const { sabrewing, url, names, read } = await dropBox();
  expect(await sabrewing('put', 'up', `${url}/box/`)).toMatchObject({ code: 0 });
  expect([names(), read('d/e/large').length]).toEqual([DROPPED, 9_000_000]);
  expect(await sabrewing('put', 'secret', `${url}/box/d/`, '--user', 'bob:pw')).toMatchObject({ code: 0 });
  expect([(await sabrewing('put', 'secret', `${url}/box/`)).code, read('secret'), read('d/secret')]).toEqual([
    1,
    'kept',
    'mine',
  ]);
});

test('curl and cadaver add to a drop box, and replace nothing', async () => {
  const { cadaver, url, cwd, names, read } = await dropBox();
  const curl = async (file) =>
    (
      await run('curl', ['-s', '-u', 'bob:pw', '-T', file, '-o', 'answer', '-w', '%{http_code}', `${url}/box/`], {
        cwd,
      })
    ).stdout;
  expect([await curl('up/a'), await curl('secret')]).toEqual(['201', '403']);
  const said = await cadaver('/box/', 'put up/b b', 'mkcol d', 'cd d', 'put up/d/c c', 'ls');
  expect(said).not.toMatch(/failed|could not/i);
  expect(said).toContain('collection is empty');
  expect([names(), read('secret')]).toEqual([['a', 'b', 'd', 'd/c', 'secret'], 'kept']);
});

test('where a login is optional cadaver is asked for it, and the public part needs none', async () => {
  const files = { 'share/public/f': 'open', 'share/private/f': 'own' };
  const { cadaver, rclone, sabrewing, url, at } = await openShare(files, [
    accessRules([OWNER, { path: '/public', access: 'read' }]),
  ]);
  expect(await cadaver('/public/', 'cat f')).toContain('open');
  expect(await rclone('copy', ':webdav:', 'one')).toMatchObject({ code: 0 });
  expect(await sabrewing('get', `${url}/`, 'two')).toMatchObject({ code: 0 });
  for (const folder of ['one', 'two'])
    expect(readdirSync(at(folder), { recursive: true }).sort()).toEqual(['public', 'public/f']);
  writeFileSync(at('.netrc'), 'machine 127.0.0.1 login ada password pw\n', { mode: 0o600 });
  expect(await cadaver('/', 'ls')).toMatch(/private.*public/s);
});
