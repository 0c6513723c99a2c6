// The peak resident memory of a process that moves 2 GiB. Each runs the built package in plain Node.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { megabytes, sha1, startServer } from './server.js';

const [MEGABYTES, LIMIT] = [2048, 150];

const server = await startServer();
const folder = await mkdtemp(join(tmpdir(), 'sabrewing-bench-'));
const file = join(folder, 'large');

/** Runs the call, and gives the text of its response. */
async function measure(name: string, call: string): Promise<string> {
  const script = `
    import { createClient } from '@sabrewing/client';
    import { fileBody } from '@sabrewing/http-messages';
    const [baseUrl, file] = process.argv.slice(1);
    const client = createClient({ baseUrl });
    const response = await ${call};
    console.log(JSON.stringify([await response.text(), response.timings.total, process.resourceUsage().maxRSS]));`;
  const args = ['--input-type=module', '-e', script, server.url, file];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: new URL('.', import.meta.url) });
  const [text, time, kibibytes]: [string, number, number] = JSON.parse(stdout);
  console.log(
    `${name.padEnd(24)} ${(kibibytes / 1024).toFixed(0)} MiB resident at most, ${(time / 1000).toFixed(1)} s`,
  );
  if (kibibytes / 1024 >= LIMIT) process.exitCode = 1;
  return text;
}

try {
  const expected = await sha1(megabytes(MEGABYTES));
  await measure('download to a file', `client.get('${MEGABYTES}', { saveTo: file })`);
  assert.equal(await sha1(createReadStream(file)), expected);
  assert.equal(await measure('upload', "client.put('', { body: fileBody(file) })"), expected);
  assert.equal(
    await measure('upload without Expect', "client.put('', { body: fileBody(file), expect: false })"),
    expected,
  );
} finally {
  server.stop();
  await rm(folder, { recursive: true });
}
