import { once } from 'node:events';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { createBackend } from '@sabrewing/dav-server';
import { backendContract } from '@sabrewing/dav-server/testing';
import { expect, test } from 'vitest';
import { runExample, scratchFolder } from '../run.test-support.js';
import { createBlobStore } from './blob-store.js';

const openBackend = async () => createBackend({ files: createBlobStore(await scratchFolder()) });
for (const { name, run } of backendContract(openBackend)) test(`the blob store: ${name}`, run, 120_000);

async function start(folder) {
  const running = runExample('express-dav/main.ts', [folder, '0']);
  const [baseUrl] = /http\S+/.exec(await Promise.race([once(running.child.stdout, 'data'), running]));
  const stop = () => running.child.kill() && running.catch(() => undefined);
  return { remote: createDavClient({ baseUrl }), stop };
}

test('the share keeps its archive, also after a restart, and frees what no name holds', async () => {
  const folder = await scratchFolder();
  const first = await start(folder);
  await first.remote.mkdir('archive');
  await first.remote.write('draft', 'one');
  await first.remote.copy('draft', 'archive/a #1');
  await first.remote.write('draft', 'two');
  await first.remote.write('draft', 'three');
  expect(await readdir(join(folder, 'blobs'))).toHaveLength(2);
  await first.stop();

  const { remote, stop } = await start(folder);
  for (const attempt of [
    () => remote.write('archive/a #1', 'new'),
    () => remote.move('draft', 'archive/a #1', { overwrite: true }),
    () => remote.move('archive', 'old'),
    () => remote.delete('archive'),
  ]) {
    await expect(attempt()).rejects.toMatchObject({ code: 'FORBIDDEN' });
  }
  expect([await remote.readText('archive/a #1'), await remote.readText('draft')]).toEqual(['one', 'three']);
  expect([...(await remote.propFind('archive/a #1', ['{urn:example}write-once'])).values()]).toEqual(['true']);
  await stop();
});
