import { expect, test } from 'vitest';
import { entryOf } from './entries.js';

// Clients keep tags for as long as they keep their copies, so their form must not drift.
test.each([
  [{ ino: 0, size: 0, mtimeMs: 0, ctimeMs: 0 }, '"0-0-0.0-0"'],
  [{ ino: 10, size: 99, mtimeMs: 0.036, ctimeMs: 1.036 }, '"10-99-0.10-1000"'],
  [
    { ino: 1234567, size: 2 ** 40, mtimeMs: (2 ** 32 * 37 - 1) / 1000, ctimeMs: 0 },
    '"1234567-1099511627776-10.1z141z3--158913789951"',
  ],
  [{ ino: 2 ** 53 - 1, size: 1, mtimeMs: -0.001, ctimeMs: -0.001 }, '"9007199254740991-1--1.1z141z3-0"'],
  [{ ino: 2 ** 64, size: 1, mtimeMs: 0, ctimeMs: 0 }, '"18446744073709552000-1-0.0-0"'],
])('a file with %j has the tag %s', (facts, etag) => {
  const volume = { lastingIds: true, changeTimes: true };
  expect(entryOf('f', { mode: 0o100644, birthtimeMs: 0, ...facts }, volume).etag).toBe(etag);
});
