import { type Component, faultOf, lineOf, parseComponents, unescapeText } from '@sabrewing/dav-server/collections';
import { failed, invalidData, quoted } from '../conditions.js';
import { definedZone } from '../time/defined-zones.js';
import type { Zone } from '../time/zone.js';
import { readTiming, type Timing } from './timing.js';

/** A calendar object resource (RFC 4791 §4.1). */
export interface Calendar {
  /** The VCALENDAR. */
  readonly root: Component;
  /** Each component that is no VTIMEZONE. */
  readonly timings: readonly Timing[];
  /** The zone that the item itself defines under this name. */
  zone(name: string): Zone | undefined;
}

export const isZone = ({ name }: Component): boolean => name === 'VTIMEZONE';
export const uidOf = (component: Component): string => lineOf(component, 'UID')?.value.trim() ?? '';

/** A TZID property has backslash escapes, and the parameter that refers to it has none. */
export const zoneNameOf = (zone: Component): string => unescapeText(lineOf(zone, 'TZID')?.value ?? '');

/** The one VCALENDAR that the text must be. */
export function parseRoot(text: string): Component {
  const file = parseComponents(text);
  const [root, second] = file.children;
  if (root?.name !== 'VCALENDAR') throw invalidData('It is not iCalendar, which starts with BEGIN:VCALENDAR');
  const fault = faultOf(file);
  if (fault) throw invalidData(`It is not valid iCalendar: ${fault}`);
  if (second) throw failed('valid-calendar-object-resource', 'An item holds one VCALENDAR');
  const version = lineOf(root, 'VERSION')?.value.trim() ?? '2.0';
  if (version !== '2.0')
    throw failed('supported-calendar-data', `Only iCalendar 2.0 is supported, not ${quoted(version)}`);
  return root;
}

export function parseCalendar(text: string): Calendar {
  const root = parseRoot(text);
  const timings = root.children.filter((child) => !isZone(child)).map(readTiming);
  if (timings.length === 0) throw failed('valid-calendar-object-resource', 'It holds no event, task or journal entry');
  let zones: Map<string, Zone | undefined> | undefined;
  return {
    root,
    timings,
    zone(name) {
      zones ??= new Map(root.children.filter(isZone).map((zone) => [zoneNameOf(zone), definedZone(zone)]));
      return zones.get(name) ?? zones.get(unescapeText(name));
    },
  };
}

/** The zone of a `calendar-timezone` property or a `timezone` element (RFC 4791 §5.2.2 and §9.8). */
export function parseZone(text: string): Zone {
  // XML that was indented has spaces before its first line and after its last.
  const [only, second] = parseRoot(text.trim().replace(/^[ \t]+(?=[A-Z-]+[:;])/gm, '')).children;
  const zone = only && !second && isZone(only) ? definedZone(only) : undefined;
  if (!zone) throw invalidData('A time zone is a VCALENDAR that holds one valid VTIMEZONE');
  return zone;
}
