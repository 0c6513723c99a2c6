// The recipes of docs/client-testing.md, taken from the page itself.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { must, ROOT } from '../install/workspace.js';
import { scratchFolder } from '../programs.js';

const page = readFileSync(join(ROOT, 'docs/client-testing.md'), 'utf8');
const quoted = (pattern) => pattern.exec(page)?.[1] ?? expect.fail(`The page has no ${pattern}`);

export function recipeTests(project) {
  const shell = (command) => must(project, 'sh', '-c', `PATH="$PWD/node_modules/.bin:$PATH"; ${command}`);
  const only = (file) => `--testTimeout 60000 --cacheDirectory jest-cache --testMatch '<rootDir>/${file}'`;

  test('Jest, with require', async () => {
    writeFileSync(join(project, 'for-require.cjs'), quoted(/\/\/ jest.config.cjs\n([^`]+)/));
    await shell(`jest --config for-require.cjs ${only('jest-require.cjs')}`);
  });

  test('Jest, with import', () => shell(`${quoted(/`(NODE_OPTIONS=.* jest)`/)} ${only('jest-import.mjs')}`));

  test('vitest, with fake timers', () => shell('vitest run --testTimeout 60000 fake-timers.spec.mjs'));

  test.each([
    ['app.cjs', `${quoted(/`(esbuild --bundle[^`]*)`/)} app.js --outfile=app.cjs`],
    ['app.mjs', quoted(/```sh\n(esbuild [^`]+)/).trim()],
  ])('an esbuild bundle, %s, with no node_modules near it', async (file, command) => {
    await shell(`cp bundled.mjs app.js && ${command} --minify`);
    const { path, remove } = scratchFolder();
    writeFileSync(join(path, file), readFileSync(join(project, file)));
    const { results, expected } = JSON.parse(await must(path, process.execPath, file).finally(remove));
    expect(results).toEqual(expected);
  });
}
