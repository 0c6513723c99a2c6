import { HttpSyntaxError } from './errors.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const WEEKDAY = '(?:mon|tue|wed|thu|fri|sat|sun)';
const LONG_WEEKDAY = '(?:mon|tues|wednes|thurs|fri|satur|sun)day';
const TIME = '(?<hour>\\d\\d):(?<minute>\\d\\d):(?<second>\\d\\d)';
const FORMATS = [
  // IMF-fixdate. WinSCP writes the day with one digit.
  `${WEEKDAY}, (?<day>\\d\\d?) (?<month>[a-z]{3}) (?<year>\\d{4}) ${TIME} GMT`,
  // RFC 850
  `${LONG_WEEKDAY}, (?<day>\\d\\d)-(?<month>[a-z]{3})-(?<year>\\d\\d) ${TIME} GMT`,
  // asctime
  `${WEEKDAY} (?<month>[a-z]{3}) (?<day>[ \\d]?\\d) ${TIME} (?<year>\\d{4})`,
].map((format) => new RegExp(`^${format}$`, 'i'));

/** RFC 9110 §5.6.7: a two-digit year is never more than 50 years ahead. */
function fullYear(twoDigits: number, now: number): number {
  const latest = new Date(now).getUTCFullYear() + 50;
  return latest - ((latest - twoDigits) % 100);
}

/**
 * Parses an HTTP date in IMF-fixdate, RFC 850 or asctime form. Anything else, a day that does not exist included,
 * gives `undefined`. `now` only decides the century of a two-digit year.
 */
export function parseDate(text: string | null | undefined, options: { now?: number } = {}): Date | undefined {
  if (!text) return undefined;
  for (const format of FORMATS) {
    const parts = format.exec(text.trim())?.groups;
    if (!parts) continue;
    const month = MONTHS.indexOf(String(parts.month).toLowerCase());
    const year = parts.year?.length === 2 ? fullYear(Number(parts.year), options.now ?? Date.now()) : parts.year;
    const date = new Date(0);
    date.setUTCFullYear(Number(year), month, Number(parts.day));
    const [hour, minute, second] = [Number(parts.hour), Number(parts.minute), Number(parts.second)];
    if (date.getUTCMonth() !== month || hour > 23 || minute > 59 || second > 60) return undefined;
    date.setUTCHours(hour, minute, Math.min(second, 59));
    return date;
  }
  return undefined;
}

/** Formats a date, or milliseconds since 1970, as an IMF-fixdate. */
export function toDate(time: Date | number): string {
  const date = typeof time === 'number' ? new Date(time) : time;
  const year = date.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) {
    throw new HttpSyntaxError('INVALID_VALUE', 'An HTTP date must be a valid time in the years 0 to 9999');
  }
  return date.toUTCString();
}
