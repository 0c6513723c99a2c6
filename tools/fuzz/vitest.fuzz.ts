import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// Every test file that uses fast-check. Paths start at the root of the workspace.
const include = ['tools/fuzz', ...readdirSync('packages').map((name) => `packages/${name}`)]
  .filter((folder) => !folder.includes('/.'))
  .flatMap((folder) =>
    readdirSync(`${folder}/src`, { recursive: true }).map((file) => `${folder}/src/${file}`.replaceAll('\\', '/')),
  )
  .filter((file) => file.endsWith('.test.ts') && readFileSync(file, 'utf8').includes("from 'fast-check'"));

export default defineConfig({
  resolve: { alias: { 'fast-check': fileURLToPath(new URL('src/longer-runs.ts', import.meta.url)) } },
  ssr: { resolve: { conditions: ['@sabrewing/source'] } },
  test: { include, testTimeout: 30_000 * Number(process.env.FUZZ_FACTOR) },
});
