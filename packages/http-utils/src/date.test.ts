import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDate, toDate } from './index.js';

const now = Date.UTC(2026, 0, 1);

test.each([
  'Sun, 06 Nov 1994 08:49:37 GMT',
  'Sunday, 06-Nov-94 08:49:37 GMT',
  'Sun Nov  6 08:49:37 1994',
  'Sun, 6 Nov 1994 08:49:37 GMT',
  ' sun, 06 NOV 1994 08:49:37 gmt ',
])('reads %j', (text) => {
  expect(parseDate(text, { now })?.toISOString()).toBe('1994-11-06T08:49:37.000Z');
});

test.each([
  '',
  '0',
  '1994-11-06T08:49:37Z',
  'Sun, 31 Nov 1994 08:49:37 GMT',
  'Sun, 29 Feb 2023 08:49:37 GMT',
  'Sun, 00 Nov 1994 08:49:37 GMT',
  'Sun, 06 Nox 1994 08:49:37 GMT',
  'Sun, 06 Nov 1994 24:00:00 GMT',
  'Sun, 06 Nov 1994 08:49:37 CET',
  'Sun, 06 Nov 94 08:49:37 GMT',
  undefined,
])('refuses %j', (text) => {
  expect(parseDate(text)).toBeUndefined();
});

test('a two-digit year is at most 50 years ahead', () => {
  expect(parseDate('Monday, 01-Jan-76 00:00:00 GMT', { now })?.getUTCFullYear()).toBe(2076);
  expect(parseDate('Monday, 01-Jan-77 00:00:00 GMT', { now })?.getUTCFullYear()).toBe(1977);
});

test('a formatted date reads back to the second', () => {
  const dates = fc.date({ min: new Date('0001-01-01Z'), max: new Date('9999-12-31Z'), noInvalidDate: true });
  fc.assert(
    fc.property(dates, (date) => {
      expect(parseDate(toDate(date))?.getTime()).toBe(Math.floor(date.getTime() / 1000) * 1000);
    }),
    { seed: 1 },
  );
  expect(() => toDate(Number.NaN)).toThrow(/valid time/);
});
