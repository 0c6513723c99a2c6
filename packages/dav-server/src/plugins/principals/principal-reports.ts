import { HttpResponse } from '@sabrewing/http-messages';
import {
  childElement,
  childElements,
  createElement,
  formatElement,
  textOf,
  type XmlElement,
} from '@sabrewing/xml-service';
import type { StatusEntry } from '@sabrewing/xml-service/dav';
import { multiStatusResponse } from '../../core/multistatus.js';
import type { DavReport, MethodContext } from '../../core/plugin.js';
import type { Depth } from '../../core/request-headers.js';
import { type Existing, exists } from '../../core/resource.js';
import { XML_TYPE } from '../../core/xml-body.js';
import { DavError, notFound } from '../../errors.js';
import { fold } from '../../paths.js';
import { findProperties } from '../../properties/find.js';
import { requireFewProperties } from '../../properties/update.js';
import { isPrincipal, PRINCIPALS, principalPath } from './principal-tree.js';
import { foundValues, hrefsOf } from './property-values.js';

const MAX_SEARCHES = 32;

const namesIn = (parent: XmlElement | undefined): string[] => [
  ...new Set((parent ? childElements(parent) : []).map(({ name }) => name)),
];

function requireDepthZero(depth: Depth | undefined): void {
  if (depth !== undefined && depth !== '0') throw new DavError(400, 'The Depth of this report must be 0');
}

/** Answers with the resources that pass the test, and the properties that the body asks for. */
function matching(
  context: MethodContext,
  body: XmlElement,
  batches: AsyncIterable<Existing[]> | Existing[][],
  passes: (resource: Existing) => Promise<boolean>,
): Promise<HttpResponse> {
  const names = namesIn(childElement(body, '{DAV:}prop'));
  requireFewProperties(context, names);
  async function* entries(): AsyncGenerator<Iterable<StatusEntry>> {
    for await (const batch of batches) {
      const found: Existing[] = [];
      for (const resource of batch) if (!resource.concealed && (await passes(resource))) found.push(resource);
      if (names.length > 0) yield findProperties(context, found, { type: 'prop', names });
      else yield found.map((resource) => ({ href: context.href(resource), status: 200 }));
    }
  }
  return multiStatusResponse(entries());
}

/** RFC 3744 §9.4, with the attributes `test` and `match-type` that Apple's clients send. */
export const principalPropertySearch: DavReport = {
  name: '{DAV:}principal-property-search',
  async handle(context, body, depth) {
    requireDepthZero(depth);
    const { target, tree } = context;
    const searches = childElements(body, '{DAV:}property-search').flatMap((search) => {
      const match = childElement(search, '{DAV:}match');
      if (!match) throw new DavError(400, 'A DAV:property-search needs a DAV:match');
      const how = match.attributes.get('match-type');
      return namesIn(childElement(search, '{DAV:}prop')).map((name) => ({ name, how, text: fold(textOf(match)) }));
    });
    if (searches.length > MAX_SEARCHES) throw new DavError(413, `A search is limited to ${MAX_SEARCHES} properties`);
    // Principals lie below the root, and below their own collection.
    const inReach =
      childElement(body, '{DAV:}apply-to-principal-collection-set') || ['', PRINCIPALS].includes(target.path);
    const own = exists(target) && isPrincipal(target) ? [[target]] : [];
    return matching(context, body, inReach ? tree.list(await tree.find(PRINCIPALS)) : own, async (principal) => {
      const values = await foundValues(context, principal, [...new Set(searches.map(({ name }) => name))]);
      const holds = ({ name, how, text }: (typeof searches)[number]): boolean =>
        values.some((value) => {
          const whole = value.name === name && fold(textOf(value));
          return whole !== false && (how === 'starts-with' ? whole.startsWith(text) : whole.includes(text));
        });
      return body.attributes.get('test') === 'anyof' ? searches.some(holds) : searches.every(holds);
    });
  },
};

/** RFC 3744 §9.5. */
export const principalSearchPropertySet: DavReport = {
  name: '{DAV:}principal-search-property-set',
  appliesTo: ({ path }) => path === PRINCIPALS,
  async handle(_context, { name }, depth) {
    requireDepthZero(depth);
    const searchable = createElement('{DAV:}principal-search-property', [
      createElement('{DAV:}prop', [createElement('{DAV:}displayname')]),
      createElement('{DAV:}description', 'Name', { '{http://www.w3.org/XML/1998/namespace}lang': 'en' }),
    ]);
    return new HttpResponse(200, {
      headers: { 'Content-Type': XML_TYPE },
      body: formatElement(createElement(name, [searchable])),
    });
  },
};

/** RFC 3744 §9.3. It walks all below the resource, so it is offered only where `appliesTo` knows that to be modest. */
export function principalMatch(appliesTo: (resource: Existing) => boolean): DavReport {
  return {
    name: '{DAV:}principal-match',
    appliesTo,
    async handle(context, body, depth) {
      requireDepthZero(depth);
      const { target, tree, user } = context;
      if (!exists(target)) throw notFound();
      const [property] = namesIn(childElement(body, '{DAV:}principal-property'));
      if (!property && !childElement(body, '{DAV:}self'))
        throw new DavError(400, 'DAV:principal-match needs DAV:self or DAV:principal-property');
      const self = user && principalPath(user.name);
      return matching(context, body, tree.walk(target), async (resource) => {
        if (self === undefined || property === undefined) return resource.path === self;
        return (await foundValues(context, resource, [property])).flatMap(hrefsOf).includes(`${context.href(self)}/`);
      });
    },
  };
}
