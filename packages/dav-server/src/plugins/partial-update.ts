import { createBody, type HttpResponse } from '@sabrewing/http-messages';
import { parseContentRange, parseMimeType } from '@sabrewing/http-utils';
import type { DavPlugin, MethodContext } from '../core/plugin.js';
import { exists } from '../core/resource.js';
import { DavError, DavSetupError } from '../errors.js';
import { mayWrite } from '../methods/target.js';
import { storeFile, storePart, uploadOf } from '../methods/upload/upload.js';

const PATCH_TYPE = 'application/x-sabredav-partialupdate';

const mismatch = (): DavError => new DavError(416, 'The range is reversed, or not as long as the body');

async function patch(context: MethodContext): Promise<HttpResponse> {
  const { request, target, tree } = context;
  const { headers } = request;
  const size = undefined;
  await tree.check(exists(target) ? { type: 'write', target, size } : { type: 'create', target, kind: 'file', size });
  if (target.entry?.kind === 'folder') throw new DavError(405, 'A folder cannot be patched');

  const range = /^(?:append|bytes=(?:(\d+)-(\d*)|-(\d+)))$/i.exec(headers.get('x-update-range') ?? '');
  if (!range) throw new DavError(400, 'X-Update-Range must be append, bytes=FIRST-LAST, bytes=FIRST- or bytes=-COUNT');
  if (parseMimeType(headers.get('content-type'))?.essence !== PATCH_TYPE) {
    throw new DavError(415, `The Content-Type of a PATCH must be ${PATCH_TYPE}`, {
      headers: { 'Accept-Patch': PATCH_TYPE },
    });
  }
  const { length } = request.body;
  if (length === undefined || (length === 0 && !headers.has('content-length')))
    throw new DavError(411, 'PATCH needs a Content-Length');
  const [, first, last, fromEnd = '0'] = range;
  if (last && (length === 0 || Number(last) - Number(first) + 1 !== length)) throw mismatch();

  const offset = (current: number): number => (first === undefined ? current - Number(fromEnd) : Number(first));
  // RFC 9530 §3.1: the representation in a PATCH is the patch.
  return storePart(context, uploadOf(context), { offset, length, ofFile: ['OC-Checksum'] });
}

/** RFC 9110 §14.5. It is how Cyberduck resumes an upload. */
async function putRange(context: MethodContext, next: () => Promise<HttpResponse>): Promise<HttpResponse> {
  const header = context.request.headers.get('content-range');
  if (header === undefined) return next();
  const { range, size: total } = parseContentRange(header) ?? {};
  if (!range) throw new DavError(400, 'Content-Range must be bytes FIRST-LAST/SIZE, with LAST below SIZE');
  const { body, ...rest } = uploadOf(context);
  const length = range.end + 1 - range.start;
  if (body.length !== undefined && body.length !== length) throw mismatch();
  const upload = { ...rest, body: createBody(body, { length }) };
  if (length === total) return storeFile(context, upload);
  const offset = (current: number): number => {
    // The old file's tail would stay behind the new content.
    if (total !== undefined && current > total)
      throw new DavError(409, 'The file is longer than the total in Content-Range');
    return range.start;
  };
  return storePart(context, upload, { offset, length, total, ofFile: ['Repr-Digest', 'OC-Checksum'] });
}

async function canPatch(context: MethodContext): Promise<boolean> {
  return context.target.entry?.kind === 'file' && mayWrite(context);
}

/** Writes part of a file: PATCH with `X-Update-Range`, as sabre/dav has it, and PUT with `Content-Range`. */
export function partialUpdate(): DavPlugin {
  return {
    name: 'partial-update',
    description: 'Writes part of a file with PATCH, or with PUT and Content-Range',
    features: ['sabredav-partialupdate'],
    setup({ backend }) {
      if (!backend.files.patch)
        throw new DavSetupError('INVALID_OPTION', 'partialUpdate() needs a backend with files.patch');
    },
    methods: {
      PATCH: { on: ['file', 'folder', 'missing'], offered: canPatch, handle: patch },
      PUT: { on: ['file', 'missing'], offered: mayWrite, handle: putRange },
      OPTIONS: {
        on: ['file'],
        handle: async (context, next) =>
          (await next()).with({ headers: { 'Accept-Patch': (await canPatch(context)) ? PATCH_TYPE : null } }),
      },
    },
  };
}
