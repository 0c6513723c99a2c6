import { DAY, dayOf, END_OF_TIME, mod } from './civil.js';
import type { Rule } from './rule.js';
import { dayFinder, periodsOf } from './rule-days.js';
import type { Time } from './values.js';
import type { Work } from './work.js';

const UNITS: Partial<Record<Rule['frequency'], number>> = { HOURLY: 3600, MINUTELY: 60, SECONDLY: 1 };

/** The calendar repeats after 400 years. A rule that has given nothing for as many years and periods never will. */
const CYCLE_DAYS = 146_097;
const CYCLE_PERIODS = 400;

/** Instances on one day, as seconds into it. */
type Run = readonly [day: number, times: readonly number[]];

/** The indexes that BYSETPOS picks from a set of this size, in order. */
function picked(positions: readonly number[], size: number, work: Work): number[] {
  work.spend(positions.length);
  const indexes = positions.map((position) => (position > 0 ? position - 1 : size + position));
  return [...new Set(indexes.filter((index) => index >= 0 && index < size))].sort((a, b) => a - b);
}

/** Gives the times that a day has. A date has none of its own, so it ignores the parts that are about them. */
function timeFinder(rule: Rule, start: Time, work: Work): (day: number) => readonly number[] {
  const clock = mod(start.wall, DAY);
  const unit = UNITS[rule.frequency] ?? DAY;
  const fields = [
    [rule.hours, 3600, 24],
    [rule.minutes, 60, 60],
    [rule.seconds, 1, 60],
  ] as const;
  // Fields finer than the frequency multiply its instances, and the others filter them.
  let offsets = [0];
  for (const [list, size, count] of start.kind === 'date' ? [] : fields) {
    if (size >= unit) continue;
    const values = list ?? [Math.floor(clock / size) % count];
    work.spend(offsets.length * values.length);
    offsets = offsets.flatMap((offset) => values.map((value) => offset + value * size));
  }
  if (unit === DAY) return () => offsets;
  const within = rule.positions
    ? picked(rule.positions, offsets.length, work).map((index) => offsets[index] ?? 0)
    : offsets;
  const step = unit * rule.interval;
  const origin = start.wall - mod(clock, unit);
  const byPhase = new Map<number, number[]>();
  return (day) => {
    const phase = Math.min(mod(origin - day * DAY, step), DAY);
    if (start.kind === 'date') return phase < DAY ? [0] : [];
    let times = byPhase.get(phase);
    if (times) return times;
    times = [];
    for (let time = phase; time < DAY; time += step) {
      work.spend(1 + within.length);
      if (fields.some(([list, size, count]) => size >= unit && list && !list.includes(Math.floor(time / size) % count)))
        continue;
      for (const offset of within) times.push(time + offset);
    }
    byPhase.set(phase, times);
    return times;
  };
}

/** The rule's instances day by day, from the period that holds `firstDay` to the one that holds `lastDay`. */
function* runsOf(rule: Rule, start: Time, firstDay: number, lastDay: number, work: Work): Generator<Run> {
  const periods = periodsOf(rule);
  const daysIn = dayFinder(rule, dayOf(start.wall));
  const timesOf = timeFinder(rule, start, work);
  const subDaily = rule.frequency in UNITS;
  const interval = subDaily ? 1 : rule.interval;
  const origin = periods.indexOf(dayOf(start.wall));
  const cycle = Math.max(CYCLE_DAYS, subDaily ? (rule.interval * CYCLE_PERIODS) / 24 : 0);
  let [lastFound, barren] = [firstDay, 0];
  for (
    let index = origin + Math.floor((periods.indexOf(firstDay) - origin) / interval) * interval;
    ;
    index += interval
  ) {
    const [first, end] = [periods.firstDayOf(index), periods.firstDayOf(index + 1)];
    if (first > lastDay || (++barren > CYCLE_PERIODS && first - lastFound > cycle)) return;
    work.spend(1 + ((end - first) >> 2));
    const days = daysIn(first, end);
    if (days.length === 0) continue;
    const times = timesOf(first);
    const runs: Run[] =
      rule.positions && !subDaily
        ? picked(rule.positions, days.length * times.length, work).map((at) => [
            days[Math.floor(at / times.length)] ?? 0,
            [times[at % times.length] ?? 0],
          ])
        : days.map((day) => [day, times]);
    if (runs.length > 0 && times.length > 0) [lastFound, barren] = [first, 0];
    work.spend(runs.length);
    yield* runs;
  }
}

/** How many of the sorted values lie below the limit. */
function countBelow(values: readonly number[], limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((values[middle] ?? 0) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The wall times from `from` to `to` at which the rule repeats `start`, in order (RFC 5545 §3.3.10). `start` counts as the
 * first instance, and is not given. UNTIL needs a time zone, and is left to the caller.
 *
 * It begins at `from`, unless there is a COUNT, and even then it counts a day's instances without making them.
 */
export function* repetitions(rule: Rule, start: Time, from: number, to: number, work: Work): Generator<number> {
  if (rule.foreign) work.giveUp();
  const [first, last] = [Math.max(from, start.wall + 1), Math.min(to, END_OF_TIME - 1)];
  let left = (rule.count ?? Number.POSITIVE_INFINITY) - 1;
  if (first > last || left === 0) return;
  for (const [day, times] of runsOf(rule, start, dayOf(rule.count ? start.wall : first), dayOf(last), work)) {
    const midnight = day * DAY;
    const early = countBelow(times, first - midnight);
    left -= early - countBelow(times, start.wall + 1 - midnight);
    for (let index = early; index < times.length && left > 0; index++, left--) {
      const time = midnight + (times[index] ?? 0);
      if (time > last) return;
      work.spend();
      yield time;
    }
    if (left <= 0) return;
  }
}
