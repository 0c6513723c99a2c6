import { constants, createGzip } from 'node:zlib';
import type { HttpResponse } from '@sabrewing/http-messages';
import { negotiateEncoding } from '@sabrewing/http-utils';
import type { DavPlugin } from '../core/plugin.js';

/** Less than this fits one packet as it is. */
const MIN_BYTES = 1024;

/** A listing is so regular that the slower levels make it hardly any smaller. */
const LEVEL = 3;

const TEXT = /^(?:text\/|application\/(?:[\w.-]+\+)?(?:xml|json)\b)/i;

/** Whether it is text that the server made. A file has a tag and ranges, which must go on meaning its own bytes. */
function isCompressible({ status, headers }: HttpResponse): boolean {
  if (status !== 207 && (status !== 200 || headers.has('etag') || headers.has('accept-ranges'))) return false;
  if (headers.has('content-encoding') || /\bno-transform\b/i.test(headers.get('cache-control') ?? '')) return false;
  return TEXT.test(headers.get('content-type') ?? '');
}

/** Passes each piece on as soon as it is compressed, and makes the next one meanwhile. */
async function* gzipped(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const gzip = createGzip({ level: LEVEL, flush: constants.Z_SYNC_FLUSH });
  const source = pieces[Symbol.asyncIterator]();
  const output: Buffer[] = [];
  let fail = (_: unknown): void => {};
  gzip.on('data', (chunk: Buffer) => output.push(chunk)).on('error', (error) => fail(error));
  const step = (act: (done: () => void) => void): Promise<void> =>
    new Promise((resolve, reject) => {
      fail = reject;
      act(() => resolve());
    });
  try {
    for (let next = source.next(), piece = await next; !piece.done; piece = await next) {
      const { value } = piece;
      const written = step((done) => gzip.write(value, done));
      next = source.next();
      next.catch(() => {});
      await written;
      if (output.length > 0) yield Buffer.concat(output.splice(0));
    }
    await step((done) => gzip.once('end', done).end());
    yield Buffer.concat(output.splice(0));
  } finally {
    gzip.destroy();
    source.return?.().catch(() => {});
  }
}

/**
 * Compresses multistatus answers, pages and other text that the server makes, for clients that ask for gzip. Files are
 * sent as they are. List it after `accessLog` and before the plugins whose answers it is to cover.
 */
export function compression(): DavPlugin {
  return {
    name: 'compression',
    description: 'Compresses listings and pages',
    async middleware(request, next) {
      const response = await next(request);
      const { body, headers } = response;
      const head = request.method === 'HEAD';
      if (!isCompressible(response) || (!head && (body.length ?? MIN_BYTES) < MIN_BYTES)) return response;
      const Vary = [...headers.getAll('vary'), 'Accept-Encoding'].join(', ');
      if (head || negotiateEncoding(request.headers.get('accept-encoding'), ['gzip', 'identity']) !== 'gzip')
        return response.with({ headers: { Vary } });
      return response.with({ headers: { Vary, 'Content-Encoding': 'gzip' }, body: body.transform(gzipped) });
    },
  };
}
