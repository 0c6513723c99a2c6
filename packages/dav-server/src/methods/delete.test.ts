import { expect, test } from 'vitest';
import { share } from '../harness.test-support.js';

test('what is refused deletes nothing', async () => {
  const { make, status, tree } = share();
  await make('/d/', '/d/f');
  const before = await tree();
  const refusals = [
    ['/', {}, 403],
    ['/d/..', {}, 403],
    ['/d', { Depth: 0 }, 400],
    ['/d', { Depth: 'infinity,noroot' }, 400],
    ['/d/#f', {}, 400],
    ['/d/f', { 'If-Match': '"x"' }, 412],
    ['/x', {}, 404],
  ];
  for (const [path, headers, expected] of refusals) expect(await status('DELETE', path, headers), path).toBe(expected);
  expect(await tree()).toEqual(before);
  expect([await status('DELETE', '/d/'), await tree()]).toEqual([204, {}]);
});
