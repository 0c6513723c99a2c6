// A user's project, in ./project, with our packed packages beside the libraries that such projects have. Each
// `*.check.mjs` there is a file of node:test tests, and runs in a process of its own, since those libraries patch globals.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { must, ROOT } from '../install/workspace.js';
import { scratchFolder } from '../programs.js';
import { recipeTests } from './recipes.test-support.js';

const OURS = ['http-utils', 'http-messages', 'client'];

const source = fileURLToPath(new URL('project', import.meta.url));
const { path: project, remove } = scratchFolder();

beforeAll(async () => {
  cpSync(source, project, { recursive: true });
  const tarballOf = (id) => join(project, `${id}.tgz`);
  await Promise.all(OURS.map((id) => must(join(ROOT, 'packages', id), 'pnpm', 'pack', '--out', tarballOf(id))));
  const flags = ['--no-audit', '--no-fund', '--ignore-scripts', '--prefer-offline'];
  await must(project, 'npm', 'install', ...flags, ...OURS.map(tarballOf));
}, 400_000);

afterAll(remove);

test.each(readdirSync(source).filter((name) => name.endsWith('.check.mjs')))('%s', async (name) => {
  expect(await must(project, process.execPath, '--test-reporter=tap', name)).toMatch(/^# pass [1-9]/m);
});

recipeTests(project);
