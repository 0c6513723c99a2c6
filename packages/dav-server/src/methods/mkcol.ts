import { HttpResponse } from '@sabrewing/http-messages';
import { parseMimeType } from '@sabrewing/http-utils';
import { formatMkcolResponse, type Mkcol, readMkcol } from '@sabrewing/xml-service/dav';
import type { DavMethod, MethodContext } from '../core/plugin.js';
import { contentOf, parseXmlBody, XML_TYPE } from '../core/xml-body.js';
import { DavError, noParent } from '../errors.js';
import { planUpdate, propStatsOf } from '../properties/update.js';
import { askedTime, timeAcceptedAt } from './modified-time.js';
import { mayWrite } from './target.js';

const RESOURCE_TYPE = '{DAV:}resourcetype';

async function readBody({ request, server }: MethodContext): Promise<Mkcol | undefined> {
  const content = await contentOf(request);
  if (!content) return undefined;
  const type = parseMimeType(request.headers.get('content-type'))?.subtype ?? 'xml';
  const root = /(?:^|\+)xml$/.test(type) ? await parseXmlBody(request, content, server.limits) : undefined;
  if (root?.name !== '{DAV:}mkcol') throw new DavError(415, 'The body of a MKCOL can only be a DAV:mkcol document');
  return readMkcol(root);
}

/** RFC 4918 §9.3, and with a body RFC 5689. */
export const mkcol: DavMethod = {
  on: ['missing'],
  offered: mayWrite,
  async handle(context) {
    const { tree, target } = context;
    if (!target.hasParent) throw noParent();
    await tree.check({ type: 'create', target, kind: 'folder', size: 0 });
    const asked = askedTime(context);
    const body = await readBody(context);
    const changes = (body?.properties ?? []).map((element) => ({ type: 'set', name: element.name, element }) as const);
    const update = planUpdate(context, changes);
    if (body?.resourceType) {
      update.names.unshift(RESOURCE_TYPE);
      const plain = body.resourceType.join() === '{DAV:}collection';
      if (!plain) update.refused.set(RESOURCE_TYPE, { status: 403, condition: '{DAV:}valid-resourcetype' });
    }
    if (update.refused.size > 0) {
      return new HttpResponse(403, {
        headers: { 'Content-Type': XML_TYPE },
        body: formatMkcolResponse(propStatsOf(update)),
      });
    }
    const properties = new Map([...update.dead].flatMap(([name, xml]) => (xml ? [[name, xml]] : [])));
    await tree.makeFolder(target.address, properties, update.modified ?? asked);
    return new HttpResponse(201, { headers: { 'X-OC-Mtime': await timeAcceptedAt(context, asked, target.path) } });
  },
};
