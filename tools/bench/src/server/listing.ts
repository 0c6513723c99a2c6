import { join } from 'node:path';
import { alternate, report } from '../rounds.js';
import { listing } from './load.js';
import { fillFolder, inNode, PEERS, sabrewing, withServers } from './peers.js';

const ENTRIES = 10_000;

await withServers(
  {
    Sabrewing: sabrewing(),
    'Sabrewing --no-blocking': sabrewing(['--no-blocking']),
    'bare Node': inNode('bare'),
    ...PEERS,
  },
  (root) => fillFolder(join(root, 'many'), ENTRIES),
  async (servers) => {
    const results = await alternate(
      21,
      Object.fromEntries(servers.map(([name, server]) => [name, () => listing(server, '/many/', ENTRIES)])),
    );
    report('PROPFIND of 10,000 entries, four properties', ' ms', 'Apache', results);
  },
);
