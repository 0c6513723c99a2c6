import {
  type Component,
  type ContentLine,
  createLine,
  formatComponent,
  formatLine,
  type Item,
  parameterOf,
  propertyText,
} from '@sabrewing/dav-server/collections';
import { definitionOf } from '../time/defined-zones.js';
import { namedZone } from '../time/named-zones.js';
import { type Calendar, isZone, zoneNameOf } from './calendar.js';
import { PRODUCT } from './split.js';

const escapeText = (text: string): string => text.replace(/[\\,;]/g, '\\$&').replace(/\r\n|[\r\n]/g, '\\n');

function withLines(component: Component, change: (line: ContentLine) => ContentLine): Component {
  return {
    ...component,
    lines: component.lines.map(change),
    children: component.children.map((child) => withLines(child, change)),
  };
}

/** One file can define each name once, while each item has definitions of its own. */
class Zones {
  readonly chosen = new Map<string, Component>();
  readonly #names = new Map<string, string>();

  /**
   * The name that the zone has in the file. Definitions of an IANA zone differ only in how far back they go, so the
   * fullest stands for all. Others of one name, such as Outlook's "Customized Time Zone", are kept apart.
   */
  nameFor(zone: Component): string {
    const own = zoneNameOf(zone);
    const definition = definitionOf(zone);
    const key = `${own}\n${definition}`;
    let name = this.#names.get(key);
    if (name !== undefined) return name;
    name = this.chosen.has(own) && !namedZone(own) ? `${own} ${this.#names.size + 1}` : own;
    this.#names.set(key, name);
    const rival = this.chosen.get(name);
    const renamed = createLine('TZID', escapeText(name));
    if (!rival || definitionOf(rival).length < definition.length)
      this.chosen.set(name, name === own ? zone : withLines(zone, (line) => (line.name === 'TZID' ? renamed : line)));
    return name;
  }
}

/** A calendar as one VCALENDAR, with its zones first, as some readers need them. */
export async function* joinCalendar(
  items: () => AsyncIterable<Item<Calendar>>,
  { name, properties }: { name: string; properties: ReadonlyMap<string, string> },
): AsyncGenerator<string> {
  const colour = propertyText(properties, '{http://apple.com/ns/ical/}calendar-color')?.trim();
  const head = { VERSION: '2.0', PRODID: PRODUCT, NAME: name, 'X-WR-CALNAME': name, 'X-APPLE-CALENDAR-COLOR': colour };
  yield 'BEGIN:VCALENDAR\r\n';
  for (const [key, value] of Object.entries(head)) if (value) yield formatLine(createLine(key, escapeText(value)));

  const zones = new Zones();
  const written = new Set<string>();
  function* newZones(): Generator<string> {
    for (const [zoneName, zone] of written.size < zones.chosen.size ? zones.chosen : []) {
      if (!written.has(zoneName)) yield formatComponent(zone);
      written.add(zoneName);
    }
  }
  for await (const { parsed } of items()) for (const zone of parsed.root.children.filter(isZone)) zones.nameFor(zone);
  for await (const { parsed } of items()) {
    const names = new Map(parsed.root.children.filter(isZone).map((zone) => [zoneNameOf(zone), zones.nameFor(zone)]));
    yield* newZones();
    const rename = (line: ContentLine): ContentLine => {
      const own = parameterOf(line, 'TZID');
      const other = own === undefined ? undefined : names.get(own);
      return other === undefined || other === own
        ? line
        : createLine(line.name, line.value, new Map(line.parameters).set('TZID', [other]));
    };
    for (const { component } of parsed.timings) yield formatComponent(withLines(component, rename));
  }
  yield 'END:VCALENDAR\r\n';
}
