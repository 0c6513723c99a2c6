import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderBackend, hide, history, memoryBackend } from '@sabrewing/dav-server';
import { describe, expect, test, vi } from 'vitest';
import {
  backends,
  CAL,
  calendars,
  comp,
  event,
  file,
  found,
  lockInfo,
  multiget,
  part,
  query,
  range,
  refusal,
  table,
  tempFolder,
  xml,
  zone,
} from './calendar.test-support.js';

const START = 'DTSTART:20260105T100000Z';
const WORK = '/calendars/ada/work/';
const make = (client, path, properties) =>
  client.send(
    'MKCALENDAR',
    path,
    {},
    properties && xml('c:mkcalendar', `<d:set><d:prop>${properties}</d:prop></d:set>`),
  );
const only = (name) =>
  `<c:supported-calendar-component-set><c:comp name="${name}"/></c:supported-calendar-component-set>`;
const sync = (token = '') =>
  xml(
    'd:sync-collection',
    `<d:sync-token>${token}</d:sync-token><d:sync-level>1</d:sync-level><d:prop><c:calendar-data/></d:prop>`,
  );

describe.each(backends)('on %s', (_, open) => {
  test('an item keeps its bytes and has one ETag, whatever its name', async () => {
    const { ada } = calendars({ backend: open() });
    const text = event('a', START, 'SUMMARY:Caf\r\n é\\, <b>', 'X-ODD;x="a:b":1');
    const href = `${CAL}a%20%25%23%C3%A9@b`;
    const etag = (await ada.put(href, text, { 'Content-Type': 'text/calendar' })).headers.get('etag');
    const got = await ada.send('GET', href);
    expect([await got.text(), got.headers.get('etag'), got.headers.get('content-type')]).toEqual([
      text,
      etag,
      'text/calendar; charset=utf-8',
    ]);
    expect(await ada.props(href, '<d:getcontenttype/>')).toEqual({ getcontenttype: 'text/calendar' });
    const row = { getetag: etag, 'calendar-data': text };
    expect(await table(ada.report(CAL, multiget([href, `${CAL}gone.ics`, '/%zz', CAL])))).toEqual({
      [href]: row,
      [`${CAL}gone.ics`]: 404,
      '/%zz': 404,
      [CAL]: 404,
    });
    for (const other of [`https://proxy.invalid${href}`, 'a %25%23é@b'])
      expect(Object.values(await table(ada.report(CAL, multiget([other]))))).toEqual([row]);
    expect(Object.values(await table(ada.report(CAL, sync())))).toEqual([{ 'calendar-data': text }]);
  });

  test.each([true, false])(
    'a UID is taken once, kept by an overwrite and freed by a delete (sync: %s)',
    async (sync) => {
      const { ada } = calendars({ backend: open(), sync });
      const racing = await Promise.all(
        [...'abcdef'].map((name) => ada.status('PUT', `${CAL}${name}.ics`, {}, event('one'))),
      );
      expect(racing.toSorted()).toEqual([201, 409, 409, 409, 409, 409]);
      const [winner] = await ada.list(CAL);
      expect(await (await ada.put(`${CAL}z.ics`, event('one'))).text()).toContain(`<d:href>${winner}</d:href>`);
      expect(await refusal(ada.put(winner, event('two')))).toBe('409 no-uid-conflict');
      expect(await ada.status('PUT', winner, {}, event('one', START, 'SUMMARY:new'))).toBe(204);
      await make(ada, WORK);
      expect([await ada.copy(winner, `${CAL}z.ics`), await ada.move(winner, `${CAL}z.ics`)]).toEqual([409, 201]);
      expect([await ada.move(`${CAL}z.ics`, `${WORK}z.ics`), await ada.copy(`${WORK}z.ics`, `${CAL}y.ics`)]).toEqual([
        201, 201,
      ]);
      expect(await ada.move(`${WORK}z.ics`, `${CAL}z.ics`)).toBe(409);
      await ada.status('DELETE', `${CAL}y.ics`);
      expect(await ada.move(`${WORK}z.ics`, `${CAL}z.ics`)).toBe(201);
      expect([await found(ada), await found(ada, '', '', WORK)]).toEqual([['z.ics'], []]);
      expect(await ada.move(CAL, WORK)).toBe(204);
      expect(await refusal(ada.put(`${WORK}x.ics`, event('one')))).toBe('409 no-uid-conflict');
    },
  );

  test('a first sync and a long multiget tell what is there now, and the token leads on from there', async () => {
    const { ada } = calendars({ backend: open(), plugins: [hide(['hidden*'])] });
    const names = Array.from({ length: 20 }, (_, index) => `${index}%20%2541.ics`);
    await ada.store(CAL, Object.fromEntries(names.map((name) => [name, event(name)])));
    const first = await (await ada.report(CAL, sync())).text();
    expect(first.match(/BEGIN:VEVENT/g)).toHaveLength(20);
    const changed = event(names[1], START, 'SUMMARY:new');
    const etag = (await ada.put(CAL + names[1], changed)).headers.get('etag');
    await ada.status('DELETE', CAL + names[0]);
    const rows = await table(ada.report(CAL, multiget([...names, 'hidden.ics'].map((name) => CAL + name))));
    expect(Object.values(rows).map((row) => row['calendar-data'] ?? row)).toEqual([
      404,
      changed,
      ...names.slice(2).map((name) => event(name)),
      403,
    ]);
    expect(rows[CAL + names[1]].getetag).toBe(etag);
    const since = await table(ada.report(CAL, sync(/sync-token>([^<]+)/.exec(first)[1])));
    expect(since).toEqual({ [CAL + names[0]]: 404, [CAL + names[1]]: { 'calendar-data': changed } });
    expect(Object.keys(await table(ada.report(CAL, sync())))).toHaveLength(19);
  });

  test('an item and a whole calendar come back from the history, for their owner alone', async () => {
    const { ada, bob } = calendars({ backend: open(), plugins: [history()] });
    await make(ada, WORK, '<d:displayname>Work</d:displayname>');
    await ada.store(WORK, { 'a.ics': event('a'), 'b.ics': event('b') });
    await ada.status('DELETE', `${WORK}a.ics`);
    await ada.status('DELETE', WORK);
    const kept = Object.keys(await ada.tree('/.sabrewing-history/'));
    expect(Object.keys(await bob.tree('/.sabrewing-history/')).join()).not.toContain('ada');
    const [a, b] = ['a.ics', 'b.ics'].map((name) => kept.find((href) => href.includes(name) && !href.endsWith('/')));
    expect(await bob.status('GET', a)).toBeGreaterThanOrEqual(403);
    expect(await ada.copy(b.slice(0, -'b.ics'.length), WORK)).toBe(201);
    expect([await ada.copy(a, `${WORK}a.ics`), await ada.copy(a, `${WORK}c.ics`)]).toEqual([201, 409]);
    expect(await found(ada, '', '', WORK)).toEqual(['a.ics', 'b.ics']);
    expect(await ada.props(WORK, '<d:displayname/>')).toEqual({ displayname: 'Work' });
  });
});

