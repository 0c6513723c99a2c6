import { expect, test } from 'vitest';
import { CAL, calendars, comp, event, file, found, part, range, refusal, zone } from './calendar.test-support.js';

const START = 'DTSTART:20260105T100000Z';
const master = part('VEVENT', 'a/b@x', 'DTSTART;TZID=Used:20260105T100000', 'RRULE:FREQ=DAILY', 'SUMMARY:Series');
const override = part('VEVENT', 'a/b@x', 'RECURRENCE-ID;TZID=Used:20260106T100000', START);
const exported = file(
  'METHOD:PUBLISH',
  'X-WR-CALNAME:Old',
  master,
  zone('Used'),
  zone('Unused'),
  part('VTODO', '', 'SUMMARY:No UID'),
  override,
);

test('an import makes one item for each UID, and a second one adds nothing', async () => {
  const { ada } = calendars();
  const lines = await ada.import(`${CAL}?import`, 'text/calendar', exported);
  expect(lines.at(-1)).toEqual({ done: true, created: 2, replaced: 0, unchanged: 0, failed: 0 });
  expect(await ada.read(lines[1].href)).toBe(file(zone('Used'), master, override));
  expect((await ada.import(`${CAL}?import`, 'text/calendar', exported.replaceAll('\r', ''))).at(-1)).toMatchObject({
    unchanged: 2,
  });
  const changed = exported.replace('Series', 'Other');
  expect((await ada.import(`${CAL}?import`, 'text/calendar', changed))[1]).toMatchObject({
    item: '"Other" (line 6)',
    reason: expect.stringContaining('another version'),
  });
  expect((await ada.import(`${CAL}?import&replace`, 'text/calendar', changed)).at(-1)).toMatchObject({
    replaced: 1,
    unchanged: 1,
  });
});

test('an import names each item that it cannot take, and takes the others', async () => {
  const { ada } = calendars();
  const named = (name, ...lines) => part('VEVENT', name, `SUMMARY:${name}`, ...lines);
  const text = file(
    named('date', 'DTSTART:never'),
    named('open', START).slice(0, -1),
    named('fine', START),
    named('line', START, 'oops'),
    named('twice', START),
    named('twice', START, 'SEQUENCE:1'),
  );
  const lines = await ada.import(`${CAL}?import`, 'text/calendar', text);
  expect(lines.filter(({ reason }) => reason).map(({ item, reason }) => `${item}: ${reason}`)).toEqual([
    '"twice" (line 24): The item in line 29 has the same UID, and was taken in its place',
    '"date" (line 4): DTSTART cannot be "never"',
    '"open" (line 9): It is not valid iCalendar: the VEVENT from line 9 has no END',
    '"line" (line 18): It is not valid iCalendar: line 22 is not NAME:VALUE',
  ]);
  expect(await ada.list(CAL)).toHaveLength(2);
});

test('an "=" at the end of a line is no soft break in iCalendar', async () => {
  const { ada } = calendars();
  await ada.store(CAL, { a: event('a', 'DESCRIPTION;ENCODING=QUOTED-PRINTABLE:a=', ' 3Db=', START) });
  expect(await ada.read(CAL)).toContain(`:a=3Db=\r\n${START}`);
});

test('an import refuses a form, another kind of file and too large a one', async () => {
  const { ada } = calendars({ caldav: { maxImportBytes: 200 } });
  const post = (type, body) => refusal(ada.send('POST', `${CAL}?import`, { 'Content-Type': type }, body));
  expect([
    await post('text/plain', event('a')),
    await post('text/calendar', 'a,b'),
    await post('text/calendar', exported),
  ]).toEqual(['415', '403 valid-calendar-data', '413']);
});

test('an export keeps zones of one name apart, and a subscriber gets 304', async () => {
  const { ada } = calendars();
  const zoned = (uid) => file(zone('Custom'), part('VEVENT', uid, 'DTSTART;TZID=Custom:20260105T100000'));
  await ada.store(CAL, { a: zoned('a'), b: zoned('b').replaceAll('+0100', '+0300'), c: zoned('c') });
  await ada.set(CAL, '<d:displayname>A, B&#10;END:VCALENDAR</d:displayname>');
  const response = await ada.send('GET', `${CAL}?export`);
  const text = await response.text();
  expect(text).toContain('X-WR-CALNAME:A\\, B\\nEND:VCALENDAR\r\n');
  expect([text.match(/BEGIN:VTIMEZONE/g).length, await ada.read(CAL)]).toEqual([2, text]);
  await ada.make('/calendars/ada/copy/');
  await ada.import('/calendars/ada/copy/?import', 'text/calendar', text);
  expect(
    await found(ada, comp('VEVENT', range('20260105T070000Z', '20260105T080000Z')), '', '/calendars/ada/copy/'),
  ).toHaveLength(1);
  const again = () => ada.status('GET', `${CAL}?export`, { 'If-None-Match': response.headers.get('etag') });
  expect(await again()).toBe(304);
  await ada.status('DELETE', `${CAL}a`);
  expect(await again()).toBe(200);
});
