import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, report } from '../rounds.js';
import { load, PUT_TARGETS, SMALL } from './load.js';
import { fillFolder, inNode, PEERS, type Starters, sabrewing, withServers } from './peers.js';

const method = process.argv[2] === 'PUT' ? 'PUT' : 'GET';
const ours: Starters =
  method === 'GET'
    ? {
        Sabrewing: sabrewing(),
        'Sabrewing, Basic on bcrypt': sabrewing([], true),
        'Sabrewing --no-blocking': sabrewing(['--no-blocking']),
        'bare Node': inNode('bare'),
      }
    : {
        'Sabrewing --no-fsync': sabrewing(['--no-fsync']),
        'the same, Basic on bcrypt': sabrewing(['--no-fsync'], true),
        'Sabrewing, synced': sabrewing(),
        'bare Node': inNode('bare'),
        'bare Node, synced': inNode('bare-synced'),
      };

function fill(root: string): void {
  writeFileSync(join(root, 'small.txt'), SMALL);
  fillFolder(join(root, 'put'), PUT_TARGETS);
}

await withServers({ ...ours, ...PEERS }, fill, async (servers) => {
  for (const [, server] of servers) await load(server, method, 3);
  // Many short rounds: a shared machine's speed drifts within seconds.
  const results = await alternate(
    17,
    Object.fromEntries(servers.map(([name, server]) => [name, async () => (await load(server, method, 1)).rate])),
  );
  for (const [name, { url, root, headers = {} }] of servers) {
    const content =
      method === 'GET'
        ? await (await fetch(`${url}/small.txt`, { headers })).text()
        : readFileSync(join(root, 'put', 'file-1.txt'), 'utf8');
    assert.ok(content === SMALL, `${name} has the wrong content`);
  }
  report(`${method} of 4 KiB, 16 connections`, '/s', 'Apache', results);
});
