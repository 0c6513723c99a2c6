import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { expect, onTestFinished, test } from 'vitest';
import { failure, localFile } from '../../../../packages/dav-client/src/server.test-support.js';
import { radicalePeer, sabrePeer } from './peers.js';

async function started(start, options = {}) {
  const peer = await start();
  onTestFinished(() => peer.stop());
  return { root: peer.root, remote: createDavClient({ baseUrl: peer.url, proxy: false, ...options }) };
}

test('an upload below a name that sabre/dav takes for the whole share deletes nothing', async () => {
  const { root, remote } = await started(sabrePeer);
  mkdirSync(join(root, 'two\nlines'));
  writeFileSync(join(root, 'keep.txt'), 'precious');
  expect(await failure(remote.upload(localFile('x'), 'two\nlines/a.txt'))).toMatchObject({ name: 'DavClientError' });
  expect(readdirSync(root)).toEqual(expect.arrayContaining(['keep.txt', 'two\nlines']));
});

test('an event on Radicale is made, and then replaced in place', async () => {
  const { remote } = await started(radicalePeer, { auth: { username: 'ada', password: 'x', scheme: 'basic' } });
  await remote.request('MKCALENDAR', 'ada/diary/');
  const upload = (title) => {
    const event = ['UID:one', 'DTSTAMP:20260101T000000Z', 'DTSTART:20260102T100000Z', `SUMMARY:${title}`];
    const lines = ['BEGIN:VCALENDAR', 'VERSION:2.0', 'BEGIN:VEVENT', ...event, 'END:VEVENT', 'END:VCALENDAR', ''];
    return remote.upload(localFile(lines.join('\r\n')), 'ada/diary/one.ics');
  };
  expect(await upload('Lunch')).toMatchObject({ atomic: true });
  expect(await upload('Dinner')).toMatchObject({ atomic: false });
  expect(await remote.readText('ada/diary/one.ics')).toContain('Dinner');
  expect(await remote.list('ada/diary')).toMatchObject([{ name: 'one.ics' }]);
});
