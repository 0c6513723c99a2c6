import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMemoryReplayStore } from './index.js';

test('claims each count once, in any order', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 1024 }), { size: 'large' }), (counts) => {
      const store = createMemoryReplayStore({ now: () => 0 });
      const verdicts = counts.map((count) => store.claim('n', count, 1000));
      expect(verdicts).toEqual(counts.map((count, at) => (counts.indexOf(count) === at ? 'claimed' : 'replayed')));
    }),
  );
});

test('takes a count that has left the window for a replay', () => {
  const store = createMemoryReplayStore({ now: () => 0 });
  const counts = [1, 1025, 1, 2, 0xffffffff, 1025, 0xfffffffe];
  const claimed = counts.map((count) => store.claim('n', count, 1000) === 'claimed');
  expect(claimed).toEqual([true, true, false, true, true, false, true]);
});

test('refuses when full, forgets nothing that is live, and makes room as nonces expire', () => {
  let time = 0;
  const store = createMemoryReplayStore({ maxNonces: 2, now: () => time });
  expect([store.claim('late', 1, 9000), store.claim('early', 1, 1500)]).toEqual(['claimed', 'claimed']);
  time = 1499;
  expect(store.claim('third', 1, 9000)).toBe('full');
  expect([store.claim('early', 1, 1500), store.claim('late', 2, 9000)]).toEqual(['replayed', 'claimed']);
  time = 2000;
  expect(store.claim('early', 1, 1500)).toBe('replayed');
  expect([store.claim('third', 1, 9000), store.claim('late', 1, 9000)]).toEqual(['claimed', 'replayed']);
});
