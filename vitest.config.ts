import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, sep } from 'node:path';
import { defineConfig } from 'vitest/config';

/** Random input by the thousand, whole runs of the model, and runs of the compiler. `test:interop` has them. */
const LONG = [
  'tools/fuzz/src/*.test.ts',
  'tools/examples/src/express-dav/*.test.ts',
  'tools/workspace-checks/src/{released-api,user-types/*}.test.ts',
  'packages/dav-server/src/backend/contract.test.ts',
];

/** Packages that say nothing just once for a process. Loading them anew for each file takes longer than their tests. */
const STATELESS =
  'caldav-server carddav-server cli dav-browser dav-client dav-server digest-auth http-utils ntlm-auth oauth1 service-client xml-service';

/** Their test files that change nothing global, and so can share a process. */
const sharing = STATELESS.split(' ')
  .flatMap((name) =>
    readdirSync(join(import.meta.dirname, 'packages', name, 'src'), { recursive: true, encoding: 'utf8' }).map(
      (file) => `packages/${name}/src/${file.replaceAll(sep, '/')}`,
    ),
  )
  .filter((file) => file.endsWith('.test.ts') && !LONG.includes(file))
  .filter(
    (file) =>
      !/\bvi\.(?!fn|waitFor)|\bprocess\.(?!platform|execPath)|globalThis/.test(
        readFileSync(join(import.meta.dirname, file), 'utf8'),
      ),
  );

export default defineConfig({
  // Tests import our packages from source. Those that start the command use the build.
  ssr: { resolve: { conditions: ['@sabrewing/source'] } },
  test: {
    // One more than there are cores on a small machine, since many tests wait for a process or a timer.
    maxWorkers: Math.max(availableParallelism() - 1, 3),
    testTimeout: 30_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{packages,tools}/*/src/**/*.test.ts'],
          exclude: ['tools/interop/**', ...LONG, ...sharing],
        },
      },
      { extends: true, test: { name: 'unit-shared', include: sharing, isolate: false } },
      {
        extends: true,
        test: { name: 'interop', include: ['tools/interop/src/**/*.test.ts', ...LONG], testTimeout: 120_000 },
      },
    ],
  },
});
