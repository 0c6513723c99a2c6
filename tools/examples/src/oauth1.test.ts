import { expect, test, vi } from 'vitest';

test('the OAuth example runs all three legs, and its replay is refused', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import('./oauth1.js');
  expect(log.mock.calls.slice(3).map((words) => words.join(' '))).toEqual([
    'With the middleware: {"owner":"jane","photos":["vacation.jpg"]}',
    'With fetch: {"owner":"jane","photos":["vacation.jpg"]}',
    'The same request again: 401 nonce_used',
  ]);
});
