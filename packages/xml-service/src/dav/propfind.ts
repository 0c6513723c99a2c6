import { childElement, childElements, createElement, expectName, unexpected, type XmlElement } from '../element.js';
import { formatDocument } from './document.js';
import { Inheritance } from './inheritance.js';

/** What a PROPFIND asks for (RFC 4918 section 14.20). */
export type PropFind =
  { type: 'prop'; names: string[] } | { type: 'allprop'; include: string[] } | { type: 'propname' };

/** Reads a DAV:propfind. Each name is given once. */
export function readPropFind(root: XmlElement): PropFind {
  expectName(root, '{DAV:}propfind');
  const [type, other] = (['prop', 'allprop', 'propname'] as const).filter((name) =>
    childElement(root, `{DAV:}${name}`),
  );
  if (!type)
    throw unexpected(root, '{DAV:}propfind must hold one of prop, allprop and propname, in the DAV: namespace');
  if (other) throw unexpected(root, `{DAV:}propfind cannot hold both ${type} and ${other}`);
  if (type === 'propname') return { type };
  return type === 'prop'
    ? { type, names: namesIn(root, '{DAV:}prop') }
    : { type, include: namesIn(root, '{DAV:}include') };
}

/** The body of a PROPFIND request. */
export function formatPropFind(propFind: PropFind): string {
  const list = (parent: string, names: string[]): XmlElement =>
    createElement(
      parent,
      names.map((name) => createElement(name)),
    );
  const content = [list(`{DAV:}${propFind.type}`, propFind.type === 'prop' ? propFind.names : [])];
  if (propFind.type === 'allprop' && propFind.include.length > 0) content.push(list('{DAV:}include', propFind.include));
  return formatDocument('{DAV:}propfind', content, 'throw');
}

function namesIn(root: XmlElement, list: string): string[] {
  const inheritance = new Inheritance();
  const properties = childElements(root, list).flatMap((parent) => childElements(parent));
  return [...new Set(properties.map((property) => inheritance.nameOf(property)))];
}
