import type { XmlAttributes, XmlElement } from '../element.js';
import { isClarkName } from '../names.js';

/** An element whose content is a value. The reader gives these for the children of an unmapped element. */
export interface XmlEntry {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly value: unknown;
}

/** A value that writes itself, as the attributes and content of the element that holds it. */
export interface XmlSerializable {
  toXml(writer: XmlWriter): void;
}

/**
 * An element's content. Primitives and dates are text; `null` and `undefined` are nothing; an XmlElement or XmlEntry
 * is a child; an array or other iterable is each of its items; a plain object or Map is one child for each key. Any
 * other object must have a `toXml` method or a class in `classMap`.
 */
export type XmlValue = string | number | bigint | boolean | null | undefined | XmlElement | XmlSerializable | object;

/** Writes one document. It throws rather than write anything that is not well-formed. */
export interface XmlWriter {
  /** The URI of the document, for values that write links. */
  readonly contextUri: string | undefined;
  /** Opens an element. */
  startElement(name: string, attributes?: XmlAttributes): void;
  /** Adds an attribute to the element just opened, before any of its content. */
  attribute(name: string, value: string | number | boolean): void;
  /** Adds content to the open element. */
  write(value: XmlValue): void;
  /** Ends the innermost open element. */
  endElement(): void;
  /** Writes a whole element. */
  element(name: string, value?: XmlValue, attributes?: XmlAttributes): void;
  /** The text written since the last call. */
  take(): string;
  /** Checks that the document is complete, and gives the rest of its text. */
  end(): string;
}

export function isElement(value: object): value is XmlElement {
  return hasTag(value) && 'children' in value && Array.isArray(value.children);
}

export function isEntry(value: object): value is XmlEntry {
  return hasTag(value) && 'value' in value;
}

/**
 * An entry or an element that was written by hand, or has been through JSON, so that its attributes are a plain object
 * or absent. Only a name in Clark notation tells it from an object whose keys are meant as children.
 */
export function asHandWritten(
  value: object,
): { name: string; attributes: XmlAttributes; content: unknown } | undefined {
  if (!('name' in value) || typeof value.name !== 'string' || !isClarkName(value.name)) return undefined;
  const {
    name,
    attributes,
    value: content,
    children,
    source: _source,
    ...rest
  }: Record<string, unknown> = { ...value };
  const hasAttributes = typeof attributes === 'object' && attributes !== null && !Array.isArray(attributes);
  const isWhole =
    hasAttributes || ((attributes ?? undefined) === undefined && ('value' in value || 'children' in value));
  if (!isWhole || Object.keys(rest).length > 0 || ('value' in value && 'children' in value)) return undefined;
  return {
    name: String(name),
    attributes: attributes instanceof Map ? attributes : { ...(hasAttributes && attributes) },
    content: content ?? children,
  };
}

export function isSerializable(value: object): value is XmlSerializable {
  return 'toXml' in value && typeof value.toXml === 'function';
}

export function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function hasTag(value: object): boolean {
  return 'attributes' in value && value.attributes instanceof Map && 'name' in value && typeof value.name === 'string';
}
