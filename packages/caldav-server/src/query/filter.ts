import { type Component, FilterReader, linesOf, unescapeText } from '@sabrewing/dav-server/collections';
import type { XmlElement } from '@sabrewing/xml-service';
import { CALDAV } from '../conditions.js';
import type { Range, Schedule } from '../item/schedule.js';
import { type CalendarSummary, mayTouch } from '../item/summary.js';
import type { Timing } from '../item/timing.js';
import { alarmOverlaps, anyInstanceOverlaps, propertyOverlaps, readRange } from './time-range.js';

/** A `CALDAV:filter` (RFC 4791 §9.7). */
export interface Filter {
  /** False only for an item that cannot match. */
  mayMatch(summary: CalendarSummary): boolean;
  matches(schedule: Schedule): boolean;
}

/** A component, and the event, task or journal entry that it is or lies in. */
interface Scope {
  readonly component: Component;
  readonly timing?: Timing | undefined;
}

type Test = (scope: Scope, schedule: Schedule) => boolean;

const TIMED = ['VEVENT', 'VTODO', 'VJOURNAL', 'VFREEBUSY'];
const TIME_PROPERTIES =
  /^(?:COMPLETED|CREATED|DTEND|DTSTAMP|DTSTART|DUE|LAST-MODIFIED|RECURRENCE-ID|ACKNOWLEDGED|TRIGGER|X-.*)$/;

/** Where each known component can lie. */
const PARENTS = new Map<string, readonly string[]>([
  ['VCALENDAR', ['']],
  ...[...TIMED, 'VTIMEZONE'].map((name): [string, string[]] => [name, ['VCALENDAR']]),
  ['VALARM', ['VEVENT', 'VTODO']],
  ['STANDARD', ['VTIMEZONE']],
  ['DAYLIGHT', ['VTIMEZONE']],
]);

function childrenOf({ component, timing }: Scope, { calendar }: Schedule): Scope[] {
  if (component !== calendar.root) return component.children.map((child) => ({ component: child, timing }));
  const zones = component.children.filter(({ name }) => name === 'VTIMEZONE').map((zone) => ({ component: zone }));
  return [...calendar.timings.map((own) => ({ component: own.component, timing: own })), ...zones];
}

class CalendarFilterReader extends FilterReader {
  /** What a summary must show, for each component that the VCALENDAR must hold. */
  readonly needs: { name: string; range: Range | undefined }[] = [];

  constructor() {
    super(CALDAV, 'i;ascii-casemap');
  }

  /** A test of the component that holds those which the filter is about. */
  component(filter: XmlElement, parent: string): Test {
    const { name, absent } = this.subject(filter);
    if (!(PARENTS.get(name)?.includes(parent) ?? parent !== ''))
      throw this.invalid(`A filter for ${name} cannot stand there`);
    const range = this.#range(filter, TIMED.includes(name) || name === 'VALARM');
    if (parent === 'VCALENDAR' && !absent && name !== 'VTIMEZONE') this.needs.push({ name, range });
    const tests = [
      ...this.children(filter, 'prop-filter').map((child) => this.#property(child)),
      ...this.children(filter, 'comp-filter').map((child) => this.component(child, name)),
    ];
    if (range) {
      tests.push(({ component, timing }, schedule) => {
        if (!timing) return false;
        return name === 'VALARM'
          ? alarmOverlaps(schedule, timing, component, range)
          : anyInstanceOverlaps(schedule, timing, range);
      });
    }
    return (scope, schedule) => {
      const named = childrenOf(scope, schedule).filter(({ component }) => component.name === name);
      return absent ? named.length === 0 : named.some((child) => tests.every((test) => test(child, schedule)));
    };
  }

  #property(filter: XmlElement): Test {
    const { name, absent } = this.subject(filter);
    const range = this.#range(filter, TIME_PROPERTIES.test(name));
    const texts = this.children(filter, 'text-match').map((match) => this.textMatch(match));
    const parameters = this.parameterTests(filter);
    return ({ component, timing }, schedule) => {
      const lines = linesOf(component, name);
      if (absent) return lines.length === 0;
      const own = timing?.component === component ? timing : undefined;
      if (lines.length === 0)
        return (
          range !== undefined && parameters.length === 0 && propertyOverlaps(schedule, own, name, undefined, range)
        );
      return lines.some(
        (line) =>
          texts.every((test) => test([unescapeText(line.value)])) &&
          parameters.every((test) => test(line)) &&
          (!range || propertyOverlaps(schedule, own, name, line, range)),
      );
    };
  }

  #range(filter: XmlElement, allowed: boolean): Range | undefined {
    const [element, second] = this.children(filter, 'time-range');
    if (second || (element && !allowed))
      throw this.invalid(`The filter for ${filter.attributes.get('name')} cannot have this time-range`);
    return element && readRange(element, (message) => this.invalid(message));
  }
}

/** Reads the filter of a query. It throws `valid-filter`, `supported-filter` or `supported-collation`. */
export function readFilter(query: XmlElement): Filter {
  const reader = new CalendarFilterReader();
  const [top, second] = reader.children(query, 'filter').flatMap((filter) => reader.children(filter, 'comp-filter'));
  if (!top || second) throw reader.invalid('A query needs a filter with one comp-filter, for VCALENDAR');
  const test = reader.component(top, '');
  return {
    mayMatch: (summary) =>
      reader.needs.every(({ name, range }) => summary.types.includes(name) && (!range || mayTouch(summary, range))),
    matches: (schedule) => test({ component: { name: '', lines: [], children: [schedule.calendar.root] } }, schedule),
  };
}
