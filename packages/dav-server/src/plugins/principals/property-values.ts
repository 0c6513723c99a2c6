import { childElements, parseElement, textOf, type XmlElement } from '@sabrewing/xml-service';
import { formatProp, type PropStat } from '@sabrewing/xml-service/dav';
import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { findProperties } from '../../properties/find.js';
import { requireFewProperties } from '../../properties/update.js';

/** A propstat whose properties can be looked into. */
export interface ReadablePropStat extends PropStat {
  properties: XmlElement[];
}

/** Some properties of a resource, as a client would read them. */
export async function propertyValues(
  context: DavContext,
  resource: Existing,
  names: string[],
): Promise<ReadablePropStat[]> {
  requireFewProperties(context, names);
  const [entry] = await findProperties(context, [resource], { type: 'prop', names });
  return (entry?.propStats ?? []).map((propStat) => ({
    ...propStat,
    properties: childElements(parseElement(formatProp(propStat.properties), { maxDepth: Number.POSITIVE_INFINITY })),
  }));
}

/** Those of the properties that the resource has. */
export async function foundValues(context: DavContext, resource: Existing, names: string[]): Promise<XmlElement[]> {
  return (await propertyValues(context, resource, names)).find(({ status }) => status === 200)?.properties ?? [];
}

export const hrefsOf = (property: XmlElement): string[] =>
  childElements(property, '{DAV:}href').map((href) => textOf(href).trim());
