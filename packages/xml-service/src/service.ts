import { expectName, type XmlElement } from './element.js';
import { nameList, namesAsElements } from './mapping/deserializers.js';
import { createReadContext, deserializersOf, type ElementMap, type MappedValue } from './mapping/element-map.js';
import type { ValueClass, ValueFields } from './mapping/fields.js';
import { createReader, type XmlReader } from './mapping/reader.js';
import { ValueObjects } from './mapping/value-objects.js';
import { elementName } from './names.js';
import { parseElement, parseRoot, readDocument, readRoot } from './read/document.js';
import type { XmlChunk, XmlInput } from './read/input.js';
import { resolveLimits, type XmlLimits } from './read/limits.js';
import type { ReadOptions } from './read/parser.js';
import type { XmlValue, XmlWriter } from './write/value.js';
import {
  type AnyClass,
  type ClassSerializer,
  createWriter,
  declarationsOf,
  type Reverser,
  type WriteOptions,
} from './write/writer.js';

/** The vocabulary of a service, and the defaults for its calls. */
export interface XmlServiceOptions<Elements extends ElementMap = ElementMap>
  extends XmlLimits,
    Pick<WriteOptions, 'illegalCharacters'> {
  /** How to read elements, by name. */
  elementMap?: (Elements & ElementMap) | undefined;
  /** Prefixes by namespace, declared on the root of each document written. `''` makes one the default namespace. */
  namespaceMap?: Readonly<Record<string, string>> | undefined;
  /** How to write instances of classes, and of their subclasses, that have no `toXml` method. */
  classMap?: Iterable<readonly [AnyClass, ClassSerializer]> | undefined;
}

/** Options for mapping one document. */
export interface ParseOptions extends ReadOptions {
  /** The URI of the document, against which deserializers resolve references. */
  contextUri?: string | undefined;
}

/** A mapped document: the name and attributes of its root, and the root's value. */
export interface ParseResult {
  name: string;
  attributes: ReadonlyMap<string, string>;
  value: unknown;
}

/** Reads and writes documents with one vocabulary. It keeps no state between calls, so one can be shared. */
export interface XmlService<Elements = unknown> {
  /** Reads a whole document. */
  parse(input: XmlInput, options?: ParseOptions): Promise<ParseResult>;
  /** `parse`, for a string or bytes. */
  parseSync(input: XmlChunk, options?: ParseOptions): ParseResult;
  /** The value of a document with this root, given by name or by value class. Another root is refused at its tag. */
  expect<T extends object>(root: ValueClass<T>, input: XmlInput, options?: ParseOptions): Promise<T>;
  expect<Name extends string>(
    root: Name | readonly Name[],
    input: XmlInput,
    options?: ParseOptions,
  ): Promise<MappedValue<Elements, Name>>;
  /** `expect`, for a string or bytes. */
  expectSync<T extends object>(root: ValueClass<T>, input: XmlChunk, options?: ParseOptions): T;
  expectSync<Name extends string>(
    root: Name | readonly Name[],
    input: XmlChunk,
    options?: ParseOptions,
  ): MappedValue<Elements, Name>;
  /** A document whose root is called `root` and holds `value`. */
  write(root: string, value?: XmlValue, options?: WriteOptions): string;
  /**
   * Reads the element `name` as an instance of `type`, and writes instances back, field by field. Without `fields`,
   * each field of a new instance is an element of its name, and has the type of its initial value.
   */
  mapValueObject<T extends object>(name: string, type: ValueClass<T>, fields?: NoInfer<ValueFields<T>>): void;
  /** A document for an instance of a class that was given to `mapValueObject`. */
  writeValueObject(value: object, options?: WriteOptions): string;
  /** A reader that streams. */
  createReader(options?: ParseOptions): XmlReader<Elements>;
  /** A writer that streams one document. */
  createWriter(options?: WriteOptions): XmlWriter;
}

type Root = string | readonly string[] | ValueClass;

/** Makes a service. The maps are checked and copied here. */
export function createXmlService<Elements extends ElementMap = Record<never, never>>(
  defaults: XmlServiceOptions<Elements> = {},
): XmlService<Elements> {
  return createService(defaults, []);
}

export function createService<Elements extends ElementMap>(
  defaults: XmlServiceOptions<Elements>,
  ownReversers: Iterable<readonly [string, Reverser]>,
): XmlService<Elements> {
  const limits = resolveLimits(defaults);
  const deserializers = deserializersOf(defaults.elementMap ?? {});
  const declarations = declarationsOf(defaults.namespaceMap ?? {});
  const serializers = new Map([...(defaults.classMap ?? [])].map(([type, serialize]) => [type.prototype, serialize]));
  const reversers = new Map(ownReversers);
  for (const [name, read] of deserializers) if (read === nameList) reversers.set(name, namesAsElements);
  const valueObjects = new ValueObjects();

  const limited = (options: ParseOptions): ReadOptions => ({ ...options, ...resolveLimits(options, limits) });
  const map = (root: XmlElement, { contextUri }: ParseOptions): ParseResult => {
    const value = createReadContext(deserializers, contextUri).read(root);
    return { name: root.name, attributes: root.attributes, value };
  };
  const only = (root: Root): ((element: XmlElement) => boolean) => {
    const names = typeof root === 'function' ? [valueObjects.nameOf(root.prototype)] : [root].flat();
    return (element) => {
      expectName(element, ...names);
      return true;
    };
  };
  const valueAs = (root: Root, element: XmlElement, options: ParseOptions): unknown =>
    typeof root === 'function'
      ? valueObjects.read(root, element, createReadContext(deserializers, options.contextUri))
      : map(element, options).value;

  const service: XmlService = {
    parse: async (input, options = {}) => map(await readDocument(input, limited(options)), options),
    parseSync: (input, options = {}) => map(parseElement(input, limited(options)), options),
    expect: async (root: Root, input: XmlInput, options: ParseOptions = {}) =>
      valueAs(root, await readRoot(input, limited(options), only(root)), options),
    expectSync: (root: Root, input: XmlChunk, options: ParseOptions = {}) =>
      valueAs(root, parseRoot(input, limited(options), only(root)), options),
    write(root, value, options) {
      const writer = service.createWriter(options);
      writer.element(root, value);
      return writer.end();
    },
    mapValueObject(name, type, fields) {
      valueObjects.add(name, type, fields);
      deserializers.set(elementName(name), (element, context) => valueObjects.read(type, element, context));
      serializers.set(type.prototype, (writer, value) => valueObjects.write(writer, value));
    },
    writeValueObject: (value, options) => service.write(valueObjects.nameOf(value), value, options),
    createReader: (options = {}) =>
      createReader(createReadContext(deserializers, options.contextUri), limited(options)),
    createWriter(options = {}) {
      const illegalCharacters = options.illegalCharacters ?? defaults.illegalCharacters;
      return createWriter(declarations, { ...options, illegalCharacters }, { serializers, reversers });
    },
  };
  // Each name is read by the deserializer that Elements gives for it, which the compiler cannot follow.
  return service as XmlService<Elements>;
}
