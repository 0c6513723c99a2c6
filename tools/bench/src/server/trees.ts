// What work on 100,000 files costs another client, and the server's memory.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from '../../../interop/src/programs.js';
import { timed } from '../rounds.js';
import { SMALL } from './load.js';
import { type Contestant, fillFolder, sabrewing, withServers } from './peers.js';

const FILES = 100_000;
const agent = new Agent({ keepAlive: true });

function send(url: string, method: string, headers: Record<string, string> = {}, body = ''): Promise<void> {
  return new Promise((resolve, reject) => {
    const answered = request(url, { method, headers, agent }, (response) => {
      if ((response.statusCode ?? 500) >= 300) reject(new Error(`${method} ${url} gave ${response.statusCode}`));
      response.resume().on('end', resolve);
    });
    answered.on('error', reject).end(body);
  });
}

/** Saves a small file again and again during the work. */
async function beside({ url }: Contestant, work: () => Promise<unknown>): Promise<string> {
  let running = true;
  const took = timed(work).finally(() => {
    running = false;
  });
  const waits: number[] = [];
  for (; running; await sleep(5)) waits.push(await timed(() => send(`${url}/note.txt`, 'PUT', {}, SMALL)));
  waits.sort((a, b) => a - b);
  const [p99, longest] = [waits[Math.floor(waits.length * 0.99)], waits.at(-1)].map((ms) => ms?.toFixed(0));
  return `${((await took) / 1000).toFixed(1)} s; of ${waits.length} PUTs, 99% within ${p99} ms and all within ${longest} ms`;
}

/** Half of the files lie in one folder, and half in many. */
function fill(root: string): void {
  mkdirSync(join(root, 'tree'));
  fillFolder(join(root, 'tree/wide'), FILES / 2);
  for (let index = 0; index < 100; index++) fillFolder(join(root, 'tree', `${index}`), FILES / 200);
  fillFolder(join(root, 'small'), 10);
}

const scratch = scratchFolder();
const config = join(scratch.path, 'quota.yaml');
writeFileSync(config, 'quota: 100 GB');
for (const [name, flags] of Object.entries({ Sabrewing: [], 'Sabrewing with a quota': ['--config', config] })) {
  await withServers({ [name]: sabrewing(flags) }, fill, async (servers) => {
    for (const [, server] of servers) {
      const { url } = server;
      console.log(`\n${name}, ${FILES.toLocaleString('en')} files`);
      console.log(`  at rest   ${await beside(server, () => sleep(3000))}`);
      console.log(`  copy      ${await beside(server, () => send(`${url}/tree`, 'COPY', { Destination: '/copy' }))}`);
      console.log(`  replace   ${await beside(server, () => send(`${url}/small`, 'COPY', { Destination: '/copy' }))}`);
      console.log(`  delete    ${await beside(server, () => send(`${url}/tree`, 'DELETE'))}`);
      assert.equal((await fetch(`${url}/copy/file-9.txt`)).status, 200);
      console.log(`  memory    at most ${server.memory?.('VmHWM').toFixed(0)} MiB resident`);
    }
  });
}
agent.destroy();
scratch.remove();
