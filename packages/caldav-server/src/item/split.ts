import { createHash } from 'node:crypto';
import {
  type Component,
  createLine,
  faultOf,
  formatComponent,
  type ImportPiece,
  lineOf,
  parameterOf,
  parseComponents,
  unescapeText,
} from '@sabrewing/dav-server/collections';
import { failed, invalidData, quoted } from '../conditions.js';
import { isZone, uidOf, zoneNameOf } from './calendar.js';

export const PRODUCT = '-//Sabrewing//CalDAV//EN';

/** The components of one UID, by the instance that each describes. */
interface Group {
  readonly root: Component;
  readonly zones: ReadonlyMap<string, Component>;
  readonly instances: Map<string, Component>;
}

function labelOf(component: Component): string {
  const summary = lineOf(component, 'SUMMARY')?.value.trim();
  return `${summary ? quoted(unescapeText(summary)) : component.name} (line ${component.at})`;
}

/** The same each time, so that a second import finds what the first has stored. */
function withUid(component: Component): Component {
  if (uidOf(component) !== '') return component;
  const lines = component.lines.filter(({ name }) => name !== 'UID');
  const lasting = formatComponent({ ...component, lines: lines.filter(({ name }) => name !== 'DTSTAMP') });
  return {
    ...component,
    lines: [createLine('UID', createHash('sha256').update(lasting).digest('hex').slice(0, 32)), ...lines],
  };
}

/** The names of the zones that the component refers to. */
function zoneNamesIn({ lines, children }: Component): string[] {
  return [...lines.flatMap((line) => parameterOf(line, 'TZID') ?? []), ...children.flatMap(zoneNamesIn)];
}

function pieceOf({ root, zones, instances }: Group): ImportPiece {
  const components = [...instances.values()];
  const label = labelOf(instances.get('') ?? components[0] ?? root);
  const used = [...new Set(components.flatMap(zoneNamesIn))].flatMap((name) => zones.get(name) ?? []);
  const children = [...used, ...components];
  const fault = children.map(faultOf).find(Boolean);
  if (fault) return { label, fault: `It is not valid iCalendar: ${fault}` };
  // The other properties of a file are about the whole calendar, or make it a message.
  const lines = [createLine('VERSION', '2.0'), lineOf(root, 'PRODID') ?? createLine('PRODID', PRODUCT)];
  return { label, text: formatComponent({ name: 'VCALENDAR', lines, children }) };
}

const sequenceOf = (component: Component): number => Number(lineOf(component, 'SEQUENCE')?.value) || 0;

/** An exported calendar as one item for each UID, each with the time zones that it uses. */
export function* splitCalendar(text: string): Generator<ImportPiece> {
  const file = parseComponents(text);
  if (!file.children.some(({ name }) => name === 'VCALENDAR'))
    throw invalidData('The file is not iCalendar, which starts with BEGIN:VCALENDAR');
  if (file.children.some((root) => lineOf(root, 'VERSION')?.value.trim() === '1.0'))
    throw failed('supported-calendar-data', 'The file is vCalendar 1.0. Export it as iCalendar (.ics)');
  const groups = new Map<string, Group>();
  for (const root of [file, ...file.children]) {
    if (root.fault) yield { label: 'The file', fault: `It is damaged, and items may be missing: ${root.fault}` };
    if (root === file) continue;
    if (root.name !== 'VCALENDAR') yield { label: labelOf(root), fault: 'It lies outside any VCALENDAR' };
    const members = root.name === 'VCALENDAR' ? root.children : [];
    const zones = new Map(members.filter(isZone).map((zone) => [zoneNameOf(zone), zone]));
    for (const component of members.filter((member) => !isZone(member)).map(withUid)) {
      const uid = uidOf(component);
      const group = groups.get(uid) ?? { root, zones, instances: new Map<string, Component>() };
      groups.set(uid, group.zones === zones ? group : { ...group, zones: new Map([...zones, ...group.zones]) });
      const id = lineOf(component, 'RECURRENCE-ID')?.value ?? '';
      const rival = group.instances.get(id);
      const [kept, dropped] =
        rival && sequenceOf(rival) >= sequenceOf(component) ? [rival, component] : [component, rival];
      group.instances.set(id, kept);
      if (dropped && formatComponent(dropped) !== formatComponent(kept))
        yield {
          label: labelOf(dropped),
          fault: `The item in line ${kept.at} has the same UID, and was taken in its place`,
        };
    }
  }
  for (const group of groups.values()) yield pieceOf(group);
}
