import { HttpResponse } from '@sabrewing/http-messages';
import { parseMimeType } from '@sabrewing/http-utils';
import { formatMkcolResponse, type Mkcol, type PropStat, readMkcol } from '@sabrewing/xml-service/dav';
import type { DavMethod, MethodContext } from '../core/plugin.js';
import { contentOf, parseXmlBody, XML_TYPE } from '../core/xml-body.js';
import { DavError, noParent } from '../errors.js';
import { folderTypes } from '../properties/live.js';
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

/**
 * Makes the request's collection with its types and properties, in one step. If any is refused, nothing is made, and it
 * gives the outcome for each.
 */
export async function makeCollection(
  context: MethodContext,
  { resourceType, properties }: Mkcol,
  modified?: number,
): Promise<PropStat[] | undefined> {
  const { tree, target } = context;
  const changes = properties.map((element) => ({ type: 'set', name: element.name, element }) as const);
  const update = planUpdate(context, target, changes);
  if (resourceType) {
    update.names.unshift(RESOURCE_TYPE);
    const offered = folderTypes(target, context);
    if (!resourceType.includes('{DAV:}collection') || resourceType.some((type) => !offered.includes(type)))
      update.refused.set(RESOURCE_TYPE, { status: 403, condition: '{DAV:}valid-resourcetype' });
  }
  if (update.refused.size > 0) return propStatsOf(update);
  const dead = new Map([...update.dead].flatMap(([name, xml]) => (xml ? [[name, xml]] : [])));
  await tree.makeFolder(target.address, dead, { modified: update.modified ?? modified });
  return undefined;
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
    const body = (await readBody(context)) ?? { resourceType: undefined, properties: [] };
    const refused = await makeCollection(context, body, asked);
    if (refused)
      return new HttpResponse(403, { headers: { 'Content-Type': XML_TYPE }, body: formatMkcolResponse(refused) });
    return new HttpResponse(201, { headers: { 'X-OC-Mtime': await timeAcceptedAt(context, asked, target.path) } });
  },
};
