import { HttpResponse } from '@sabrewing/http-messages';
import { formatMultiStatus } from '@sabrewing/xml-service/dav';
import type { Entry } from '../../backend/types.js';
import type { DavContext, MethodContext } from '../../core/plugin.js';
import { XML_TYPE } from '../../core/xml-body.js';
import { notFound } from '../../errors.js';
import { httpDate } from '../../properties/live.js';

const RECEIPT_MS = 60_000;
const MAX_RECEIPTS = 10_000;

export const wantsReceipts = ({ request }: DavContext): boolean =>
  request.headers.get('user-agent')?.startsWith('rclone/') === true;

const keyOf = ({ request, user }: DavContext, address: string, box: string): string =>
  JSON.stringify([box, user?.name, request.connection?.remoteAddress, address]);

/** rclone asks for the size of each file that it has sent, and counts the upload as failed without one. */
export class Receipts {
  readonly #issued = new Map<string, { size: number; modified: number; expires: number }>();

  /** `box` tells apart places that have the same addresses. */
  issue(context: DavContext, address: string, entry: Entry | undefined, box = ''): void {
    if (entry?.kind !== 'file' || !wantsReceipts(context)) return;
    const { size, modified } = entry;
    this.#issued.set(keyOf(context, address, box), { size, modified, expires: context.server.now() + RECEIPT_MS });
    const [oldest] = this.#issued.keys();
    if (oldest !== undefined && this.#issued.size > MAX_RECEIPTS) this.#issued.delete(oldest);
  }

  /** The answer to a PROPFIND of a file that is concealed. */
  redeem(context: MethodContext, box = ''): HttpResponse {
    const { target, server } = context;
    const key = wantsReceipts(context) ? keyOf(context, target.address, box) : '';
    const receipt = this.#issued.get(key);
    // Once only: a later run must not take another file of that size for the one that is there.
    this.#issued.delete(key);
    // Clients look before they upload, and go on after a 404 but not after a 403.
    if (!receipt || receipt.expires <= server.now()) throw notFound();
    const properties = [
      ['{DAV:}resourcetype', ''],
      ['{DAV:}getcontentlength', receipt.size],
      ['{DAV:}getlastmodified', httpDate(receipt.modified)],
    ] as const;
    const body = formatMultiStatus([{ href: context.href(target), propStats: [{ status: 200, properties }] }]);
    return new HttpResponse(207, { headers: { 'Content-Type': XML_TYPE }, body });
  }
}
