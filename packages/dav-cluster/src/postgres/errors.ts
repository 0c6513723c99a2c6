import pg from 'pg';
import { type ClusterErrorCode, noRoom, outage, unreachable } from '../errors.js';

/** By SQLSTATE (appendix A of PostgreSQL's manual). */
const MEANINGS: readonly [RegExp, ClusterErrorCode, string][] = [
  [/^28|^42501/, 'ACCESS_DENIED', 'refused access'],
  [/^3D000/, 'WRONG_SETTING', 'has no such database'],
  [/^3F000|^42P01/, 'WRONG_SETTING', 'no longer has our tables'],
  [/^42P07|^42723/, 'WRONG_SETTING', 'has something else in this schema'],
  [/^25006/, 'UNAVAILABLE', 'is read-only'],
  [/^55P03/, 'UNAVAILABLE', 'kept a change waiting too long for another'],
  [/^(?:08|25|40|53|57|58)/, 'UNAVAILABLE', 'is not available'],
];

/** The driver gives these no code. */
const DRIVER_REFUSALS = /^SASL|does not support SSL/;

/** Translates what the driver threw. An error that can only be a fault of ours comes back as it is. */
export function fromPostgres(service: string, cause: unknown): unknown {
  if (!(cause instanceof pg.DatabaseError)) {
    if (!(cause instanceof Error) || !DRIVER_REFUSALS.test(cause.message)) return unreachable(service, cause);
    return outage('WRONG_SETTING', `${service} needs another password or sslmode: ${cause.message}`, cause);
  }
  if (cause.code === '53100') return noRoom(cause);
  if (cause.constraint === 'extents_object_fkey') {
    return outage('UNAVAILABLE', 'An upload was collected while its node could not reach PostgreSQL', cause);
  }
  const meaning = MEANINGS.find(([states]) => states.test(cause.code ?? ''));
  return meaning ? outage(meaning[1], `${service} ${meaning[2]}: ${cause.message}`, cause) : cause;
}
