import { childElements, parseClarkNotation, textOf, type XmlElement } from '@sabrewing/xml-service';
import type { Node } from '../description/schemas.js';
import { isNumeric } from '../values.js';

const localNameOf = (name: string): string => name.slice(name.lastIndexOf('}') + 1);

/** A prefix means nothing outside its document, so names match by their local part and `xmlNamespace`. */
function isNamed(actual: string, wireName: string, node: Node): boolean {
  if (localNameOf(actual) !== wireName.slice(wireName.indexOf(':') + 1)) return false;
  return (
    node.xml.namespace === undefined ||
    (actual.startsWith('{') && parseClarkNotation(actual).namespace === node.xml.namespace)
  );
}

/** Of elements with one local name, a bare name means those in their parent's namespace, and a prefix the others. */
function nearest(found: XmlElement[], wireName: string, parent: XmlElement): XmlElement[] {
  const namespaceOf = ({ name }: XmlElement): string => name.slice(0, name.lastIndexOf('}') + 1);
  const meant = found.filter((one) => (namespaceOf(one) === namespaceOf(parent)) !== wireName.includes(':'));
  return meant.length > 0 ? meant : found;
}

/** Text from XML or a header as the type that its schema wants. What does not fit, or would be rounded, stays text. */
export function fromText({ types }: Node, text: string): unknown {
  if (types.length === 0 || types.includes('string')) return text;
  const trimmed = text.trim();
  if (trimmed === '') return types.includes('null') ? null : undefined;
  if (types.includes('boolean') && /^(?:true|false|0|1)$/i.test(trimmed)) return /^[t1]/i.test(trimmed);
  const isRounded = /^[+-]?\d+$/.test(trimmed) && !Number.isSafeInteger(Number(trimmed));
  const wantsNumber = types.some((type) => type === 'integer' || type === 'number' || type === 'numeric');
  return wantsNumber && isNumeric(trimmed) && !isRounded ? Number(trimmed) : text;
}

function byName(elements: readonly XmlElement[], read: (element: XmlElement) => unknown): [string, unknown][] {
  const groups = new Map<string, unknown[]>();
  for (const element of elements) {
    const group = groups.get(localNameOf(element.name)) ?? [];
    groups.set(localNameOf(element.name), group);
    group.push(read(element));
  }
  return Array.from(groups, ([name, group]) => [name, group.length > 1 ? group : group[0]]);
}

const ownText = ({ children }: XmlElement): string => children.filter((child) => typeof child === 'string').join('');

function attributeEntries(attributes: Iterable<[string, string]>): [string, unknown][] {
  const named = Array.from(attributes, ([name, value]) => [localNameOf(name), value]);
  return named.length > 0 ? [['@attributes', Object.fromEntries(named)]] : [];
}

/** An element with no schema: its text, or its children by name, with `@attributes` and `value` beside them. */
export function plainXml(element: XmlElement): unknown {
  const { attributes } = element;
  const entries = byName(childElements(element), plainXml);
  if (entries.length === 0 && attributes.size === 0) return textOf(element);
  const text = ownText(element);
  if (text.trim() !== '') entries.unshift(['value', text]);
  return Object.fromEntries([...attributeEntries(attributes), ...entries]);
}

const isScalar = ({ types }: Node): boolean =>
  types.length > 0 && !types.includes('object') && !types.includes('array');

/** With `isShared`, the elements that were found may hold only another property's items. */
function listOf(node: Node, found: readonly XmlElement[], isShared: boolean): unknown[] {
  const { items } = node;
  const itemName = items?.sentAs ?? items?.name;
  const wrapped = items && !node.xml.flattened ? found.flatMap((one) => childElements(one)) : [];
  // A scalar has no children, so an element that has some is the wrapper, whatever they are called.
  const takesAny = items && isScalar(items) && !items.sentAs;
  const inside = wrapped.filter(({ name }) => takesAny || (items && isNamed(name, itemName ?? '', items)));
  const isEmptyWrapper =
    items?.sentAs && !node.xml.flattened && wrapped.length === 0 && found.every((one) => !textOf(one).trim());
  return (
    inside.length > 0 || isEmptyWrapper || (isShared && items?.sentAs && !node.xml.flattened) ? inside : found
  ).map((element) => fromXml(items, element));
}

/** The shape that JSON would have: keys are wire names, and values have their types. */
export function fromXml(node: Node | undefined, element: XmlElement): unknown {
  if (!node || node.types.length === 0) return plainXml(element);
  if (node.types.includes('array')) {
    const { items } = node;
    const found = childElements(element).filter(({ name }) => !items?.sentAs || isNamed(name, items.sentAs, items));
    return found.map((child) => fromXml(items, child));
  }
  if (!node.types.includes('object')) return fromText(node, textOf(element));
  const rest = new Set(childElements(element));
  const attributes = new Map(element.attributes);
  const text = ownText(element);
  const known: [string, unknown][] = [];
  for (const [name, child] of node.properties) {
    const wireName = child.sentAs ?? name;
    const field = node.xmlKeys.get(name) ?? wireName;
    if (child.xml.attribute) {
      const [key = '', value] = [...element.attributes].find(([actual]) => isNamed(actual, wireName, child)) ?? [];
      if (value !== undefined) known.push([field, fromText(child, value)]);
      attributes.delete(key);
      continue;
    }
    const names = child.xml.flattened ? [wireName, child.items?.sentAs ?? wireName] : [wireName];
    const alike = childElements(element).filter((one) => names.some((wanted) => isNamed(one.name, wanted, child)));
    const found = nearest(alike, names.at(-1) ?? wireName, element);
    for (const one of found) rest.delete(one);
    // XML has no way to write an empty list that has no element around it.
    if (child.types.includes('array') && (found[0] || child.required))
      known.push([field, listOf(child, found, field !== wireName)]);
    else if (found.length > 1 && child.types.length === 0) known.push([field, found.map(plainXml)]);
    else if (found[0]) known.push([field, fromXml(child, found[0])]);
    else if (wireName === 'value' && text.trim() !== '') known.push([field, fromText(child, text)]);
  }
  const extra = typeof node.additional === 'object' ? node.additional : undefined;
  const loose = node.additional === true ? attributeEntries(attributes) : [];
  if (node.additional === true && text.trim() !== '') loose.push(['value', text]);
  return Object.fromEntries([...loose, ...byName([...rest], (one) => fromXml(extra, one)), ...known]);
}
