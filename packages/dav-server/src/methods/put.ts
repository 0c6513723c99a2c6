import { createBody, type HttpBody, HttpResponse } from '@sabrewing/http-messages';
import type { Entry } from '../backend/types.js';
import type { DavMethod, MethodContext } from '../core/plugin.js';
import { refuseContentCoding } from '../core/xml-body.js';
import { DavError } from '../errors.js';

/** The body and the options of a request that uploads a file or a part of one. */
export interface FileUpload {
  body: HttpBody;
  /** From `X-OC-Mtime`, if the backend can set times. */
  modified: number | undefined;
  /** The answer, once it is stored. */
  stored(outcome: { entry: Entry; created: boolean }): HttpResponse;
}

/** Refuses to create a file where the client means a folder. */
export function requireFileUrl({ request, target }: MethodContext): void {
  if (!target.entry && /\/$/.test(request.target.split('?', 1)[0] ?? '')) {
    throw new DavError(405, "A file's URL cannot end with a slash. MKCOL makes a folder");
  }
}

/** Reads the headers that PUT and its relatives share. */
export function uploadOf(context: MethodContext): FileUpload {
  const { request, backend } = context;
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

  const seconds = backend.files.setModified && headers.get('x-oc-mtime');
  if (seconds !== undefined && !/^-?\d{1,11}(?:\.\d+)?$/.test(seconds)) {
    throw new DavError(400, 'X-OC-Mtime must be a number of seconds since 1970');
  }
  const modified = seconds === undefined ? undefined : Math.round(Number(seconds) * 1000);
  return {
    body,
    modified,
    stored({ entry, created }) {
      const accepted = modified !== undefined && Math.abs(entry.modified - modified) <= 2000;
      return new HttpResponse(created ? 201 : 204, {
        headers: { ETag: entry.etag, 'X-OC-Mtime': accepted ? 'accepted' : null },
      });
    },
  };
}

/** Whether this user could write the request's resource, or create it. */
export function mayWrite({ tree, target }: MethodContext): Promise<boolean> {
  return tree.can(target.entry ? 'write' : 'create', target);
}

export const put: DavMethod = {
  on: ['file', 'missing'],
  offered: mayWrite,
  async handle(context) {
    // RFC 9110 §14.5: storing a part as the whole would destroy the file.
    if (context.request.headers.has('content-range'))
      throw new DavError(400, 'This server takes no PUT with Content-Range');
    const { body, modified, stored } = uploadOf(context);
    return stored(await context.tree.write(context.target, body, { modified }));
  },
};
