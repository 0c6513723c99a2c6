import { randomUUID } from 'node:crypto';
import { DavError, type DavReport } from '@sabrewing/dav-server';
import {
  type Collections,
  type Component,
  createLine,
  formatComponent,
  lineOf,
  linesOf,
  parameterOf,
} from '@sabrewing/dav-server/collections';
import { HttpResponse } from '@sabrewing/http-messages';
import { childElement } from '@sabrewing/xml-service';
import { CALDAV } from '../conditions.js';
import type { Calendar } from '../item/calendar.js';
import { type Range, Schedule } from '../item/schedule.js';
import { PRODUCT } from '../item/split.js';
import { type CalendarSummary, mayTouch } from '../item/summary.js';
import { formatTime } from '../time/civil.js';
import { Work } from '../time/work.js';
import { floatingZones } from './floating-zone.js';
import { intersects, periodsIn, readRange } from './time-range.js';

const MAX_ITEM_PERIODS = 20_000;
const MAX_PERIODS = 500_000;
const TYPES = ['BUSY', 'BUSY-UNAVAILABLE', 'BUSY-TENTATIVE'];

type Busy = Range & { readonly type: string };

/** The table of RFC 4791 §7.10. */
function typeOf(event: Component): string | undefined {
  const [transparency, status] = ['TRANSP', 'STATUS'].map((name) => lineOf(event, name)?.value.trim().toUpperCase());
  if (event.name !== 'VEVENT' || transparency === 'TRANSPARENT' || status === 'CANCELLED') return undefined;
  return status === 'TENTATIVE' ? 'BUSY-TENTATIVE' : 'BUSY';
}

function busyTimes(schedule: Schedule, range: Range): Busy[] {
  const found: Busy[] = [];
  const add = (type: string, { start, end }: Range): void => {
    if (end <= start || !intersects({ start, end }, range)) return;
    if (found.push({ type, start: Math.max(start, range.start), end: Math.min(end, range.end) }) > MAX_ITEM_PERIODS)
      schedule.work.giveUp();
  };
  for (const timing of schedule.calendar.timings) {
    const type = typeOf(timing.component);
    if (type) for (const { start = 0, end = start } of schedule.instances(timing, range)) add(type, { start, end });
    for (const line of linesOf(timing.component, 'FREEBUSY')) {
      const stated = parameterOf(line, 'FBTYPE')?.toUpperCase() ?? 'BUSY';
      // RFC 5545 §3.2.9: a type that is not known is BUSY.
      if (stated !== 'FREE')
        for (const period of periodsIn(schedule, line)) add(TYPES.includes(stated) ? stated : 'BUSY', period);
    }
  }
  return found;
}

/** An item that cannot be worked out may be busy at any time after it begins. */
function uncertain({ timings }: Calendar, range: Range): Busy[] {
  const starts = timings.flatMap(({ component, start }) => (start && typeOf(component) ? start.wall : []));
  const start = Math.max(
    range.start,
    starts.reduce((a, b) => Math.min(a, b), range.end),
  );
  return start < range.end ? [{ type: 'BUSY-TENTATIVE', start, end: range.end }] : [];
}

/** In order, with those of one type that touch made one. */
function merged(periods: Busy[]): Busy[] {
  const result: { type: string; start: number; end: number }[] = [];
  const latest = new Map<string, { end: number }>();
  for (const period of periods.sort((a, b) => a.start - b.start)) {
    const last = latest.get(period.type);
    if (last && period.start <= last.end) last.end = Math.max(last.end, period.end);
    else {
      const copy = { ...period };
      result.push(copy);
      latest.set(period.type, copy);
    }
  }
  return result;
}

function formatFreeBusy(periods: Busy[], range: Range, now: number): string {
  const lines = [
    createLine('UID', randomUUID()),
    createLine('DTSTAMP', formatTime(Math.floor(now / 1000))),
    createLine('DTSTART', formatTime(range.start)),
    createLine('DTEND', formatTime(range.end)),
    ...periods.map(({ type, start, end }) =>
      createLine('FREEBUSY', `${formatTime(start)}/${formatTime(end)}`, [['FBTYPE', [type]]]),
    ),
  ];
  const head = [createLine('VERSION', '2.0'), createLine('PRODID', PRODUCT)];
  return formatComponent({ name: 'VCALENDAR', lines: head, children: [{ name: 'VFREEBUSY', lines, children: [] }] });
}

/** RFC 4791 §7.10. */
export function freeBusyQuery(calendars: Collections<Calendar, CalendarSummary>): DavReport {
  return {
    name: `${CALDAV}free-busy-query`,
    appliesTo: (resource) => resource.entry.kind === 'folder' && calendars.isSearchable(resource),
    async handle(context, body) {
      const element = childElement(body, `${CALDAV}time-range`);
      if (!element) throw new DavError(400, 'A free-busy-query needs a time-range');
      const range = readRange(element, (message) => new DavError(400, message), true);
      const zoneOf = floatingZones(context, body);
      const work = new Work();
      const periods: Busy[] = [];
      // Whatever the depth: an answer of "free" from not looking would mislead.
      for await (const { resource, item } of calendars.select(context, 'infinity', (summary) =>
        mayTouch(summary, range),
      )) {
        const zone = await zoneOf(resource);
        const busy =
          work.attempt(() => busyTimes(new Schedule(item.parsed, zone, work), range)) ?? uncertain(item.parsed, range);
        for (const period of merged(busy)) periods.push(period);
        if (periods.length > MAX_PERIODS)
          throw new DavError(507, `Free-busy is limited to ${MAX_PERIODS} periods. Ask for a shorter range`, {
            condition: '{DAV:}number-of-matches-within-limits',
          });
      }
      const text = formatFreeBusy(merged(periods), range, context.server.now());
      return new HttpResponse(200, { headers: { 'Content-Type': 'text/calendar; charset=utf-8' }, body: text });
    },
  };
}
