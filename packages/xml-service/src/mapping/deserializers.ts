import { childElements, createElement, type XmlElement } from '../element.js';
import { isClarkName } from '../names.js';
import type { Deserializer, ReadContext } from './element-map.js';

/** Reads each child's value into a Map by its name. Of two children with one name, the last counts. */
export function keyValue(element: XmlElement, context: ReadContext): Map<string, unknown> {
  return new Map(childElements(element).map((child) => [child.name, context.read(child)]));
}

/** Reads the names of the children, each once, as in `<resourcetype><collection/></resourcetype>`. */
export function nameList(element: XmlElement): string[] {
  return [...new Set(childElements(element).map((child) => child.name))];
}

/** The reverse of `nameList`: names become empty elements, where they would otherwise run together as text. */
export function namesAsElements(value: unknown): unknown {
  const items: unknown[] = Array.isArray(value) || value instanceof Set ? [...value] : [value];
  return items.map((item) => (typeof item === 'string' && isClarkName(item) ? createElement(item) : item));
}

/** Makes a deserializer that lists the children called `name`, each read by `item` or else by `elementMap`. */
export function repeatingElements<T>(name: string, item: Deserializer<T>): Deserializer<T[]>;
export function repeatingElements(name: string): Deserializer<unknown[]>;
export function repeatingElements(name: string, item?: Deserializer): Deserializer<unknown[]> {
  return (element, context) =>
    childElements(element, name).map((child) => (item ? item(child, context) : context.read(child)));
}
