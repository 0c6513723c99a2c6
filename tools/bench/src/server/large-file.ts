import assert from 'node:assert/strict';
import { createReadStream, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { run, scratchFolder } from '../../../interop/src/programs.js';
import { megabytes, sha1 } from '../client/server.js';
import { alternate, report } from '../rounds.js';
import { curl } from './load.js';
import { type Contestant, PEERS, sabrewing, withServers } from './peers.js';

const MEGABYTES = 512;

const scratch = scratchFolder();
const [source, copy] = [join(scratch.path, 'source'), join(scratch.path, 'copy')];

async function up(server: Contestant): Promise<number> {
  // Each upload makes a new file, on a disk that has nothing left to write.
  await fetch(`${server.url}/large`, { method: 'DELETE' });
  await run('sync', []);
  return (await curl(server, '/large', ['-T', source, '-o', devNull])).ms;
}

async function down(server: Contestant): Promise<number> {
  const { ms, size } = await curl(server, '/large', ['-o', devNull]);
  assert.equal(size, MEGABYTES * 2 ** 20);
  return ms;
}

try {
  await writeFile(source, megabytes(MEGABYTES));
  const expected = await sha1(megabytes(MEGABYTES));
  await withServers(
    { 'Sabrewing --no-fsync': sabrewing(['--no-fsync']), 'Sabrewing, synced': sabrewing(), ...PEERS },
    () => {},
    async (servers) => {
      const each = (measure: typeof up) =>
        Object.fromEntries(servers.map(([name, server]) => [name, () => measure(server)]));
      report('512 MiB up', ' ms', 'Apache', await alternate(5, each(up)));
      for (const [name, server] of servers) {
        await curl(server, '/large', ['-o', copy]);
        assert.equal(await sha1(createReadStream(copy)), expected, name);
        rmSync(copy);
      }
      await run('sync', []);
      report('512 MiB down', ' ms', 'Apache', await alternate(7, each(down)));
      for (const [name, { memory }] of servers)
        if (memory) console.log(`  ${name}: at most ${memory('VmHWM').toFixed(0)} MiB resident`);
    },
  );
} finally {
  scratch.remove();
}
