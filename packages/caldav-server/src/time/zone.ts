import { DAY } from './civil.js';
import type { Work } from './work.js';

/** Gives the seconds by which a zone's clocks are ahead of UTC at an instant. */
export type Zone = (instant: number, work: Work) => number;

export const UTC: Zone = () => 0;

/** No zone is further from UTC than this. */
export const MAX_OFFSET: number = DAY;

/** RFC 5545 §3.3.5: a time that occurs twice is the first, and one that is skipped has the offset from before the gap. */
export function instantOf(wall: number, zone: Zone, work: Work): number {
  if (zone === UTC) return wall;
  const [before, after] = [zone(wall - MAX_OFFSET, work), zone(wall + MAX_OFFSET, work)];
  if (before === after || zone(wall - before, work) === before) return wall - before;
  return wall - (zone(wall - after, work) === after ? after : before);
}
