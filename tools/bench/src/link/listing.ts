import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../interop/src/programs.js';
import { alternate, report } from '../rounds.js';
import { listing } from '../server/load.js';
import { apache, fillFolder, sabrewing, withServers } from '../server/peers.js';
import { startLink } from './proxy.js';

const ENTRIES = 10_000;

const scratch = scratchFolder();
const plain = join(scratch.path, 'plain.yaml');
writeFileSync(plain, 'compression: false');

await withServers(
  {
    Sabrewing: sabrewing(),
    'Sabrewing, not compressing': sabrewing(['--config', plain]),
    'Apache with mod_deflate': (fill) => apache(fill, { deflate: true }),
  },
  (root) => fillFolder(join(root, 'many'), ENTRIES),
  async (servers) => {
    const linked = await Promise.all(
      servers.map(async ([name, far]) => [name, far, await startLink(far.url)] as const),
    );
    const contestants = linked.map(([name, server, { url }]) => [
      name,
      () => listing({ ...server, url }, '/many/', ENTRIES, ['--compressed']),
    ]);
    const results = await alternate(15, Object.fromEntries(contestants));
    report('PROPFIND of 10,000 entries, at 40 ms and 50 Mbit/s', ' ms', 'Apache with mod_deflate', results);
    for (const [, , link] of linked) link.close();
  },
).finally(scratch.remove);
