import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const BIN = fileURLToPath(new URL('../bin/sabrewing.js', import.meta.url));

/** A folder with these files, which lasts as long as the test. A name that ends with a slash is a folder. */
export function workFolder(files = {}) {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'sabrewing-cli-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(name.endsWith('/') ? join(folder, name) : dirname(join(folder, name)), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts the built command. It is killed at the end of the test if it still runs. */
export function launch(cwd, args, { env = {}, input = '', node = [] } = {}) {
  const child = spawn(process.execPath, [...node, BIN, ...args], { cwd, env: { ...process.env, ...env } });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      printed[stream] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const ended = once(child, 'close').then(([code]) => ({ code, ...printed }));
  const stop = (signal = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop());
  return { child, printed, ended, stop };
}

/** Starts `serve` on a free port, and waits for its URL. */
export async function serving(cwd, args = [], options = {}) {
  const server = launch(cwd, ['serve', '--port', '0', ...args], options);
  const [line] = await Promise.race([
    once(server.child.stdout, 'data'),
    server.ended.then(({ stderr }) => Promise.reject(new Error(stderr))),
  ]);
  const url = /https?:[^\s"]+/.exec(line)[0];
  const send = (method, path, { login, headers, body } = {}) =>
    fetch(url + path, {
      method,
      body,
      duplex: 'half',
      headers: { ...(login && { authorization: `Basic ${Buffer.from(login).toString('base64')}` }), ...headers },
    });
  const status = async (...request) => {
    const response = await send(...request);
    await response.arrayBuffer();
    return response.status;
  };
  return { ...server, url, send, status };
}
