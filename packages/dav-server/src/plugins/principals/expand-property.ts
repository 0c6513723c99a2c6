import { childElements, createElement, parseElement, textOf, type XmlElement } from '@sabrewing/xml-service';
import { formatMultiStatus, type StatusEntry } from '@sabrewing/xml-service/dav';
import { lookUpHref } from '../../core/href-lookup.js';
import { multiStatusResponse } from '../../core/multistatus.js';
import type { DavReport, MethodContext } from '../../core/plugin.js';
import { type Existing, exists } from '../../core/resource.js';
import { DavError, notFound } from '../../errors.js';
import { propertyValues } from './property-values.js';

/** Principals refer to each other, so each level of nesting can multiply the answer. */
const MAX_LOOKUPS = 2000;
const MAX_LEVELS = 8;

/** The names that are asked for, each with what is asked of the resources that it refers to. */
type Wanted = ReadonlyMap<string, Wanted>;

const tooMuch = (): DavError =>
  new DavError(507, `expand-property is limited to ${MAX_LOOKUPS} resources and ${MAX_LEVELS} levels`, {
    condition: '{DAV:}number-of-matches-within-limits',
  });

function wantedBy(parent: XmlElement, level = 0): Wanted {
  if (level > MAX_LEVELS) throw tooMuch();
  return new Map(
    childElements(parent, '{DAV:}property').map((property) => {
      const name = property.attributes.get('name') ?? '';
      const namespace = property.attributes.get('namespace') ?? 'DAV:';
      if (!/^[\p{L}_][\p{L}\d_.-]*$/u.test(name)) throw new DavError(400, 'A DAV:property needs a valid name');
      return [`{${namespace}}${name}`, wantedBy(property, level + 1)];
    }),
  );
}

class Expansion {
  readonly #context: MethodContext;
  #lookups = 0;

  constructor(context: MethodContext) {
    this.#context = context;
  }

  async describe(resource: Existing, wanted: Wanted): Promise<StatusEntry> {
    this.#count();
    const propStats = await propertyValues(this.#context, resource, [...wanted.keys()]);
    for (const { properties } of propStats) {
      for (const [index, property] of properties.entries()) {
        const inner = wanted.get(property.name);
        if (inner?.size) properties[index] = await this.#expanded(property, inner);
      }
    }
    return { href: this.#context.href(resource), propStats };
  }

  #count(): void {
    if (++this.#lookups > MAX_LOOKUPS) throw tooMuch();
  }

  /** The element with each href replaced by a response. */
  async #expanded(element: XmlElement, wanted: Wanted): Promise<XmlElement> {
    const children: (XmlElement | string)[] = [];
    for (const child of element.children) {
      if (typeof child === 'string') children.push(child);
      else if (child.name !== '{DAV:}href') children.push(await this.#expanded(child, wanted));
      else children.push(...(await this.#response(textOf(child).trim(), wanted)));
    }
    return createElement(element.name, children, element.attributes);
  }

  async #response(href: string, wanted: Wanted): Promise<XmlElement[]> {
    const found = await lookUpHref(this.#context, href);
    if (typeof found === 'number') this.#count();
    const entry = typeof found === 'number' ? { href, status: found } : await this.describe(found, wanted);
    return childElements(parseElement(formatMultiStatus([entry]), { maxDepth: Number.POSITIVE_INFINITY }));
  }
}

/** RFC 3253 §3.8. */
export const expandProperty: DavReport = {
  name: '{DAV:}expand-property',
  async handle(context, body, depth = '0') {
    const { target, tree } = context;
    if (!exists(target)) throw notFound();
    const wanted = wantedBy(body);
    const expansion = new Expansion(context);
    const entries = [await expansion.describe(target, wanted)];
    if (depth !== '0' && target.entry.kind === 'folder') {
      for await (const batch of depth === '1' ? tree.list(target) : tree.walk(target))
        for (const member of batch) entries.push(await expansion.describe(member, wanted));
    }
    return multiStatusResponse([entries]);
  },
};
