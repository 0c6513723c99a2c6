import { DAY, monthStart } from './civil.js';

/** A DATE or a DATE-TIME (RFC 5545 §3.3.4 and §3.3.5). */
export interface Time {
  readonly wall: number;
  readonly kind: 'date' | 'utc' | 'local';
  /** Of a local time that is not floating. */
  readonly zone?: string | undefined;
}

/** Days are nominal, so they keep the time of day when the clocks change. Seconds are exact (§3.3.6). */
export interface Duration {
  readonly days: number;
  readonly seconds: number;
}

/** §3.3.9. An RDATE may also be a start alone. */
export interface Period {
  readonly start: Time;
  readonly end?: Time | undefined;
  readonly duration?: Duration | undefined;
}

const TIME = /^(\d{4})-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d):?(\d\d)?(?:\.\d+)?)?(Z?)$/i;
const DURATION = /^([+-]?)P(?=.)(?:(\d{1,6})W)?(?:(\d{1,7})D)?(?:T(?:(\d{1,8})H)?(?:(\d{1,10})M)?(?:(\d{1,11})S)?)?$/i;

/** It goes by the text, since programs leave out `VALUE=DATE` or give it wrongly. */
export function parseTime(text: string, zone?: string): Time | undefined {
  const match = TIME.exec(text.trim());
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  const [year, month, date, hour, minute, second] = [part(1), part(2), part(3), part(4), part(5), part(6)];
  const day = monthStart(year, month) + date - 1;
  if (month < 1 || month > 12 || date < 1 || day >= monthStart(year, month + 1)) return undefined;
  if (hour * 60 + minute > 24 * 60 || minute > 59 || second > 60) return undefined;
  const wall = day * DAY + hour * 3600 + minute * 60 + second;
  if (match[4] === undefined) return { wall, kind: 'date' };
  return match[7] ? { wall, kind: 'utc' } : { wall, kind: 'local', zone };
}

export function parseDuration(text: string): Duration | undefined {
  const match = DURATION.exec(text.trim());
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0) * (match[1] === '-' ? -1 : 1);
  return { days: part(2) * 7 + part(3), seconds: part(4) * 3600 + part(5) * 60 + part(6) };
}

/** As if every day had 24 hours. */
export const roughly = ({ days, seconds }: Duration): number => days * DAY + seconds;

export function parsePeriod(text: string, zone?: string): Period | undefined {
  const [first = '', second, third] = text.split('/');
  const start = parseTime(first, zone);
  if (!start || second === undefined) return start && { start };
  const [end, duration] = [parseTime(second, zone), parseDuration(second)];
  return (end || duration) && third === undefined ? { start, end, duration } : undefined;
}

/** A UTC-OFFSET (§3.3.14), in seconds. */
export function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes, seconds = 0] = /^([+-]?)([01]\d|2[0-3]):?(\d\d)(\d\d)?$/.exec(text.trim()) ?? [];
  return hours === undefined
    ? undefined
    : (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}
