import type { Summary } from '@sabrewing/dav-server/collections';
import { DAY, END_OF_TIME } from '../time/civil.js';
import { repetitions } from '../time/recurrence.js';
import type { Rule } from '../time/rule.js';
import { roughly, type Time } from '../time/values.js';
import { Work } from '../time/work.js';
import { MAX_OFFSET } from '../time/zone.js';
import { type Calendar, uidOf } from './calendar.js';
import { lengthOf, type Range } from './schedule.js';
import type { Timing } from './timing.js';

/** It only narrows a search, so it goes by wall times and is wide enough for any zone. */
export interface CalendarSummary extends Summary {
  /** The names of its components. */
  readonly types: readonly string[];
  /** No instance touches anything outside these. */
  readonly first: number;
  readonly last: number;
}

/** An instance's start, and the two ends of its length, can each be off by a zone. */
const SLACK = 3 * MAX_OFFSET + DAY;
/** A longer series is not counted through on each write. */
const MAX_COUNTED = 1000;

function lastOf(rule: Rule, anchor: Time, work: Work): number {
  if (rule.until) return rule.until.wall;
  if (rule.count === undefined || rule.count > MAX_COUNTED) return END_OF_TIME;
  return [...repetitions(rule, anchor, anchor.wall, END_OF_TIME, work)].at(-1) ?? anchor.wall;
}

/** Wall times between which all of the component lies. */
function boundsOf(timing: Timing, work: Work): number[] {
  const { component, anchor, end, duration, rules, dates } = timing;
  if (!anchor || timing.andFuture || component.name === 'VFREEBUSY') return [-END_OF_TIME, END_OF_TIME];
  const starts = [
    anchor.wall,
    ...dates.map(({ start }) => start.wall),
    ...rules.map((rule) => lastOf(rule, anchor, work)),
  ];
  const ends = dates.map((date) => date.end?.wall ?? date.start.wall + (date.duration ? roughly(date.duration) : 0));
  // A task can be due before it starts.
  const backwards = Math.min(end ? end.wall - anchor.wall : duration ? roughly(duration) : 0, 0);
  return [...starts.flatMap((start) => [start + backwards, start + lengthOf(timing)]), ...ends];
}

export function summarize({ timings }: Calendar): CalendarSummary {
  const work = new Work();
  const bounds = work.attempt(() => timings.flatMap((timing) => boundsOf(timing, work))) ?? [-END_OF_TIME, END_OF_TIME];
  return {
    uid: timings[0] ? uidOf(timings[0].component) : '',
    types: [...new Set(timings.map(({ component }) => component.name))],
    first: bounds.reduce((a, b) => Math.min(a, b)) - SLACK,
    last: bounds.reduce((a, b) => Math.max(a, b)) + SLACK,
  };
}

export const mayTouch = ({ first, last }: CalendarSummary, { start, end }: Range): boolean =>
  first <= end && last >= start;
