import { dateOf, mod, monthStart, weekdayOf, yearOf } from './civil.js';
import type { Rule } from './rule.js';

/** The periods of a rule's frequency, numbered one after the other. Below a day, a period is a day all the same. */
export interface Periods {
  indexOf(day: number): number;
  firstDayOf(index: number): number;
}

/** Week 1 is the first that has four days in the year. */
function firstWeekOf(year: number, weekStart: number): number {
  const fourth = monthStart(year, 1) + 3;
  return fourth - mod(weekdayOf(fourth) - weekStart, 7);
}

function weekYearOf(day: number, weekStart: number): number {
  return yearOf(day - mod(weekdayOf(day) - weekStart, 7) + 3);
}

export function periodsOf({ frequency, weekStart, weeks }: Rule): Periods {
  if (frequency === 'YEARLY') {
    return weeks
      ? { indexOf: (day) => weekYearOf(day, weekStart), firstDayOf: (year) => firstWeekOf(year, weekStart) }
      : { indexOf: yearOf, firstDayOf: (year) => monthStart(year, 1) };
  }
  if (frequency === 'MONTHLY') {
    return {
      indexOf: (day) => yearOf(day) * 12 + dateOf(day).month - 1,
      firstDayOf: (index) => monthStart(Math.floor(index / 12), mod(index, 12) + 1),
    };
  }
  if (frequency !== 'WEEKLY') return { indexOf: (day) => day, firstDayOf: (index) => index };
  return { indexOf: (day) => Math.floor((day + 3 - weekStart) / 7), firstDayOf: (index) => index * 7 - 3 + weekStart };
}

/** What a rule leaves unsaid about the day comes from its start. */
function withDefaults(rule: Rule, start: number): Rule {
  const { frequency, weekdays, monthDays, yearDays, weeks, months } = rule;
  if (weekdays || monthDays || yearDays) return rule;
  if (frequency === 'WEEKLY' || (frequency === 'YEARLY' && weeks))
    return { ...rule, weekdays: new Map([[weekdayOf(start), new Set([0])]]) };
  const { month, date } = dateOf(start);
  if (frequency === 'MONTHLY') return { ...rule, monthDays: [date] };
  return frequency === 'YEARLY' ? { ...rule, monthDays: [date], months: months ?? [month] } : rule;
}

/** Whether a list names a place in `first` to `end`, counted from either side. */
const names = (list: readonly number[], at: number, first: number, end: number): boolean =>
  list.includes(at - first + 1) || list.includes(at - end);

/**
 * Gives the days of a period that the rule's parts allow. Every part is taken as a filter, which comes to the same as the
 * table of §3.3.10.
 */
export function dayFinder(written: Rule, start: number): (first: number, end: number) => number[] {
  const { frequency, weekdays, monthDays, yearDays, weeks, months, weekStart } = withDefaults(written, start);
  const numbered = frequency === 'MONTHLY' || (frequency === 'YEARLY' && !weeks);
  const withinMonth = frequency === 'MONTHLY' || months !== undefined;
  let [monthFirst, monthEnd, yearFirst, yearEnd, wanted] = [0, 0, 0, 0, false];

  function inWeeks(day: number, list: readonly number[]): boolean {
    const year = weekYearOf(day, weekStart);
    const first = firstWeekOf(year, weekStart);
    return names(list, Math.floor((day - first) / 7), 0, (firstWeekOf(year + 1, weekStart) - first) / 7);
  }
  function onWeekday(day: number, ordinals: ReadonlySet<number> | undefined): boolean {
    if (!ordinals || !numbered || ordinals.has(0)) return ordinals !== undefined;
    const [first, end] = withinMonth ? [monthFirst, monthEnd] : [yearFirst, yearEnd];
    return ordinals.has(Math.floor((day - first) / 7) + 1) || ordinals.has(-Math.ceil((end - day) / 7));
  }

  return (first, end) => {
    const days: number[] = [];
    for (let day = first; day < end; day++) {
      if (day < monthFirst || day >= monthEnd) {
        const { year, month } = dateOf(day);
        [monthFirst, monthEnd] = [monthStart(year, month), monthStart(year, month + 1)];
        [yearFirst, yearEnd] = [monthStart(year, 1), monthStart(year + 1, 1)];
        wanted = months?.includes(month) ?? true;
      }
      if (!wanted) day = monthEnd - 1;
      else if (
        (!weekdays || onWeekday(day, weekdays.get(weekdayOf(day)))) &&
        (!monthDays || names(monthDays, day, monthFirst, monthEnd)) &&
        (!yearDays || names(yearDays, day, yearFirst, yearEnd)) &&
        (!weeks || inWeeks(day, weeks))
      )
        days.push(day);
    }
    return days;
  };
}
