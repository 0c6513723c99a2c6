import { type CollectionsOptions, type CollectionsPlugin, createCollections } from '@sabrewing/dav-server/collections';
import { CALDAV } from './conditions.js';
import { admit, type CalendarLimits, checkLimits } from './item/admission.js';
import { parseCalendar } from './item/calendar.js';
import { joinCalendar } from './item/join.js';
import { splitCalendar } from './item/split.js';
import { summarize } from './item/summary.js';
import { mkcalendar } from './mkcalendar.js';
import { calendarProperties } from './properties.js';
import { calendarRenderer } from './query/calendar-data.js';
import { calendarQuery } from './query/calendar-query.js';
import { freeBusyQuery } from './query/free-busy.js';

/** Options of `caldav`. */
export interface CaldavOptions extends CollectionsOptions {
  limits?: CalendarLimits | undefined;
}

/**
 * Calendars (RFC 4791) at `/calendars/USER/CALENDAR/`, as plain `.ics` files. It needs `principals()` and a login. With
 * `syncCollection()`, clients fetch only what has changed.
 */
export function caldav({ limits = {}, ...options }: CaldavOptions = {}): CollectionsPlugin {
  checkLimits(limits);
  const calendars = createCollections(
    {
      name: 'caldav',
      namespace: CALDAV,
      root: 'calendars',
      firstCollection: 'personal',
      type: 'calendar',
      data: 'calendar-data',
      extension: '.ics',
      mediaTypes: ['text/calendar'],
      readPrivileges: [`${CALDAV}read-free-busy`],
      summaryVersion: 1,
      parse: parseCalendar,
      summarize,
      admit: (calendar, properties) => admit(calendar, properties, limits),
      renderer: calendarRenderer,
      split: splitCalendar,
      join: joinCalendar,
    },
    options,
  );
  const { plugin, isCollection } = calendars;
  return {
    ...plugin,
    description: 'Calendars (RFC 4791)',
    features: ['calendar-access'],
    methods: { ...plugin.methods, MKCALENDAR: mkcalendar(isCollection) },
    properties: [...plugin.properties, ...calendarProperties(isCollection, limits)],
    reports: [...plugin.reports, calendarQuery(calendars), freeBusyQuery(calendars)],
  };
}
