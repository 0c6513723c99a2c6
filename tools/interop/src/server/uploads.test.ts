import { readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openShare } from './library.test-support.js';

test.each(['owncloud', 'nextcloud'])("rclone's checksum, as vendor %s, catches damage on the way", async (vendor) => {
  const wire = { damages: false };
  const middleware = (request, next) =>
    next(wire.damages && request.method === 'PUT' ? request.with({ body: 'g00d' }) : request);
  const { rclone, at } = await openShare({ f: 'good' }, [{ name: 'wire', middleware }]);
  const copy = (to) => rclone('copyto', 'f', `:webdav:${to}`, '--webdav-vendor', vendor);
  expect([(await copy('whole')).code, readFileSync(at('share/whole'), 'utf8')]).toEqual([0, 'good']);
  wire.damages = true;
  expect((await copy('damaged')).stderr).toContain('does not fit the sha1 in OC-Checksum');
  expect(statSync(at('share/damaged'), { throwIfNoEntry: false })).toBeUndefined();
});

test('rclone keeps a time before 1970 through an upload, a copy on the server and a download', async () => {
  const { rclone, at } = await openShare({});
  const then = new Date('1965-03-04T05:06:07Z');
  writeFileSync(at('f'), 'scan');
  utimesSync(at('f'), then, then);
  for (const ends of [
    ['f', ':webdav:a'],
    [':webdav:a', ':webdav:b'],
    [':webdav:b', 'back'],
  ])
    expect(await rclone('copyto', ...ends, '--webdav-vendor', 'owncloud')).toMatchObject({ code: 0 });
  expect(statSync(at('back')).mtime).toEqual(then);
});
