import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  createDavServer,
  folderBackend,
  history,
  homes,
  links,
  memoryBackend,
  mountBackends,
  quota,
} from '@sabrewing/dav-server';
import { describe, expect, test } from 'vitest';
import {
  anyUser,
  CAL,
  calendars,
  event,
  found,
  multiget,
  query,
  range,
  refusal,
  table,
  tempFolder,
  xml,
} from './calendar.test-support.js';
import { caldav } from './index.js';

const SHARED = '/calendars/bob/ada~family/';
const shares = (access) => [{ collection: 'ada/family', users: ['bob'], access }];
const everything = xml(
  'd:sync-collection',
  '<d:sync-token/><d:sync-level>infinite</d:sync-level><d:prop><c:calendar-data/></d:prop>',
);

describe.each([
  ['one tree', () => ({})],
  ['homes', () => ({ plugins: [homes()] })],
  ['a mount', () => ({ backend: mountBackends({ '/': memoryBackend(), '/calendars': memoryBackend() }) })],
])('with %s', (_, setting) => {
  test('a client finds its way from the well-known URL', async () => {
    const { ada, send } = calendars({ ...setting(), prefix: 'dav' });
    for (const path of ['/.well-known/caldav', '/dav/.well-known/caldav/']) {
      const response = await send('PROPFIND', path);
      expect([response.status, response.headers.get('location')]).toEqual([301, '/dav/principals/']);
    }
    expect(await ada.props('/dav/principals/ada/', '<c:calendar-home-set/>')).toEqual({
      'calendar-home-set': '/dav/calendars/ada/',
    });
    expect(await ada.list('/dav/calendars/ada/')).toEqual([`/dav${CAL}`]);
    expect((await ada.send('OPTIONS', `/dav${CAL}`)).headers.get('dav')).toContain('calendar-access');
    const reports = (await ada.props(`/dav${CAL}`, '<d:supported-report-set/>'))['supported-report-set'];
    expect(reports).toMatch(/sync-collection.*calendar-multiget calendar-query free-busy-query/);
  });

  test("nothing of another user's can be reached, or told from what does not exist", async () => {
    const { ada, bob } = calendars(setting());
    await ada.store(CAL, { 'a.ics': event('secret') });
    const busy = xml('c:free-busy-query', range('20260101T000000Z', '20270101T000000Z'));
    for (const folder of [CAL, '/calendars/ada/none/', '/calendars/nobody/none/', '/CALENDARS/ada/personal/']) {
      const statuses = [
        ...['GET', 'PROPFIND', 'DELETE', 'MKCALENDAR'].map((method) =>
          bob.status(method, folder, { Depth: method === 'DELETE' ? 'infinity' : 1 }),
        ),
        ...[query(), busy, everything].map((body) => bob.status('REPORT', folder, {}, body)),
        bob.status('PUT', `${folder}b.ics`, {}, event('b')),
        bob.status('POST', `${folder}?import`, { 'Content-Type': 'text/calendar' }, event('b')),
        bob.copy(`${folder}a.ics`, '/stolen'),
      ];
      expect(new Set(await Promise.all(statuses))).toEqual(new Set([403]));
      expect(await table(bob.report('/calendars/bob/personal/', multiget([`${folder}a.ics`])))).toEqual({
        [`${folder}a.ics`]: 403,
      });
    }
    expect(await bob.list('/calendars/')).toEqual(['/calendars/bob/']);
    expect(Object.keys(await table(bob.report('/calendars/', everything, 0))).join()).not.toContain('ada');
    expect([
      await bob.copy('/calendars/', '/all/'),
      await bob.move('/calendars/', '/all/'),
      await ada.status('DELETE', '/calendars/ada/'),
    ]).toEqual([403, 403, 403]);
  });

  test("a program that mirrors the files does not see even its own user's calendars", async () => {
    const { ada } = calendars(setting());
    await ada.store('/', { f: 'x', 'calendars/ada/personal/a.ics': event('a') });
    expect(await ada.list('/')).toEqual(['/f']);
    expect(Object.keys(await table(ada.report('/', everything, 0)))).toEqual(['/f']);
  });

  test('a restore of all files leaves the calendars, and one of a calendar takes it back', async () => {
    const { plugins = [], ...rest } = setting();
    const { ada } = calendars({ ...rest, plugins: [...plugins, history()] });
    await ada.store(CAL, { 'a.ics': event('a') });
    const time = Date.now();
    await expect.poll(() => Date.now()).toBeGreaterThan(time + 5);
    await ada.store('/', { f: 'x', 'calendars/ada/personal/b.ics': event('b') });
    await ada.status('DELETE', `${CAL}a.ics`);
    const command = JSON.stringify({ action: 'restore', dryRun: false, at: new Date(time + 2).toISOString() });
    const restore = async (path) =>
      (await ada.send('POST', path, { 'Content-Type': 'application/vnd.sabrewing.history+json' }, command)).text();
    await restore('/');
    expect([await ada.list('/'), await found(ada)]).toEqual([[], ['b.ics']]);
    await restore(CAL);
    expect(await found(ada)).toEqual(['a.ics']);
  });

  test('a link to all files is none to the calendars, and a link to an item is one', async () => {
    const { plugins = [], ...rest } = setting();
    const lender = links();
    const { ada, dav, read } = calendars({ ...rest, plugins: [lender, ...plugins] });
    await ada.store('/', { f: 'x', 'calendars/ada/personal/a.ics': event('a') });
    const lend = async (name, path) =>
      new URL((await lender.create(await dav.open({ user: { name } }), path)).url).pathname.replace(/\/$/, '');
    const all = await lend('ada', '');
    expect([await read(`${all}/f`), await read(`${all}${CAL}a.ics`), await read(`${all}/principals/`)]).toEqual([
      'x',
      404,
      404,
    ]);
    expect(await read(`${await lend('ada', CAL)}/a.ics`)).toBe(event('a'));
    await expect(lend('bob', CAL)).rejects.toMatchObject({ status: 403 });
  });

  test.each(['read', 'write'])(
    'a calendar that is shared to %s shows in the home, with its owner and true privileges',
    async (access) => {
      const { ada, bob, as } = calendars({ ...setting(), caldav: { shares: shares(access) } });
      const writes = access === 'write';
      expect(await bob.list('/calendars/bob/')).toEqual([SHARED, '/calendars/bob/personal/']);
      const before = await bob.props(
        SHARED,
        '<d:owner/><d:displayname/><d:current-user-privilege-set/><d:sync-token/>',
      );
      expect(before).toMatchObject({ owner: '/principals/ada/', displayname: 'family (ada)' });
      expect(/write-content bind unbind/.test(before['current-user-privilege-set'])).toBe(writes);
      expect(await bob.status('PROPFIND', before.owner, { Depth: 0 })).toBe(207);
      await ada.store('/calendars/ada/family/', { 'a.ics': event('a') });
      const changes = everything.replace('<d:sync-token/>', `<d:sync-token>${before['sync-token']}</d:sync-token>`);
      expect(await table(bob.report(SHARED, changes, 0))).toEqual({
        [`${SHARED}a.ics`]: { 'calendar-data': event('a') },
      });
      expect(await bob.status('PUT', `${SHARED}b.ics`, {}, event('a'))).toBe(writes ? 409 : 403);
      expect(await bob.status('PUT', `${SHARED}b.ics`, {}, event('b'))).toBe(writes ? 201 : 403);
      expect(await found(ada, '', '', '/calendars/ada/family/')).toEqual(writes ? ['a.ics', 'b.ics'] : ['a.ics']);
      expect([
        await bob.status('DELETE', SHARED),
        await bob.status('GET', CAL),
        await as('eve').status('GET', '/calendars/ada/family/'),
      ]).toEqual([403, 403, 403]);
    },
  );
});

