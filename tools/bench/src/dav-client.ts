// Lists 10,000 entries from Apache, beside the npm `webdav` client, in alternating rounds.
// It runs the built package, as users do: `pnpm build` first.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { createClient } from 'webdav';
import { startApache } from '../../interop/src/apache.js';

const [ROUNDS, ENTRIES] = [9, 10_000];

const apache = await startApache({
  modules: ['dav', 'dav_fs'],
  directives({ root }) {
    for (let n = 0; n < ENTRIES; n++) writeFileSync(join(root, `file ${n}.txt`), 'hello');
    return 'DavLockDB locks\n<Location />\nDav On\n</Location>';
  },
});
try {
  const [ours, theirs] = [createDavClient({ baseUrl: apache.url }), createClient(apache.url)];
  const peers = [
    { name: 'webdav', list: async () => theirs.getDirectoryContents('/') },
    { name: 'sabrewing', list: () => ours.list() },
  ].map((peer) => ({ ...peer, times: [] as number[] }));

  // Round 0 warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const { list, times } of round % 2 ? peers : peers.toReversed()) {
      const start = performance.now();
      const entries: { size: number | undefined }[] = await list();
      if (round > 0) times.push(performance.now() - start);
      assert.equal(entries.filter(({ size }) => size === 5).length, ENTRIES);
    }
  }
  const medians = peers.map(({ times }) => times.toSorted((a, b) => a - b)[ROUNDS >> 1] ?? Number.NaN);
  for (const [index, { name }] of peers.entries()) {
    const time = Number(medians[index]);
    console.log(`${name.padEnd(10)} ${time.toFixed(0).padStart(5)} ms  ${(Number(medians[0]) / time).toFixed(1)}x`);
  }
} finally {
  await apache.stop();
}
