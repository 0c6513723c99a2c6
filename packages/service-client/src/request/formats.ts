import { parseDate, toDate } from '@sabrewing/http-utils';
import { isNumeric } from '../values.js';

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/;

/** A Date, seconds since 1970, an HTTP date, or ISO 8601, which is in UTC unless it says otherwise. */
function dateOf(value: unknown): Date | undefined {
  if (value instanceof Date) return value;
  if (typeof value === 'number' || isNumeric(value)) return new Date(Number(value) * 1000);
  if (typeof value !== 'string') return undefined;
  const [, day, time = '00:00', zone = 'Z'] = ISO.exec(value) ?? [];
  if (!day) return parseDate(value);
  // Date would take 30 February for a day in March.
  return new Date(day).getUTCDate() === Number(day.slice(8)) ? new Date(`${day}T${time}${zone}`) : undefined;
}

/** A date as the format has it, or `undefined` if the value is no date. */
export function formatDate(format: string, value: unknown): string | number | undefined {
  if (format === 'time' && typeof value === 'string' && /^(?:[01]\d|2[0-3])(?::[0-5]\d){2}$/.test(value)) return value;
  const date = dateOf(value);
  if (!date || !(date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999)) return undefined;
  if (format === 'timestamp') return Math.floor(date.getTime() / 1000);
  if (format === 'date-time-http') return toDate(date);
  const iso = date.toISOString();
  if (format === 'date') return iso.slice(0, 10);
  return format === 'time' ? iso.slice(11, 19) : `${iso.slice(0, 19)}Z`;
}

export const formatBoolean = (value: unknown): string => String(/^(?:true|1|yes|on)$/i.test(String(value)));
