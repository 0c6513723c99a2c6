import { type Component, lineOf, linesOf, RecentValues } from '@sabrewing/dav-server/collections';
import { DAY, dayOf, monthStart, yearOf } from './civil.js';
import { repetitions } from './recurrence.js';
import { parseRule, type Rule } from './rule.js';
import { parseOffset, parsePeriod, parseTime, type Time } from './values.js';
import type { Work } from './work.js';
import type { Zone } from './zone.js';

/** A STANDARD or a DAYLIGHT. Its times are on the clock from before the change. */
interface Observance {
  readonly start: Time;
  readonly from: number;
  readonly to: number;
  readonly rules: readonly Rule[];
  /** Instants, that of `start` among them. */
  readonly onsets: readonly number[];
}

type Transition = readonly [instant: number, offset: number];

/** Most items of a calendar bring the same few definitions, and so share what has been worked out from them. */
const zones = new RecentValues<Zone | null>(2 ** 21);

function readObservance(component: Component): Observance[] {
  const text = (name: string): string => lineOf(component, name)?.value ?? '';
  const [start, to] = [parseTime(text('DTSTART')), parseOffset(text('TZOFFSETTO'))];
  if (!start || to === undefined) return [];
  const from = parseOffset(text('TZOFFSETFROM')) ?? to;
  const dates = linesOf(component, 'RDATE').flatMap(({ value }) =>
    value.split(',').flatMap((item) => parsePeriod(item)?.start ?? []),
  );
  const rules = linesOf(component, 'RRULE').flatMap(({ value }) => parseRule(value) ?? []);
  return [
    {
      start,
      from,
      to,
      rules,
      onsets: [start, ...dates].map(({ wall, kind }) => (kind === 'utc' ? wall : wall - from)),
    },
  ];
}

/** The observance's onsets within a span, and at least the last one before it. */
function onsetsOf({ start, from, rules, onsets }: Observance, begin: number, end: number, work: Work): number[] {
  work.spend(onsets.length);
  let found = onsets.filter((onset) => onset < end);
  for (const rule of rules) {
    const { until } = rule;
    const limit = until
      ? until.wall + (until.kind === 'utc' ? from : until.kind === 'date' ? DAY - 1 : 0)
      : Number.POSITIVE_INFINITY;
    const last = Math.min(end + from - 1, limit);
    for (let back = 400 * DAY; ; back *= 8) {
      const first = Math.min(begin, last) - back;
      const walls = [...repetitions(rule, start, first, last, work)];
      if (first > start.wall && !((walls[0] ?? end) - from < begin)) continue;
      found = found.concat(walls.map((wall) => wall - from));
      break;
    }
  }
  return found;
}

function zoneFrom(observances: readonly Observance[]): Zone {
  const earliest = observances.reduce((a, b) => (b.start.wall < a.start.wall ? b : a));
  const years = new Map<number, Transition[]>();
  function transitionsOf(year: number, work: Work): Transition[] {
    const [begin, end] = [monthStart(year, 1) * DAY, monthStart(year + 1, 1) * DAY];
    const all = observances.flatMap((one) =>
      onsetsOf(one, begin, end, work).map((onset): Transition => [onset, one.to]),
    );
    all.sort((a, b) => a[0] - b[0]);
    return all.slice(
      Math.max(
        all.findLastIndex(([onset]) => onset <= begin),
        0,
      ),
    );
  }
  return (instant, work) => {
    const year = yearOf(dayOf(instant));
    let transitions = years.get(year);
    if (!transitions) {
      transitions = transitionsOf(year, work);
      if (years.size > 500) years.clear();
      // No real zone changes its clocks this often.
      if (transitions.length > 50) work.giveUp();
      years.set(year, transitions);
    }
    return transitions.findLast(([onset]) => onset <= instant)?.[1] ?? earliest.from;
  };
}

/** What decides a VTIMEZONE's offsets, as text. */
export function definitionOf({ children }: Component): string {
  const telling = /^(?:DTSTART|TZOFFSET|RRULE|RDATE)/;
  return children
    .map(({ lines }) => lines.flatMap(({ name, value }) => (telling.test(name) ? `${name}:${value}` : [])).join('\n'))
    .join('\n\n');
}

/** The zone that a VTIMEZONE defines (RFC 5545 §3.6.5), if it has any observance that can be read. */
export function definedZone(component: Component): Zone | undefined {
  const key = definitionOf(component);
  const known = zones.get(key);
  if (known !== undefined) return known ?? undefined;
  const observances = component.children.flatMap(readObservance);
  const zone = observances.length > 0 ? zoneFrom(observances) : undefined;
  zones.set(key, zone ?? null, key.length + 4000);
  return zone;
}
