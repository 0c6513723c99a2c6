import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pathLocks } from './advisory-locks.js';

const clash = (a, b) => a.some((x) => b.some((y) => x.key === y.key && !(x.shared && y.shared)));
const within = (path, root) => root === '' || `${path}/`.normalize().startsWith(`${root}/`.normalize());
const path = fc
  .array(fc.constantFrom('a', 'ab', '\u00e9', 'e\u0301'), { maxLength: 4 })
  .map((names) => names.join('/'));
const paths = fc.array(path, { maxLength: 3 });

test('two transactions clash exactly if their paths overlap, and never across schemas', () => {
  const property = fc.property(paths, paths, (a, b) => {
    const overlap = a.some((x) => b.some((y) => within(x, y) || within(y, x)));
    expect(clash(pathLocks('s', a), pathLocks('s', b))).toBe(overlap);
    expect(clash(pathLocks('s', a), pathLocks('t', b))).toBe(false);
  });
  fc.assert(property, { numRuns: 1000 });
});

test('a deep path takes few locks, in the order of their keys', () => {
  const keys = pathLocks('s', ['d/'.repeat(5000)]).map(({ key }) => key);
  expect([keys.length, keys]).toEqual([17, keys.toSorted((a, b) => Number(a - b))]);
});
