import { describe, expect, test, vi } from 'vitest';
import { backends, propertiesOf, setting, share } from '../harness.test-support.js';
import { DavError, memoryBackend, mountBackends } from '../index.js';

const mounted = ['mounts', () => mountBackends({ '/': memoryBackend(), '/to': memoryBackend() })];

describe.each([...backends, mounted])('on %s', (_, open) => {
  test.each(['2017-07-14T02:40:00Z', '1965-03-04T05:06:07Z', '1969-12-31T23:59:59Z'])(
    'every way of setting %s works',
    async (iso) => {
      const { send, status, make, properties } = share({ backend: open() });
      const [seconds, date] = [Date.parse(iso) / 1000, new Date(iso).toUTCString()];
      await status('MKCOL', '/to');
      await make('/f', '/d/', '/d/f', '/m', '/to/old', '/p', '/q/');
      for (const [method, path, Destination] of [
        ['PUT', '/put'],
        ['MKCOL', '/made'],
        ['COPY', '/f', '/to/file'],
        ['COPY', '/f', '/to/old'],
        ['COPY', '/d', '/to/folder'],
        ['MOVE', '/m', '/to/moved'],
      ]) {
        const { headers } = await send(method, path, { Destination, 'X-OC-Mtime': seconds });
        const shown = (await properties(Destination ?? path)).getlastmodified;
        expect([headers.get('x-oc-mtime'), shown], `${method} ${path}`).toEqual(['accepted', date]);
      }
      const body = `<mkcol xmlns="DAV:"><set><prop><lastmodified>${seconds}</lastmodified></prop></set></mkcol>`;
      await status('MKCOL', '/extended', {}, body);
      for (const path of ['/p', '/q'])
        await status('PROPPATCH', path, {}, setting(`<d:lastmodified> ${seconds} </d:lastmodified>`));
      for (const path of ['/p', '/q', '/extended']) {
        const { getlastmodified, lastmodified } = await properties(path);
        expect([getlastmodified, lastmodified], path).toEqual([date, undefined]);
      }
      expect((await properties('/f')).getlastmodified).not.toBe(date);
      expect((await send('HEAD', '/put')).headers.get('last-modified')).toBe(date);
      expect(await status('GET', '/put', { 'If-Modified-Since': date })).toBe(304);
    },
  );
});

test('a time that is none changes nothing', async () => {
  const { send, status, make, copy, move, list } = share();
  await make('/f');
  const headers = { 'X-OC-Mtime': 'soon' };
  const statuses = [
    await status('MKCOL', '/d', headers),
    await copy('/f', '/g', headers),
    await move('/f', '/g', headers),
  ];
  expect([statuses, await list('/')]).toEqual([[400, 400, 400], ['/f']]);
  const answer = await send('PROPPATCH', '/f', {}, setting('<d:lastmodified>soon</d:lastmodified><p/>'));
  expect(await propertiesOf(answer)).toEqual({ '/f': { lastmodified: 409, '{}p': 424 } });
});

test('storage that does not set a time is not said to', async () => {
  const backend = memoryBackend();
  const { send, make } = share({ backend });
  await make('/f');
  vi.spyOn(backend.files, 'setModified').mockRejectedValue(new DavError(403, 'No permission'));
  const { status, headers } = await send('COPY', '/f', { Destination: '/g', 'X-OC-Mtime': 1 });
  expect([status, headers.get('x-oc-mtime')]).toEqual([201, undefined]);
  backend.files.setModified = undefined;
  const answer = await send('PROPPATCH', '/f', {}, setting('<d:lastmodified>1</d:lastmodified>'));
  expect(await propertiesOf(answer)).toEqual({ '/f': { lastmodified: 403 } });
});