test('neither a link on the disk, a home of that name nor anonymous access leads in', async () => {
  const root = tempFolder();
  const server = calendars({ backend: folderBackend(root, { fsync: false }), login: anyUser({ anonymous: 'write' }) });
  await server.ada.store(CAL, { 'a.ics': event('a') });
  symlinkSync(join(root, CAL), join(root, 'link'), 'junction');
  expect([await server.bob.read('/link/a.ics'), await server.read(`${CAL}a.ics`)]).toEqual([403, 401]);
  expect(await refusal(server.ada.put('/link/b.ics', event('a')))).toBe('409 no-uid-conflict');
  const housed = calendars({ plugins: [homes()] });
  await housed.ada.store(CAL, { 'a.ics': event('a') });
  expect(await housed.as('calendars').read('/ada/personal/a.ics')).toBe(403);
});

test('a quota counts items', async () => {
  const { ada } = calendars({ plugins: [quota({ limits: [{ path: '/calendars/ada', bytes: 150 }] })] });
  await ada.store(CAL, { 'a.ics': event('a') });
  expect(await refusal(ada.put(`${CAL}b.ics`, event('b')))).toBe('507 quota-not-exceeded');
});

test.each([
  ['calendars', /"\/calendars" is in the way/],
  ['calendars/plan.pdf', /plan\.pdf" is in the way/],
  ['calendars/2024/holidays/a.ics', /2024" is in the way/],
  ['calendars/ada/photos/a.jpg', /a\.jpg" is in the way/],
  ['Calendars/ada/work/a.ics', /Calendars" is in the way/],
  ['principals/list.txt', /principals" is in the way/],
  ['ada/calendars/a.txt', /ada\/calendars" is in the way/],
  ['calendars/ada/work/a.ics', undefined],
])('check() with a file at %s', async (path, message) => {
  const root = tempFolder();
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), event('a'));
  const backend = folderBackend(root, { fsync: false });
  const { ada } = calendars({ backend });
  const checked = caldav().check(backend, { users: ['ada'], homes: ['ada'] });
  if (message) return expect(checked).rejects.toThrow(message);
  await checked;
  expect(await found(ada, '', '', '/calendars/ada/work/')).toEqual(['a.ics']);
  // From now on the folder is known, and a user may leave.
  await caldav().check(backend, { users: [] });
});

test('mistakes in the set-up are named', () => {
  expect(() => createDavServer({ backend: memoryBackend(), plugins: [caldav()] })).toThrow(
    'needs the plugin principals()',
  );
  expect(() => caldav({ shares: [{ collection: 'family', users: [], access: 'read' }] })).toThrow('OWNER/COLLECTION');
  expect(() => caldav({ limits: { maxInstances: 0 } })).toThrow('maxInstances');
});
