// As on a system for which libsql has no binary.

import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { LOCK, label, to } from '../disks/disk.test-support.js';
import { must, newProject } from '../install/workspace.js';
import { run, scratchFolder } from '../programs.js';
import { SABREWING } from '../sabrewing.js';
import { served, workspace } from './share.test-support.js';

const NO_BINARY = `const Module = require('node:module');
const load = Module._load;
Module._load = (name, ...rest) => {
  if (name.startsWith('@libsql/')) throw Object.assign(new Error('Cannot find module ' + name), { code: 'MODULE_NOT_FOUND' });
  return load(name, ...rest);
};`;

const scratch = scratchFolder();
const preload = `${scratch.path}/no-binary.cjs`;
const env = { NODE_OPTIONS: `--require=${preload} --disable-warning=ExperimentalWarning` };
/** The first Node that has SQLite with no flag. */
const node = `${scratch.path}/node_modules/node-linux-${process.arch}/bin/node`;

beforeAll(async () => {
  await must(
    newProject(scratch.path),
    'npm',
    'install',
    '--no-audit',
    '--no-fund',
    `node-linux-${process.arch}@22.13.0`,
  );
  writeFileSync(preload, NO_BINARY);
  return scratch.remove;
}, 300_000);

test("Node's own SQLite keeps the contract", async () => {
  const contract = fileURLToPath(new URL('../disks/contract.mjs', import.meta.url));
  const { stdout, stderr } = await run(node, [contract, workspace().cwd], { env });
  expect([stderr, JSON.parse(stdout).failed]).toEqual(['', []]);
});

test('the two drivers read what the other wrote, and keep each other out', async () => {
  const space = workspace();
  const through = ['sh', '-c', `shift; exec ${node} "$@"`, 'sh'];
  const first = await served(space);
  await first.status('PUT', '/f', {}, 'x');
  await first.status('PROPPATCH', '/f', {}, label('kept'));
  await expect(served(space, [], through, { env })).rejects.toThrow('Another server is using');
  await first.stop('SIGKILL');
  const second = await served(space, [], through, { env });
  expect([await second.status('MOVE', '/f', to('/g')), await second.status('LOCK', '/g', {}, LOCK)]).toEqual([
    201, 200,
  ]);
  await second.stop('SIGKILL');
  const third = await served(space);
  expect(await (await third.send('PROPFIND', '/g', { Depth: '0' })).text()).toContain('kept');
  expect(await third.status('DELETE', '/g')).toBe(423);
});

test('with neither, serve says in one line what to do', async () => {
  const args = ['--no-experimental-sqlite', SABREWING, 'serve', 'share', '--port', '0'];
  const { code, stderr } = await run(node, args, { env, cwd: workspace().cwd });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*Use Node 22\.13 or later[^\n]*\n$/)]);
});
