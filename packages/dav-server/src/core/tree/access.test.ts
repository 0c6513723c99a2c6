import { expect, test, vi } from 'vitest';
import { share } from '../../harness.test-support.js';
import { memoryBackend } from '../../index.js';

test('a check of a wide tree holds one batch of it, and lets others in', async () => {
  const backend = memoryBackend();
  await backend.files.makeFolder('d');
  const seen = { waiting: 0, most: 0, checks: 0, atTurn: undefined };
  vi.spyOn(backend.files, 'list').mockImplementation(async function* (path) {
    if (path !== 'd') return void seen.waiting--;
    setImmediate(() => Object.assign(seen, { atTurn: seen.checks }));
    for (let batch = 0; batch < 200; batch++) {
      seen.waiting += 100;
      seen.most = Math.max(seen.most, seen.waiting);
      yield Array.from({ length: 100 }, (_, index) => ({
        path: `d/${batch}-${index}`,
        kind: 'folder',
        size: 0,
        modified: 0,
      }));
    }
  });
  const access = (_, path) => ++seen.checks > 0 && path !== 'd/199-99';
  const { status } = share({ backend, plugins: [{ name: 'guard', access }] });
  expect([await status('DELETE', '/d'), seen.most]).toEqual([403, 100]);
  expect(seen.atTurn).toBeLessThan(seen.checks);
});
