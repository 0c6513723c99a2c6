import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../programs.js';
import { serveTarballs } from './registry.js';
import { expectCommand, expectLoads, expectTour, expectTypes } from './uses.test-support.js';
import { manifestsIn, must, newProject, ROOT, specifiersOf } from './workspace.js';

const manifests = manifestsIn(ROOT);
const scratch = scratchFolder();
const tarballOf = (id) => join(scratch.path, `${id}.tgz`);
let registryUrl = '';

beforeAll(async () => {
  for (const id of manifests.keys()) await must(join(ROOT, 'packages', id), 'pnpm', 'pack', '--out', tarballOf(id));
  const registry = await serveTarballs([...manifests.keys()].map(tarballOf));
  registryUrl = registry.url;
  return registry.close;
}, 300_000);

afterAll(scratch.remove);

function projectFor(name) {
  const project = newProject(join(scratch.path, name));
  writeFileSync(join(project, '.npmrc'), `@sabrewing:registry=${registryUrl}\n`);
  return project;
}

const withoutCluster = (specifiers) => specifiers.filter((specifier) => specifier !== 'sabrewing/dav-cluster');

describe.each([...manifests])('%s', (id, manifest) => {
  test('has its licence and README, and publint has nothing to say', async () => {
    const inside = (name) => must(ROOT, 'tar', '-xOf', tarballOf(id), `package/${name}`);
    expect(await inside('LICENSE')).toBe(readFileSync(join(ROOT, 'LICENSE'), 'utf8'));
    expect(await inside('README.md')).toBe(readFileSync(join(ROOT, 'packages', id, 'README.md'), 'utf8'));
    expect(await inside('package.json')).not.toContain('workspace:');
    const { messages, pkg } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarballOf(id))).buffer } });
    expect(messages.map((message) => formatMessage(message, pkg, { color: false }))).toEqual([]);
  });

  test('works from import, require and TypeScript with only what it declares', async () => {
    const project = projectFor(id);
    // Without hoisting, no package can reach what another one brought.
    const flags = ['--config.hoist=false', `--config.cache-dir=${join(scratch.path, 'cache')}`];
    await must(project, 'pnpm', 'add', ...flags, tarballOf(id));
    await expectLoads(project, withoutCluster(specifiersOf(manifest)));
    await expectTypes(project, withoutCluster(specifiersOf(manifest)));
    if (id === 'sabrewing') await expectTour(project);
    if (id === 'cli') await expectCommand(project, join(project, 'node_modules/.bin/sabrewing'));
  });
});

test('with npm, the meta-package serves, and has the cluster only once that is asked for', async () => {
  const project = projectFor('with-npm');
  const install = (spec) => must(project, 'npm', 'install', '--no-audit', '--no-fund', spec);
  await install(tarballOf('sabrewing'));
  await expectCommand(project, join(project, 'node_modules/.bin/sabrewing'));
  await expectTour(project);
  expect(existsSync(join(project, 'node_modules/pg'))).toBe(false);
  await install('@sabrewing/dav-cluster');
  await expectLoads(project, ['sabrewing/dav-cluster']);
  await expectTypes(project, ['sabrewing/dav-cluster']);
}, 300_000);
