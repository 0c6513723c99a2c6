import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

/** Starts an example. The promise gives its output, and has the process as `child`. */
export function runExample(file, args, env = {}) {
  const running = promisify(execFile)(
    process.execPath,
    ['--conditions=@sabrewing/source', '--import=tsx', file, ...args],
    { cwd: new URL('.', import.meta.url), env: { ...process.env, ...env } },
  );
  onTestFinished(() => running.child.kill());
  return running;
}

export async function scratchFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'sabrewing-example-'));
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
