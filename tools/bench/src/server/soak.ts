import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { load, SMALL } from './load.js';
import { sabrewing, withServers } from './peers.js';

await withServers(
  { Sabrewing: sabrewing() },
  (root) => writeFileSync(join(root, 'small.txt'), SMALL),
  async ([first]) => {
    const server = first?.[1];
    assert.ok(server);
    // Until the heap has found its size.
    await load(server, 'GET', 20, 1000);
    const samples: number[] = [];
    const timer = setInterval(() => samples.push(server.memory?.('VmRSS') ?? Number.NaN), 250);
    const { rate, p99 } = await load(server, 'GET', 60, 1000).finally(() => clearInterval(timer));
    const peaks = [0, 1, 2, 3].map((quarter) =>
      Math.max(...samples.slice((quarter * samples.length) / 4, ((quarter + 1) * samples.length) / 4)),
    );
    console.log(
      `\n1,000 connections for a minute: no error, ${rate.toFixed(0)}/s, 99th percentile ${p99.toFixed(0)} ms`,
    );
    console.log(`  Most resident in each quarter: ${peaks.map((peak) => peak.toFixed(0)).join(', ')} MiB`);
  },
);
