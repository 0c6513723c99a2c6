import { HttpResponse } from '@sabrewing/http-messages';
import type { DavMethod, MethodContext } from '../core/plugin.js';
import { type Depth, depthOf } from '../core/request-headers.js';
import { DavError } from '../errors.js';
import { askedTime, timeAcceptedAt } from './modified-time.js';

/** RFC 4918 §9.8 and §9.9. Each is all or nothing, so there is never a 207. */
async function transfer(context: MethodContext, type: 'copy' | 'move', depths: Depth[]): Promise<HttpResponse> {
  const { request, target, tree } = context;
  const destination = request.headers.get('destination');
  if (!destination) throw new DavError(400, `${request.method} needs a Destination header`);
  const overwrite = (request.headers.get('overwrite') ?? 'T').toUpperCase();
  if (overwrite !== 'T' && overwrite !== 'F') throw new DavError(400, 'Overwrite must be T or F');
  const folder = target.entry?.kind === 'folder';
  const depth = depthOf(request, folder ? depths : ['0', '1', 'infinity']);
  const to = context.pathOf(destination);
  const modified = askedTime(context);
  const { created } = await tree[type](target.address, to, {
    overwrite: overwrite === 'T',
    recursive: depth !== '0',
    modified,
  });
  const headers = { 'X-OC-Mtime': await timeAcceptedAt(context, modified, to) };
  if (!created) return new HttpResponse(204, { headers });
  return new HttpResponse(201, { headers: { ...headers, Location: context.href(to) + (folder ? '/' : '') } });
}

export const copy: DavMethod = {
  on: ['file', 'folder'],
  handle: (context) => transfer(context, 'copy', ['0', 'infinity']),
};

export const move: DavMethod = {
  on: ['file', 'folder'],
  offered: ({ tree, target }) => tree.can('delete', target),
  handle: (context) => transfer(context, 'move', ['infinity']),
};
