import { HttpResponse } from '@sabrewing/http-messages';
import { createMultiStatusWriter, type PropFind, readPropFind } from '@sabrewing/xml-service/dav';
import type { DavMethod } from '../core/plugin.js';
import { depthOf, preferencesOf } from '../core/request-headers.js';
import { type Existing, exists } from '../core/resource.js';
import { streamedText } from '../core/streamed-text.js';
import { XML_TYPE } from '../core/xml-body.js';
import { DavError, notFound } from '../errors.js';
import { findProperties } from '../properties/find.js';
import { requireFewProperties } from '../properties/update.js';

/** Text is handed on after about this many properties, so that memory stays flat however many are asked for. */
const PROPERTIES_PER_PIECE = 2048;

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
      const count = query.type === 'prop' ? query.names.length : query.type === 'allprop' ? query.include.length : 0;
      requireFewProperties(context, count);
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
      async function* pieces(resource: Existing): AsyncGenerator<string> {
        const writer = createMultiStatusWriter();
        let pending = 0;
        for await (const batch of batches(resource)) {
          for (const entry of await findProperties(context, batch, query, { minimal })) {
            writer.write(entry);
            pending += Math.max(count, 8);
            if (pending < PROPERTIES_PER_PIECE) continue;
            pending = 0;
            yield writer.take();
          }
        }
        yield writer.end();
      }

      const applied = [minimal && 'return=minimal', withoutRoot && 'depth-noroot'].filter(Boolean).join(', ');
      const headers = { 'Content-Type': XML_TYPE, Vary: 'Brief, Prefer', 'Preference-Applied': applied || null };
      return new HttpResponse(207, { headers, body: await streamedText(pieces(target)) });
    },
  };
}
