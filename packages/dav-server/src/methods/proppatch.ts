import { HttpResponse } from '@sabrewing/http-messages';
import { formatMultiStatus, readPropertyUpdate } from '@sabrewing/xml-service/dav';
import type { DavMethod } from '../core/plugin.js';
import { preferencesOf } from '../core/request-headers.js';
import { exists } from '../core/resource.js';
import { XML_TYPE } from '../core/xml-body.js';
import { DavError, isDavError, notFound } from '../errors.js';
import { dropTime, planUpdate, propStatsOf } from '../properties/update.js';
import { mayWrite } from './target.js';

/** RFC 4918 §9.2. */
export const proppatch: DavMethod = {
  on: ['file', 'folder'],
  offered: mayWrite,
  async handle(context) {
    const { request, target, tree } = context;
    if (!exists(target)) throw notFound();
    await tree.check({ type: 'properties', target, names: [] });
    const root = await context.readXml();
    if (!root) throw new DavError(400, 'PROPPATCH needs a DAV:propertyupdate body');
    const update = planUpdate(context, target, readPropertyUpdate(root));
    const store = async (): Promise<void> => {
      if (update.refused.size === 0) await tree.updateProperties(target.address, update.dead, update.modified);
    };
    try {
      await store().catch((error: unknown) => {
        // A refusal by a rule has no cause.
        if (update.modified === undefined || !isDavError(error) || error.status !== 403 || !error.cause) throw error;
        dropTime(update);
        return store();
      });
    } catch (error) {
      if (!isDavError(error) || error.status !== 507) throw error;
      if (error.cause !== undefined) context.server.report(error, request);
      const refusal = { status: 507, description: error.message };
      for (const name of update.names) update.refused.set(name, refusal);
    }
    if (update.refused.size === 0 && preferencesOf(request).minimal) {
      return new HttpResponse(204, { headers: { 'Preference-Applied': 'return=minimal' } });
    }
    const body = formatMultiStatus([{ href: context.href(target), propStats: propStatsOf(update) }]);
    return new HttpResponse(207, { headers: { 'Content-Type': XML_TYPE }, body });
  },
};
