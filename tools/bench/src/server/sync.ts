// What a sync saves over a listing, and what sync and history cost a PUT.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, report } from '../rounds.js';
import { curl, listing, load, PUT_TARGETS } from './load.js';
import { type Contestant, fillFolder, sabrewing, withServers } from './peers.js';

const ENTRIES = 100_000;

async function sync(
  server: Contestant,
  path: string,
  token = '',
): Promise<{ ms: number; token: string; count: number }> {
  const body = `<sync-collection xmlns="DAV:"><sync-token>${token}</sync-token><sync-level>1</sync-level><prop><getetag/></prop></sync-collection>`;
  const answer = join(server.root, '..', 'sync.xml');
  const { ms } = await curl(server, path, ['-X', 'REPORT', '-d', body, '-o', answer]);
  const text = readFileSync(answer, 'latin1');
  return { ms, token: /sync-token>([^<]+)/.exec(text)?.[1] ?? '', count: text.match(/<d:response>/g)?.length ?? 0 };
}

await withServers(
  { Sabrewing: sabrewing(['--sync']) },
  (root) => fillFolder(join(root, 'many'), ENTRIES),
  async (servers) => {
    for (const [, server] of servers) {
      const first = await sync(server, '/many/');
      const checked = (token: string, expected: number) => async (): Promise<number> => {
        const { ms, count } = await sync(server, '/many/', token);
        assert.equal(count, expected);
        return ms;
      };
      const results = await alternate(5, {
        listing: () => listing(server, '/many/', ENTRIES),
        'a sync with no token': checked('', ENTRIES),
        'a sync with no change': checked(first.token, 0),
      });
      report('A folder of 100,000 entries', ' ms', 'listing', results);
      console.log(`  The very first sync, which makes the index: ${first.ms.toFixed(0)} ms`);
    }
  },
);

for (const flags of [[], ['--no-fsync']]) {
  const starters = {
    'Sabrewing, plain': sabrewing(flags),
    'Sabrewing --sync': sabrewing([...flags, '--sync']),
    'Sabrewing --history': sabrewing([...flags, '--history']),
  };
  await withServers(
    starters,
    (root) => fillFolder(join(root, 'put'), PUT_TARGETS),
    async (servers) => {
      // The folder is in the index, and watched.
      for (const [name, server] of servers)
        if (name.endsWith('--sync')) assert.equal((await sync(server, '/put/')).count, PUT_TARGETS);
      const rates = servers.map(([name, server]) => [name, async () => (await load(server, 'PUT', 1)).rate]);
      report(
        `PUT of 4 KiB over a file ${flags.join(' ')}`,
        '/s',
        'Sabrewing, plain',
        await alternate(11, Object.fromEntries(rates)),
      );
    },
  );
}
