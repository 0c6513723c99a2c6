import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wrongWayImports } from './client-rooms.js';
import { ROOT, readPackages } from './packages.js';

const client = readPackages().find(({ id }) => id === 'client');

test("the client's imports point down its list of folders", () => {
  expect(wrongWayImports(client)).toEqual([]);
});

test("the architecture page names each of the client's folders", () => {
  const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
  const section = page.slice(page.indexOf('## A call in the client')).split('\n## ')[0];
  const folders = [...client.sources.keys()].flatMap((file) => /^src\/([^/]+\/)/.exec(file)?.[1] ?? []);
  expect(new Set(section.match(/(?<=\s)[a-z-]+\/(?=\s)/g))).toEqual(new Set(folders));
});

test.each([
  ['core/a.ts', '../cache/b.js', false],
  ['core/a.ts', '../transport/b.js', false],
  ['transport/a.ts', '../options/b.js', false],
  ['cache/a.ts', '../download/b.js', false],
  ['many/a.ts', '../pipeline.js', false],
  ['cache/a.ts', './b.js', true],
  ['cache/a.ts', '../core/b.js', true],
  ['pipeline.ts', './cache/b.js', true],
])('%s importing %s is allowed: %s', (file, specifier, isAllowed) => {
  const sources = new Map([[`src/${file}`, `import type { B } from '${specifier}';`]]);
  expect(wrongWayImports({ manifest: client.manifest, sources })).toHaveLength(isAllowed ? 0 : 1);
});
