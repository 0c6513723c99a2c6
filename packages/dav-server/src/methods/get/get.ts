import { createBody, type HttpBody, type HttpRequest, HttpResponse, multipartBody } from '@sabrewing/http-messages';
import {
  type ByteRange,
  entityTagsMatch,
  formatContentRange,
  parseDate,
  parseRange,
  resolveRanges,
} from '@sabrewing/http-utils';
import type { Entry, OpenFile } from '../../backend/types.js';
import type { DavMethod, MethodContext } from '../../core/plugin.js';
import { checkConditionals, wholeSeconds } from '../../core/preconditions.js';
import { streamedText } from '../../core/streamed-text.js';
import { DavError, isDavError, notFound } from '../../errors.js';
import { nameOf } from '../../paths.js';
import { contentTypeOf } from '../../properties/live.js';
import { Charsets, lacksCharset } from './charset.js';
import { fileHeaders } from './file-headers.js';

function notModified(entry: Entry): HttpResponse {
  return new HttpResponse(304, { headers: { ETag: entry.etag, 'Cache-Control': 'no-cache' } });
}

/** The ranges to send, or `undefined` for the whole file (RFC 9110 §13.1.5 and §14.2). */
function rangesOf({ headers }: HttpRequest, entry: Entry, limit: number): ByteRange[] | undefined {
  const specs = parseRange(headers.get('range'));
  if (!specs) return undefined;
  const ifRange = headers.get('if-range');
  if (ifRange !== undefined && !entityTagsMatch(ifRange, entry.etag, 'strong')) {
    if (parseDate(ifRange)?.getTime() !== wholeSeconds(entry.modified)) return undefined;
  }
  const ranges = specs.length > limit ? [] : resolveRanges(specs, entry.size);
  if (ranges.length > 0) return ranges;
  // The last bytes of an empty file are all of it.
  if (entry.size === 0 && specs.some((spec) => 'suffix' in spec && spec.suffix > 0)) return undefined;
  const message = specs.length > limit ? `One request is limited to ${limit} ranges` : 'The range is outside the file';
  throw new DavError(416, message, { headers: { 'Content-Range': formatContentRange({ size: entry.size }) } });
}

function rangeBody(file: OpenFile, range: ByteRange): HttpBody {
  const length = range.end + 1 - range.start;
  return createBody(length === 0 ? undefined : file.read(range), { length });
}

/** Waits for the first chunk: once the head has gone out, a failure of the storage can only cut the answer off. */
async function started(body: HttpBody): Promise<HttpBody> {
  if (body.buffered) return body;
  const rest = body[Symbol.asyncIterator]();
  const first = await rest.next();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    if (!first.done) yield first.value;
    yield* rest;
  }
  return createBody(chunks(), { length: body.length, onRelease: () => body.release() });
}

/** Closes the file when the body has been read or given up. */
function closing(file: OpenFile, body: HttpBody): HttpBody {
  if (body.buffered) {
    void file.close();
    return body;
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* body;
    await file.close();
  }
  const onRelease = (): void => {
    body.release();
    void file.close();
  };
  return createBody(chunks(), { length: body.length, type: body.type, onRelease, recycle: file.recycle?.bind(file) });
}

/** A plain list of names. `dav-browser` replaces it with a page. */
async function getFolder({ tree, target, request }: MethodContext): Promise<HttpResponse> {
  async function* lines(): AsyncGenerator<string> {
    for await (const batch of tree.list(target)) {
      const names = batch.map(({ address, entry }) => nameOf(address) + (entry.kind === 'folder' ? '/' : ''));
      yield names.map((name) => `${name.replace(/\p{Control}/gu, '\ufffd')}\n`).join('');
    }
  }
  const headers = {
    'Content-Type': 'text/plain; charset=utf-8',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-cache',
  };
  return new HttpResponse(200, { headers, body: request.method === 'HEAD' ? undefined : await streamedText(lines()) });
}

/** `policy` is the user's own Content-Security-Policy. */
export function createGet(policy: string | false | undefined): DavMethod {
  const charsets = new Charsets();

  async function head(context: MethodContext, found: Entry): Promise<HttpResponse> {
    // GET opens what a link leads to, and goes by that name.
    let entry: Entry = { ...found, path: context.target.path };
    const type = contentTypeOf(entry);
    let parameter = lacksCharset(type) ? charsets.recall(context, entry) : '';
    if (parameter === undefined) {
      // A file that the disk does not let us open can still be described.
      const file = await context.tree.open(context.target).catch((error: unknown) => {
        if (!isDavError(error) || error.status !== 403) throw error;
      });
      try {
        entry = file?.entry ?? entry;
        parameter = file && entry.size > 0 ? (await charsets.examine(context, file)).parameter : '';
      } finally {
        await file?.close();
      }
    }
    const headers = { ...fileHeaders(entry, type + parameter, policy), 'Content-Length': entry.size };
    return new HttpResponse(200, { headers });
  }

  async function answer(context: MethodContext, opened: OpenFile): Promise<HttpResponse> {
    const { entry } = opened;
    const { size } = entry;
    const ranges = rangesOf(context.request, entry, context.server.limits.maxRanges);
    const type = contentTypeOf(entry);
    const known = lacksCharset(type) ? charsets.recall(context, entry) : '';
    const { parameter, file } =
      known === undefined ? await charsets.examine(context, opened) : { parameter: known, file: opened };
    const headers = fileHeaders(entry, type + parameter, policy);
    const [range = { start: 0, end: size - 1 }] = ranges ?? [];
    const first = await started(rangeBody(file, range));
    if (!ranges || ranges.length === 1) {
      if (ranges) headers['Content-Range'] = formatContentRange({ range, size });
      return new HttpResponse(ranges ? 206 : 200, { headers, body: closing(file, first) });
    }
    const parts = ranges.map((part, index) => ({
      type: headers['Content-Type'],
      headers: { 'Content-Range': formatContentRange({ range: part, size }) },
      body: index === 0 ? first : rangeBody(file, part),
    }));
    const body = closing(file, multipartBody(parts, { subtype: 'byteranges' }));
    return new HttpResponse(206, { headers: { ...headers, 'Content-Type': body.type }, body });
  }

  return {
    on: ['file', 'folder'],
    conditions: 'revalidate',
    async handle(context) {
      const { request, target, tree } = context;
      const { entry } = target;
      if (!entry) throw notFound();
      if (checkConditionals(request, entry, true)) return notModified(entry);
      if (entry.kind === 'folder') return getFolder(context);
      if (request.method === 'HEAD') return head(context, entry);
      const file = await tree.openSeen(target, entry);
      try {
        // Headers, conditions and bytes must all be of the version that was opened.
        if (file.entry.etag === entry.etag || !checkConditionals(request, file.entry, true)) {
          return await answer(context, file);
        }
      } catch (error) {
        await file.close();
        throw error;
      }
      await file.close();
      return notModified(file.entry);
    },
  };
}
