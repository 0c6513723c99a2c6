import { createElement, type XmlValue } from '@sabrewing/xml-service';
import type { PropFind, PropStat } from '@sabrewing/xml-service/dav';
import type { Existing } from '../core/resource.js';
import { nameOf } from '../paths.js';

/** The properties of a folder that may be reached but not read: that it is one, and the name that was asked for. */
export function describeConcealed({ address }: Existing, query: PropFind, minimal: boolean | undefined): PropStat[] {
  const known = new Map<string, XmlValue>([
    ['{DAV:}resourcetype', createElement('{DAV:}collection')],
    ['{DAV:}displayname', nameOf(address)],
  ]);
  const asked = query.type === 'prop' ? query.names : query.type === 'allprop' ? query.include : [];
  const found = [...known]
    .filter(([name]) => query.type !== 'prop' || asked.includes(name))
    .map(([name, value]) => [name, query.type === 'propname' ? '' : value] as const);
  const missing = minimal ? [] : [...new Set(asked)].filter((name) => !known.has(name));
  return [
    { status: 200, properties: found },
    { status: 404, properties: missing.map((name) => [name, ''] as const) },
  ].filter(({ properties }) => properties.length > 0);
}
