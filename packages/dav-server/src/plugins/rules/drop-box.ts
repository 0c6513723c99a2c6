import { HttpResponse } from '@sabrewing/http-messages';
import { formatMultiStatus } from '@sabrewing/xml-service/dav';
import type { DavContext, DavMethod, DavPlugin } from '../../core/plugin.js';
import { XML_TYPE } from '../../core/xml-body.js';
import { DavError, notFound } from '../../errors.js';
import { httpDate } from '../../properties/live.js';
import { REACH, type RuleTable } from './rule-table.js';

const RECEIPT_MS = 60_000;
const MAX_RECEIPTS = 10_000;

/** What our own client fills and then renames. Refused, it sends the file under its own name. */
const UPLOAD_PART = /(?:^|\/)v\d+-[\da-f-]+\.sabrewing-upload$/;

interface Receipt {
  size: number;
  modified: number;
  expires: number;
}

/** rclone asks for the size of each file that it has sent, and counts the upload as failed without one. */
function receiptKey({ request, user }: DavContext, address: string): string | undefined {
  const agent = request.headers.get('user-agent');
  if (!agent?.startsWith('rclone/')) return undefined;
  return JSON.stringify([user?.name, request.connection?.remoteAddress, address]);
}

/** What a rule with `add` needs beyond the right to create, so that real clients get along with it. */
export function dropBox(table: RuleTable): Pick<DavPlugin, 'mayReach' | 'methods' | 'beforeChange' | 'afterChange'> {
  const receipts = new Map<string, Receipt>();

  const propfind: DavMethod = {
    on: ['missing'],
    offered: () => false,
    async handle(context, next) {
      const { target, server } = context;
      if (!target.concealed) return next();
      const key = receiptKey(context, target.address) ?? '';
      const receipt = receipts.get(key);
      // Once only: a later run must not take another file of that size for the one that is there.
      receipts.delete(key);
      // Clients look before they upload, and go on after a 404 but not after a 403.
      if (!receipt || receipt.expires <= server.now()) throw notFound();
      const properties = [
        ['{DAV:}resourcetype', ''],
        ['{DAV:}getcontentlength', receipt.size],
        ['{DAV:}getlastmodified', httpDate(receipt.modified)],
      ] as const;
      const body = formatMultiStatus([{ href: context.href(target), propStats: [{ status: 200, properties }] }]);
      return new HttpResponse(207, { headers: { 'Content-Type': XML_TYPE }, body });
    },
  };

  return {
    mayReach: (path, { user }) => (table.rightsAt(path, user?.name) & REACH) !== 0,
    methods: { PROPFIND: propfind },
    beforeChange({ target }) {
      // Not a 403, which an anonymous caller would get as a call to log in.
      if (target.concealed && UPLOAD_PART.test(target.path))
        throw new DavError(405, 'A temporary file could be neither renamed nor removed here');
    },
    async afterChange(change, context) {
      const { target } = change;
      const key = target.concealed && receiptKey(context, target.address);
      const size = 'source' in change ? change.source.entry.size : 'size' in change ? change.size : undefined;
      const entry = key && (await context.backend.files.stat(target.path));
      if (!key || !entry || entry.kind !== 'file' || entry.size !== size) return;
      receipts.set(key, { size, modified: entry.modified, expires: context.server.now() + RECEIPT_MS });
      const [oldest] = receipts.keys();
      if (oldest !== undefined && receipts.size > MAX_RECEIPTS) receipts.delete(oldest);
    },
  };
}
