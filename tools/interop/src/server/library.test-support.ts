import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { browser } from '@sabrewing/dav-browser';
import { auth, createDavServer, folderBackend, locks, partialUpdate, quota } from '@sabrewing/dav-server';
import { createBasicAuthenticator } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { onTestFinished } from 'vitest';
import { run } from '../programs.js';
import { SABREWING } from '../sabrewing.js';
import { workspace } from './share.test-support.js';

/** A share in this process, where a login is optional and every password is `pw`, and the programs to use it with. */
export async function openShare(files, plugins = []) {
  const space = workspace();
  const { cwd } = space;
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(space.at(path)), { recursive: true });
    writeFileSync(space.at(path), content);
  }
  const authenticators = [createBasicAuthenticator({ realm: 'test', verify: (_, password) => password === 'pw' })];
  const dav = createDavServer({
    backend: folderBackend(space.at('share'), { fsync: false }),
    plugins: [browser(), auth({ authenticators, anonymous: 'write' }), ...plugins, locks(), partialUpdate(), quota()],
  });
  const server = await serve(dav.handle, { host: '127.0.0.1', port: 0 });
  onTestFinished(async () => {
    await server.close();
    await dav.close();
  });
  const url = String(server.url).replace(/\/$/, '');
  const once = ['--retries', '1', '--low-level-retries', '1'];
  return {
    ...space,
    url,
    rclone: (...args) => run('rclone', [...args, '--config', '', '--webdav-url', url, ...once], { cwd }),
    sabrewing: (...args) => run(process.execPath, [SABREWING, ...args], { cwd }),
    cadaver: async (path, ...commands) =>
      (await run('cadaver', [url + path], { cwd, env: { HOME: cwd }, input: `${commands.join('\n')}\nquit\n` })).stdout,
  };
}
