import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { formatLockInfo } from '@sabrewing/xml-service/dav';
import { alternate, median, report } from '../rounds.js';
import { curl, listing, load, PROPFIND, PUT_TARGETS, SMALL } from './load.js';
import { fillFolder, sabrewing, withServers } from './peers.js';

function fillLarge(root: string): void {
  writeFileSync(join(root, 'small.txt'), SMALL);
  fillFolder(join(root, 'ten'), 10_000);
  fillFolder(join(root, 'hundred'), 100_000);
}

await withServers({ Sabrewing: sabrewing() }, fillLarge, async ([first]) => {
  const server = first?.[1];
  assert.ok(server);
  const results = await alternate(7, {
    '10,000': () => listing(server, '/ten/', 10_000),
    '100,000': () => listing(server, '/hundred/', 100_000),
  });
  const [small = 0, large = 0] = [...results.values()].map(median);
  console.log(
    `\nListing 100,000 entries: ${large.toFixed(0)} ms, ${(large / small).toFixed(1)} times the ${small.toFixed(0)} ms of 10,000`,
  );

  await load(server, 'GET', 1, 1);
  let loading = true;
  const small99 = load(server, 'GET', 10, 1).finally(() => {
    loading = false;
  });
  let listings = 0;
  for (; loading; listings++) await curl(server, '/hundred/', [...PROPFIND, '-o', devNull]);
  console.log(
    `A small GET during ${listings} such listings in a row: 99th percentile ${(await small99).p99.toFixed(1)} ms`,
  );
});

function fillLockable(root: string): void {
  fillFolder(join(root, 'put'), PUT_TARGETS);
  fillFolder(join(root, 'held'), 10_000);
}

await withServers(
  { 'no locks': sabrewing(['--no-fsync']), '10,000 locks': sabrewing(['--no-fsync']) },
  fillLockable,
  async (servers) => {
    const body = formatLockInfo({ scope: 'exclusive' });
    for (let index = 0; index < 10_000; index++) {
      const response = await fetch(`${servers[1]?.[1].url}/held/file-${index}.txt`, { method: 'LOCK', body });
      assert.match(await response.text(), /locktoken/);
    }
    const results = await alternate(
      17,
      Object.fromEntries(servers.map(([name, server]) => [name, async () => (await load(server, 'PUT', 1)).rate])),
    );
    report('PUT of 4 KiB while other files are locked', '/s', 'no locks', results);
  },
);
