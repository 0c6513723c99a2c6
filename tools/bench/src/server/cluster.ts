// One node and two, with PostgreSQL and Ceph on the same machine. Processor time shows which of them is the limit.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startCeph } from '../../../interop/src/ceph.js';
import { startPostgres } from '../../../interop/src/postgres.js';
import { run, scratchFolder } from '../../../interop/src/programs.js';
import { startServe } from '../../../interop/src/sabrewing.js';
import { alternate, report } from '../rounds.js';
import { listing, load, SMALL } from './load.js';
import type { Contestant } from './peers.js';

const ENTRIES = 10_000;
const SERVICES = new Map([
  ['node', 'the nodes'],
  ['postgres', 'PostgreSQL'],
  ['radosgw', 'Ceph'],
  ['ceph-osd', 'Ceph'],
  ['ceph-mon', 'Ceph'],
]);

/** The clock ticks that this process's descendants have used, by service. */
function ticks(): Map<string, number> {
  const processes = readdirSync('/proc').flatMap((pid) => {
    try {
      const [, name = '', rest = ''] = /\((.*)\) (.*)/s.exec(readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? [];
      const fields = rest.split(' ').map(Number);
      return { pid: Number(pid), parent: fields[1], name, used: fields.slice(11, 15).reduce((a, b) => a + b, 0) };
    } catch {
      return [];
    }
  });
  const used = new Map<string, number>();
  const family = new Set([process.pid]);
  for (const parent of family) {
    for (const child of processes.filter((other) => other.parent === parent)) {
      family.add(child.pid);
      const service = SERVICES.get(child.name);
      if (service) used.set(service, (used.get(service) ?? 0) + child.used);
    }
  }
  return used;
}

async function compare(title: string, unit: '/s' | ' ms', measure: (count: number) => Promise<number>): Promise<void> {
  const before = ticks();
  report(title, unit, 'one node', await alternate(7, { 'one node': () => measure(1), 'two nodes': () => measure(2) }));
  const used = Array.from(ticks(), ([name, count]) => [name, count - (before.get(name) ?? 0)] as const);
  const total = used.reduce((sum, [, count]) => sum + count, 0);
  console.log(
    `  processor time: ${used.map(([name, count]) => `${name} ${Math.round((100 * count) / total)}%`).join(', ')}`,
  );
}

const scratch = scratchFolder();
const running: { stop(): Promise<void> }[] = [];
try {
  const postgres = await startPostgres({ settings: ['fsync=on'] });
  running.unshift(postgres);
  const ceph = await startCeph();
  running.unshift(ceph);
  const { endpoint, region, accessKeyId, secretAccessKey } = ceph.s3;
  const signing = ['--aws-sigv4', `aws:amz:${region}:s3`, '-u', `${accessKeyId}:${secretAccessKey}`];
  const made = await run('curl', [
    '-sSf',
    ...signing,
    '-H',
    'x-amz-content-sha256: UNSIGNED-PAYLOAD',
    '-X',
    'PUT',
    `${endpoint}/files`,
  ]);
  assert.equal(made.code, 0, made.stderr);
  const config = join(scratch.path, 'config.json');
  writeFileSync(config, JSON.stringify({ cluster: { postgres: postgres.url, s3: { ...ceph.s3, bucket: 'files' } } }));
  const nodes: Contestant[] = [];
  for (const _ of [1, 2]) {
    const node = await startServe(['--config', config, '--quiet']);
    running.unshift(node);
    nodes.push({ url: node.url, root: join(scratch.path, 'root'), stop: node.stop });
  }

  const send = async (method: string, path: string, body?: string): Promise<void> =>
    assert.ok((await fetch(nodes[0]?.url + path, { method, body })).ok, `${method} ${path}`);
  for (const folder of ['/put', '/many']) await send('MKCOL', folder);
  await send('PUT', '/small.txt', SMALL);
  let next = 0;
  const fill = async (): Promise<void> => {
    while (next < ENTRIES) await send('PUT', `/many/file-${next++}.txt`, 'hello');
  };
  await Promise.all(Array.from({ length: 16 }, fill));

  for (const method of ['GET', 'PUT'] as const) {
    await compare(`Cluster: ${method} of 4 KiB, 16 connections in all`, '/s', async (count) => {
      const rates = await Promise.all(nodes.slice(0, count).map((node) => load(node, method, 2, 16 / count)));
      return rates.reduce((sum, { rate }) => sum + rate, 0);
    });
  }
  await compare('Cluster: two PROPFINDs of 10,000 entries at once', ' ms', async (count) => {
    const both = [nodes[0], nodes[count - 1]].flatMap((node) => (node ? listing(node, '/many/', ENTRIES) : []));
    return Math.max(...(await Promise.all(both)));
  });
} finally {
  for (const service of running) await service.stop();
  scratch.remove();
}
