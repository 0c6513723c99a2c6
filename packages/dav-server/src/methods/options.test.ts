import { expect, test } from 'vitest';
import { share } from '../harness.test-support.js';
import { readOnly } from '../index.js';

const allowOf = async (dav, path) =>
  (await dav.send('OPTIONS', path)).headers.get('allow').split(', ').sort().join(' ');

test('features and methods fit the resource', async () => {
  const dav = share();
  await dav.make('/f', '/d/');
  expect((await dav.send('OPTIONS', '/')).headers.get('dav')).toBe('1, 2, 3, extended-mkcol, sabredav-partialupdate');
  expect(await allowOf(dav, '/f')).toBe('COPY DELETE GET HEAD LOCK MOVE OPTIONS PATCH PROPFIND PROPPATCH PUT UNLOCK');
  expect(await allowOf(dav, '/d')).toBe('COPY DELETE GET HEAD LOCK MOVE OPTIONS PROPFIND PROPPATCH UNLOCK');
  expect(await allowOf(dav, '/new')).toBe('LOCK MKCOL OPTIONS PUT');
});

test('a read-only share offers no change', async () => {
  expect(await allowOf(share({ plugins: [readOnly()] }), '/')).toBe('COPY GET HEAD OPTIONS PROPFIND');
});

test('a 405 says what is allowed, and an unknown method is a 501', async () => {
  const dav = share();
  const response = await dav.send('PUT', '/', {}, 'x');
  expect([response.status, response.headers.get('allow')]).toEqual([405, expect.stringContaining('PROPFIND')]);
  expect(await dav.status('BREW', '/')).toBe(501);
});
