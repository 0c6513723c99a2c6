import type { DavMethod, DavReport, MethodContext } from '../core/plugin.js';
import { exists } from '../core/resource.js';
import { DavError } from '../errors.js';

const DEPTHS = ['0', '1', 'infinity'] as const;

function reportsFor({ server, target }: MethodContext): DavReport[] {
  const reports = server.plugins.flatMap((plugin) => plugin.reports ?? []);
  return exists(target) ? reports.filter((candidate) => candidate.appliesTo?.(target) ?? true) : [];
}

/** RFC 3253 §3.6: the body's root element chooses a plugin's report. */
export const report: DavMethod = {
  on: ['file', 'folder'],
  offered: (context) => reportsFor(context).length > 0,
  async handle(context) {
    const body = await context.readXml();
    if (!body) throw new DavError(400, 'REPORT needs a body that names the report');
    const chosen = reportsFor(context).find(({ name }) => name === body.name);
    if (!chosen) throw new DavError(403, 'This resource has no such report', { condition: '{DAV:}supported-report' });
    const asked = context.request.headers.get('depth')?.toLowerCase();
    return chosen.handle(
      context,
      body,
      DEPTHS.find((depth) => depth === asked),
    );
  },
};
