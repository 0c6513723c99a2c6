// The tables of RFC 4791 §9.9.
import { type Component, type ContentLine, lineOf, linesOf, parameterOf } from '@sabrewing/dav-server/collections';
import type { XmlElement } from '@sabrewing/xml-service';
import type { Instance, Range, Schedule } from '../item/schedule.js';
import { type Timing, timeOf } from '../item/timing.js';
import { DAY } from '../time/civil.js';
import { parseDuration, parsePeriod, parseTime, roughly } from '../time/values.js';

/** The attributes `start` and `end`. With `closed`, both are needed. */
export function readRange({ attributes }: XmlElement, invalid: (message: string) => Error, closed = false): Range {
  const [start, end] = ['start', 'end'].map((name) => {
    const text = attributes.get(name);
    const time = text === undefined ? undefined : parseTime(text);
    if (!time && (closed || text !== undefined))
      throw invalid(`The ${name} of a range must be a time such as 20060104T000000Z`);
    return time?.wall;
  });
  if (start === undefined && end === undefined) throw invalid('A range needs a start or an end');
  const range = { start: start ?? Number.NEGATIVE_INFINITY, end: end ?? Number.POSITIVE_INFINITY };
  if (range.end <= range.start) throw invalid('The end of a range must lie after its start');
  return range;
}

const holds = ({ start, end }: Range, instant: number): boolean => start <= instant && end > instant;

function instantIn(schedule: Schedule, line: ContentLine | undefined): number | undefined {
  const time = timeOf(line);
  return time && schedule.instantOf(time);
}

function taskOverlaps(schedule: Schedule, { timing, start: at, end: due }: Instance, range: Range): boolean {
  const { start, end } = range;
  if (at !== undefined) {
    if (!timing.start) return start < at && end >= at;
    if (due === undefined) return holds(range, at);
    return (timing.end ? start < due || start <= at : start <= due) && (end > at || end >= due);
  }
  const [completed, created] = ['COMPLETED', 'CREATED'].map((name) =>
    instantIn(schedule, lineOf(timing.component, name)),
  );
  if (completed === undefined) return created === undefined || end > created;
  return start <= Math.max(completed, created ?? completed) && end >= Math.min(completed, created ?? completed);
}

/** The periods of a FREEBUSY property, each with its text. */
export function periodsIn(schedule: Schedule, line: ContentLine): (Range & { text: string })[] {
  return line.value.split(',').flatMap((text) => {
    const { start, end, duration } = parsePeriod(text) ?? {};
    if (!start) return [];
    schedule.work.spend();
    const last = end ? schedule.instantOf(end) : schedule.after(start, duration ?? { days: 0, seconds: 0 });
    return { start: schedule.instantOf(start), end: last, text };
  });
}

export const intersects = (a: Range, b: Range): boolean => a.start < b.end && a.end > b.start;

export function overlaps(schedule: Schedule, instance: Instance, range: Range): boolean {
  const { timing, start, end } = instance;
  const { component } = timing;
  if (component.name === 'VTODO') return taskOverlaps(schedule, instance, range);
  if (component.name === 'VFREEBUSY') {
    if (timing.end && start !== undefined && end !== undefined) return range.start <= end && range.end > start;
    return linesOf(component, 'FREEBUSY').some((line) =>
      periodsIn(schedule, line).some((period) => intersects(period, range)),
    );
  }
  if (start === undefined) return false;
  // An event that ends as it starts is an instant, however that is written.
  return end !== undefined && end > start ? intersects({ start, end }, range) : holds(range, start);
}

function some(instances: Iterable<Instance>, test: (instance: Instance) => boolean): boolean {
  for (const instance of instances) if (test(instance)) return true;
  return false;
}

export function anyInstanceOverlaps(schedule: Schedule, timing: Timing, range: Range): boolean {
  return some(schedule.instances(timing, range), (instance) => overlaps(schedule, instance, range));
}

/** Whether the alarm goes off within the range, for any instance and on any repetition. */
export function alarmOverlaps(schedule: Schedule, timing: Timing, alarm: Component, range: Range): boolean {
  const trigger = lineOf(alarm, 'TRIGGER');
  if (!trigger) return false;
  const gap = Math.max(roughly(parseDuration(lineOf(alarm, 'DURATION')?.value ?? '') ?? { days: 0, seconds: 0 }), 0);
  const repeats =
    gap > 0 ? Math.max(Math.min(Number.parseInt(lineOf(alarm, 'REPEAT')?.value ?? '', 10) || 0, 1e6), 0) : 0;
  const goesOff = (first: number): boolean =>
    holds(
      range,
      first + (repeats > 0 ? Math.min(Math.max(Math.ceil((range.start - first) / gap), 0), repeats) * gap : 0),
    );
  const offset = parseDuration(trigger.value);
  if (!offset) return goesOff(instantIn(schedule, trigger) ?? Number.NaN);
  const fromEnd = parameterOf(trigger, 'RELATED')?.toUpperCase() === 'END';
  const slack = offset.days === 0 ? 0 : DAY;
  const near = {
    start: range.start - roughly(offset) - repeats * gap - slack,
    end: range.end - roughly(offset) + slack,
  };
  return some(schedule.instances(timing, near), ({ anchor, start, end }) => {
    const base = fromEnd ? (end ?? start) : start;
    return (
      anchor !== undefined &&
      base !== undefined &&
      goesOff(schedule.after(schedule.onClockOf(anchor, base), { ...offset, seconds: 0 }) + offset.seconds)
    );
  });
}

/** A range in a `prop-filter`. Starts and ends are those of each instance, and a DURATION stands in for an end. */
export function propertyOverlaps(
  schedule: Schedule,
  timing: Timing | undefined,
  name: string,
  line: ContentLine | undefined,
  range: Range,
): boolean {
  const isEnd = name === (timing?.component.name === 'VTODO' ? 'DUE' : 'DTEND');
  if (!timing || (name !== 'DTSTART' && !isEnd)) return holds(range, instantIn(schedule, line) ?? Number.NaN);
  if (!line && !(isEnd && timing.duration)) return false;
  return some(schedule.instances(timing, range), ({ start, end }) =>
    holds(range, (isEnd && timing.start ? end : start) ?? Number.NaN),
  );
}
