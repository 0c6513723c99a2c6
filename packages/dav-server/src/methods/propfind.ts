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

/** Text is handed on in pieces of about this size, so that memory stays flat whatever the properties hold. */
const PIECE_CHARACTERS = 64 * 1024;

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
      async function* pieces(resource: Existing): AsyncGenerator<string> {
        const writer = createMultiStatusWriter();
        let text = '';
        for await (const batch of batches(resource)) {
          for (const entry of await findProperties(context, batch, query, { minimal })) {
            writer.write(entry);
            text += writer.take();
            if (text.length < PIECE_CHARACTERS) continue;
            yield text;
            text = '';
            // A client that reads quickly never makes us wait, and others need their turn.
            await new Promise(setImmediate);
          }
        }
        yield text + writer.end();
      }

      const applied = [minimal && 'return=minimal', withoutRoot && 'depth-noroot'].filter(Boolean).join(', ');
      const headers = { 'Content-Type': XML_TYPE, Vary: 'Brief, Prefer', 'Preference-Applied': applied || null };
      return new HttpResponse(207, { headers, body: await streamedText(pieces(target)) });
    },
  };
}
