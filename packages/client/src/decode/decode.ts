import { pipeline, type Transform } from 'node:stream';
import {
  createMessageKey,
  HttpHeaders,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
} from '@sabrewing/http-messages';
import { getHeaderValues } from '@sabrewing/http-utils';
import { discard } from '../core/bodies.js';
import { messageOf, RequestError } from '../core/errors.js';
import { CodedBytes } from './coded-bytes.js';
import { gunzipLeniently, inflateLeniently } from './trailerless.js';
import { decodeZstd } from './zstd.js';

const CODINGS = new Set(['gzip', 'x-gzip', 'deflate', 'br', 'zstd', 'compress', 'x-compress']);
const MAX_CODINGS = 5;
const ABOUT_CODED_BYTES = ['content-encoding', 'content-length', 'content-md5', 'content-digest', 'repr-digest'];

export interface DecodeSettings {
  /** Whether the checksum after whole data may be missing. */
  lenient?: boolean | undefined;
  /** Hears of a response whose bytes are not what its coding says. The reader's error waits for it. */
  onUndecodable?: ((response: HttpResponse) => unknown) | undefined;
}

const decodedKey = createMessageKey<true>('decoded');

/** Whether the body was decoded, so that its offsets are not the server's. */
export function isDecoded(response: HttpResponse): boolean {
  return response.attached(decodedKey) === true;
}

/** Asks for compression, unless the caller has chosen or byte offsets matter. */
export function offerCodings({ needsOffsets }: { needsOffsets?: boolean | undefined }): Middleware {
  return (request, next) => {
    // As the first stage it has a request that nobody else holds, and needs no copy.
    const { headers } = request;
    if (!headers.has('accept-encoding')) {
      headers.add('Accept-Encoding', needsOffsets || headers.has('range') ? 'identity' : 'gzip, deflate, br');
    }
    return next(request);
  };
}

async function decoderFor(coding: string, input: CodedBytes, lenient: boolean): Promise<AsyncIterable<Uint8Array>> {
  const zlib = await import('node:zlib');
  const options = { chunkSize: 64 * 1024 };
  // The decoder carries any failure to its reader.
  const through = (decoder: Transform): Transform => pipeline(input.rest(), decoder, () => {});
  if (coding.endsWith('gzip'))
    return lenient ? gunzipLeniently(input, zlib, options) : through(zlib.createGunzip(options));
  if (coding === 'br') return through(zlib.createBrotliDecompress(options));
  if (coding === 'zstd') return decodeZstd(input, zlib, options);
  if (coding !== 'deflate') throw new Error('it was not asked for, and is not supported');
  // It should have zlib's wrapper (RFC 1950 §2.2), but some servers send the bare stream.
  const start = await input.peek(2);
  const isWrapped = start.length > 1 && (start.readUInt8(0) & 0x0f) === 8 && start.readUInt16BE(0) % 31 === 0;
  if (!isWrapped) return through(zlib.createInflateRaw(options));
  return lenient ? inflateLeniently(input, zlib, options) : through(zlib.createInflate(options));
}

async function* inflate(
  source: AsyncIterable<Uint8Array>,
  coding: string,
  request: HttpRequest,
  lenient: boolean,
  onFailure: () => unknown,
): AsyncGenerator<Uint8Array> {
  const input = new CodedBytes(source);
  try {
    let first = await input.next();
    while (first?.length === 0) first = await input.next();
    // Servers label empty bodies too.
    if (!first) return;
    input.unread(first);
    yield* await decoderFor(coding, input, lenient);
    // A decoder can end before its input does. The stages below still have to see that end, to check and to store.
    while (await input.next());
  } catch (cause) {
    if (input.failure !== undefined) throw input.failure;
    await onFailure();
    const problem = `the ${coding} coding of the response cannot be decoded: ${messageOf(cause)}`;
    throw new RequestError('DECODING_FAILED', `${problem}. decode: false gives the bytes as they are`, request, {
      cause,
    });
  } finally {
    input.close();
  }
}

function decoded(
  response: HttpResponse,
  label: string,
  request: HttpRequest,
  { lenient = false, onUndecodable }: DecodeSettings,
): HttpResponse {
  const codings = getHeaderValues(label.toLowerCase()).filter((coding) => coding !== 'identity');
  // A part of a coded body cannot be decoded. A label such as "UTF-8" or "none" is no coding, and stays for the caller.
  if (response.status === 206 || codings.length === 0 || !codings.every((coding) => CODINGS.has(coding)))
    return response;
  if (codings.length > MAX_CODINGS) {
    discard(response);
    throw new RequestError('DECODING_FAILED', `the response has more than ${MAX_CODINGS} content codings`, request);
  }
  const headers = new HttpHeaders(response.headers);
  for (const name of ABOUT_CODED_BYTES) headers.remove(name);
  const body = codings.reduceRight(
    (inner, coding) =>
      inner.transform((chunks) => inflate(chunks, coding, request, lenient, () => onUndecodable?.(response))),
    response.body,
  );
  return response.with({ headers, body }).attach(decodedKey, true);
}

/** Undoes `Content-Encoding`, and removes the headers that described the coded bytes. */
export function decode(settings: DecodeSettings): Middleware {
  return (request, next) =>
    next(request).then((response) => {
      const label = response.headers.get('content-encoding');
      return label === undefined || response.body.length === 0 ? response : decoded(response, label, request, settings);
    });
}
