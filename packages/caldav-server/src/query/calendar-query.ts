import type { DavReport } from '@sabrewing/dav-server';
import { answerReport, type Collections, type ReportAnswer } from '@sabrewing/dav-server/collections';
import { CALDAV } from '../conditions.js';
import type { Calendar } from '../item/calendar.js';
import { Schedule } from '../item/schedule.js';
import type { CalendarSummary } from '../item/summary.js';
import { Work } from '../time/work.js';
import { readFilter } from './filter.js';
import { floatingZones } from './floating-zone.js';

/** RFC 4791 §7.8. */
export function calendarQuery(calendars: Collections<Calendar, CalendarSummary>): DavReport {
  return {
    name: `${CALDAV}calendar-query`,
    appliesTo: calendars.isSearchable,
    async handle(context, body, depth) {
      const filter = readFilter(body);
      const zoneOf = floatingZones(context, body);
      const work = new Work();
      async function* matches(): AsyncGenerator<ReportAnswer> {
        for await (const { resource, item } of calendars.select(context, depth, filter.mayMatch)) {
          const zone = await zoneOf(resource);
          // An item that cannot be decided is sent: a client can drop one too many, and would never learn of one too few.
          if (work.attempt(() => filter.matches(new Schedule(item.parsed, zone, work))) ?? true) yield { resource };
        }
      }
      return answerReport(context, body, matches());
    },
  };
}
