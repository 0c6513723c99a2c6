import { createDavClient } from '@sabrewing/dav-client';
import { expect, onTestFinished, test } from 'vitest';
import { failure } from '../../../../packages/dav-client/src/server.test-support.js';
import { apachePeer, nginxPeer, radicalePeer, sabrePeer } from './peers.js';

async function started(start, options = {}) {
  const peer = await start();
  onTestFinished(() => peer.stop());
  return createDavClient({ baseUrl: peer.url, proxy: false, ...options });
}

test('Radicale tells its changes', async () => {
  const remote = await started(radicalePeer, { auth: { username: 'ada', password: 'x', scheme: 'basic' } });
  await remote.request('MKCALENDAR', 'ada/diary/');
  const write = (uid, title) => {
    const event = [`UID:${uid}`, 'DTSTAMP:20260101T000000Z', 'DTSTART:20260102T100000Z', `SUMMARY:${title}`];
    const lines = ['BEGIN:VCALENDAR', 'VERSION:2.0', 'BEGIN:VEVENT', ...event, 'END:VEVENT', 'END:VCALENDAR', ''];
    return remote.write(`ada/diary/${uid}.ics`, lines.join('\r\n'));
  };
  for (const uid of ['a', 'b', 'c']) await write(uid, 'Lunch');
  const first = await remote.changes('ada/diary', { pageSize: 2 });
  expect(first.changed.map(({ name }) => name).sort()).toEqual(['a.ics', 'b.ics', 'c.ics']);
  const { etag } = await write('a', 'Dinner');
  await remote.delete('ada/diary/b.ics');
  const next = await remote.changes('ada/diary', { since: first.token });
  expect(next).toMatchObject({ changed: [{ path: 'ada/diary/a.ics', etag }], removed: ['ada/diary/b.ics'] });
  expect(await remote.changes('ada/diary', { since: next.token })).toMatchObject({ changed: [], removed: [] });
  expect(await failure(remote.changes('ada/diary', { since: 'urn:other' }))).toMatchObject({
    code: 'INVALID_SYNC_TOKEN',
  });
});

test.each(Object.entries({ apachePeer, nginxPeer, sabrePeer }))('%s has no sync, and that is said', async (_, peer) => {
  expect(
    await failure((await started(peer, { auth: { username: 'ada', password: 'secret' } })).changes()),
  ).toMatchObject({ code: 'UNSUPPORTED' });
});
