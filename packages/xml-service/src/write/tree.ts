import { attributeEntries, type XmlElement } from '../element.js';
import { inheritedNamespaces } from './inherited-namespaces.js';
import { Markup, unwritable } from './markup.js';

/**
 * An element as a self-contained fragment, with no XML declaration, which `parseElement` reads back. A parsed element
 * keeps its prefixes, its own namespace declarations, and those from around it that it relies on.
 */
export function formatElement(element: XmlElement): string {
  const markup = new Markup({ illegalCharacters: 'throw' });
  writeTree(markup, element);
  return markup.take();
}

/** No depth can overflow the stack. */
export function writeTree(markup: Markup, root: XmlElement): void {
  startTag(markup, root, undefined);
  const open = [{ element: root, next: 0 }];
  for (let top = open.at(-1); top; top = open.at(-1)) {
    if (top.next >= top.element.children.length) {
      markup.close();
      open.pop();
      continue;
    }
    const child = top.element.children[top.next++];
    if (typeof child === 'string') markup.text(child);
    else if (child?.children) {
      startTag(markup, child, top.element);
      open.push({ element: child, next: 0 });
    } else throw unwritable('The children of an element must be elements or strings');
  }
}

function startTag(markup: Markup, element: XmlElement, parent: XmlElement | undefined): void {
  const { source, attributes } = element;
  markup.start(element.name, source?.prefix, declarationsFor(element, parent));
  if (attributes?.size === 0) return;
  // In an element that was written by hand they may be a plain object, or absent.
  for (const [name, value] of attributes instanceof Map ? attributes : attributeEntries(attributes ?? {})) {
    markup.attribute(name, value, source?.attributePrefixes.get(name));
  }
}

function declarationsFor(element: XmlElement, parent: XmlElement | undefined): ReadonlyMap<string, string> | undefined {
  const { source } = element;
  if (!source) return undefined;
  const own = source.scope === source.outerScope ? undefined : source.scope?.declarations;
  const isInPlace = parent?.source !== undefined && parent.source.scope === source.outerScope;
  // What a subtree inherits is declared once, at its top, however many of its elements use it.
  return isInPlace ? own : new Map([...inheritedNamespaces(element), ...(own ?? [])]);
}
