import { cpSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, serving, workFolder } from '../command.test-support.js';

const setting = (value) =>
  `<propertyupdate xmlns="DAV:"><set><prop><a xmlns="t">${value}</a><b xmlns="t">${value}</b></prop></set></propertyupdate>`;

test('a copy that is taken during changes is of one moment, and a server is restored from it', async () => {
  const cwd = workFolder({
    'files/': '',
    'usb/': '',
    'c.yaml': 'folder: files\nmounts: { /my/usb: usb }\nhistory: true',
  });
  const server = await serving(cwd, ['--config', 'c.yaml', '--quiet']);
  for (const path of ['f', 'gone', 'my/usb/g']) await server.status('PUT', path, { body: path });
  await server.status('PROPPATCH', 'my/usb/g', { body: setting('mounted') });
  await server.status('DELETE', 'gone');
  let count = 0;
  await server.status('PROPPATCH', 'f', { body: setting(count) });
  const backup = launch(cwd, ['backup', '--config', 'c.yaml', '--to', 'copy']);
  while (backup.child.exitCode === null)
    expect(await server.status('PROPPATCH', 'f', { body: setting(++count) })).toBe(207);
  expect(await backup.ended).toMatchObject({ code: 0, stderr: '' });
  expect(readdirSync(join(cwd, 'copy')).sort()).toEqual(['mounts', 'state.db']);
  if (process.platform !== 'win32') expect(statSync(join(cwd, 'copy/state.db')).mode & 0o077).toBe(0);
  await server.stop();

  for (const folder of ['files', 'usb']) rmSync(join(cwd, folder, '.sabrewing'), { recursive: true });
  cpSync(join(cwd, 'copy/state.db'), join(cwd, 'files/.sabrewing/state.db'));
  renameSync(join(cwd, 'copy/mounts/my%2Fusb'), join(cwd, 'usb/.sabrewing'));
  const { send } = await serving(cwd, ['--config', 'c.yaml', '--quiet']);
  const describe = async (path) => (await send('PROPFIND', path, { headers: { Depth: '1' } })).text();
  expect(await describe('f')).toMatch(/<a xmlns="t">(\d+)<\/a><b xmlns="t">\1</);
  expect(await describe('my/usb/g')).toContain('>mounted<');
  expect(await describe('.sabrewing-history/gone/')).toMatch(/Z%20gone/);
});

test('it says where there is no state, and never writes over a live one', async () => {
  const cwd = workFolder({ 'share/': '' });
  expect((await launch(cwd, ['backup', '--to', 'copy']).ended).stderr).toContain('There is no state in');
  await serving(cwd, ['--quiet']);
  expect(await launch(cwd, ['backup', '--to', 'share/.sabrewing']).ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is the state folder of a server'),
  });
});
