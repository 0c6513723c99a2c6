import { HttpResponse } from '@sabrewing/http-messages';
import type { DavMethod } from '../core/plugin.js';
import { depthOf } from '../core/request-headers.js';
import { DavError } from '../errors.js';

export const deleteMethod: DavMethod = {
  on: ['file', 'folder'],
  offered: ({ tree, target }) => tree.can('delete', target),
  async handle({ request, target, tree }) {
    // RFC 4918 §9.6.1. A client that asks for less does not expect the members to go.
    if (target.entry?.kind === 'folder') depthOf(request, ['infinity']);
    if (/noroot$/i.test(request.headers.get('depth') ?? '')) throw new DavError(400, 'DELETE does not take "noroot"');
    await tree.remove(target.address);
    return new HttpResponse(204);
  },
};
