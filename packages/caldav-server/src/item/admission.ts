import { DavSetupError } from '@sabrewing/dav-server';
import { lineOf, linesOf } from '@sabrewing/dav-server/collections';
import { childElements, parseElement, type XmlElement } from '@sabrewing/xml-service';
import { CALDAV, failed, invalidData } from '../conditions.js';
import { formatTime } from '../time/civil.js';
import { Work } from '../time/work.js';
import { UTC } from '../time/zone.js';
import { type Calendar, uidOf } from './calendar.js';
import { Schedule } from './schedule.js';

/** Limits that a server may set (RFC 4791 §5.2.6 to §5.2.9). There are none by default. */
export interface CalendarLimits {
  /** The earliest date or time that an item may name. */
  minDateTime?: Date | undefined;
  /** The latest. An endless rule may go beyond it. */
  maxDateTime?: Date | undefined;
  /** Instances of one item. With this, no endless rule is taken. */
  maxInstances?: number | undefined;
  maxAttendeesPerInstance?: number | undefined;
}

export const COMPONENT_SET: string = `${CALDAV}supported-calendar-component-set`;
export const USUAL_COMPONENTS: readonly string[] = ['VEVENT', 'VTODO', 'VJOURNAL'];

const ALWAYS = { start: Number.NEGATIVE_INFINITY, end: Number.POSITIVE_INFINITY };
const ONCE = ['UID', 'DTSTART', 'DTEND', 'DUE', 'DURATION', 'RECURRENCE-ID'];

export const componentsIn = (set: XmlElement): string[] =>
  childElements(set, `${CALDAV}comp`).map(({ attributes }) => attributes.get('name')?.toUpperCase() ?? '');

export function checkLimits(limits: CalendarLimits): void {
  for (const [name, value] of Object.entries(limits)) {
    const fits = name.endsWith('DateTime') ? value instanceof Date && !Number.isNaN(value.getTime()) : value > 0;
    if (value !== undefined && !fits) throw new DavSetupError('INVALID_OPTION', `limits.${name} cannot be ${value}`);
  }
}

/** RFC 4791 §4.1. */
function requireOneObject(calendar: Calendar): void {
  const refuse = (message: string): Error => failed('valid-calendar-object-resource', message);
  const { root, timings } = calendar;
  if (lineOf(root, 'METHOD')) throw refuse('A stored item cannot have a METHOD');
  const components = timings.map(({ component }) => component);
  if (new Set(components.map(({ name }) => name)).size > 1) throw refuse('An item holds one type of component');
  if (components.some((component) => uidOf(component) === '')) throw refuse('Each component needs a UID');
  if (new Set(components.map(uidOf)).size > 1) throw refuse('All components of an item must have one UID');
  const ids = timings.map(({ recurrenceId: id }) => id && `${id.kind} ${id.wall} ${id.zone}`);
  if (new Set(ids).size < ids.length) throw refuse('Two components describe the same instance');
  for (const { component, start } of timings) {
    if (component.name === 'VEVENT' && !start) throw invalidData('An event needs a DTSTART');
    const twice = ONCE.find((name) => new Set(linesOf(component, name).map(({ value }) => value)).size > 1);
    if (twice) throw invalidData(`A component can have only one ${twice}`);
  }
}

function hasMoreInstances(calendar: Calendar, most: number): boolean {
  const schedule = new Schedule(calendar, UTC, new Work());
  let count = 0;
  const passes = (): boolean => {
    for (const timing of calendar.timings)
      for (const _ of schedule.instances(timing, ALWAYS)) if (++count > most) return true;
    return false;
  };
  return schedule.work.attempt(passes) ?? true;
}

function requireWithin(
  calendar: Calendar,
  { minDateTime, maxDateTime, maxInstances, maxAttendeesPerInstance }: CalendarLimits,
): void {
  const { timings } = calendar;
  if (
    maxAttendeesPerInstance &&
    timings.some(({ component }) => linesOf(component, 'ATTENDEE').length > maxAttendeesPerInstance)
  )
    throw failed('max-attendees-per-instance', `An instance is limited to ${maxAttendeesPerInstance} attendees`);
  if (minDateTime || maxDateTime) {
    const schedule = new Schedule(calendar, UTC, new Work());
    const times = timings.flatMap(({ start, end, dates }) =>
      [start ?? [], end ?? [], dates.map((date) => date.start)].flat(),
    );
    const instants =
      schedule.work.attempt(() => times.map((time) => schedule.instantOf(time))) ?? times.map(({ wall }) => wall);
    const [least, most] = [Number(minDateTime) / 1000, Number(maxDateTime) / 1000];
    if (instants.some((instant) => instant < least))
      throw failed('min-date-time', `No time may lie before ${formatTime(least)}`);
    if (instants.some((instant) => instant > most))
      throw failed('max-date-time', `No time may lie after ${formatTime(most)}`);
  }
  if (maxInstances && hasMoreInstances(calendar, maxInstances))
    throw failed('max-instances', `An item is limited to ${maxInstances} instances`);
}

/** The preconditions of RFC 4791 §5.3.2.1 that are about an item's content. `properties` are those of the calendar. */
export function admit(calendar: Calendar, properties: ReadonlyMap<string, string>, limits: CalendarLimits): void {
  requireOneObject(calendar);
  const stored = properties.get(COMPONENT_SET);
  const allowed = stored === undefined ? USUAL_COMPONENTS : componentsIn(parseElement(stored));
  if (calendar.timings.some(({ component }) => !allowed.includes(component.name)))
    throw failed('supported-calendar-component', `This calendar takes only ${allowed.join(', ')}`);
  requireWithin(calendar, limits);
}