test.each([
  ['no iCalendar', 'hello', '403 valid-calendar-data'],
  ['half a file', event('a').slice(0, -20), '403 valid-calendar-data'],
  ['a line with no colon', event('a', START, 'oops'), '403 valid-calendar-data'],
  ['a day that does not exist', event('a', 'DTSTART:20260230T100000Z'), '403 valid-calendar-data'],
  ['a rule that is none', event('a', START, 'RRULE:FREQ=OFTEN'), '403 valid-calendar-data'],
  ['no start', event('a', 'SUMMARY:x'), '403 valid-calendar-data'],
  ['vCalendar 1.0', event('a').replace('2.0', '1.0'), '403 supported-calendar-data'],
  ['a METHOD', file('METHOD:REQUEST', part('VEVENT', 'a', START)), '403 valid-calendar-object-resource'],
  ['two UIDs', file(part('VEVENT', 'a', START), part('VEVENT', 'b', START)), '403 valid-calendar-object-resource'],
  ['two types', file(part('VEVENT', 'a', START), part('VTODO', 'a')), '403 valid-calendar-object-resource'],
  ['two masters', file(part('VEVENT', 'a', START), part('VEVENT', 'a', START)), '403 valid-calendar-object-resource'],
  ['no UID', event(''), '403 valid-calendar-object-resource'],
  ['only a zone', file(zone()), '403 valid-calendar-object-resource'],
  ['another component', file(part('VFREEBUSY', 'a')), '403 supported-calendar-component'],
  ['too many bytes', event('a', START, `SUMMARY:${'x'.repeat(2000)}`), '403 max-resource-size'],
  ['too early a start', event('a', 'DTSTART:18990101T000000Z'), '403 min-date-time'],
  ['too late an end', event('a', START, 'DTEND:22000101T000000Z'), '403 max-date-time'],
  ['too many instances', event('a', START, 'RRULE:FREQ=DAILY'), '403 max-instances'],
  ['too many attendees', event('a', START, 'ATTENDEE:a', 'ATTENDEE:b'), '403 max-attendees-per-instance'],
])('an item with %s is refused by PUT, COPY and MOVE, and the old one stays', async (_, text, expected) => {
  const limits = {
    minDateTime: new Date('1900-01-01'),
    maxDateTime: new Date('2100-01-01'),
    maxInstances: 50,
    maxAttendeesPerInstance: 1,
  };
  const { ada } = calendars({ caldav: { maxItemBytes: 2000, limits } });
  await ada.store('/', { 'calendars/ada/personal/a.ics': event('a'), 'outside.ics': text });
  expect(await refusal(ada.put(`${CAL}a.ics`, text, { 'Content-Type': 'text/calendar' }))).toBe(expected);
  for (const method of ['COPY', 'MOVE'])
    expect(await refusal(ada.send(method, '/outside.ics', { Destination: `${CAL}a.ics` }))).toBe(expected);
  expect(await ada.read(`${CAL}a.ics`)).toBe(event('a'));
});

