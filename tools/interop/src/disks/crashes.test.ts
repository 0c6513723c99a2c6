import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  apply,
  CHANGES,
  DISKS,
  fillRoots,
  leftovers,
  MAX_STEPS,
  observe,
  RESPELLING,
  restart,
  start,
  steps,
  summary,
} from './crash.test-support.js';
import { diskOf } from './disk.test-support.js';

test.each(
  DISKS.flatMap((kind) =>
    Object.entries({ ...CHANGES, ...(kind === 'exFAT' && RESPELLING) }).map((change) => [kind, ...change]),
  ),
)(
  'on %s, a %s that is killed at any step happens wholly or not at all',
  async (kind, _, change) => {
    const disk = await diskOf(kind, (cwd) => kind === 'overlayfs' && fillRoots(join(cwd, 'lower/share')));
    if (kind !== 'overlayfs') fillRoots(disk.inShare());
    let server = await start(disk);
    const outcomes = new Set();
    for (let step = 0; ; step++) {
      expect(step).toBeLessThan(MAX_STEPS);
      const root = `${step}/`;
      const [[method, path, options], next] = change(root);
      const labels = [steps.label(`${root}a/f`, 'S'), steps.label(`${root}b/g`, 'O')];
      const before = await apply(server, await observe(server, root), ...labels);
      const headers = { ...options?.headers, 'Die-After': step };
      const status = await server.status(method, path, { ...options, headers }).catch(() => undefined);
      if (status !== undefined) {
        expect(status).toBeLessThan(300);
        break;
      }
      server = await restart(disk, server);
      const seen = summary(await observe(server, root));
      expect([summary(before), summary(next(before))], `step ${step}`).toContain(seen);
      expect(leftovers(disk)).toEqual([]);
      outcomes.add(seen);
    }
    expect(outcomes.size).toBeGreaterThan(0);
  },
  180_000,
);
