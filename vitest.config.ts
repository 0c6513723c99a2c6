import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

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
        test: { name: 'unit', include: ['{packages,tools}/*/src/**/*.test.ts'], exclude: ['tools/interop/**'] },
      },
      {
        extends: true,
        test: { name: 'interop', include: ['tools/interop/src/**/*.test.ts'], testTimeout: 120_000 },
      },
    ],
  },
});
