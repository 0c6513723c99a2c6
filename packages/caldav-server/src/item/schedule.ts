import { DAY, dayOf } from '../time/civil.js';
import { namedZone } from '../time/named-zones.js';
import { repetitions } from '../time/recurrence.js';
import type { Rule } from '../time/rule.js';
import { type Duration, type Period, roughly, type Time } from '../time/values.js';
import type { Work } from '../time/work.js';
import { instantOf, MAX_OFFSET, UTC, type Zone } from '../time/zone.js';
import type { Calendar } from './calendar.js';
import { recurs, type Timing } from './timing.js';

/** Instants. `end` is not part of it, and either may be infinite. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** One occurrence of a component. */
export interface Instance {
  readonly timing: Timing;
  /** Its DTSTART, or the DUE of a task that has none. */
  readonly anchor: Time | undefined;
  /** The instant of `anchor`. */
  readonly start: number | undefined;
  /** From DTEND, DUE or DURATION, or the end of the day for a date. */
  readonly end: number | undefined;
  /** Absent if the item does not recur. */
  readonly recurrenceId: Time | undefined;
}

/** What making an instance costs, in steps. */
const INSTANCE_STEPS = 4;
/** More than the clocks of any zone are changed by at once, but for those that have crossed the date line. */
const CLOCK_CHANGE = 3 * 3600;

/** About how long each instance of the component lasts. */
export function lengthOf({ start, end, duration }: Timing): number {
  if (start && end) return Math.max(end.wall - start.wall, 0);
  return duration ? Math.max(roughly(duration), 0) : start?.kind === 'date' ? DAY : 0;
}

/** The instances of one item. Queries, `expand` and free-busy all ask here. */
export class Schedule {
  readonly calendar: Calendar;
  readonly work: Work;
  readonly #floating: Zone;
  readonly #master: Timing | undefined;
  #exceptions: { instants: Set<number>; days: Set<number> } | undefined;

  /** `floating` is the zone of dates, and of times that name none or an unknown one. */
  constructor(calendar: Calendar, floating: Zone, work: Work) {
    this.calendar = calendar;
    this.work = work;
    this.#floating = floating;
    this.#master = calendar.timings.find(({ recurrenceId }) => !recurrenceId);
  }

  instantOf(time: Time): number {
    return instantOf(time.wall, this.#zoneOf(time), this.work);
  }

  /** The instant that lies a duration after a time. */
  after(time: Time, { days, seconds }: Duration): number {
    return this.instantOf(days === 0 ? time : { ...time, wall: time.wall + days * DAY }) + seconds;
  }

  /** An instant on the clock of another time. */
  onClockOf(other: Time, instant: number): Time {
    return { ...other, wall: instant + this.#zoneOf(other)(instant, this.work) };
  }

  /** The instances that the component describes, in no order: all that touch the range, and perhaps some near it. */
  *instances(timing: Timing, range: Range): Generator<Instance> {
    const master = this.#master;
    if (
      !timing.anchor ||
      (!timing.recurrenceId &&
        !recurs(timing) &&
        timing.excludedDates.length === 0 &&
        this.calendar.timings.length === 1)
    ) {
      yield this.#instance(timing, timing.anchor && { start: timing.anchor }, timing.recurrenceId);
    } else if (!timing.recurrenceId) {
      const handedOver = this.#nextHandover(Number.NEGATIVE_INFINITY);
      for (const [period, instant] of this.#series(
        timing,
        range.start - lengthOf(timing),
        Math.min(range.end, handedOver),
      ))
        if (instant < handedOver) yield this.#instance(timing, period, recurs(timing) ? period.start : undefined);
    } else {
      yield this.#instance(timing, { start: timing.anchor }, this.#inSeries(timing.recurrenceId));
      if (timing.andFuture && master?.anchor)
        yield* this.#future(timing, timing.anchor, timing.recurrenceId, master, range);
    }
  }

  /** The instance that an override replaces, as it would have been. */
  replacedBy({ recurrenceId }: Timing): Instance | undefined {
    const start = recurrenceId && this.#inSeries(recurrenceId);
    return start && this.#master && this.#instance(this.#master, { start }, start);
  }

  #zoneOf({ kind, zone }: Time): Zone {
    if (kind === 'utc') return UTC;
    return (
      (zone === undefined ? undefined : (this.calendar.zone(zone) ?? namedZone(zone, this.work))) ?? this.#floating
    );
  }