test('no other method gets anything but items in', async () => {
  const { ada } = calendars();
  await ada.store(CAL, { 'a.ics': event('a') });
  await ada.make('/d/', '/d/junk.ics');
  expect(await refusal(ada.put(`${CAL}b.ics`, event('b'), { 'Content-Type': 'application/json' }))).toBe(
    '403 supported-calendar-data',
  );
  expect(await ada.patch(`${CAL}a.ics`, 'append', 'x')).toBe(403);
  expect(await ada.status('LOCK', `${CAL}b.ics`, {}, lockInfo())).toBe(403);
  expect(await ada.status('PUT', '/calendars/ada/b.ics', {}, event('b'))).toBe(403);
  expect(await refusal(ada.send('COPY', '/d/', { Destination: WORK }))).toBe('403 valid-calendar-data');
  expect(await refusal(ada.send('MKCOL', `${CAL}sub/`))).toBe('403 calendar-collection-location-ok');
  expect(await ada.tree('/calendars/ada/')).toEqual({ [CAL]: '', [`${CAL}a.ics`]: event('a') });
});

test('a calendar is made with its properties in one step, or not at all', async () => {
  const { ada } = calendars();
  const bad = await make(ada, WORK, '<d:displayname>W</d:displayname><c:calendar-timezone>no</c:calendar-timezone>');
  expect([bad.status, await bad.text()]).toEqual([
    403,
    expect.stringMatching(/mkcalendar-response.*424.*valid-calendar-data/),
  ]);
  expect(
    (await make(ada, WORK, `<d:displayname>W</d:displayname><a:calendar-color>#f00</a:calendar-color>${only('VTODO')}`))
      .status,
  ).toBe(201);
  const asked = '<d:resourcetype/><d:displayname/><a:calendar-color/><c:supported-calendar-component-set/><d:owner/>';
  expect(await ada.props(WORK, asked)).toEqual({
    resourcetype: 'collection calendar',
    displayname: 'W',
    'calendar-color': '#f00',
    'supported-calendar-component-set': 'VTODO',
    owner: '/principals/ada/',
  });
  expect(await refusal(ada.put(`${WORK}a.ics`, event('a')))).toBe('403 supported-calendar-component');
  expect(await ada.set(WORK, only('VEVENT'))).toEqual({ 'supported-calendar-component-set': 403 });
  expect(await ada.set('/', only('VEVENT'))).toEqual({ 'supported-calendar-component-set': 403 });
  expect(await ada.set('/calendars/ada/', '<a:anything>1</a:anything>')).toEqual({ anything: '' });
  expect(await refusal(make(ada, WORK))).toBe('409 resource-must-be-null');
  for (const path of ['/elsewhere/', `${WORK}inner/`])
    expect(await refusal(make(ada, path))).toBe('403 calendar-collection-location-ok');
  const typed = xml(
    'd:mkcol',
    '<d:set><d:prop><d:resourcetype><d:collection/><c:calendar/></d:resourcetype></d:prop></d:set>',
  );
  expect([
    await ada.status('MKCOL', '/calendars/ada/x/', {}, typed),
    await ada.status('MKCOL', '/x/', {}, typed),
  ]).toEqual([201, 403]);
});

