import { type DavContext, isDavError, parentOf, type Resource } from '@sabrewing/dav-server';
import { propertyText } from '@sabrewing/dav-server/collections';
import { childElement, textOf, type XmlElement } from '@sabrewing/xml-service';
import { CALDAV } from '../conditions.js';
import { parseZone } from '../item/calendar.js';
import { UTC, type Zone } from '../time/zone.js';

export const CALENDAR_TIMEZONE: string = `${CALDAV}calendar-timezone`;

async function zoneOfCalendar(context: DavContext, path: string): Promise<Zone> {
  const text = propertyText((await context.backend.properties.get([path])).get(path), CALENDAR_TIMEZONE);
  try {
    return text?.trim() ? parseZone(text) : UTC;
  } catch (error) {
    // It was stored while the folder was no calendar.
    if (isDavError(error)) return UTC;
    throw error;
  }
}

/** Finds the zone of dates and floating times: the report's, else the calendar's, else UTC (RFC 4791 §7.3). */
export function floatingZones(context: DavContext, report: XmlElement): (resource: Resource) => Promise<Zone> {
  const element = childElement(report, `${CALDAV}timezone`);
  const asked = element && parseZone(textOf(element));
  const byCalendar = new Map<string, Promise<Zone>>();
  return async ({ path, entry }) => {
    if (asked) return asked;
    const calendar = entry?.kind === 'file' ? parentOf(path) : path;
    const zone = byCalendar.get(calendar) ?? zoneOfCalendar(context, calendar);
    byCalendar.set(calendar, zone);
    return zone;
  };
}