  /** A time that refers to an instance, as the series would write it. Programs often give it the wrong type. */
  #inSeries(time: Time): Time {
    const anchor = this.#master?.anchor;
    if (!anchor) return time;
    // Exchange writes a day as its local midnight in UTC.
    if (anchor.kind === 'date')
      return { kind: 'date', wall: dayOf(time.wall + (time.kind === 'utc' ? DAY / 2 + 3600 : 0)) * DAY };
    if (time.kind === 'date') return { ...anchor, wall: time.wall + anchor.wall - dayOf(anchor.wall) * DAY };
    return time.kind === 'local' && time.zone === undefined ? { ...anchor, wall: time.wall } : time;
  }

  /** The instant from which the next THISANDFUTURE override describes the series. */
  #nextHandover(after: number): number {
    let next = Number.POSITIVE_INFINITY;
    this.work.spend(this.calendar.timings.length >> 3);
    for (const { andFuture, recurrenceId } of this.calendar.timings) {
      const instant = andFuture && recurrenceId ? this.instantOf(this.#inSeries(recurrenceId)) : next;
      if (instant > after && instant < next) next = instant;
    }
    return next;
  }

  /** RFC 5545 §3.8.4.4: later instances are moved as far as this one was, and are like it. */
  *#future(timing: Timing, anchor: Time, recurrenceId: Time, master: Timing, range: Range): Generator<Instance> {
    const first = this.instantOf(this.#inSeries(recurrenceId));
    const handedOver = this.#nextHandover(first);
    const shift = anchor.wall - this.onClockOf(anchor, first).wall;
    const from = Math.max(range.start - shift - lengthOf(timing) - CLOCK_CHANGE, first);
    for (const [{ start }, instant] of this.#series(
      master,
      from,
      Math.min(range.end - shift + CLOCK_CHANGE, handedOver),
    )) {
      if (instant <= first || instant >= handedOver) continue;
      yield this.#instance(timing, { start: { ...anchor, wall: this.onClockOf(anchor, instant).wall + shift } }, start);
    }
  }

  /** The recurrence set (§3.8.5.3) less what is overridden. The rules are only worked out between the two instants. */
  *#series(timing: Timing, from: number, to: number): Generator<[Period, number]> {
    const { anchor, end, rules, dates, excludedRules } = timing;
    if (!anchor) return;
    this.#exceptions ??= this.#exceptionsOf(timing);
    const { instants, days } = this.#exceptions;
    const seen = new Set<number>();
    const isNew = (start: Time, instant: number): boolean => {
      this.work.spend(INSTANCE_STEPS);
      if (instants.has(instant) || seen.has(instant)) return false;
      seen.add(instant);
      const { wall } =
        days.size + excludedRules.length > 0 && start.kind !== 'date' ? this.onClockOf(anchor, instant) : start;
      return (
        !days.has(dayOf(wall)) && !excludedRules.some((rule) => !this.#repeat(rule, anchor, wall, wall).next().done)
      );
    };
    for (const written of [...dates, { start: anchor }]) {
      const period = { ...written, start: this.#inSeries(written.start) };
      const instant = this.instantOf(period.start);
      if (isNew(period.start, instant)) yield [period, instant];
    }
    // An end in another zone makes `lengthOf` wrong by their difference.
    const early = end && (end.zone !== anchor.zone || end.kind !== anchor.kind) ? 2 * MAX_OFFSET : 0;
    const [first, last] = [this.#wallNear(anchor, from - early, Math.min), this.#wallNear(anchor, to, Math.max)];
    for (const rule of rules) {
      for (const wall of this.#repeat(rule, anchor, first, last)) {
        const start = { ...anchor, wall };
        const instant = this.instantOf(start);
        if (isNew(start, instant)) yield [{ start }, instant];
      }
    }
  }

  /** The earliest or the latest wall time that an instance at about this instant can have. */
  #wallNear(anchor: Time, instant: number, pick: (...values: number[]) => number): number {
    if (!Number.isFinite(instant)) return instant;
    const zone = this.#zoneOf(anchor);
    const slack = zone === UTC ? 0 : CLOCK_CHANGE;
    return (
      instant + pick(zone(instant - MAX_OFFSET, this.work), zone(instant + MAX_OFFSET, this.work)) + pick(-slack, slack)
    );
  }

  /** An UNTIL of the wrong type is taken as it was most likely meant: a date includes its whole day. */
  *#repeat(rule: Rule, anchor: Time, from: number, to: number): Generator<number> {
    const { until } = rule;
    const exact = until?.kind === 'utc' && anchor.kind !== 'date';
    const last = until ? until.wall + (exact ? MAX_OFFSET : until.kind === 'date' ? DAY - 1 : 0) : to;
    for (const wall of repetitions(rule, anchor, from, Math.min(to, last), this.work))
      if (!exact || wall < until.wall - MAX_OFFSET || this.instantOf({ ...anchor, wall }) <= until.wall) yield wall;
  }

  #exceptionsOf({ excludedDates }: Timing): { instants: Set<number>; days: Set<number> } {
    const overridden = this.calendar.timings.flatMap(({ recurrenceId }) => recurrenceId ?? []);
    this.work.spend(excludedDates.length + overridden.length);
    return {
      instants: new Set([...excludedDates, ...overridden].map((time) => this.instantOf(this.#inSeries(time)))),
      days: new Set(excludedDates.filter(({ kind }) => kind === 'date').map(({ wall }) => dayOf(wall))),
    };
  }

  #instance(timing: Timing, period: Period | undefined, recurrenceId: Time | undefined): Instance {
    const anchor = period?.start;
    const start = anchor && this.instantOf(anchor);
    return { timing, anchor, start, end: period && this.#endOf(timing, period), recurrenceId };
  }

  /** §3.8.5.3: an end gives each instance the same exact length, and a duration the same nominal one. */
  #endOf({ start: first, end, duration, component }: Timing, period: Period): number | undefined {
    const { start } = period;
    if (period.end) return this.instantOf(period.end);
    if (period.duration) return this.after(start, period.duration);
    if (!first) return undefined;
    if (end?.kind === 'date' && first.kind === 'date') {
      // Programs write a single day with its own date as the end.
      const length = component.name === 'VTODO' ? end.wall - first.wall : Math.max(end.wall - first.wall, DAY);
      return this.instantOf({ ...start, wall: start.wall + length });
    }
    if (end) return this.instantOf(start) + this.instantOf(end) - this.instantOf(first);
    if (duration) return this.after(start, duration);
    return first.kind === 'date' && component.name !== 'VTODO' ? this.after(start, { days: 1, seconds: 0 }) : undefined;
  }
}
