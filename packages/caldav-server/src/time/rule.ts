import { parseTime, type Time } from './values.js';

const FREQUENCIES = ['SECONDLY', 'MINUTELY', 'HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'] as const;
const WEEKDAYS = ['MO', 'TU', 'WE', 'TH', 'FR', 'SA', 'SU'];

type Numbers = readonly number[] | undefined;

/** A RECUR value (RFC 5545 §3.3.10). Lists are sorted, and hold no value twice. */
export interface Rule {
  readonly frequency: (typeof FREQUENCIES)[number];
  readonly interval: number;
  readonly count: number | undefined;
  readonly until: Time | undefined;
  /** Monday is 0. */
  readonly weekStart: number;
  readonly seconds: Numbers;
  readonly minutes: Numbers;
  readonly hours: Numbers;
  /** By weekday, which of them are meant. 0 is each. */
  readonly weekdays: ReadonlyMap<number, ReadonlySet<number>> | undefined;
  readonly monthDays: Numbers;
  readonly yearDays: Numbers;
  readonly weeks: Numbers;
  readonly months: Numbers;
  readonly positions: Numbers;
  /** In another calendar than the Gregorian, or with days moved that a month lacks (RFC 7529). It cannot be worked out. */
  readonly foreign: boolean;
}

/** Gives `undefined` for text that is no rule. Parts that it does not know, and empty ones, are ignored. */
export function parseRule(text: string): Rule | undefined {
  const parts = new Map<string, string>();
  for (const part of text
    .toUpperCase()
    .replace(/[\s\\]/g, '')
    .split(';')) {
    const [name = '', value] = part.split('=');
    if (value) parts.set(name, value);
  }
  const foreign = (parts.get('RSCALE') ?? 'GREGORIAN') !== 'GREGORIAN' || (parts.get('SKIP') ?? 'OMIT') !== 'OMIT';
  let valid = true;
  function numbers(name: string, least: number, most: number): Numbers {
    const values = parts
      .get(name)
      ?.split(',')
      .map((item) => (/^[+-]?\d+$/.test(item) ? Number(item) : Number.NaN));
    if (!foreign && values?.some((value) => !(value >= least && value <= most) || (value === 0 && least < 0)))
      valid = false;
    return values && [...new Set(values)].sort((a, b) => a - b);
  }
  function weekdays(): Rule['weekdays'] {
    const table = new Map<number, Set<number>>();
    for (const item of parts.get('BYDAY')?.split(',') ?? []) {
      const [, ordinal = '0', name = ''] = /^([+-]?\d\d?)?(..)$/.exec(item) ?? [];
      const weekday = WEEKDAYS.indexOf(name);
      if (weekday < 0 || Math.abs(Number(ordinal)) > 53) valid = false;
      table.set(weekday, (table.get(weekday) ?? new Set<number>()).add(Number(ordinal)));
    }
    return table.size > 0 ? table : undefined;
  }
  const frequency = FREQUENCIES.find((name) => name === parts.get('FREQ'));
  const until = parseTime(parts.get('UNTIL') ?? '');
  const rule = {
    // Some programs write 0 or -1 for a part that they mean to leave out.
    interval: numbers('INTERVAL', 0, 2 ** 31)?.[0] || 1,
    count: parts.get('COUNT') === '-1' ? undefined : numbers('COUNT', 0, 2 ** 53)?.[0] || undefined,
    until,
    weekStart: WEEKDAYS.indexOf(parts.get('WKST') ?? 'MO'),
    // No clock here has a leap second.
    seconds: numbers('BYSECOND', 0, 60)?.filter((second) => second < 60),
    minutes: numbers('BYMINUTE', 0, 59),
    hours: numbers('BYHOUR', 0, 23),
    weekdays: weekdays(),
    monthDays: numbers('BYMONTHDAY', -31, 31),
    yearDays: numbers('BYYEARDAY', -366, 366),
    weeks: numbers('BYWEEKNO', -53, 53),
    months: numbers('BYMONTH', 1, 12),
    positions: numbers('BYSETPOS', -366, 366),
    foreign,
  };
  return valid && frequency && rule.weekStart >= 0 && (until || !parts.has('UNTIL'))
    ? { frequency, ...rule }
    : undefined;
}
