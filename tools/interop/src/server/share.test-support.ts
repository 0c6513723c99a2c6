import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../programs.js';
import { startServe } from '../sabrewing.js';

/** A working folder with an empty `share` in it, which lasts as long as the test. */
export function workspace() {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  mkdirSync(join(path, 'share'));
  return { cwd: path, at: (...names) => join(path, ...names) };
}

export function clientOf(url) {
  const send = (method, path, headers = {}, body = undefined) =>
    fetch(url + path, { method, headers, body, signal: AbortSignal.timeout(20_000) });
  const status = async (...request) => {
    const response = await send(...request);
    await response.arrayBuffer();
    return response.status;
  };
  const read = async (path, headers) => (await send('GET', path, { Accept: 'text/plain', ...headers })).text();
  return { send, status, read };
}

/** Serves the workspace's share for as long as the test lasts. */
export async function served({ cwd }, args = [], through = [], { folder = 'share', env } = {}) {
  const server = await startServe([folder, '--quiet', ...args], { cwd, through, env });
  onTestFinished(() => server.stop());
  return { ...server, ...clientOf(server.url) };
}
