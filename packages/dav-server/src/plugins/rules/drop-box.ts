import type { DavMethod, DavPlugin } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import { isUploadPart } from '../../upload-parts.js';
import { Receipts, wantsReceipts } from './receipts.js';
import { REACH, type RuleTable } from './rule-table.js';

/** What a rule with `add` needs beyond the right to create, so that real clients get along with it. */
export function dropBox(table: RuleTable): Pick<DavPlugin, 'mayReach' | 'methods' | 'beforeChange' | 'afterChange'> {
  const receipts = new Receipts();
  const propfind: DavMethod = {
    on: ['missing'],
    offered: () => false,
    handle: async (context, next) => (context.target.concealed ? receipts.redeem(context) : next()),
  };
  return {
    mayReach: (path, { user }) => (table.rightsAt(path, user?.name) & REACH) !== 0,
    methods: { PROPFIND: propfind },
    beforeChange({ target }) {
      // Our own client then sends the file under its own name. An anonymous caller would get a 403 as a call to log in.
      if (target.concealed && isUploadPart(target.path))
        throw new DavError(405, 'A temporary file could be neither renamed nor removed here');
    },
    async afterChange(change, context) {
      const { target } = change;
      if (!target.concealed || !wantsReceipts(context)) return;
      const size = 'source' in change ? change.source.entry.size : 'size' in change ? change.size : undefined;
      const entry = await context.backend.files.stat(target.path);
      if (entry?.size === size) receipts.issue(context, target.address, entry);
    },
  };
}
