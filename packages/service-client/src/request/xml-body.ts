import { createXmlService, isXmlError, type XmlWriter } from '@sabrewing/xml-service';
import type { Operation } from '../description/operations.js';
import type { Node } from '../description/schemas.js';
import { pathTo, ServiceError } from '../errors.js';
import { isFields, isList, textOf } from '../values.js';
import type { Argument } from './arguments.js';

type Member = Pick<Argument, 'wireName' | 'value'> & { node: Node | undefined };

function membersOf(node: Node | undefined, value: object): Member[] {
  const known = new Map<string, Omit<Member, 'value'>>();
  for (const [name, child] of node?.properties ?? []) {
    const wireName = child.sentAs ?? name;
    known.set(node?.xmlKeys.get(name) ?? wireName, { wireName, node: child });
  }
  const extra = typeof node?.additional === 'object' ? node.additional : undefined;
  return Object.entries(value).map(([key, item]) => ({ wireName: key, node: extra, ...known.get(key), value: item }));
}

/** The prefixes that the schemas spell out, with their namespaces. Some servers insist on `xsi:type` to the letter. */
function prefixesIn(members: readonly Argument[]): [string, string][] {
  const found: [string, string][] = [];
  const nodes = new Set(members.map(({ node }) => node));
  for (const { sentAs = '', xml, properties, items } of nodes) {
    if (xml.namespace && sentAs.includes(':')) found.push([sentAs.slice(0, sentAs.indexOf(':')), xml.namespace]);
    for (const child of [...properties.values(), items]) if (child) nodes.add(child);
  }
  return found;
}

class XmlBody {
  readonly #writer: XmlWriter;
  readonly #prefixes: ReadonlyMap<string, string>;

  constructor(writer: XmlWriter, prefixes: ReadonlyMap<string, string>) {
    this.#writer = writer;
    this.#prefixes = prefixes;
  }

  /** A name without a prefix stays in the namespace around it. */
  #namespaceOf({ wireName, node }: Member, around: string): [namespace: string, localName: string] {
    const colon = wireName.indexOf(':');
    if (colon < 0) return [node?.xml.namespace ?? around, wireName];
    const namespace = node?.xml.namespace ?? this.#prefixes.get(wireName.slice(0, colon));
    // An undeclared prefix stays in the name, which the writer then refuses.
    return namespace === undefined ? ['', wireName] : [namespace, wireName.slice(colon + 1)];
  }

  element(member: Member, around: string, content?: (inside: string) => void): void {
    const { node, value } = member;
    const [namespace, localName] = this.#namespaceOf(member, around);
    const itemName = node?.items?.sentAs ?? node?.items?.name;
    const isBare = node?.xml.flattened || (isList(value) && itemName === undefined);
    const inside = member.wireName.includes(':') ? around : namespace;
    if (!isBare) this.#writer.startElement(`{${namespace}}${localName}`);
    if (content) content(inside);
    else if (isFields(value)) this.members(membersOf(node, value), inside);
    else if (!isList(value)) this.#writer.write(textOf(value));
    else
      for (const item of value)
        this.element({ wireName: itemName ?? member.wireName, node: node?.items, value: item }, inside);
    if (!isBare) this.#writer.endElement();
  }

  members(members: readonly Member[], around: string): void {
    const present = members.filter(({ value }) => value !== null);
    for (const member of present.filter(({ node }) => node?.xml.attribute)) {
      const [namespace, localName] = this.#namespaceOf(member, '');
      this.#writer.attribute(namespace ? `{${namespace}}${localName}` : localName, textOf(member.value));
    }
    for (const member of present) if (!member.node?.xml.attribute) this.element(member, around);
  }
}

/** The document that holds the arguments whose location is `xml`. */
export function xmlBody({ name, xml }: Operation, members: readonly Argument[]): string {
  const { root, namespaces } = xml;
  const prefixes = new Map([['xml', 'http://www.w3.org/XML/1998/namespace'], ...namespaces]);
  try {
    const declared = new Map([...prefixesIn(members), ...namespaces]);
    const namespaceMap = Object.fromEntries(Array.from(declared, ([prefix, uri]) => [uri, prefix]));
    const writer = createXmlService({ namespaceMap }).createWriter();
    const body = new XmlBody(writer, prefixes);
    body.element({ wireName: root, node: undefined, value: null }, namespaces.get('') ?? '', (inside) =>
      body.members(members, inside),
    );
    return writer.end();
  } catch (cause) {
    if (!isXmlError(cause)) throw cause;
    const path = members.map((member) => pathTo('', member.name)).join(', ');
    const problems = [{ path, message: `cannot be written as XML: ${cause.message}` }];
    throw new ServiceError('INVALID_ARGUMENTS', 'these arguments are wrong:', { operation: name, problems, cause });
  }
}
