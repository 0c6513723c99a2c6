// A small JSON GET with default options, beside undici.request: 16 at a time, in alternating rounds.
// It runs the built package, as users do: `pnpm build` first.
import assert from 'node:assert/strict';
import { createClient } from '@sabrewing/client';
import { request } from 'undici';
import { startServer } from './server.js';

const [ROUNDS, REQUESTS, PARALLEL] = [11, 10_000, 16];

const server = await startServer();
const url = `${server.url}/user`;
const client = createClient();
const peers = [
  { name: 'undici.request', get: async () => (await request(url)).body.json() },
  { name: 'sabrewing', get: async () => (await client.get(url)).json() },
].map((peer) => ({ ...peer, rates: [] as number[], costs: [] as number[] }));

// Round 0 warms up.
for (let round = 0; round <= ROUNDS; round++) {
  for (const { get, rates, costs } of round % 2 ? peers : peers.toReversed()) {
    let left = REQUESTS;
    const [start, usage] = [performance.now(), process.cpuUsage()];
    const work = async (): Promise<void> => {
      while (left-- > 0) assert.equal(Reflect.get(Object(await get()), 'id'), 7);
    };
    await Promise.all(Array.from({ length: PARALLEL }, work));
    if (round === 0) continue;
    const { user, system } = process.cpuUsage(usage);
    rates.push((REQUESTS * 1000) / (performance.now() - start));
    costs.push((user + system) / REQUESTS);
  }
}
server.stop();

const median = (values: number[] = []): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
for (const { name, rates, costs } of peers) {
  const ratio = (median(rates) / median(peers[0]?.rates)).toFixed(2);
  console.log(
    `${name.padEnd(15)} ${median(rates).toFixed(0).padStart(6)}/s  ${ratio}x  ${median(costs).toFixed(1)} µs of CPU each`,
  );
}
