import assert from 'node:assert/strict';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { createClient } from 'webdav';
import { alternate, report, timed } from './rounds.js';
import { apache, fillFolder } from './server/peers.js';

const ENTRIES = 10_000;

const checked = (list: () => Promise<{ size: number | undefined }[]>) => () =>
  timed(async () => assert.equal((await list()).filter(({ size }) => size === 5).length, ENTRIES));

const server = await apache((root) => fillFolder(join(root, 'many'), ENTRIES));
try {
  const [ours, theirs] = [createDavClient({ baseUrl: server.url }), createClient(server.url)];
  const clients = {
    Sabrewing: checked(() => ours.list('many')),
    webdav: checked(() => theirs.getDirectoryContents('/many')),
  };
  report('DAV client: listing 10,000 entries from Apache', ' ms', 'webdav', await alternate(11, clients));
} finally {
  await server.stop();
}
