import { expect, test } from 'vitest';
import {
  CAL,
  calendars,
  comp,
  event,
  file,
  found,
  multiget,
  part,
  query,
  range,
  refusal,
  table,
  xml,
  zone,
} from '../calendar.test-support.js';

const at = (hour) => (hour === undefined ? undefined : `20260105T${String(hour).padStart(2, '0')}0000Z`);
const DAY = 'DTSTART;VALUE=DATE:20260105';
const alarm = (...lines) => ['BEGIN:VALARM', ...lines, 'END:VALARM'];

// RFC 4791 §9.9, row by row: the hours of the day whose range of one hour matches.
test.each([
  ['VEVENT', [`DTSTART:${at(10)}`, `DTEND:${at(12)}`], [10, 11]],
  ['VEVENT', [`DTSTART:${at(10)}`, 'DURATION:PT2H'], [10, 11]],
  ['VEVENT', [`DTSTART:${at(10)}`, 'DURATION:PT0S'], [10]],
  ['VEVENT', [`DTSTART:${at(10)}`, `DTEND:${at(10)}`], [10]],
  ['VEVENT', [`DTSTART:${at(10)}`], [10]],
  ['VEVENT', [DAY], [8, 9, 10, 11, 12, 13]],
  ['VEVENT', ['DTSTART;VALUE=DATE:20260104'], []],
  ['VTODO', [`DTSTART:${at(10)}`, 'DURATION:PT2H'], [10, 11, 12]],
  ['VTODO', [`DTSTART:${at(10)}`, `DUE:${at(12)}`], [10, 11]],
  ['VTODO', [`DTSTART:${at(10)}`, `DUE:${at(10)}`], [9, 10]],
  ['VTODO', [`DTSTART:${at(10)}`], [10]],
  ['VTODO', [`DUE:${at(10)}`], [9]],
  ['VTODO', ['DUE:20250105T100000Z', 'RRULE:FREQ=YEARLY'], [9]],
  ['VTODO', [`CREATED:${at(10)}`, `COMPLETED:${at(12)}`], [9, 10, 11, 12]],
  ['VTODO', [`COMPLETED:${at(12)}`], [11, 12]],
  ['VTODO', [`CREATED:${at(12)}`], [12, 13]],
  ['VTODO', [], [8, 9, 10, 11, 12, 13]],
  ['VJOURNAL', [`DTSTART:${at(10)}`], [10]],
  ['VJOURNAL', [DAY], [8, 9, 10, 11, 12, 13]],
  ['VJOURNAL', [], []],
  [
    'VEVENT VALARM',
    ['DTSTART:20250105T120000Z', 'RRULE:FREQ=DAILY', alarm('TRIGGER:-PT3H', 'REPEAT:1', 'DURATION:PT2H')],
    [9, 11],
  ],
  ['VEVENT VALARM', [`DTSTART:${at(8)}`, 'DURATION:PT1H', alarm('TRIGGER;RELATED=END:PT1H')], [10]],
  ['VEVENT VALARM', ['DTSTART:20300105T120000Z', alarm(`TRIGGER;VALUE=DATE-TIME:${at(13)}`)], [13]],
  ['VTODO VALARM', ['DUE:20260112T100000Z', alarm('TRIGGER;RELATED=END:-P1W')], [10]],
])('%s with %j', async (path, lines, expected) => {
  const { ada } = calendars();
  const [type, inner] = path.split(' ');
  await ada.store(CAL, { 'a.ics': file(part(type, 'a', ...lines)) });
  const hours = [];
  for (let hour = 8; hour < 14; hour++) {
    const test = range(at(hour), at(hour + 1));
    if ((await found(ada, comp(type, inner ? comp(inner, test) : test))).length > 0) hours.push(hour);
  }
  expect(hours).toEqual(expected);
});

test("floating times are in the query's zone, then the calendar's, then UTC", async () => {
  const { ada } = calendars();
  await ada.store(CAL, { 'a.ics': event('a', 'DTSTART:20260105T100000') });
  const hit = async (hour, more) => (await found(ada, comp('VEVENT', range(at(hour), at(hour + 1))), more)).length;
  expect([await hit(9), await hit(10)]).toEqual([0, 1]);
  await ada.set(CAL, `<c:calendar-timezone>${file(zone())}</c:calendar-timezone>`);
  expect([await hit(9), await hit(10)]).toEqual([1, 0]);
  expect(await hit(7, `<c:timezone>${file(zone()).replaceAll('+0100', '+0300')}</c:timezone>`)).toBe(1);
  expect(await refusal(ada.report(CAL, query('', '', '<c:timezone>Berlin</c:timezone>')))).toBe(
    '403 valid-calendar-data',
  );
});

const prop = (name, content = '') => `<c:prop-filter name="${name}">${content}</c:prop-filter>`;
const text = (value, attributes = '') => `<c:text-match ${attributes}>${value}</c:text-match>`;
const param = (name, content) => `<c:param-filter name="${name}">${content}</c:param-filter>`;
const ABSENT = '<c:is-not-defined/>';

