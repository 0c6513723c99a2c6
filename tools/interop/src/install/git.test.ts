import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../programs.js';
import { expectCommand, expectLoads, expectTour, expectTypes } from './uses.test-support.js';
import { manifestsIn, must, newProject, ROOT, snapshot, specifiersOf } from './workspace.js';

const scratch = scratchFolder();
const clone = join(scratch.path, 'clone');
const url = `git+${pathToFileURL(clone)}`;
beforeAll(() => snapshot(clone));
afterAll(scratch.remove);

test('npm installs the libraries, their types and the command from a git URL', async () => {
  const project = newProject(join(scratch.path, 'local'));
  await must(project, 'npm', 'install', '--no-audit', '--no-fund', `sabrewing@${url}`);
  const specifiers = specifiersOf(manifestsIn(ROOT).get('sabrewing'));
  await expectLoads(project, specifiers);
  await expectTypes(project, specifiers);
  await expectTour(project);
  await expectCommand(project, join(project, 'node_modules/.bin/sabrewing'));
  for (const name of ['LICENSE', 'README.md'])
    expect(existsSync(join(project, 'node_modules/sabrewing', name))).toBe(true);
}, 600_000);

test('a global install says to pack first, and then gives the command', async () => {
  const folder = newProject(join(scratch.path, 'global'));
  const install = (spec) => must(folder, 'npm', 'install', '--global', '--prefix', folder, '--no-audit', spec);
  await expect(install(`sabrewing@${url}`)).rejects.toThrow('Run "npm pack URL"');
  await must(folder, 'npm', 'pack', url);
  await install('./sabrewing-workspace-0.0.0.tgz');
  await expectCommand(folder, join(folder, 'bin/sabrewing'));
}, 600_000);

test('pnpm install in a clone builds nothing', async () => {
  await must(clone, 'pnpm', 'install', '--frozen-lockfile');
  expect(existsSync(join(clone, 'dist'))).toBe(false);
});
