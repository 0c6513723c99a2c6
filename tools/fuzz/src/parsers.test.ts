import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { damaged } from './damage.js';
import { feed, stretch } from './target.js';
import { targets } from './targets/index.js';

describe.each(targets.map((target) => [target.name, target]))('%s', (_, target) => {
  test('the samples are accepted, and damage gives a result or our own error', async () => {
    for (const sample of target.samples) await target.run(sample);
    const property = fc.asyncProperty(damaged(target.samples), async (text) => void (await feed(target, text)));
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  // A pass over the rest for each character would be over 10^11 steps, far beyond the timeout.
  test.each(target.shapes.map((shape, index) => [index, shape]))('long input %i comes to an end', async (_, shape) => {
    await expect(feed(target, stretch(shape, 500_000))).resolves.toBeTypeOf('boolean');
  });
});
