import { expect, test } from 'vitest';
import { importCircles, importGraph } from './import-circles.js';
import { readPackages } from './packages.js';

test.each(readPackages())('$id has no import circle', (subject) => {
  expect(importCircles(subject)).toEqual([]);
});

test("dav-server's imports point down its list of folders", () => {
  const order = ['testing', 'collections', 'plugins', 'methods', 'properties', 'core', 'backend'];
  const levelOf = (file) => order.indexOf(file.split('/')[1]);
  const graph = importGraph(readPackages().find(({ id }) => id === 'dav-server'));
  const imports = [...graph].flatMap(([file, others]) => [...others].map((other) => [file, other]));
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(([file, other]) => levelOf(other) >= 0 && levelOf(other) < levelOf(file))).toEqual([]);
});

const manifest = {
  name: '@sabrewing/sample',
  exports: { '.': { '@sabrewing/source': './src/a.ts', default: './dist/a.js' } },
  imports: { '#a': { node: './src/a.ts' } },
};
const circlesOf = (files) => importCircles({ manifest, sources: new Map(Object.entries(files)) });

test.each([
  "import { a } from '../a.js';",
  "import type { A } from '../a.js';",
  "import '../a.js';",
  "export type { A } from '../a.js';",
  "export * as a from '../a.js';",
  "const load = () => import('../a.js');",
  "type A = import('../a.js').A;",
  "import { a } from '#a';",
  "import { a } from '@sabrewing/sample';",
])('the check catches a circle that is closed by %s', (source) => {
  const files = { 'src/a.ts': "import './b.js';", 'src/b.ts': "import './in/c.js';", 'src/in/c.ts': source };
  expect(circlesOf(files)).toEqual(['src/a.ts → src/b.ts → src/in/c.ts → src/a.ts']);
});

test('two ways to one file, or an import in a comment, are no circle', () => {
  const files = {
    'src/a.ts': "import './b.js'; import './c.js';",
    'src/b.ts': "import './c.js';",
    'src/c.ts': "// import './a.js';",
  };
  expect(circlesOf(files)).toEqual([]);
});
