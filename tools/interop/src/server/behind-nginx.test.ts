import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { runLitmus } from '../litmus.js';
import { startNginx } from '../nginx.js';
import { freePort } from '../programs.js';
import { served, workspace } from './share.test-support.js';

const manual = readFileSync(new URL('../../../../docs/connecting.md', import.meta.url), 'utf8');

test.each(['basic', 'digest'])("litmus passes behind the manual's nginx settings, with %s logins", async (scheme) => {
  const space = workspace();
  const port = await freePort();
  const publicUrl = `http://127.0.0.1:${port}/files`;
  const { url } = await served(space, [
    '--prefix',
    '/files',
    '--public-url',
    publicUrl,
    '--trust-proxy',
    '--user',
    'ada:secret',
    '--auth',
    scheme,
  ]);
  const location = /```nginx\n(.*?)```/s.exec(manual)[1].replace('http://127.0.0.1:8080', url);
  const nginx = await startNginx({
    folder: space.cwd,
    port,
    servers: `server { listen 127.0.0.1:${port}; ${location} }`,
  });
  onTestFinished(() => nginx.stop());
  expect(await runLitmus(`${publicUrl}/`, ['ada', 'secret'])).toEqual({ ran: 104, passed: 104, problems: [] });
});
