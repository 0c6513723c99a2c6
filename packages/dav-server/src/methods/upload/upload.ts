import { createBody, type HttpBody, HttpResponse } from '@sabrewing/http-messages';
import type { Entry } from '../../backend/types.js';
import type { MethodContext } from '../../core/plugin.js';
import { refuseContentCoding } from '../../core/xml-body.js';
import { DavError } from '../../errors.js';
import { askedTime, timeAccepted } from '../modified-time.js';
import { requireFileUrl } from '../target.js';
import { checkedBody, checkedPart } from './checked-content.js';
import { type Checksum, checksumsOf } from './checksum-headers.js';

/** What a request that uploads a file, or a part of one, brings. */
export interface FileUpload {
  body: HttpBody;
  /** From `X-OC-Mtime`, if the backend can set times. */
  modified: number | undefined;
  checksums: readonly Checksum[];
}

/** Where a part goes. */
export interface Part {
  /** As in `tree.patch`. */
  offset(size: number): number;
  length: number;
  /** The size of the finished file, if the client has told it. */
  total?: number | undefined;
  /** The headers that describe the whole file. The others describe the part. */
  ofFile: readonly Checksum['header'][];
}

/** Reads the headers that PUT and its relatives share. */
export function uploadOf(context: MethodContext): FileUpload {
  const { request } = context;
  const { headers } = request;
  refuseContentCoding(request);
  requireFileUrl(context);

  // Finder uploads in chunks, and some proxies pass such a request on without them.
  let { body } = request;
  const promised = headers.get('x-expected-entity-length');
  if (promised !== undefined) {
    const length = /^\d{1,15}$/.test(promised) ? Number(promised) : undefined;
    if (length === undefined || (body.length !== undefined && body.length !== length)) {
      throw new DavError(400, 'The body is not of the length that X-Expected-Entity-Length promises');
    }
    body = createBody(body, { length });
  }

  return { body, modified: askedTime(context), checksums: checksumsOf(request) };
}

function stored({ entry, created }: { entry: Entry; created: boolean }, modified: number | undefined): HttpResponse {
  return new HttpResponse(created ? 201 : 204, {
    headers: { ETag: entry.etag, 'X-OC-Mtime': timeAccepted(modified, entry) },
  });
}

/** Stores the upload as the request's file, and gives the answer. */
export async function storeFile(
  { tree, target }: Pick<MethodContext, 'tree' | 'target'>,
  upload: FileUpload,
): Promise<HttpResponse> {
  const { modified } = upload;
  const { body, inspection } = checkedBody(upload.body, upload.checksums);
  return stored(await tree.write(target, body, { modified, inspection }), modified);
}

/** Stores the upload as a part of the request's file, and gives the answer. */
export async function storePart(context: MethodContext, upload: FileUpload, part: Part): Promise<HttpResponse> {
  const { tree, target } = context;
  const { modified, checksums } = upload;
  const { offset, length, total = 0 } = part;
  const ofBody = checksums.filter(({ header }) => !part.ofFile.includes(header));
  const ofFile = checksums.filter(({ header }) => part.ofFile.includes(header));
  const size = target.entry?.size ?? 0;
  const start = ofFile.length > 0 ? offset(size) : 0;
  // Of a file that is still too short, only a later part can be held to the whole.
  const finished = Math.max(size, start + length) >= total;
  const { body, inspection } = finished
    ? checkedPart(context, { body: upload.body, start, length }, { ofBody, ofFile })
    : checkedBody(upload.body, ofBody);
  return stored(await tree.patch(target, body, { offset, modified, inspection }), modified);
}
