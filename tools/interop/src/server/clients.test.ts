import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { AuthType, createClient } from 'webdav';
import { run } from '../programs.js';
import { SABREWING } from '../sabrewing.js';
import { served, workspace } from './share.test-support.js';

const NAMES = [
  'a b#1.txt',
  '100%.txt',
  '%41',
  'q?=&+;',
  '<&amp;>"\'',
  '[1]{2}',
  'back\\slash',
  ' lead',
  'trail ',
  'dot.',
  '-dash',
  '.hidden',
  '~',
  '🐦 日本語',
  'cafe\u0301',
  'n'.repeat(240),
  'é #/%/deep',
];

function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).sort();
  return names.map((name) => [
    name,
    statSync(join(folder, name)).isFile() ? readFileSync(join(folder, name), 'base64') : 'folder',
  ]);
}

test.each(['other', 'owncloud'])(
  'rclone, as vendor %s, copies awkward names up and back byte for byte',
  async (vendor) => {
    const space = workspace();
    const { url } = await served(space);
    for (const [index, name] of NAMES.entries()) {
      mkdirSync(dirname(space.at('up', name)), { recursive: true });
      writeFileSync(space.at('up', name), randomBytes(index ** 5));
      utimesSync(space.at('up', name), 1e9, 1e9);
    }
    mkdirSync(space.at('up', 'empty'));
    const rclone = async (...args) => {
      const flags = [
        '--config',
        '',
        '--webdav-url',
        url,
        '--webdav-vendor',
        vendor,
        '--retries',
        '1',
        '--low-level-retries',
        '1',
      ];
      const { code, stderr } = await run('rclone', [...args, ...flags], { cwd: space.cwd });
      expect([code, stderr.match(/ERROR.*/g)]).toEqual([0, null]);
    };
    await rclone('copy', 'up', ':webdav:first', '--create-empty-src-dirs');
    await rclone('moveto', ':webdav:first', ':webdav:sec ond');
    await rclone('copy', ':webdav:sec ond', 'down', '--create-empty-src-dirs');
    const expected = contentsOf(space.at('up'));
    expect([contentsOf(space.at('share', 'sec ond')), contentsOf(space.at('down'))]).toEqual([expected, expected]);
    if (vendor === 'owncloud') expect(statSync(space.at('down', '%41')).mtimeMs).toBe(1e12);
  },
);

test.each(['basic', 'digest'])('cadaver lists, uploads, locks and moves, with %s logins', async (scheme) => {
  const space = workspace();
  const { url } = await served(space, ['--user', 'ada:secret', '--auth', scheme]);
  writeFileSync(space.at('.netrc'), 'machine 127.0.0.1 login ada password secret\n', { mode: 0o600 });
  writeFileSync(space.at('local'), 'hello');
  const input = [
    'mkcol d',
    'put local "d/a b"',
    'lock "d/a b"',
    'put local "d/a b"',
    'unlock "d/a b"',
    'move "d/a b" d/moved',
    'propset d/moved colour blue',
    'propget d/moved colour',
    'ls d',
    'get d/moved back',
  ];
  const { stdout } = await run('cadaver', [`${url}/`], {
    cwd: space.cwd,
    env: { HOME: space.cwd },
    input: `${input.join('\n')}\nquit\n`,
  });
  expect(stdout).not.toMatch(/failed/i);
  expect(stdout.match(/succeeded/g)).toHaveLength(9);
  expect(stdout).toMatch(/colour is: blue.*moved +5 /s);
  expect([readdirSync(space.at('share', 'd')), readFileSync(space.at('back'), 'utf8')]).toEqual([['moved'], 'hello']);
});

test.each([
  ['basic', AuthType.Password],
  ['digest', AuthType.Digest],
])('the npm webdav client lists, uploads, locks and moves, with %s logins', async (scheme, authType) => {
  const { url } = await served(workspace(), ['--user', 'ada:secret', '--auth', scheme]);
  const client = createClient(url, { username: 'ada', password: 'secret', authType });
  await client.createDirectory('/d');
  await client.putFileContents('/d/a b#é.txt', 'hello');
  const { token } = await client.lock('/d/a b#é.txt');
  await expect(client.moveFile('/d/a b#é.txt', '/d/b')).rejects.toMatchObject({ status: 423 });
  await client.unlock('/d/a b#é.txt', token);
  await client.moveFile('/d/a b#é.txt', '/d/b&c');
  await client.partialUpdateFileContents('/d/b&c', 1, 2, 'EL');
  expect(await client.getDirectoryContents('/d')).toMatchObject([{ filename: '/d/b&c', size: 5, type: 'file' }]);
  expect(await client.getFileContents('/d/b&c', { format: 'text' })).toBe('hELlo');
});

test("curl logs in with files from Apache's htpasswd, and Apache's reads ours", async () => {
  const space = workspace();
  const { cwd } = space;
  writeFileSync(space.at('users'), '');
  for (const kind of 'Bms') await run('htpasswd', [`-b${kind}`, 'users', kind, `pass ${kind}é`], { cwd });
  await run(process.execPath, [SABREWING, 'passwd', 'users', 'ours'], { cwd, input: 'pass oursé' });
  expect((await run('htpasswd', ['-vb', 'users', 'ours', 'pass oursé'], { cwd })).code).toBe(0);
  const { url } = await served(space, ['--htpasswd', 'users']);
  for (const name of ['B', 'm', 's', 'ours']) {
    const { stdout } = await run(
      'curl',
      [
        '-s',
        '--anyauth',
        '-u',
        `${name}:pass ${name}é`,
        '-T',
        'users',
        '-o',
        'answer',
        '-w',
        '%{http_code}',
        `${url}/${name}`,
      ],
      { cwd },
    );
    expect(stdout).toBe('201');
  }
});
