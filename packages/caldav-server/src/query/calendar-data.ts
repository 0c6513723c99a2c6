import { type DavContext, DavError } from '@sabrewing/dav-server';
import { type Component, formatComponent, type Renderer, withoutValue } from '@sabrewing/dav-server/collections';
import { childElement, childElements, type XmlElement } from '@sabrewing/xml-service';
import { CALDAV, failed } from '../conditions.js';
import type { Calendar } from '../item/calendar.js';
import { type Range, Schedule } from '../item/schedule.js';
import { Work } from '../time/work.js';
import { expand, limitFreeBusySet, limitRecurrenceSet, tooManyInstances } from './expand.js';
import { floatingZones } from './floating-zone.js';
import { readRange } from './time-range.js';

type Selection = (component: Component) => Component;

const nameIn = ({ attributes }: XmlElement): string => attributes.get('name')?.toUpperCase() ?? '';

/** RFC 4791 §9.6.1. A `comp` that names nothing gives all of its component, as the example of §7.8.1 has it. */
function readSelection(comp: XmlElement): Selection {
  if (childElements(comp).length === 0) return (component) => component;
  const [allProperties, allComponents] = ['allprop', 'allcomp'].map(
    (name) => childElement(comp, CALDAV + name) ?? childElement(comp, `{DAV:}${name}`),
  );
  const bare = new Map(
    childElements(comp, `${CALDAV}prop`).map((prop) => [nameIn(prop), prop.attributes.get('novalue') === 'yes']),
  );
  const inner = new Map(childElements(comp, `${CALDAV}comp`).map((child) => [nameIn(child), readSelection(child)]));
  return ({ name, lines, children }) => ({
    name,
    lines: allProperties
      ? lines
      : lines.filter((line) => bare.has(line.name)).map((line) => (bare.get(line.name) ? withoutValue(line) : line)),
    children: allComponents ? children : children.flatMap((child) => inner.get(child.name)?.(child) ?? []),
  });
}

/** Reads a `CALDAV:calendar-data` of a request (§9.6). With nothing in it, each item is sent as it is stored. */
export function calendarRenderer(request: XmlElement, context: DavContext, report: XmlElement): Renderer<Calendar> {
  const { attributes } = request;
  if (
    !/^text\/calendar\s*(?:;|$)/i.test(attributes.get('content-type') ?? 'text/calendar') ||
    (attributes.get('version') ?? '2.0') !== '2.0'
  )
    throw failed('supported-calendar-data', 'Calendar data is text/calendar, version 2.0');
  const rangeOf = (name: string): Range | undefined => {
    const element = childElement(request, CALDAV + name);
    return element && readRange(element, (message) => new DavError(400, `${name}: ${message}`), true);
  };
  const [expanded, limited, busy] = ['expand', 'limit-recurrence-set', 'limit-freebusy-set'].map(rangeOf);
  if (expanded && limited) throw new DavError(400, 'expand and limit-recurrence-set cannot go together');
  const comp = childElement(request, `${CALDAV}comp`);
  if (comp && nameIn(comp) !== 'VCALENDAR') throw new DavError(400, 'The outermost comp must be VCALENDAR');
  if (!comp && !expanded && !limited && !busy) return ({ text }) => text;

  const select = comp && readSelection(comp);
  const zoneOf = floatingZones(context, report);
  const work = new Work();
  return async ({ parsed }, resource) => {
    const schedule = new Schedule(parsed, await zoneOf(resource), work);
    const shaped = work.attempt(() => {
      const root = expanded
        ? expand(schedule, expanded)
        : limited
          ? limitRecurrenceSet(schedule, limited)
          : parsed.root;
      return busy ? limitFreeBusySet(schedule, root, busy) : root;
    });
    if (!shaped && expanded) throw tooManyInstances();
    const root = shaped ?? parsed.root;
    if (expanded && work.isDue()) await new Promise(setImmediate);
    return formatComponent(select?.(root) ?? root);
  };
}
