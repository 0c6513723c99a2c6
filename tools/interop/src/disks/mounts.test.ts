// Real permissions, pipes, mounts and full disks. Each server has mounts of its own, which nothing else sees.

import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../programs.js';
import { served, workspace } from '../server/share.test-support.js';
import { label, to } from './disk.test-support.js';

const ROOT = process.getuid() === 0;
const withMounts = (script) => ['unshare', ROOT ? '-m' : '-rm', 'sh', '-ec', `${script}; exec "$@"`, 'sh'];
/** Makes root obey file permissions. */
const UNPRIVILEGED = ROOT
  ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search,-fowner', '--inh-caps=-all']
  : [];

const listing = async ({ send }, path) => (await send('PROPFIND', path, { Depth: '1' })).text();
const megabytes = (count) => Buffer.alloc(count * 2 ** 20, 'x');

test('a full disk is a 507 that changes nothing, and deleting makes room', async () => {
  const server = await served(workspace(), [], withMounts('mount -t tmpfs -o size=8m none share'));
  const { status, read } = server;
  await status('MKCOL', '/d');
  await status('PUT', '/d/big', {}, megabytes(5));
  await status('PUT', '/f', {}, 'old');
  await status('PROPPATCH', '/d/big', {}, label('kept'));
  const append = { 'Content-Type': 'application/x-sabredav-partialupdate', 'X-Update-Range': 'append' };
  expect([
    await status('PUT', '/f', {}, megabytes(4)),
    await status('COPY', '/d', to('/f')),
    await status('PATCH', '/f', append, megabytes(2)),
    await read('/f'),
  ]).toEqual([507, 507, 507, 'old']);

  let count = 0;
  for (let size = 2 ** 21; size >= 4096; size /= 2)
    while ((await status('PUT', `/fill${count}`, {}, Buffer.alloc(size))) === 201) count++;
  expect([await status('MOVE', '/d/big', to('/f')), await read('/f')]).toEqual([507, 'old']);
  expect(await (await server.send('PROPPATCH', '/d/big', {}, label('lost'))).text()).toContain('507');
  expect(await listing(server, '/d')).toContain('kept');
  expect([await status('DELETE', '/d'), await status('PUT', '/f', {}, megabytes(4))]).toEqual([204, 204]);
});

test.each([
  ['another disk', 'mount -t tmpfs none share/m'],
  ['a bind mount', 'mount --bind other share/m'],
])('files cross to and from %s inside the folder', async (_, script) => {
  const space = workspace();
  for (const folder of ['share/m', 'other']) mkdirSync(space.at(folder));
  const server = await served(space, [], withMounts(script));
  const { status, read } = server;
  await status('MKCOL', '/d');
  await status('PUT', '/d/f', { 'X-OC-Mtime': '1000000000' }, 'content');
  await status('PROPPATCH', '/d/f', {}, label('kept'));
  expect([
    await status('PUT', '/m/d', {}, 'old'),
    await status('MOVE', '/d', to('/m/d')),
    await status('GET', '/d'),
    await read('/m/d/f'),
  ]).toEqual([201, 204, 404, 'content']);
  expect(await listing(server, '/m/d')).toMatch(/2001.*kept/s);
  expect([
    await status('COPY', '/m/d', to('/e')),
    await status('DELETE', '/m/d'),
    await read('/e/f'),
    await read('/m'),
  ]).toEqual([201, 204, 'content', '']);
  await status('PUT', '/m/f', {}, 'stays');
  expect([
    (await status('DELETE', '/m')) >= 400,
    await read('/m/f'),
    readdirSync(space.at('share/.sabrewing/staging')),
  ]).toEqual([true, 'stays', []]);
});

test('a folder on a read-only disk is served, with the properties that it has', async () => {
  const space = workspace();
  const writer = await served(space);
  await writer.status('PUT', '/f', {}, 'content');
  await writer.status('PROPPATCH', '/f', {}, label('kept'));
  await writer.stop('SIGKILL');
  const server = await served(space, [], withMounts('mount --bind share share; mount -o remount,bind,ro share'));
  expect([await server.read('/f'), await server.status('PUT', '/f', {}, 'x')]).toEqual(['content', 403]);
  expect(await listing(server, '/')).toContain('kept');
  await expect.poll(server.output).toContain('served read-only');
});

