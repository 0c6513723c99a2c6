import { RecentValues } from '@sabrewing/dav-server/collections';
import { DAY, dayOf } from './civil.js';
import type { Work } from './work.js';
import type { Zone } from './zone.js';

/** What asking `Intl` costs, in steps. */
const LOOKUP_STEPS = 50;
const MAX_DAYS = 20_000;

const zones = new RecentValues<Zone | null>(1000);

function zoneFrom(format: Intl.DateTimeFormat): Zone {
  const ask = (instant: number, work: Work): number => {
    work.spend(LOOKUP_STEPS);
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+\u2212-])(\d\d):(\d\d)(?::(\d\d))?/.exec(format.format(instant * 1000)) ?? [];
    return (sign === '+' || !sign ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  };
  const atMidnight = new Map<number, number>();
  const offsetOn = (day: number, work: Work): number => {
    if (atMidnight.size > MAX_DAYS) atMidnight.clear();
    const offset = atMidnight.get(day) ?? ask(day * DAY, work);
    atMidnight.set(day, offset);
    return offset;
  };
  return (instant, work) => {
    const offset = offsetOn(dayOf(instant), work);
    return offset === offsetOn(dayOf(instant) + 1, work) ? offset : ask(instant, work);
  };
}

/** The IANA zone of this name, which may follow a vendor's prefix, as in `/freeassociation.sourceforge.net/Europe/Paris`. */
export function namedZone(name: string, work?: Work): Zone | undefined {
  if (name.length > 200) return undefined;
  const known = zones.get(name);
  if (known !== undefined) return known ?? undefined;
  work?.spend(LOOKUP_STEPS * 20);
  let zone: Zone | undefined;
  for (const length of [3, 2, 1]) {
    try {
      const timeZone = name.trim().split('/').slice(-length).join('/');
      zone ??= zoneFrom(new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  zones.set(name, zone ?? null);
  return zone;
}
