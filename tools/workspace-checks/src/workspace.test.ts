import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dependencyFaults } from './dependency-table.js';
import { ROOT, readPackages } from './packages.js';

const packages = readPackages();
const template = (name) => readFileSync(join(ROOT, 'tools/build-config/template', name), 'utf8');
const subpathsOf = ({ manifest }) => Object.keys(manifest.exports).filter((subpath) => subpath !== './package.json');

describe.each(packages)('$id', (subject) => {
  const { id, folder, manifest } = subject;

  test('keeps to the dependency table', () => {
    expect(dependencyFaults(subject)).toEqual([]);
  });

  test('keeps to the template', () => {
    const { name, version, description, files, ...shared } = JSON.parse(template('package.json'));
    expect(manifest).toMatchObject({
      ...shared,
      name: id === 'sabrewing' ? id : `@sabrewing/${id}`,
      files: expect.arrayContaining(files),
    });
    const headings = (text) => text.match(/^## .+/gm);
    const expected = headings(template('README.md'));
    expect(
      headings(readFileSync(join(folder, 'README.md'), 'utf8')).filter((heading) => expected.includes(heading)),
    ).toEqual(expected);
    for (const [dependency, range] of Object.entries(manifest.dependencies ?? {})) {
      if (dependency.startsWith('@sabrewing/')) expect(range).toBe('workspace:^');
    }
    for (const subpath of subpathsOf(subject)) {
      for (const target of Object.values(manifest.exports[subpath]))
        expect(existsSync(join(folder, target)), target).toBe(true);
    }
  });
});

test('the meta-package has a subpath for every library', () => {
  const libraries = packages.filter(({ id }) => id !== 'cli' && id !== 'sabrewing');
  const expected = libraries.flatMap((library) =>
    subpathsOf(library).map((subpath) => `./${library.id}${subpath.slice(1)}`),
  );
  expect(subpathsOf(packages.find(({ id }) => id === 'sabrewing')).sort()).toEqual(['.', ...expected].sort());
});

test('the root depends on just the outside packages that ours do, for an install from git', () => {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const needed = packages
    .flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}))
    .filter(([name]) => !name.startsWith('@sabrewing/'));
  const specs = (entries) => [...new Set(entries.map((entry) => entry.join('@')))].sort();
  expect(specs(Object.entries(dependencies))).toEqual(specs(needed));
});

test.each([
  ['dav-server', { '@sabrewing/client': '1' }, '', 'dav-server may not depend on @sabrewing/client'],
  [
    'oauth1',
    {},
    "import type { A } from '@sabrewing/client/testing';",
    'oauth1/src/a.ts may not import @sabrewing/client/testing',
  ],
  ['oauth1', {}, "await import('undici');", 'oauth1/src/a.ts may not import undici'],
  [
    'oauth1',
    {},
    "export * from '../../client/src/index.js';",
    'oauth1/src/a.ts may not import ../../client/src/index.js',
  ],
  ['http-utils', {}, "import 'node:fs';", 'http-utils/src/a.ts may not import node:fs'],
  ['cli', { '@sabrewing/dav-cluster': '1' }, '', 'cli may have @sabrewing/dav-cluster only as an optional peer'],
  ['new', {}, '', 'new is not in the dependency table'],
])('the check catches %s with %j %s', (id, dependencies, source, fault) => {
  expect(dependencyFaults({ id, manifest: { dependencies }, sources: new Map([['src/a.ts', source]]) })).toEqual([
    fault,
  ]);
});
