import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { freePort, scratchFolder, startDaemon } from '../programs.js';
import { eventually } from './services.test-support.js';

export const CLI = fileURLToPath(new URL('../../../../packages/cli/', import.meta.url));

/** The arguments and environment that serve a share. The secrets are in the environment. */
export function commandFor({ postgres, s3, ...rest }, settings = {}, cli = CLI) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const variable = (name) => `\${${name}}`;
  const cluster = {
    postgres: variable('DATABASE'),
    s3: { ...s3, secretAccessKey: s3.secretAccessKey && variable('S3_SECRET') },
    ...rest,
  };
  const config = join(folder.path, 'config.json');
  writeFileSync(config, JSON.stringify({ cluster, log: 'none', ...settings }));
  const env = { DATABASE: postgres, S3_SECRET: s3.secretAccessKey };
  return { args: [join(cli, 'bin/sabrewing.js'), 'serve', '--config', config], env, cwd: folder.path };
}

/** A real `sabrewing serve`. `start` brings it back on the same port. */
export async function startNode(share, settings) {
  const { args, env, cwd } = commandFor(share, settings);
  const port = await freePort();
  const node = {
    url: `http://127.0.0.1:${port}`,
    async start() {
      node.daemon = await startDaemon(process.execPath, [...args, '--port', String(port)], { env, cwd, port });
      await eventually(node.daemon.output).toContain('Serving');
    },
    async send(method, path, body, headers) {
      const response = await fetch(node.url + path, { method, body, headers, duplex: 'half' });
      return { status: response.status, headers: response.headers, text: await response.text() };
    },
    status: async (...request) => (await node.send(...request)).status,
  };
  onTestFinished(() => node.daemon?.stop('SIGKILL'));
  await node.start();
  return node;
}

export const startNodes = (share, settings) => Promise.all([startNode(share, settings), startNode(share, settings)]);
