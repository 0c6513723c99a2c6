import { type PropFind, readPropFind, type StatusEntry } from '@sabrewing/xml-service/dav';
import { multiStatusResponse } from '../core/multistatus.js';
import type { DavMethod } from '../core/plugin.js';
import { depthOf, preferencesOf } from '../core/request-headers.js';
import { type Existing, exists } from '../core/resource.js';
import { DavError, notFound } from '../errors.js';
import { findProperties } from '../properties/find.js';
import { requireFewProperties } from '../properties/update.js';

/** RFC 4918 §9.1. */
export function createPropfind(allowInfinity: boolean): DavMethod {
  return {
    on: ['file', 'folder'],
    async handle(context) {
      const { request, target, tree } = context;
      if (!exists(target)) throw notFound();
      const asked = depthOf(request, ['0', '1', 'infinity']);
      const depth = target.entry.kind === 'folder' ? asked : '0';
      const root = await context.readXml();
      const query: PropFind = root ? readPropFind(root) : { type: 'allprop', include: [] };
      requireFewProperties(
        context,
        query.type === 'prop' ? query.names : query.type === 'allprop' ? query.include : [],
      );
      if (depth === 'infinity' && !allowInfinity) {
        throw new DavError(403, 'PROPFIND on a folder needs Depth: 0 or Depth: 1', {
          condition: '{DAV:}propfind-finite-depth',
        });
      }
      const { minimal, noRoot } = preferencesOf(request);
      const withoutRoot = noRoot && asked !== '0';

      async function* batches(resource: Existing): AsyncGenerator<Existing[]> {
        if (!withoutRoot) yield [resource];
        if (depth !== '0') yield* depth === '1' ? tree.list(resource) : tree.walk(resource);
      }
      async function* entries(resource: Existing): AsyncGenerator<Iterable<StatusEntry>> {
        for await (const batch of batches(resource)) yield findProperties(context, batch, query, { minimal });
      }

      const applied = [minimal && 'return=minimal', withoutRoot && 'depth-noroot'].filter(Boolean).join(', ');
      return multiStatusResponse(entries(target), { Vary: 'Brief, Prefer', 'Preference-Applied': applied || null });
    },
  };
}
