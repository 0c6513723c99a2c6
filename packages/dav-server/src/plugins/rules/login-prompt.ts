import type { DavMethod, MethodContext } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import { PASS, type RuleTable } from './rule-table.js';

/** Windows and Office send OPTIONS to the root, whichever folder they are about to open. */
const PROBES_THE_ROOT = /^(?:Microsoft|DavClnt)/i;

/**
 * Some clients (cadaver, davfs2, WinSCP) log in only after a 401, and a folder that shows what is public gives none.
 * They begin with OPTIONS, which those that only list and download never send.
 */
export function loginPrompt(table: RuleTable, when: 'auto' | 'always'): DavMethod {
  const missesMore = ({ request, target }: MethodContext): boolean =>
    table.rightsAt(target.path, undefined) === PASS &&
    !PROBES_THE_ROOT.test(request.headers.get('user-agent') ?? '') &&
    table.loginShowsMore(target.path);
  return {
    on: ['folder'],
    handle(context, next) {
      if (context.user || !context.server.plugin('auth') || (when === 'auto' && !missesMore(context))) return next();
      // `auth` turns this refusal into its challenge.
      throw new DavError(403, 'Log in to see all that is here');
    },
  };
}
