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
  table,
  zone,
} from '../calendar.test-support.js';

const BERLIN = 'TZID=Europe/Berlin';
const OUTLOOK = 'TZID="W. Europe Standard Time"';
const series = (master, ...overrides) =>
  file(
    zone(),
    [master, ...overrides].filter(Boolean).map((lines) => part('VEVENT', 'a', ...lines)),
  );

async function expanded(text, start = '20260101T000000Z', end = '20270101T000000Z') {
  const { ada } = calendars();
  await ada.store(CAL, { 'a.ics': text });
  const rows = await table(ada.report(CAL, query(comp('VEVENT', range(start, end)), range(start, end, 'expand'))));
  return rows[`${CAL}a.ics`]?.['calendar-data'] ?? '';
}

test.each([
  [
    'a named zone over a change of the clocks',
    [[`DTSTART;${BERLIN}:20260322T090000`, 'RRULE:FREQ=WEEKLY;COUNT=2']],
    '0322T0800 0329T0700',
  ],
  ["the item's own zone", [[`DTSTART;${OUTLOOK}:20261018T090000`, 'RRULE:FREQ=WEEKLY;COUNT=2']], '1018T0700 1025T0800'],
  [
    "a vendor's prefix",
    [['DTSTART;TZID=/freeassociation.sourceforge.net/America/New_York:20260701T090000']],
    '0701T1300',
  ],
  [
    'a time that is skipped',
    [[`DTSTART;${OUTLOOK}:20260328T023000`, 'RRULE:FREQ=DAILY;COUNT=3']],
    '0328T0130 0329T0130 0330T0030',
  ],
  ['a time that occurs twice', [[`DTSTART;${BERLIN}:20261025T023000`]], '1025T0030'],
  ['the 31st', [['DTSTART:20260131T100000Z', 'RRULE:FREQ=MONTHLY;COUNT=3']], '0131T1000 0331T1000 0531T1000'],
  [
    'the last working day',
    [['DTSTART:20260130T100000Z', 'RRULE:FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1;COUNT=3']],
    '0130T1000 0227T1000 0331T1000',
  ],
  [
    'week 1, which starts in December',
    [['DTSTART:20241230T100000Z', 'RRULE:FREQ=YEARLY;BYWEEKNO=1;BYDAY=MO,FR']],
    '0102T1000',
  ],
  [
    'a start that the rule does not give',
    [['DTSTART:20260106T100000Z', 'RRULE:FREQ=WEEKLY;BYDAY=MO;COUNT=2']],
    '0106T1000 0112T1000',
  ],
  [
    'a date as UNTIL',
    [[`DTSTART;${BERLIN}:20260105T230000`, 'RRULE:FREQ=DAILY;UNTIL=20260106']],
    '0105T2200 0106T2200',
  ],
  [
    'an UNTIL in UTC',
    [[`DTSTART;${BERLIN}:20260105T100000`, 'RRULE:FREQ=DAILY;UNTIL=20260106T090000Z']],
    '0105T0900 0106T0900',
  ],
  [
    'days with a time as UNTIL',
    [['DTSTART;VALUE=DATE:20260105', 'RRULE:FREQ=DAILY;UNTIL=20260106T225959Z']],
    '0105 0106',
  ],
  [
    'EXDATE in another zone, and as a date',
    [
      [
        `DTSTART;${BERLIN}:20260105T100000`,
        'RRULE:FREQ=DAILY;COUNT=4',
        'EXDATE:20260105T090000Z',
        'EXDATE;VALUE=DATE:20260107',
      ],
    ],
    '0106T0900 0108T0900',
  ],
  [
    'RDATE before the start, and twice',
    [
      [
        'DTSTART:20260105T100000Z',
        'RDATE:20260102T100000Z,20260105T100000Z',
        'RDATE;VALUE=PERIOD:20260301T080000Z/PT1H',
      ],
    ],
    '0102T1000 0105T1000 0301T0800',
  ],
  [
    'EXRULE',
    [['DTSTART:20260109T100000Z', 'RRULE:FREQ=DAILY;COUNT=4', 'EXRULE:FREQ=WEEKLY;BYDAY=SA,SU']],
    '0109T1000 0112T1000',
  ],
  [
    'an override from long ago that repeats the rule',
    [
      [`DTSTART;${BERLIN}:20100105T100000`, 'RRULE:FREQ=DAILY;COUNT=2'],
      ['RECURRENCE-ID:20100106T090000Z', 'DTSTART:20260601T120000Z', 'RRULE:FREQ=DAILY'],
    ],
    '0601T1200',
  ],
  [
    'an override that leaves the range',
    [
      ['DTSTART:20260105T100000Z', 'RRULE:FREQ=DAILY;COUNT=2'],
      [`RECURRENCE-ID;${BERLIN}:20260105T110000`, 'DTSTART:20300101T100000Z'],
    ],
    '0106T1000',
  ],
  [
    'an override with no master',
    [undefined, ['RECURRENCE-ID:20260105T100000Z', 'DTSTART:20260107T100000Z']],
    '0107T1000',
  ],
  [
    "Exchange's override of a day",
    [
      ['DTSTART;VALUE=DATE:20260105', 'RRULE:FREQ=DAILY;COUNT=2'],
      ['RECURRENCE-ID:20260105T230000Z', 'DTSTART;VALUE=DATE:20260110'],
    ],
    '0105 0110',
  ],
  [
    'THISANDFUTURE',
    [
      ['DTSTART:20260105T100000Z', 'RRULE:FREQ=DAILY;COUNT=3'],
      ['RECURRENCE-ID;RANGE=THISANDFUTURE:20260106T100000Z', 'DTSTART:20260106T150000Z'],
    ],
    '0105T1000 0106T1500 0107T1500',
  ],
  ['a birthday from 1604', [['DTSTART;VALUE=DATE:16040704', 'RRULE:FREQ=YEARLY']], '0704'],
  ['29 February', [['DTSTART;VALUE=DATE:20240229', 'RRULE:FREQ=YEARLY']], ''],
  [
    'a count that ends after 36 years',
    [['DTSTART:19900101T100000Z', 'RRULE:FREQ=DAILY;COUNT=13151']],
    '0101T1000 0102T1000',
  ],
])('%s', async (_, components, expected) => {
  const starts = [...(await expanded(series(...components))).matchAll(/^DTSTART.*:2026(\d{4}(?:T\d{4})?)/gm)];
  expect(starts.map((match) => match[1]).join(' ')).toBe(expected);
});

