import { DavError, type LiveProperty, type Resource } from '@sabrewing/dav-server';
import { createElement, textOf, type XmlValue } from '@sabrewing/xml-service';
import { CALDAV, failed } from './conditions.js';
import { type CalendarLimits, COMPONENT_SET, componentsIn, USUAL_COMPONENTS } from './item/admission.js';
import { parseZone } from './item/calendar.js';
import { CALENDAR_TIMEZONE } from './query/floating-zone.js';
import { formatTime } from './time/civil.js';

const KNOWN_COMPONENTS = [...USUAL_COMPONENTS, 'VFREEBUSY', 'VTIMEZONE'];

/** RFC 4791 §5.2. The description, like Apple's colour and order, is an ordinary dead property. */
export function calendarProperties(appliesTo: (resource: Resource) => boolean, limits: CalendarLimits): LiveProperty[] {
  const fixed = (name: string, value: XmlValue): LiveProperty => ({ name: CALDAV + name, appliesTo, get: () => value });
  const stamp = (date: Date | undefined): string | undefined => date && formatTime(Math.floor(date.getTime() / 1000));
  return [
    {
      name: COMPONENT_SET,
      appliesTo,
      get: () => USUAL_COMPONENTS.map((name) => createElement(`${CALDAV}comp`, [], { name })),
      accept(value, target) {
        if (target.entry || !value)
          throw new DavError(403, 'It can be set only when the calendar is made', {
            condition: '{DAV:}cannot-modify-protected-property',
          });
        const names = componentsIn(value);
        if (names.length === 0 || names.some((name) => !KNOWN_COMPONENTS.includes(name)))
          throw failed('supported-calendar-component', `A calendar can hold ${KNOWN_COMPONENTS.join(', ')}`);
      },
    },
    {
      name: CALENDAR_TIMEZONE,
      appliesTo,
      get: () => undefined,
      accept(value) {
        if (value && textOf(value).trim()) parseZone(textOf(value));
      },
    },
    fixed(
      'supported-calendar-data',
      createElement(`${CALDAV}calendar-data`, [], { 'content-type': 'text/calendar', version: '2.0' }),
    ),
    fixed('min-date-time', stamp(limits.minDateTime)),
    fixed('max-date-time', stamp(limits.maxDateTime)),
    fixed('max-instances', limits.maxInstances),
    fixed('max-attendees-per-instance', limits.maxAttendeesPerInstance),
  ];
}
