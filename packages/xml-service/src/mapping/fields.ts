import { attributeName, parseClarkNotation } from '../names.js';
import { isScalarType, type ScalarType } from './scalars.js';

/** A class that can be made with no arguments. */
export type ValueClass<T extends object = object> = new () => T;

type TypeOf<V> = V extends string
  ? 'string'
  : V extends number
    ? 'number'
    : V extends bigint
      ? 'bigint'
      : V extends boolean
        ? 'boolean'
        : V extends Date
          ? 'date'
          : ValueClass<V & object>;

interface FieldOptions {
  /** The name in XML, if not the field's. A plain element name is in the namespace of the object's mapped name. */
  name?: string;
  /** Makes a missing value an error. Otherwise the field keeps what the constructor gave it. */
  required?: boolean;
}

type FieldOf<V> = [V] extends [readonly (infer Item)[]]
  ? FieldOptions & { type: TypeOf<Item>; list: true }
  : TypeOf<V> | (FieldOptions & { type: TypeOf<V>; from?: 'element' | 'attribute' | 'text' });

/** How the fields of `T` appear in XML, in the order in which they are written. The rest are left alone. */
export type ValueFields<T> = { [Key in keyof T]?: FieldOf<NonNullable<T[Key]>> };

export interface Field {
  readonly key: string;
  readonly name: string;
  /** With none, it is read as the service reads an element of that name, and written as whatever it holds. */
  readonly type: ScalarType | ValueClass | undefined;
  readonly from: 'element' | 'attribute' | 'text';
  readonly list: boolean;
  readonly required: boolean;
}

function typeOf(value: unknown): Field['type'] {
  if (value instanceof Date) return 'date';
  const kind = typeof value;
  return isScalarType(kind) ? kind : undefined;
}

/** The fields of a new instance, each an element of its own name. An array is an element that repeats. */
export function fieldsOfInstance(owner: string, type: ValueClass): Field[] {
  const { namespace } = parseClarkNotation(owner);
  const initial = Object.entries(new type()).filter(([, value]) => typeof value !== 'function');
  if (initial.length === 0) {
    throw new TypeError(`A new ${type.name} has no fields. Give them initial values, or list them for mapValueObject`);
  }
  return initial.map(([key, value]): Field => {
    const [name, list] = [`{${namespace}}${key}`, Array.isArray(value)];
    parseClarkNotation(name);
    return { key, name, type: typeOf(list ? value[0] : value), from: 'element', list, required: false };
  });
}

/** Checks a description of fields, and fills in its defaults. */
export function resolveFields(owner: string, fields: object): Field[] {
  const { namespace } = parseClarkNotation(owner);
  const taken = new Set<string>();
  return Object.entries(fields).map(([key, given]): Field => {
    const options: Partial<Field> = typeof given === 'object' ? given : { type: given };
    const { type, from = 'element', list = false, required = false, name: written = key } = options;
    const fault = (reason: string): TypeError => new TypeError(`The field ${key} of ${owner} ${reason}`);
    if (!isScalarType(type) && typeof type !== 'function') {
      throw fault("needs a type: 'string', 'number', 'bigint', 'boolean', 'date' or a class");
    }
    if (!['element', 'attribute', 'text'].includes(from)) throw fault("must be from 'element', 'attribute' or 'text'");
    if (from !== 'element' && (list || !isScalarType(type))) throw fault('must be an element to hold a list or object');

    let name = '';
    if (from === 'attribute') name = attributeName(written);
    if (from === 'element') name = written.startsWith('{') ? written : `{${namespace}}${written}`;
    if (from !== 'text') parseClarkNotation(name);
    if (taken.has(`${from} ${name}`)) throw fault(`is in the same ${from} as another field`);
    taken.add(`${from} ${name}`);
    return { key, name, type, from, list, required };
  });
}