test('an expanded instance is in UTC, with its RECURRENCE-ID and no rule or zone', async () => {
  const text = series([
    `DTSTART;${OUTLOOK}:20260321T120000`,
    'DURATION:P1D',
    'RRULE:FREQ=WEEKLY',
    `EXDATE;${OUTLOOK}:20260404T120000`,
    'SUMMARY:x',
  ]);
  expect(await expanded(text, '20260329T000000Z', '20260405T000000Z')).toBe(
    event('a', 'DTSTART:20260328T110000Z', 'DURATION:PT82800S', 'SUMMARY:x', 'RECURRENCE-ID:20260328T110000Z'),
  );
  const days = series(['DTSTART;VALUE=DATE:20250105', 'DTEND;VALUE=DATE:20250107', 'RRULE:FREQ=YEARLY']);
  expect(await expanded(days)).toBe(
    event('a', 'DTSTART;VALUE=DATE:20260105', 'DTEND;VALUE=DATE:20260107', 'RECURRENCE-ID;VALUE=DATE:20260105'),
  );
});

test('limit-recurrence-set keeps the overrides that bear on the range', async () => {
  const { ada } = calendars();
  const moved = (from, to) => [`RECURRENCE-ID:2026${from}T100000Z`, `DTSTART:2026${to}T100000Z`];
  await ada.store(CAL, {
    'a.ics': series(
      ['DTSTART:20260101T100000Z', 'RRULE:FREQ=DAILY'],
      moved('0105', '0305'),
      moved('0306', '0106'),
      moved('0107', '0108'),
    ),
  });
  const rows = await table(
    ada.report(CAL, multiget([`${CAL}a.ics`], range('20260301T000000Z', '20260401T000000Z', 'limit-recurrence-set'))),
  );
  expect(rows[`${CAL}a.ics`]['calendar-data'].match(/(?<=RECURRENCE-ID:2026)\d{4}|FREQ=DAILY/g)).toEqual([
    'FREQ=DAILY',
    '0105',
    '0306',
  ]);
});

test('impossible and costly rules come to an end, and spare their neighbours', async () => {
  const { ada } = calendars();
  const all = (count) => [...Array(count).keys()].join();
  const rules = {
    never: 'FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30',
    odd: 'FREQ=SECONDLY;INTERVAL=2;BYSECOND=1',
    second: 'FREQ=SECONDLY;COUNT=2000000000',
    weeks: `FREQ=YEARLY;BYWEEKNO=1,2,3;BYDAY=MO,TU;BYHOUR=${all(24)};BYMINUTE=${all(60)};BYSECOND=${all(60)}`,
    lunar: 'RSCALE=CHINESE;FREQ=YEARLY',
    yearly: 'FREQ=YEARLY',
  };
  await ada.store(
    CAL,
    Object.fromEntries(
      Object.entries(rules).map(([name, rule]) => [name, event(name, 'DTSTART:19900105T100000Z', `RRULE:${rule}`)]),
    ),
  );
  expect(await found(ada, comp('VEVENT', range('20260101T000000Z')))).toEqual(['lunar', 'second', 'weeks', 'yearly']);
  const year = ['20260101T000000Z', '20270101T000000Z'];
  const rows = await table(ada.report(CAL, query(comp('VEVENT', range(...year)), range(...year, 'expand'))));
  expect(Object.values(rows).map((row) => row['calendar-data'])).toEqual([
    507,
    507,
    507,
    expect.stringContaining('DTSTART:20260105T100000Z'),
  ]);
});
