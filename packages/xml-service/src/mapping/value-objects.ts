import { trimSpace } from '../characters.js';
import { childElements, textOf, unexpected, type XmlElement } from '../element.js';
import { quote, XmlError } from '../errors.js';
import { unwritable } from '../write/markup.js';
import type { XmlWriter } from '../write/value.js';
import { MAX_MAPPED_DEPTH, type ReadContext } from './element-map.js';
import { type Field, fieldsOfInstance, resolveFields, type ValueClass } from './fields.js';
import { formatScalar, parseScalar, type ScalarType } from './scalars.js';

/** The classes that a service maps field by field. */
export class ValueObjects {
  readonly #mappings = new Map<unknown, { name: string; fields: Field[] }>();

  add(name: string, type: ValueClass, fields: object | undefined): void {
    if (this.#mappings.has(type.prototype)) throw new TypeError(`The class ${type.name} is already mapped`);
    this.#mappings.set(type.prototype, {
      name,
      fields: fields ? resolveFields(name, fields) : fieldsOfInstance(name, type),
    });
  }

  /** The element that an object's class, or the nearest class above it, is mapped to. */
  nameOf(value: object): string {
    return this.#find(value).name;
  }

  read<T extends object>(type: ValueClass<T>, element: XmlElement, context: ReadContext, depth = 0): T {
    if (depth >= MAX_MAPPED_DEPTH) {
      const message = `Value objects are nested deeper than ${MAX_MAPPED_DEPTH} levels`;
      throw new XmlError('XML_TOO_DEEP', message, { at: element.source });
    }
    const object = new type();
    for (const field of this.#find(object).fields) {
      const values = this.#readField(field, element, context, depth);
      if (values.length === 0 && field.required) {
        throw unexpected(element, `${quote(element.name)} lacks the required ${describe(field)}`);
      }
      if (values.length > 1 && !field.list) {
        throw unexpected(element, `${quote(element.name)} may hold only one ${describe(field)}`);
      }
      if (values.length > 0) Object.assign(object, { [field.key]: field.list ? values : values[0] });
    }
    return object;
  }

  write(writer: XmlWriter, object: object): void {
    const { fields } = this.#find(object);
    const attributesFirst = fields.toSorted((a, b) => Number(b.from === 'attribute') - Number(a.from === 'attribute'));
    for (const { key, name, type, from, list, required } of attributesFirst) {
      const value: unknown = Reflect.get(object, key) ?? undefined;
      const items: unknown = value === undefined ? [] : list ? value : [value];
      if (!Array.isArray(items)) throw unwritable(`The field ${key} must hold an array`);
      if (required && items.length === 0) throw unwritable(`The required field ${key} has no value`);
      for (const item of items) {
        if (type === undefined) writer.element(name, item);
        else if (typeof type !== 'string') writer.element(name, this.#nested(type, item, key));
        else if (from === 'attribute') writer.attribute(name, formatScalar(type, item, key));
        else if (from === 'text') writer.write(formatScalar(type, item, key));
        else writer.element(name, formatScalar(type, item, key));
      }
    }
  }

  /** To TypeScript an object literal with the right fields is of the class, so it is written as one. */
  #nested(type: ValueClass, item: unknown, key: string): object {
    if (typeof item !== 'object' || item === null) throw unwritable(`The field ${key} must hold a ${type.name}`);
    this.#find(type.prototype);
    return item instanceof type ? item : Object.assign(new type(), item);
  }

  #readField(field: Field, element: XmlElement, context: ReadContext, depth: number): unknown[] {
    const { type, name, from } = field;
    if (typeof type !== 'string') {
      return childElements(element, name).map((child) =>
        type ? this.read(type, child, context, depth + 1) : context.read(child),
      );
    }
    if (from === 'element') {
      return childElements(element, name).flatMap((child) => readScalar(field, type, textOf(child), child));
    }
    const ownText = (): string => element.children.filter((child) => typeof child === 'string').join('');
    const text = from === 'text' ? ownText() : element.attributes.get(name);
    return text === undefined ? [] : readScalar(field, type, text, element);
  }

  #find(value: object): { name: string; fields: Field[] } {
    for (let prototype: unknown = value; prototype; prototype = Object.getPrototypeOf(prototype)) {
      const mapping = this.#mappings.get(prototype);
      if (mapping) return mapping;
    }
    throw new TypeError(`The class ${value.constructor?.name} is not mapped; pass it to mapValueObject first`);
  }
}

/** No value for an empty number, boolean or date, which is how many servers say "unknown". */
function readScalar(field: Field, type: ScalarType, text: string, at: XmlElement): unknown[] {
  if (type !== 'string' && trimSpace(text) === '') return [];
  const value = parseScalar(type, text);
  if (value === undefined) throw unexpected(at, `The ${describe(field)} cannot be read as a ${type}: ${quote(text)}`);
  return [value];
}

function describe({ from, name, key }: Field): string {
  return from === 'text' ? `text (${key})` : `${from} ${name}`;
}