test('what another program drops in shows up, and what is broken harms nothing', async () => {
  const root = tempFolder();
  const { ada } = calendars({ backend: folderBackend(root, { fsync: false }) });
  await ada.store(CAL, { 'a.ics': event('a') });
  expect(await found(ada)).toEqual(['a.ics']);
  const drop = (name, content) => writeFileSync(join(root, CAL, name), content);
  expect(readFileSync(join(root, CAL, 'a.ics'), 'utf8')).toBe(event('a'));
  drop('b.ics', event('b', START, 'SUMMARY:\x01'));
  drop('broken.ics', Buffer.from([0xff, 0, 0x3c]));
  drop('color', '#ff0000');
  mkdirSync(join(root, CAL, 'folder'));
  await expect.poll(() => found(ada, comp('VEVENT', range('20260105T000000Z')))).toEqual(['a.ics', 'b.ics']);
  expect(await refusal(ada.put(`${CAL}c.ics`, event('b')))).toBe('409 no-uid-conflict');
  expect(await ada.props(`${CAL}broken.ics`, '<d:getcontenttype/>')).toEqual({
    getcontenttype: 'application/octet-stream',
  });
  expect((await table(ada.report(CAL, sync())))[`${CAL}broken.ics`]).toEqual({ 'calendar-data': 404 });
  rmSync(join(root, CAL, 'b.ics'));
  drop('a.ics', event('a', 'DTSTART:19990105T100000Z', 'SUMMARY:moved'));
  await expect.poll(() => found(ada, comp('VEVENT', range('19990101T000000Z', '20000101T000000Z')))).toEqual(['a.ics']);
  await ada.store(CAL, { 'c.ics': event('b') });
});

test('after a restart, a query reads only the items that it may need, and an idle sync none', async () => {
  const backend = memoryBackend();
  const items = Object.fromEntries(
    ['2020', '2023', '2026'].map((year) => [`${year}.ics`, event(year, `DTSTART:${year}0105T100000Z`)]),
  );
  await calendars({ backend }).ada.store(CAL, items);
  const { ada } = calendars({ backend });
  const open = vi.spyOn(backend.files, 'open');
  expect(
    Object.keys(await table(ada.report(CAL, query(comp('VEVENT', range('20230101T000000Z', '20230201T000000Z')))))),
  ).toEqual([`${CAL}2023.ics`]);
  const token = (await ada.props(CAL, '<d:sync-token/>'))['sync-token'];
  expect(await table(ada.report(CAL, sync(token)))).toEqual({});
  expect(open.mock.calls.map(([path]) => `/${path}`)).toEqual([`${CAL}2023.ics`]);
});

test.each([
  ['LF', (text) => text.replaceAll('\r', '')],
  ['CR', (text) => text.replaceAll('\n', '')],
  ['a byte order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['windows-1252', (text) => Buffer.from(text.replace('€', '\x80'), 'latin1')],
  [
    'a fold inside a character',
    (text) => Buffer.from(Buffer.from(text).toString('latin1').replace('\xc3', '\xc3\r\n '), 'latin1'),
  ],
])('an item with %s is stored as it is, and read like a clean one', async (_, change) => {
  const { ada } = calendars();
  const bytes = Buffer.from(change(event('a', START, 'SUMMARY:Café €')));
  await ada.store(CAL, { 'a.ics': bytes });
  expect(Buffer.from(await (await ada.send('GET', `${CAL}a.ics`)).bytes())).toEqual(bytes);
  const rows = await table(
    ada.report(
      CAL,
      query(comp('VEVENT', '<c:prop-filter name="SUMMARY"><c:text-match>Café €</c:text-match></c:prop-filter>')),
    ),
  );
  expect(rows[`${CAL}a.ics`]['calendar-data']).toMatch(/^BEGIN:VCALENDAR.*Café €/s);
});
