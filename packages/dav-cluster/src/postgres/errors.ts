import { isDavError } from '@sabrewing/dav-server';
import pg from 'pg';
import { type ClusterErrorCode, noRoom, outage, reasonOf, unreachable } from '../errors.js';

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

/** Translates what the driver threw. An error that can only be a fault of ours comes back as it is. */
export function fromPostgres(service: string, cause: unknown): unknown {
  if (!(cause instanceof pg.DatabaseError)) return unreachable(service, cause);
  if (cause.code === '53100') return noRoom(cause);
  if (cause.constraint === 'extents_object_fkey') {
    return outage('UNAVAILABLE', 'An upload was collected while its node could not reach PostgreSQL', cause);
  }
  const meaning = MEANINGS.find(([states]) => states.test(cause.code ?? ''));
  return meaning ? outage(meaning[1], `${service} ${meaning[2]}: ${cause.message}`, cause) : cause;
}

/** Whether an error from `fromPostgres` is a serialization failure. */
export function isConflict(error: unknown): boolean {
  const { cause } = reasonOf(error);
  return cause instanceof pg.DatabaseError && cause.code === '40001';
}

/** Like `fromPostgres`, while logging in, when no statement of ours can be at fault. */
export function fromLogin(service: string, cause: unknown): unknown {
  if (isDavError(cause)) return cause;
  if (!(cause instanceof pg.DatabaseError)) {
    // The driver gives these no code.
    if (cause instanceof Error && /^SASL|does not support SSL|^Unknown authenticationOk/.test(cause.message)) {
      return outage(
        'WRONG_SETTING',
        `${service} needs another way to log in, or another sslmode: ${cause.message}`,
        cause,
      );
    }
    const denied = cause instanceof Error && 'code' in cause && cause.code === 'EACCES';
    return denied ? outage('ACCESS_DENIED', `${service} refused access: EACCES`, cause) : unreachable(service, cause);
  }
  // A pooler has one code for all its errors.
  if (/^(?:0A|22|42(?!501)|55P02|F0)/.test(cause.code ?? '') || /unsupported startup parameter/.test(cause.message)) {
    return outage('WRONG_SETTING', `${service} refused the options of the connection: ${cause.message}`, cause);
  }
  const known = fromPostgres(service, cause);
  return known === cause ? outage('UNAVAILABLE', `${service} is not available: ${cause.message}`, cause) : known;
}
