import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { auth, createDavServer, memoryBackend } from '@sabrewing/dav-server';
import { createBasicAuthenticator } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { expect, onTestFinished, test } from 'vitest';
import { runExample, scratchFolder } from './run.test-support.js';

test('a backup sends what changed, and goes on after a file that fails', async () => {
  const basic = createBasicAuthenticator({ realm: 'r', verify: (name, password) => name + password === 'adasecret' });
  const noPrograms = { name: 'no-programs', access: (operation, path) => operation === 'read' || path !== 'pc/a.exe' };
  const dav = createDavServer({ backend: memoryBackend(), plugins: [auth({ authenticators: [basic] }), noPrograms] });
  const server = await serve(dav.handle);
  onTestFinished(() => server.close({ grace: 0 }));
  const folder = await scratchFolder();
  await mkdir(join(folder, 'letters'));
  await writeFile(join(folder, 'letters', 'é #1.txt'), 'Dear');
  await writeFile(join(folder, 'list'), 'tea');
  const backUp = () =>
    runExample('backup.ts', [folder, `${server.url}/pc`], { DAV_USER: 'ada', DAV_PASSWORD: 'secret' });

  expect((await backUp()).stdout).toBe('2 sent, 0 unchanged, 0 skipped, 0 failed\n');
  await writeFile(join(folder, 'a.exe'), 'MZ');
  await writeFile(join(folder, 'list'), 'tea, cake');
  await expect(backUp()).rejects.toMatchObject({
    code: 1,
    stdout: '1 sent, 1 unchanged, 0 skipped, 1 failed\n',
    stderr: expect.stringContaining('a.exe'),
  });
  const remote = createDavClient({ baseUrl: `${server.url}/pc`, auth: { username: 'ada', password: 'secret' } });
  expect([await remote.readText('letters/é #1.txt'), await remote.readText('list')]).toEqual(['Dear', 'tea, cake']);
}, 90_000);