test.each([
  [comp('VTODO'), ['c']],
  [comp('VTODO', ABSENT), ['a', 'b']],
  [comp('VEVENT', comp('VALARM')), ['b']],
  [comp('VEVENT', prop('summary', text('LUNCH, then'))), ['a']],
  [comp('VEVENT', prop('SUMMARY', text('LUNCH', 'collation="i;octet"'))), []],
  [comp('VEVENT', prop('SUMMARY', text('ÉTÉ'))), []],
  [comp('VEVENT', prop('SUMMARY', text('ÉTÉ', 'collation="i;unicode-casemap"'))), ['b']],
  [comp('VEVENT', prop('SUMMARY', text('lunch', 'negate-condition="yes"'))), ['b']],
  [comp('VEVENT', prop('ATTENDEE', ABSENT)), ['b']],
  [comp('VEVENT', prop('ATTENDEE', text('bob') + param('PARTSTAT', text('needs-action')))), ['a']],
  [comp('VEVENT', prop('ATTENDEE', text('ada') + param('PARTSTAT', text('needs-action')))), []],
  [comp('VEVENT', prop('ATTENDEE', param('CN', ABSENT))), ['a']],
  [comp('VEVENT', prop('DTEND', range(at(11), at(12)))), ['a']],
  [comp('VTODO', prop('COMPLETED', range(undefined, at(9)))), ['c']],
])('%s', async (filter, expected) => {
  const { ada } = calendars();
  await ada.store(CAL, {
    a: event(
      'a',
      `DTSTART:${at(10)}`,
      'DURATION:PT1H',
      'SUMMARY:Lun\r\n ch\\, then',
      'ATTENDEE;CN="A;B";PARTSTAT=ACCEPTED:mailto:ada',
      'ATTENDEE;PARTSTAT=NEEDS-ACTION:mailto:bob',
    ),
    b: event('b', DAY, 'SUMMARY:e\u0301té', alarm('TRIGGER:PT0S')),
    c: file(part('VTODO', 'c', `COMPLETED:${at(8)}`)),
  });
  expect(await found(ada, filter)).toEqual(expected);
});

test.each([
  [query(comp('VEVENT', prop('SUMMARY', text('a', 'collation="i;other"')))), '403 supported-collation'],
  [query(comp('VEVENT', comp('VTODO'))), '403 valid-filter'],
  [query(comp('VEVENT', prop('SUMMARY', range(at(1))))), '403 valid-filter'],
  [query(comp('VEVENT', range(at(2), at(1)))), '403 valid-filter'],
  [query(comp('VEVENT', range('soon'))), '403 valid-filter'],
  [xml('c:calendar-query'), '403 valid-filter'],
  [query(comp('VEVENT', prop('UID').repeat(501))), '403 supported-filter'],
  [
    query().replace('<c:calendar-data', '<c:calendar-data content-type="application/calendar+json"'),
    '403 supported-calendar-data',
  ],
  [query('', range(at(1), undefined, 'expand')), '400'],
])('bad query %#', async (body, expected) => {
  expect(await refusal(calendars().ada.report(CAL, body))).toBe(expected);
});

test('partial data has what is named', async () => {
  const { ada } = calendars();
  await ada.store(CAL, { a: file(zone(), part('VEVENT', 'a', DAY, 'SUMMARY;X=1:secret', alarm('TRIGGER:PT0S'))) });
  const wanted =
    '<c:comp name="VCALENDAR"><c:allprop/><c:comp name="VEVENT"><c:prop name="uid"/><c:prop name="SUMMARY" novalue="yes"/></c:comp><c:comp name="VTIMEZONE"/></c:comp>';
  expect((await table(ada.report(`${CAL}a`, multiget([`${CAL}a`], wanted))))[`${CAL}a`]['calendar-data']).toBe(
    file(zone(), part('VEVENT', 'a', 'SUMMARY;X=1:')),
  );
  expect([
    await table(ada.report(CAL, query(), 0)),
    Object.keys(await table(ada.report(`${CAL}a`, query(), 0))),
  ]).toEqual([{}, [`${CAL}a`]]);
});

test('a report on the home covers all calendars, each in its own zone', async () => {
  const { ada } = calendars();
  await ada.make('/calendars/ada/work/');
  await ada.set(CAL, `<c:calendar-timezone>${file(zone())}</c:calendar-timezone>`);
  const floating = event('a', 'DTSTART:20260105T100000', 'DURATION:PT1H');
  await ada.store('/calendars/ada/', { 'personal/a': floating, 'work/a': floating });
  const hrefs = async (body, depth) => Object.keys(await table(ada.report('/calendars/ada/', body, depth)));
  expect(await hrefs(query(comp('VEVENT', range(at(10), at(11)))), 'infinity')).toEqual(['/calendars/ada/work/a']);
  expect([await hrefs(query(), 0), await hrefs(multiget([`${CAL}a`]), 0)]).toEqual([[], [`${CAL}a`]]);
  const busy = await ada.report('/calendars/ada/', xml('c:free-busy-query', range(at(0), at(20))));
  expect(await busy.text()).toContain(`FBTYPE=BUSY:${at(9)}/${at(11)}`);
});

test('free-busy merges and clips, and respects TRANSP and STATUS', async () => {
  const { ada } = calendars();
  const busy = (from, to, ...lines) =>
    event(`${from}`, `DTSTART:${at(from)}`, `DTEND:${at(to)}`, 'SUMMARY:secret', ...lines);
  const daily = event('daily', 'DTSTART:20200101T180000Z', 'DURATION:PT4H', 'RRULE:FREQ=DAILY');
  await ada.store(CAL, {
    ...[
      busy(7, 9),
      busy(9, 10),
      busy(11, 12, 'TRANSP:TRANSPARENT'),
      busy(12, 13, 'STATUS:CANCELLED'),
      busy(14, 15, 'STATUS:TENTATIVE'),
      daily,
    ],
  });
  const answer = await (await ada.report(CAL, xml('c:free-busy-query', range(at(8), at(20))))).text();
  expect(answer.match(/^FREEBUSY.*|secret/gm)).toEqual([
    `FREEBUSY;FBTYPE=BUSY:${at(8)}/${at(10)}`,
    `FREEBUSY;FBTYPE=BUSY-TENTATIVE:${at(14)}/${at(15)}`,
    `FREEBUSY;FBTYPE=BUSY:${at(18)}/${at(20)}`,
  ]);
});
