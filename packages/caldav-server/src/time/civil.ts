// The Gregorian calendar in whole numbers. A day is counted from 1970-01-01, and a time in seconds from its start. A
// "wall" time is what a clock on the wall shows, counted as if it were UTC.

export const DAY = 86_400;

/** The first second after the year 9999, which iCalendar cannot write. */
export const END_OF_TIME = 253_402_300_800;

export const mod = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;
export const dayOf = (time: number): number => Math.floor(time / DAY);

/** Monday is 0. */
export const weekdayOf = (day: number): number => mod(day + 3, 7);

const BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const leapDaysUpTo = (year: number): number => Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);

/** The first day of a month. January is 1, and 13 is January of the next year. */
export function monthStart(year: number, month: number): number {
  if (month > 12) return monthStart(year + 1, month - 12);
  const leapDays = leapDaysUpTo(month > 2 ? year : year - 1) - leapDaysUpTo(1969);
  return (year - 1970) * 365 + leapDays + (BEFORE_MONTH[month - 1] ?? 0);
}

export function yearOf(day: number): number {
  const guess = 1970 + Math.floor(day / 365.2425);
  if (day < monthStart(guess, 1)) return guess - 1;
  return day < monthStart(guess + 1, 1) ? guess : guess + 1;
}

export function dateOf(day: number): { year: number; month: number; date: number } {
  const year = yearOf(day);
  let month = Math.floor((day - monthStart(year, 1)) / 31) + 1;
  if (day >= monthStart(year, month + 1)) month++;
  return { year, month, date: day - monthStart(year, month) + 1 };
}

/** A time as a UTC DATE-TIME, or as a DATE. */
export function formatTime(time: number, asDate = false): string {
  const within = Math.min(Math.max(time, monthStart(0, 1) * DAY), END_OF_TIME - 1);
  const text = new Date(within * 1000).toISOString().replace(/[-:]|\.000/g, '');
  return asDate ? text.slice(0, 8) : text;
}
