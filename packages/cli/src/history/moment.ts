const UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** A date with an optional time and zone, also as a version's name has it. */
const STAMP = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d)[:.](\d\d)(?:[:.](\d\d(?:\.\d+)?))? ?(Z|[+-]\d\d:\d\d)?)?$/;

/** A time that is not in the future. One without a zone is local. */
export function parseMoment(text: string, now: Date): Date | undefined {
  const [, count, unit = ''] = /^(\d{1,6}) ?([smhdw])(?: ago)?$/.exec(text) ?? [];
  if (count !== undefined) return new Date(now.getTime() - Number(count) * (UNITS[unit] ?? 0));
  const [, day, hours = '00', minutes = '00', seconds = '00', zone = ''] = STAMP.exec(text) ?? [];
  const moment = new Date(`${day}T${hours}:${minutes}:${seconds}${zone}`);
  // The engine takes the 30th of February for a day in March.
  return moment <= now && new Date(`${day}T00:00Z`).toISOString().startsWith(day ?? '') ? moment : undefined;
}
