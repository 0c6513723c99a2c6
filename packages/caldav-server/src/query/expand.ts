import { DavError } from '@sabrewing/dav-server';
import { type Component, type ContentLine, createLine } from '@sabrewing/dav-server/collections';
import { CALDAV } from '../conditions.js';
import type { Instance, Range, Schedule } from '../item/schedule.js';
import { timeOf } from '../item/timing.js';
import { DAY, dayOf, formatTime } from '../time/civil.js';
import type { Time } from '../time/values.js';
import { anyInstanceOverlaps, intersects, overlaps, periodsIn } from './time-range.js';

/** A daily event for 27 years. */
const MAX_INSTANCES = 10_000;
const MAX_CHARACTERS = 16 * 2 ** 20;
const REPLACED = ['RRULE', 'RDATE', 'EXRULE', 'EXDATE', 'RECURRENCE-ID'];

export const tooManyInstances = (): DavError =>
  new DavError(
    507,
    `This item cannot be expanded: the limit is ${MAX_INSTANCES} instances and ${MAX_CHARACTERS} characters, of a Gregorian rule that is not too costly`,
    { condition: `${CALDAV}max-instances` },
  );

function timeLine(schedule: Schedule, name: string, time: Time, old?: ContentLine): ContentLine {
  const kept = [...(old?.parameters ?? [])].filter(([key]) => key !== 'TZID' && key !== 'VALUE');
  if (time.kind === 'date') return createLine(name, formatTime(time.wall, true), [['VALUE', ['DATE']], ...kept]);
  return createLine(name, formatTime(schedule.instantOf(time)), kept);
}

function inUtc(schedule: Schedule, line: ContentLine): ContentLine {
  const time = line.parameters.has('TZID') ? timeOf(line) : undefined;
  return time ? timeLine(schedule, line.name, time, line) : line;
}

function componentOf(schedule: Schedule, { timing, anchor, start, end, recurrenceId }: Instance): Component {
  const { component } = timing;
  const endName = component.name === 'VTODO' ? 'DUE' : 'DTEND';
  const lastDay = (instant: number, day: Time): Time => ({
    ...day,
    wall: dayOf(schedule.onClockOf(day, instant).wall + DAY / 2) * DAY,
  });
  const last: Time | undefined =
    end === undefined
      ? undefined
      : anchor?.kind === 'date' && timing.end?.kind !== 'utc' && timing.end?.kind !== 'local'
        ? lastDay(end, anchor)
        : { kind: 'utc', wall: end };
  const lines = component.lines.flatMap((line) => {
    if (REPLACED.includes(line.name)) return [];
    if (anchor && line.name === (timing.start ? 'DTSTART' : endName))
      return timeLine(schedule, line.name, anchor, line);
    if (last && line.name === endName) return timeLine(schedule, line.name, last, line);
    // In UTC a day always has 24 hours, and an RDATE can bring a length of its own.
    const length = start === undefined || end === undefined || anchor?.kind === 'date' ? undefined : end - start;
    const written = timing.duration && timing.duration.days * DAY + timing.duration.seconds;
    if (line.name === 'DURATION' && length !== undefined && length >= 0 && length !== written)
      return createLine('DURATION', `PT${length}S`);
    return inUtc(schedule, line);
  });
  if (anchor && timing.start && !lines.some(({ name }) => name === 'DTSTART'))
    lines.push(timeLine(schedule, 'DTSTART', anchor));
  if (last?.kind === 'utc' && !timing.end && !timing.duration) lines.push(timeLine(schedule, endName, last));
  if (recurrenceId) lines.push(timeLine(schedule, 'RECURRENCE-ID', recurrenceId));
  const children = component.children.map((child) => ({
    ...child,
    lines: child.lines.map((line) => inUtc(schedule, line)),
  }));
  return { name: component.name, lines, children };
}

function sizeOf({ lines, children }: Component): number {
  return (
    lines.reduce((sum, { text }) => sum + text.length, 0) + children.reduce((sum, child) => sum + sizeOf(child), 0)
  );
}

/** RFC 4791 §9.6.5: a component for each instance in the range, in order, in UTC and with no rule or zone left. */
export function expand(schedule: Schedule, range: Range): Component {
  const { root, timings } = schedule.calendar;
  const found: Instance[] = [];
  let characters = 0;
  for (const timing of timings) {
    const size = sizeOf(timing.component);
    for (const instance of schedule.instances(timing, range)) {
      if (!overlaps(schedule, instance, range)) continue;
      characters += size;
      schedule.work.spend(20 + (size >> 6));
      if (found.push(instance) > MAX_INSTANCES || characters > MAX_CHARACTERS) throw tooManyInstances();
    }
  }
  found.sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
  return { ...root, children: found.map((instance) => componentOf(schedule, instance)) };
}

/** §9.6.6: the master, and the overrides that lie in the range or have taken an instance out of it. */
export function limitRecurrenceSet(schedule: Schedule, range: Range): Component {
  const { root, timings } = schedule.calendar;
  const idle = timings.filter((timing) => {
    if (!timing.recurrenceId || anyInstanceOverlaps(schedule, timing, range)) return false;
    const replaced = schedule.replacedBy(timing);
    if (!replaced) return true;
    return !(timing.andFuture ? (replaced.start ?? 0) < range.end : overlaps(schedule, replaced, range));
  });
  const dropped = new Set(idle.map(({ component }) => component));
  return { ...root, children: root.children.filter((child) => !dropped.has(child)) };
}

/** §9.6.7. */
export function limitFreeBusySet(schedule: Schedule, root: Component, range: Range): Component {
  const limited = (line: ContentLine): ContentLine[] => {
    if (line.name !== 'FREEBUSY') return [line];
    const kept = periodsIn(schedule, line).filter((period) => intersects(period, range));
    return kept.length === 0 ? [] : [createLine(line.name, kept.map(({ text }) => text).join(','), line.parameters)];
  };
  return { ...root, children: root.children.map((child) => ({ ...child, lines: child.lines.flatMap(limited) })) };
}
