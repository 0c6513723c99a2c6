import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { createDavServer, memoryBackend, partialUpdate } from '@sabrewing/dav-server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fixture, tempFolder } from './fixtures.test-support.js';

// A part's name is a hash of the machine's name and the file's path, inode and times. Here those are always the same.
vi.mock('node:os', async (original) => ({ ...(await original()), hostname: () => 'laptop' }));
vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  const identity = { ino: 1n, mtimeNs: 2n, ctimeNs: 3n };
  const stat = async (path, options) => Object.assign(await fs.stat(path, options), options?.bigint && identity);
  return { ...fs, stat, realpath: async (path) => path };
});

const CONTENT = '0123456789'.repeat(3);

function connect() {
  const { handle } = createDavServer({ backend: memoryBackend(), plugins: [partialUpdate()] });
  return createDavClient({ baseUrl: 'http://localhost/', transport: handle });
}

test('an upload part, v1, is continued by the upload behind `sabrewing put`', async () => {
  const before = process.cwd();
  process.chdir(tempFolder());
  onTestFinished(() => process.chdir(before));
  writeFileSync('local', CONTENT);
  const folder = await fixture('upload-part-1', async (made) => {
    const [remote, stop] = [connect(), new AbortController()];
    const onProgress = ({ transferred }) => transferred > 10 && stop.abort();
    await expect(remote.upload('local', 'file', { chunkSize: 10, onProgress, signal: stop.signal })).rejects.toThrow();
    for (const { name } of await remote.list()) writeFileSync(join(made, name), await remote.readBytes(name));
  });

  const [remote, starts, [part]] = [connect(), [], readdirSync(folder)];
  const sent = readFileSync(join(folder, part));
  await remote.write(part, sent);
  await remote.upload('local', 'file', { chunkSize: 10, onStart: (start) => starts.push(start) });
  expect(sent.length).toBeGreaterThan(0);
  expect(starts).toEqual([{ offset: sent.length, resumable: true }]);
  expect([await remote.list(), await remote.readText('file')]).toMatchObject([[{ name: 'file' }], CONTENT]);
});
