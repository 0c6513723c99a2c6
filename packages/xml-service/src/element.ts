import { quote, XmlError, type XmlPosition } from './errors.js';
import { attributeName, elementName } from './names.js';

/** The namespace declarations of one element, by prefix (`''` for the default), and those around it. */
export interface NamespaceScope {
  readonly declarations: ReadonlyMap<string, string>;
  readonly parent: NamespaceScope | undefined;
}

/** How an element was spelled in the document that it came from. The position is the end of its start tag. */
export interface XmlSource extends XmlPosition {
  readonly prefix: string;
  /** The prefix of each attribute that has one, by the attribute's name. */
  readonly attributePrefixes: ReadonlyMap<string, string>;
  /** The declarations in force inside the element. The same object as `outerScope` if it declares nothing. */
  readonly scope: NamespaceScope | undefined;
  readonly outerScope: NamespaceScope | undefined;
}

/** An element and all that it holds. */
export interface XmlElement {
  /** In Clark notation: `{DAV:}prop`, or `{}name` in no namespace. */
  readonly name: string;
  /** By plain name when in no namespace, else in Clark notation. Namespace declarations are not among them. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly (XmlElement | string)[];
  /** Set by the reader. The writer uses it to keep prefixes and namespace declarations. */
  readonly source?: XmlSource;
}

/** Attributes by name. One whose value is `undefined` is left out. */
export type XmlAttributes =
  | ReadonlyMap<string, string>
  | Readonly<Record<string, string | number | boolean | undefined>>
  // A value whose type is an interface fits no index signature.
  | (object & { readonly [Symbol.iterator]?: never });

export const EMPTY_MAP: ReadonlyMap<string, string> = new Map();

/** Makes an element. Its names are checked when it is written. */
export function createElement(
  name: string,
  children: string | Iterable<XmlElement | string> = [],
  attributes?: XmlAttributes,
): XmlElement {
  return {
    name: elementName(name),
    attributes: attributes ? new Map(attributeEntries(attributes)) : EMPTY_MAP,
    children: typeof children === 'string' ? [children] : [...children],
  };
}

export function* attributeEntries(attributes: XmlAttributes): Generator<[string, string]> {
  for (const [name, value] of attributes instanceof Map ? attributes : Object.entries(attributes)) {
    if (value !== undefined) yield [attributeName(name), String(value)];
  }
}

/** The element, then everything inside it in document order. No depth can overflow the stack. */
export function* descendants(element: XmlElement): Generator<XmlElement | string> {
  const pending: (XmlElement | string)[] = [element];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    yield node;
    if (typeof node !== 'string') for (const child of node.children.toReversed()) pending.push(child);
  }
}

/** All the text inside an element, at any depth, untrimmed. */
export function textOf(element: XmlElement): string {
  const { children } = element;
  if (children.length === 1 && typeof children[0] === 'string') return children[0];
  if (children.length === 0) return '';
  let text = '';
  for (const node of descendants(element)) if (typeof node === 'string') text += node;
  return text;
}

/** The element's child elements: all of them, or those called `name`. */
export function childElements(element: XmlElement, name?: string): XmlElement[] {
  const wanted = name === undefined ? undefined : elementName(name);
  return element.children.filter(
    (child): child is XmlElement => typeof child !== 'string' && (wanted === undefined || child.name === wanted),
  );
}

/** The first child element called `name`. */
export function childElement(element: XmlElement, name: string): XmlElement | undefined {
  const wanted = elementName(name);
  for (const child of element.children) if (typeof child !== 'string' && child.name === wanted) return child;
  return undefined;
}

/** The error for well-formed XML of the wrong shape, placed at `element`. */
export function unexpected(element: XmlElement, message: string): XmlError {
  return new XmlError('XML_UNEXPECTED', message, { at: element.source });
}

/** Throws XML_UNEXPECTED unless the element has one of these names. */
export function expectName(element: XmlElement, ...names: string[]): void {
  if (names.some((name) => elementName(name) === element.name)) return;
  throw unexpected(element, `Expected the element ${names.join(' or ')}, but found ${quote(element.name)}`);
}
