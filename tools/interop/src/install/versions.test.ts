import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../programs.js';
import { manifestsIn, must, ROOT, snapshot } from './workspace.js';

async function copyOfWorkspace() {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  symlinkSync(join(ROOT, 'node_modules'), join(await snapshot(path), 'node_modules'), 'junction');
  return path;
}

/** Runs `changeset version`, and gives the versions that it changed. */
async function release(root) {
  const before = manifestsIn(root);
  await must(root, process.execPath, 'node_modules/@changesets/cli/bin.js', 'version');
  const changed = [...manifestsIn(root)].filter(([id, { version }]) => version !== before.get(id).version);
  return Object.fromEntries(changed.map(([id, { version }]) => [id, version]));
}

test('the waiting changesets apply, and take each unreleased package to 0.1.0', async () => {
  const root = await copyOfWorkspace();
  await release(root);
  for (const [id, { version }] of manifestsIn(ROOT)) {
    const expected = version === '0.0.0' ? /^0\.1\.0$/ : /./;
    expect(manifestsIn(root).get(id).version, id).toMatch(expected);
  }
});

test.each([
  ['oauth1', 'patch', { oauth1: '0.1.1' }],
  ['oauth1', 'minor', { oauth1: '0.2.0', cli: '0.1.1', sabrewing: '0.1.1' }],
  ['dav-browser', 'minor', { 'dav-browser': '0.2.0', cli: '0.1.1', sabrewing: '0.1.1' }],
  [
    'dav-server',
    'minor',
    {
      'dav-server': '0.2.0',
      'caldav-server': '0.1.1',
      'carddav-server': '0.1.1',
      'dav-browser': '0.1.1',
      'dav-cluster': '0.1.1',
      cli: '0.1.1',
      sabrewing: '0.1.1',
    },
  ],
  ['dav-cluster', 'minor', { 'dav-cluster': '0.2.0' }],
  ['dav-cluster', 'major', { 'dav-cluster': '1.0.0', cli: '1.0.0', sabrewing: '1.0.0' }],
])('from 0.1.0, a change to %s that is %s gives %j', async (changed, bump, expected) => {
  const root = await copyOfWorkspace();
  for (const name of readdirSync(join(root, '.changeset')))
    if (name.endsWith('.md')) rmSync(join(root, '.changeset', name));
  for (const [id, manifest] of manifestsIn(root)) {
    writeFileSync(join(root, 'packages', id, 'package.json'), JSON.stringify({ ...manifest, version: '0.1.0' }));
  }
  writeFileSync(join(root, '.changeset/one.md'), `---\n'@sabrewing/${changed}': ${bump}\n---\n\nSomething new.\n`);
  expect(await release(root)).toEqual(expected);
  expect(readFileSync(join(root, 'packages', changed, 'CHANGELOG.md'), 'utf8')).toContain('Something new.');
});
