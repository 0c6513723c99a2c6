import { type Component, type ContentLine, lineOf, linesOf, parameterOf } from '@sabrewing/dav-server/collections';
import { invalidData, quoted } from '../conditions.js';
import { parseRule, type Rule } from '../time/rule.js';
import { type Duration, type Period, parseDuration, parsePeriod, parseTime, type Time } from '../time/values.js';

/** When an event, a task or a journal entry is. */
export interface Timing {
  readonly component: Component;
  /** DTSTART, or the DUE of a task that has none. It is what recurs. */
  readonly anchor: Time | undefined;
  readonly start: Time | undefined;
  /** DTEND or DUE. */
  readonly end: Time | undefined;
  readonly duration: Duration | undefined;
  readonly recurrenceId: Time | undefined;
  /** `RANGE=THISANDFUTURE`. */
  readonly andFuture: boolean;
  readonly rules: readonly Rule[];
  readonly dates: readonly Period[];
  readonly excludedDates: readonly Time[];
  readonly excludedRules: readonly Rule[];
}

type Parser<T> = (text: string, zone?: string) => T | undefined;

function read<T>(line: ContentLine, text: string, parse: Parser<T>): T {
  const value = parse(text, parameterOf(line, 'TZID'));
  if (value === undefined) throw invalidData(`${line.name} cannot be ${quoted(text)}`);
  return value;
}

/** The line's value as a time, if it is one. */
export function timeOf(line: ContentLine | undefined): Time | undefined {
  return line && parseTime(line.value, parameterOf(line, 'TZID'));
}

/** Throws `valid-calendar-data` for a value that makes no sense. An empty one is like none. */
export function readTiming(component: Component): Timing {
  const one = <T>(name: string, parse: Parser<T>): T | undefined => {
    const line = lineOf(component, name);
    return line?.value.trim() ? read(line, line.value, parse) : undefined;
  };
  const all = <T>(name: string, parse: Parser<T>, separator = '\n'): T[] =>
    linesOf(component, name).flatMap((line) =>
      line.value.split(separator).flatMap((text) => (text.trim() ? [read(line, text, parse)] : [])),
    );
  const isTask = component.name === 'VTODO';
  const id = lineOf(component, 'RECURRENCE-ID');
  const recurrenceId = one('RECURRENCE-ID', parseTime);
  const start = one('DTSTART', parseTime) ?? (isTask ? undefined : recurrenceId);
  const end = one(isTask ? 'DUE' : 'DTEND', parseTime);
  return {
    component,
    anchor: start ?? (isTask ? end : undefined),
    start,
    end,
    duration: one('DURATION', parseDuration),
    recurrenceId,
    andFuture: id !== undefined && parameterOf(id, 'RANGE')?.toUpperCase() === 'THISANDFUTURE',
    // Evolution repeats the rule in each override, where it means nothing.
    rules: recurrenceId ? [] : all('RRULE', parseRule),
    dates: recurrenceId ? [] : all('RDATE', parsePeriod, ','),
    excludedDates: recurrenceId ? [] : all('EXDATE', parsePeriod, ',').map((period) => period.start),
    excludedRules: recurrenceId ? [] : all('EXRULE', parseRule),
  };
}

export const recurs = ({ rules, dates }: Timing): boolean => rules.length + dates.length > 0;
