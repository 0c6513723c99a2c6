import { trimSpace } from '../characters.js';
import { childElements, textOf, type XmlElement } from '../element.js';
import { quote, XmlError } from '../errors.js';
import { elementName, parseClarkNotation, XML_NAMESPACE } from '../names.js';
import type { XmlEntry } from '../write/value.js';

/** What a deserializer can ask of the reader. */
export interface ReadContext {
  /** The URI of the document, if the caller gave one. */
  readonly contextUri: string | undefined;
  /** An element's value: by `elementMap`, or else its text, or a list of its children if it has elements in it. */
  read(element: XmlElement): unknown;
  /** Resolves a reference against `contextUri`, which may be a bare path. With none, it is given back as it is. */
  resolveUri(reference: string): string;
}

/** Turns an element into a value. */
export type Deserializer<T = unknown> = (element: XmlElement, context: ReadContext) => T;

/** Deserializers by element name: functions, or classes with a static `fromXml`. */
export type ElementMap = Readonly<Record<string, Deserializer | { fromXml: Deserializer }>>;

/** The type that `Elements` gives for the element `Name`. */
export type MappedValue<Elements, Name> = Name extends keyof Elements
  ? Elements[Name] extends { fromXml: Deserializer<infer T> } | Deserializer<infer T>
    ? T
    : unknown
  : unknown;

// Deserializers call one another, so this holds even when maxDepth is lifted.
export const MAX_MAPPED_DEPTH = 1000;
const XML_SPACE = `{${XML_NAMESPACE}}space`;
const PATH_BASE = 'http://path.invalid';

export function deserializersOf(elementMap: ElementMap): Map<string, Deserializer> {
  const deserializers = new Map<string, Deserializer>();
  for (const [name, entry] of Object.entries(elementMap)) {
    parseClarkNotation(name);
    const hasFromXml = Object(entry) === entry && 'fromXml' in entry;
    if (!hasFromXml && (typeof entry !== 'function' || /^class\b/.test(String(entry)))) {
      throw new TypeError(`elementMap needs a function, or a class with a static fromXml, for ${name}`);
    }
    deserializers.set(elementName(name), 'fromXml' in entry ? entry.fromXml.bind(entry) : entry);
  }
  return deserializers;
}

export function createReadContext(deserializers: ReadonlyMap<string, Deserializer>, contextUri?: string): ReadContext {
  let depth = 0;
  let keepSpace = false;
  const context: ReadContext = {
    contextUri,
    read(element) {
      if (depth >= MAX_MAPPED_DEPTH) {
        const message = `Elements nested deeper than ${MAX_MAPPED_DEPTH} levels cannot be mapped; use readDocument`;
        throw new XmlError('XML_TOO_DEEP', message, { at: element.source });
      }
      depth++;
      // XML 1.0 section 2.10: xml:space holds for everything inside, until another one overrides it.
      const outer = keepSpace;
      const space = element.attributes.size > 0 ? element.attributes.get(XML_SPACE) : undefined;
      if (space !== undefined) keepSpace = space === 'preserve';
      try {
        const deserializer = deserializers.get(element.name);
        return deserializer ? deserializer(element, context) : readUnmapped(element, context, keepSpace);
      } finally {
        keepSpace = outer;
        depth--;
      }
    },
    resolveUri: (reference) => (contextUri === undefined ? reference : resolveUri(reference, contextUri)),
  };
  return context;
}

const isText = (child: XmlElement | string): child is string => typeof child === 'string';

function readUnmapped(element: XmlElement, context: ReadContext, keepSpace: boolean): string | (XmlEntry | string)[] {
  const { children } = element;
  if (children.every(isText)) return children.length === 0 ? '' : textOf(element);
  // White space between elements is layout, unless there is other text beside it.
  const isMixed = keepSpace || children.some((child) => isText(child) && trimSpace(child) !== '');
  return (isMixed || !children.some(isText) ? children : childElements(element)).map((child) =>
    typeof child === 'string' ? child : { name: child.name, attributes: child.attributes, value: context.read(child) },
  );
}

function resolveUri(reference: string, contextUri: string): string {
  try {
    const { href } = new URL(reference, new URL(contextUri, PATH_BASE));
    return href.startsWith(`${PATH_BASE}/`) ? href.slice(PATH_BASE.length) : href;
  } catch (cause) {
    throw new XmlError('XML_UNEXPECTED', `${quote(reference)} cannot be resolved against the context URI`, { cause });
  }
}
