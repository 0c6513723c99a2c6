import { type ContentLine, formatComponent, type Renderer, withoutValue } from '@sabrewing/dav-server/collections';
import { childElements, type XmlElement } from '@sabrewing/xml-service';
import { CARDDAV, type Card, failed, VERSIONS, versionOf } from './card.js';
import { convert } from './versions.js';

/** The names that stand for a line: `TEL` is that of any group, and `item1.TEL` that of one (RFC 6352 §10.4.2). */
export const namesOf = ({ name, group }: ContentLine): string[] => (group ? [`${group}.${name}`, name] : [name]);

/** Reads a `CARDDAV:address-data` of a request (§10.4). A card is sent as it is stored, unless something else is asked for. */
export function cardRenderer(request: XmlElement): Renderer<Card> {
  const version = request.attributes.get('version');
  if (
    !/^text\/(?:x-)?vcard\s*(?:;|$)/i.test(request.attributes.get('content-type') ?? 'text/vcard') ||
    (version !== undefined && !VERSIONS.includes(version))
  )
    throw failed('supported-address-data', 'Address data is text/vcard, version 3.0 or 4.0');
  const bare = new Map(
    childElements(request, `${CARDDAV}prop`).map(({ attributes }) => [
      attributes.get('name')?.toUpperCase(),
      attributes.get('novalue') === 'yes',
    ]),
  );
  // No reader can do without it.
  if (bare.size > 0) bare.set('VERSION', false);
  const selected = (line: ContentLine): ContentLine[] => {
    const name = namesOf(line).find((candidate) => bare.has(candidate));
    return name === undefined ? [] : [bare.get(name) ? withoutValue(line) : line];
  };
  return ({ text, parsed }) => {
    const own = versionOf(parsed.root);
    const root = version === undefined || version === own ? parsed.root : convert(parsed.root, version);
    if (bare.size > 0) return formatComponent({ ...root, lines: root.lines.flatMap(selected) });
    return root === parsed.root && own === parsed.version ? text : formatComponent(root);
  };
}
