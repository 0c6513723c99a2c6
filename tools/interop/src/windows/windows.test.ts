import { randomBytes } from 'node:crypto';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memoryBackend } from '@sabrewing/dav-server';
import { backendContract } from '@sabrewing/dav-server/testing';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { LOCK, label, range, to } from '../disks/disk.test-support.js';
import { runLitmus } from '../litmus.js';
import { clientOf, served, workspace } from '../server/share.test-support.js';
import { onDrive, setUpWindows, type Windows } from './wine.js';

let windows: Windows;
beforeAll(async () => {
  windows = await setUpWindows();
  return windows.remove;
}, 400_000);

async function serve(space, ...flags) {
  const server = windows.node(
    windows.sabrewing,
    'serve',
    onDrive(space.at('share')),
    '--port',
    '0',
    '--quiet',
    ...flags,
  );
  onTestFinished(server.kill);
  await expect.poll(server.output, { timeout: 60_000 }).toContain('http://');
  const [url] = /http:\/\/[\d.:]+/.exec(server.output());
  return { ...server, url, ...clientOf(url) };
}

test('litmus passes with no warning, and serve has none', async () => {
  const { url, output } = await serve(workspace());
  expect(await runLitmus(`${url}/`)).toEqual({ ran: 104, passed: 104, problems: [] });
  expect(output()).not.toContain('sabrewing:');
});

test('the folder backend keeps the contract', async () => {
  copyFileSync(new URL('../disks/contract.mjs', import.meta.url), join(windows.project, 'contract.mjs'));
  const { ended, output, kill } = windows.node('contract.mjs', onDrive(workspace().cwd));
  onTestFinished(kill);
  expect(await ended, output()).toBe(0);
  expect(JSON.parse(output())).toEqual({
    passed: backendContract(memoryBackend, { seeds: [1, 2] }).length,
    failed: [],
  });
}, 300_000);

test('a download stops no change, and gets its own version whole', async () => {
  const { status, send, read } = await serve(workspace(), '--no-fsync');
  const content = randomBytes(24 * 2 ** 20);
  const changes = [
    [['PUT', '/d/f', {}, 'new'], 'new'],
    [['COPY', '/other', to('/d/f')], 'other'],
    [['MOVE', '/other', to('/d/f')], 'other'],
    [['PATCH', '/d/f', range('bytes=20000000-'), 'new']],
    [['MOVE', '/d/f', to('/moved')]],
    [['DELETE', '/d/f']],
    [['MOVE', '/d', to('/e')]],
    [['COPY', '/e', to('/d')]],
    [['DELETE', '/d']],
  ];
  for (const [change, after] of changes) {
    await status('MKCOL', '/d');
    await status('PUT', '/other', {}, 'other');
    await status('PUT', '/d/f', {}, content);
    const download = await send('GET', '/d/f');
    expect(await status(...change), change.join(' ')).toBeLessThan(300);
    if (after) expect(await read('/d/f')).toBe(after);
    await status('MKCOL', '/d');
    expect(await status('PUT', '/d/f', {}, 'again'), change.join(' ')).toBeLessThan(300);
    expect(content.equals(Buffer.from(await download.arrayBuffer())), change.join(' ')).toBe(true);
  }
});

test('a change of case is a rename, and no other spelling passes a lock or reaches a hidden file', async () => {
  const space = workspace();
  writeFileSync(space.at('share/settings.yaml'), 'fsync: false');
  const { status, send } = await serve(space, '--config', onDrive(space.at('share/settings.yaml')));
  await status('MKCOL', '/photos');
  await status('PUT', '/readme', {}, 'mine');
  await status('PROPPATCH', '/README', {}, label('kept'));
  expect([
    await status('MOVE', '/photos', to('/Photos')),
    await status('MOVE', '/readme', to('/ReadMe', { Overwrite: 'F' })),
    readdirSync(space.at('share')).sort(),
  ]).toEqual([201, 201, ['.sabrewing', 'Photos', 'ReadMe', 'settings.yaml']]);
  expect(await (await send('PROPFIND', '/readme', { Depth: '0' })).text()).toContain('kept');
  await status('LOCK', '/readme', {}, LOCK);
  expect([await status('PUT', '/README', {}, 'x'), await status('COPY', '/photos', to('/PHOTOS'))]).toEqual([423, 403]);
  const short = windows.node(
    '-p',
    `child_process.execSync('dir /x', { cwd: ${JSON.stringify(onDrive(space.at('share')))} }) + ''`,
  );
  await short.ended;
  const [alias] = /SETT~\w+\.YAM/.exec(short.output());
  for (const name of [alias, 'SETTINGS.YAML', 'settings.yaml.', 'settings.yaml::$DATA', 'NUL'])
    expect([await status('GET', `/${name}`), await status('PUT', `/${name}`, {}, 'x')], name).toEqual([404, 403]);
});

test('put and get carry a tree there and back, and get names what Windows cannot hold', async () => {
  const space = workspace();
  const files = { 'a b.txt': 'a', 'Zoë/写真.bin': randomBytes(3_000_000), 'Zoë/empty': '' };
  mkdirSync(space.at('tree/Zoë'), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(space.at('tree', name), content);
  const { url } = await served(space);
  const command = async (...args) => {
    const { ended, output } = windows.node(windows.sabrewing, ...args);
    return [await ended, output()];
  };
  expect(await command('put', onDrive(space.at('tree')), `${url}/tree`)).toEqual([0, expect.any(String)]);
  expect(await command('get', `${url}/tree`, onDrive(space.at('back')))).toEqual([0, expect.any(String)]);
  for (const [name, content] of Object.entries(files))
    expect(readFileSync(space.at('back', name)).equals(Buffer.from(content)), name).toBe(true);

  for (const name of ['odd/what?', 'odd/fine', 'odd/FINE']) {
    mkdirSync(space.at('share/odd'), { recursive: true });
    writeFileSync(space.at('share', name), name);
  }
  expect(await command('get', `${url}/odd`, onDrive(space.at('odd')))).toEqual([
    1,
    expect.stringMatching(/(?=.*Windows does not allow)(?=.*takes that name for)/s),
  ]);
  expect(readdirSync(space.at('odd'))).toHaveLength(1);
});
