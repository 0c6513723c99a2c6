import { childElements, createElement, expectName, unexpected, type XmlElement } from '../element.js';
import { quote } from '../errors.js';
import { elementName } from '../names.js';
import { unwritable } from '../write/markup.js';
import { formatDocument, requiredChild } from './document.js';
import { Inheritance } from './inheritance.js';

/** One step of a PROPPATCH. `element` is the property's own element, with any `xml:lang` that it inherited. */
export type PropertyChange = { type: 'set'; name: string; element: XmlElement } | { type: 'remove'; name: string };

/** Reads a DAV:propertyupdate, in document order (RFC 4918 section 9.2). It is empty if every DAV:prop is. */
export function readPropertyUpdate(root: XmlElement): PropertyChange[] {
  expectName(root, '{DAV:}propertyupdate');
  const instructions = childElements(root).filter(({ name }) => name === '{DAV:}set' || name === '{DAV:}remove');
  if (instructions.length === 0) throw unexpected(root, '{DAV:}propertyupdate must hold {DAV:}set or {DAV:}remove');
  return readChanges(root, instructions);
}

export function readChanges(root: XmlElement, instructions: readonly XmlElement[]): PropertyChange[] {
  const inheritance = new Inheritance();
  const changes: PropertyChange[] = [];
  for (const instruction of instructions) {
    requiredChild(instruction, '{DAV:}prop');
    for (const prop of childElements(instruction, '{DAV:}prop')) {
      for (const property of childElements(prop)) {
        const name = inheritance.nameOf(property);
        if (instruction.name === '{DAV:}remove') changes.push({ type: 'remove', name });
        else changes.push({ type: 'set', name, element: inheritance.detach(property, [prop, instruction, root]) });
      }
    }
  }
  return changes;
}

/** The body of a PROPPATCH request, with the changes in order. */
export function formatPropertyUpdate(changes: Iterable<PropertyChange>): string {
  const runs: { type: string; properties: XmlElement[] }[] = [];
  for (const change of changes) {
    const element = change.type === 'set' ? change.element : createElement(change.name);
    if (element.name !== elementName(change.name)) {
      throw unwritable(`The element for ${quote(change.name)} must have that name, not ${quote(element.name)}`);
    }
    const last = runs.at(-1);
    if (last?.type === change.type) last.properties.push(element);
    else runs.push({ type: change.type, properties: [element] });
  }
  if (runs.length === 0) throw unwritable('A property update needs at least one change');
  const content = runs.map(({ type, properties }) => ({ [`{DAV:}${type}`]: { '{DAV:}prop': properties } }));
  return formatDocument('{DAV:}propertyupdate', content, 'throw');
}
