import { trimSpace } from '../characters.js';
import { childElement, childElements, textOf, unexpected, type XmlElement } from '../element.js';
import type { IllegalCharacters } from '../write/escape.js';
import type { XmlValue } from '../write/value.js';
import { createWriter } from '../write/writer.js';

export const DAV_PREFIX: ReadonlyMap<string, string> = new Map([['d', 'DAV:']]);

/** A request throws on an illegal character, which would change what is stored. A response must get through. */
export function formatDocument(root: string, content: XmlValue, illegalCharacters: IllegalCharacters): string {
  const writer = createWriter(DAV_PREFIX, { illegalCharacters });
  writer.element(root, content);
  return writer.end();
}

export function requiredChild(parent: XmlElement, name: string): XmlElement {
  const child = childElement(parent, name);
  if (!child) throw unexpected(parent, `${parent.name} must hold ${name}`);
  return child;
}

/** The text of the first child called `name`, without padding. */
export function childText(parent: XmlElement | undefined, name: string): string | undefined {
  const child = parent && childElement(parent, name);
  return child && trimSpace(textOf(child));
}

export function hrefsIn(parent: XmlElement): string[] {
  return childElements(parent, '{DAV:}href').map((href) => trimSpace(textOf(href)));
}
