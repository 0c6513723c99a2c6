import { childElements, createElement, expectName, type XmlElement } from '../element.js';
import { nameList } from '../mapping/deserializers.js';
import { XML_DECLARATION } from '../write/markup.js';
import { formatDocument, requiredChild } from './document.js';
import { readChanges } from './property-update.js';
import { type PropStatResult, readPropStat } from './read-multistatus.js';
import { type PropStat, PropStatFormatter } from './write-propstat.js';

/** The body of an extended MKCOL (RFC 5689). `properties` are those other than DAV:resourcetype. */
export interface Mkcol {
  resourceType: string[] | undefined;
  properties: XmlElement[];
}

const RESOURCE_TYPE = '{DAV:}resourcetype';

/** The names inside a DAV:resourcetype: `{DAV:}collection` for a folder, none for a plain file. */
export function readResourceType(element: XmlElement): string[] {
  expectName(element, RESOURCE_TYPE);
  return nameList(element);
}

/** A DAV:resourcetype that holds these names. */
export function resourceTypeElement(names: readonly string[]): XmlElement {
  return createElement(
    RESOURCE_TYPE,
    names.map((name) => createElement(name)),
  );
}

/** Reads a DAV:mkcol. The properties carry any `xml:lang` that they inherited. */
export function readMkcol(root: XmlElement): Mkcol {
  expectName(root, '{DAV:}mkcol');
  requiredChild(root, '{DAV:}set');
  const mkcol: Mkcol = { resourceType: undefined, properties: [] };
  for (const change of readChanges(root, childElements(root, '{DAV:}set'))) {
    if (change.type !== 'set') continue;
    if (change.name === RESOURCE_TYPE) mkcol.resourceType = readResourceType(change.element);
    else mkcol.properties.push(change.element);
  }
  return mkcol;
}

/** The body of an extended MKCOL request. */
export function formatMkcol({ resourceType, properties }: Partial<Mkcol>): string {
  const prop = [resourceType && resourceTypeElement(resourceType), properties];
  return formatDocument('{DAV:}mkcol', { '{DAV:}set': { '{DAV:}prop': prop } }, 'throw');
}

/** Reads a DAV:mkcol-response. */
export function readMkcolResponse(root: XmlElement): PropStatResult[] {
  expectName(root, '{DAV:}mkcol-response');
  return childElements(root, '{DAV:}propstat').map(readPropStat);
}

/** The body of the answer to an extended MKCOL. */
export function formatMkcolResponse(propStats: Iterable<PropStat>): string {
  const content = new PropStatFormatter().format(propStats);
  return `${XML_DECLARATION}<d:mkcol-response xmlns:d="DAV:">${content}</d:mkcol-response>`;
}