test('pipes and entries without permission break no listing, hang no request and are not destroyed', async () => {
  const space = workspace();
  for (const folder of ['a/closed', 'b/protected', 'blind']) mkdirSync(space.at('share', folder), { recursive: true });
  for (const file of ['a/ok', 'a/unreadable', 'a/readonly', 'b/protected/f', 'blind/f', 'target'])
    writeFileSync(space.at('share', file), file);
  await run('mkfifo', [space.at('share/a/pipe')]);
  const modes = { 'a/closed': 0, 'a/unreadable': 0, 'a/readonly': 0o444, 'b/protected': 0o555, blind: 0o444 };
  for (const [path, mode] of Object.entries(modes)) chmodSync(space.at('share', path), mode);
  onTestFinished(() => {
    for (const path of Object.keys(modes)) chmodSync(space.at('share', path), 0o700);
  });
  const { status, read } = await served(space, [], UNPRIVILEGED);
  expect((await read('/a')).split('\n').sort()).toEqual(['', 'closed/', 'ok', 'readonly', 'unreadable']);
  expect(await status('GET', '/a/pipe')).toBe(404);
  const refused = [
    await status('PUT', '/a/pipe', {}, 'x'),
    await status('GET', '/a/unreadable'),
    await status('PROPFIND', '/a/closed', { Depth: '1' }),
    await status('PROPFIND', '/blind', { Depth: '1' }),
    await status('PUT', '/a/readonly', {}, 'x'),
    await status('PUT', '/b/protected/new', {}, 'x'),
    await status('COPY', '/a', to('/target')),
    await status('MOVE', '/b/protected/f', to('/target')),
    await status('MOVE', '/target', to('/b')),
    await status('DELETE', '/b'),
  ];
  expect(refused).toEqual(refused.map(() => 403));
  expect([await read('/target'), await read('/b/protected/f'), await read('/a/readonly')]).toEqual([
    'target',
    'b/protected/f',
    'a/readonly',
  ]);
});

test('with the state on another disk, a folder that moves during an upload takes no staged file along', async () => {
  const space = workspace();
  mkdirSync(space.at('state'));
  const { url, status } = await served(space, ['--state-dir', 'state'], withMounts('mount -t tmpfs none state'));
  await status('MKCOL', '/d');
  const upload = request(`${url}/d/f`, {
    method: 'PUT',
    agent: false,
    headers: { 'Content-Length': 1, Expect: '100-continue' },
  });
  await once(upload, 'continue');
  await status('MOVE', '/d', to('/e'));
  expect((await once(upload.end('x'), 'response'))[0].resume().statusCode).toBe(409);
  expect(readdirSync(space.at('share'), { recursive: true })).toEqual(['e']);
});

test('a folder that is mounted a second time is not lost to itself, and serve names the two', async () => {
  const space = workspace();
  for (const folder of ['share/data/deep', 'share/twin', 'share/box/inner', 'other'])
    mkdirSync(space.at(folder), { recursive: true });
  for (const file of ['share/data/deep/f', 'other/f']) writeFileSync(space.at(file), 'the only copy');
  const mounts = withMounts('mount --bind share/data share/twin; mount --bind other share/box/inner');
  const { status, read, output } = await served(space, [], mounts);
  await expect.poll(output).toMatch(/share\/twin is also served as \S+share\/data:/);
  await status('MKCOL', '/empty');
  const refused = [
    await status('MOVE', '/data/deep', to('/twin/deep')),
    await status('MOVE', '/twin/deep/f', to('/data/deep/f')),
    await status('COPY', '/data/deep', to('/twin/deep', { Depth: '0' })),
    await status('MOVE', '/twin/deep/f', to('/data')),
    await status('MOVE', '/data', to('/twin/deep/new')),
    await status('DELETE', '/twin'),
    await status('DELETE', '/box'),
    await status('MOVE', '/empty', to('/box')),
    await status('COPY', '/empty', to('/box')),
  ];
  expect(refused).toEqual(refused.map(() => 403));
  expect([await read('/data/deep/f'), await read('/box/inner/f')]).toEqual(['the only copy', 'the only copy']);
  expect([await status('MOVE', '/data/deep', to('/twin/moved')), await read('/data/moved/f')]).toEqual([
    201,
    'the only copy',
  ]);
  expect(output()).not.toContain('box/inner is also');
});
