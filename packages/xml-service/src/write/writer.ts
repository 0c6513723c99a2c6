import { attributeEntries, type XmlAttributes } from '../element.js';
import { quote, XmlError } from '../errors.js';
import { elementName } from '../names.js';
import type { IllegalCharacters } from './escape.js';
import { checkDeclarations, Markup, unwritable, XML_DECLARATION } from './markup.js';
import { writeTree } from './tree.js';
import { asHandWritten, isElement, isEntry, isPlainObject, isSerializable, type XmlWriter } from './value.js';

/** Writes an instance of a class, as the attributes and content of the element that holds it. */
export type ClassSerializer = {
  // As a method, it lets each entry name its own class as the type of `value`.
  serialize(writer: XmlWriter, value: object): void;
}['serialize'];

/** Any class. */
export type AnyClass = abstract new (...args: never[]) => object;

/** Options for writing one document. */
export interface WriteOptions {
  /** The URI of the document, which serializers see as `writer.contextUri`. */
  contextUri?: string | undefined;
  /** What to do with characters that XML cannot hold: `'throw'` (the default), or `'replace'` with U+FFFD. */
  illegalCharacters?: IllegalCharacters | undefined;
  /** Whether to start with an XML declaration, which says UTF-8. True by default. */
  declaration?: boolean | undefined;
}

/** Serializers by the prototype of their class. */
export type Serializers = ReadonlyMap<unknown, ClassSerializer>;

/** Turns what was read from the element of this name back into its content. Any other value passes as it is. */
export type Reverser = (value: unknown, name: string) => unknown;

/** What a service knows about writing. */
export interface Vocabulary {
  serializers: Serializers;
  reversers: ReadonlyMap<string, Reverser>;
}

// Far past any real value, and well short of the stack: it is there to catch a value that holds itself.
const MAX_NESTING = 1000;

/** Turns values into markup. */
export class Writer implements XmlWriter {
  readonly contextUri: string | undefined;
  readonly #markup: Markup;
  readonly #serializers: Serializers | undefined;
  readonly #reversers: Vocabulary['reversers'] | undefined;
  #prolog: string;
  #nesting = 0;
  /** The depth at which the running serializer began. It may not end the elements around it. */
  #floor = 0;

  constructor(markup: Markup, options: WriteOptions, vocabulary?: Vocabulary) {
    this.contextUri = options.contextUri;
    this.#markup = markup;
    this.#serializers = vocabulary?.serializers;
    this.#reversers = vocabulary?.reversers;
    this.#prolog = options.declaration === false ? '' : XML_DECLARATION;
  }

  startElement(name: string, attributes?: XmlAttributes): void {
    this.#markup.start(name);
    if (attributes) for (const [key, value] of attributeEntries(attributes)) this.#markup.attribute(key, value);
  }

  attribute(name: string, value: string | number | boolean): void {
    this.#markup.attribute(name, String(value));
  }

  endElement(): void {
    if (this.#floor > 0 && this.#markup.depth <= this.#floor) {
      throw unwritable('A serializer tried to end an element that it did not start');
    }
    this.#markup.close();
  }

  element(name: string, value?: unknown, attributes?: XmlAttributes): void {
    const reverse = this.#reversers?.get(elementName(name));
    this.startElement(name, attributes);
    this.write(reverse ? reverse(value, name) : value);
    this.#markup.close();
  }

  write(value: unknown): void {
    if (value === null || value === undefined) return;
    if (typeof value === 'function' || typeof value === 'symbol') throw unwritable(`Cannot write a ${typeof value}`);
    if (typeof value !== 'object') {
      this.#markup.text(String(value));
      return;
    }
    if (this.#nesting >= MAX_NESTING) {
      throw unwritable(`The value holds itself, or is nested more than ${MAX_NESTING} levels deep`);
    }
    this.#nesting++;
    try {
      this.#writeObject(value);
    } finally {
      this.#nesting--;
    }
  }

  take(): string {
    const text = this.#prolog + this.#markup.take();
    this.#prolog = '';
    return text;
  }

  end(): string {
    this.#markup.assertComplete();
    return this.take();
  }

  #writeObject(value: object): void {
    const serializer = this.#serializerFor(value);
    if (isSerializable(value)) this.#delegate(() => value.toXml(this));
    else if (serializer) this.#delegate(() => serializer(this, value));
    else if (Array.isArray(value)) for (const item of value) this.write(item);
    else if (isElement(value)) writeTree(this.#markup, value);
    else if (isEntry(value)) this.element(value.name, value.value, value.attributes);
    else if (value instanceof Date) this.#markup.text(formatDate(value));
    else if (value instanceof Map) for (const [name, item] of value) this.element(String(name), item);
    else if (isIterable(value)) for (const item of value) this.write(item);
    else if (isPlainObject(value)) this.#writePlain(value);
    else throw unwritable(`Cannot write a ${value.constructor?.name}; give it a toXml method, or add it to classMap`);
  }

  #writePlain(value: object): void {
    const entry = asHandWritten(value);
    if (entry) this.element(entry.name, entry.content, entry.attributes);
    else for (const [name, item] of Object.entries(value)) this.element(name, item);
  }

  #serializerFor(value: object): ClassSerializer | undefined {
    if (!this.#serializers?.size) return undefined;
    for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
      const serializer = this.#serializers.get(prototype);
      if (serializer) return serializer;
    }
    return undefined;
  }

  #delegate(serialize: () => unknown): void {
    const outer = this.#floor;
    this.#floor = this.#markup.depth;
    try {
      // One that returns its content, or a promise, would otherwise leave an empty element and no word of it.
      const result = serialize();
      if (result !== undefined) throw unwritable('A serializer must write to the writer at once, and return nothing');
      if (this.#markup.depth !== this.#floor) throw unwritable('A serializer left an element open');
    } finally {
      this.#floor = outer;
    }
  }
}

/** A writer for a whole document. */
export function createWriter(
  rootDeclarations: ReadonlyMap<string, string>,
  options: WriteOptions,
  vocabulary?: Vocabulary,
): XmlWriter {
  const illegalCharacters = options.illegalCharacters ?? 'throw';
  return new Writer(new Markup({ illegalCharacters, rootDeclarations }), options, vocabulary);
}

/** Checks a map of prefixes by namespace, and turns it round. */
export function declarationsOf(namespaceMap: Readonly<Record<string, string>>): Map<string, string> {
  const declarations = new Map<string, string>();
  for (const [namespace, prefix] of Object.entries(namespaceMap)) {
    if (declarations.has(prefix)) {
      throw new XmlError('XML_INVALID_NAME', `namespaceMap gives the prefix ${quote(prefix)} to two namespaces`);
    }
    declarations.set(prefix, namespace);
  }
  checkDeclarations(declarations);
  return declarations;
}

export function formatDate(date: Date): string {
  if (Number.isNaN(date.getTime())) throw unwritable('Cannot write an invalid Date');
  return date.toISOString();
}

// Bytes are left out: their digits, run together, are never what was meant.
function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value && !ArrayBuffer.isView(value);
}
