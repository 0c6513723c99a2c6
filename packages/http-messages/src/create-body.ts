import { isAnyArrayBuffer, isUint8Array } from 'node:util/types';
import { Query } from '@sabrewing/http-utils';
import { type BodyOptions, EMPTY_BODY, HttpBody } from './body.js';
import type { ChunkFactory, ChunkSource } from './body-reader.js';
import { HttpMessageError } from './errors.js';
import type { HeadersInit } from './headers.js';
import { encodeMultipart, type MultipartOptions } from './multipart-encoder.js';
import { isStreamedForm, type StreamedForm, streamedFormBody } from './streamed-form.js';

/** Whatever can be a body. A function that opens a fresh stream on each call makes a replayable one. */
export type BodyInit =
  | HttpBody
  | string
  | ArrayBuffer
  | ArrayBufferView
  | Blob
  | FormData
  | StreamedForm
  | URLSearchParams
  | Query
  | ChunkSource
  | ChunkFactory
  | null
  | undefined;

/** One part of a multipart body. */
export interface PartInit {
  /** The field's name. Without one, the part gets no `Content-Disposition`. */
  name?: string | undefined;
  body: BodyInit;
  /** Makes the part a file. It defaults to the name of a `File` or `fileBody`. */
  filename?: string | undefined;
  /** It defaults to the body's own type, then to a guess from `filename`. */
  type?: string | undefined;
  headers?: HeadersInit | undefined;
}

const FORM_TYPE = 'application/x-www-form-urlencoded';

// By tag: naming the global would load Node's whole fetch, and would miss the classes of npm's undici.
const tagOf = (value: object): unknown => Reflect.get(value, Symbol.toStringTag);
const isFormData = (value: object): value is FormData => tagOf(value) === 'FormData';
const isSearchParams = (value: object): value is URLSearchParams => tagOf(Object(value)) === 'URLSearchParams';
const isBlob = (value: object): value is Blob => tagOf(value) === 'Blob' || tagOf(value) === 'File';

/** Makes a body. An `HttpBody` comes back as it is, unless `options` change something. */
export function createBody(init: BodyInit, options?: BodyOptions): HttpBody {
  if (init === undefined || init === null) return EMPTY_BODY;
  if (typeof init === 'string') return new HttpBody(Buffer.from(init), options);
  if (isUint8Array(init) || typeof init === 'function') return new HttpBody(init, options);
  if (init instanceof HttpBody) {
    if (!options) return init;
    const merged = { length: init.length, type: init.type, filename: init.filename, ...options };
    return init.buffered ? new HttpBody(init.buffered, merged) : init.transform((chunks) => chunks, merged);
  }
  if (isAnyArrayBuffer(init)) return new HttpBody(new Uint8Array(init), options);
  if (ArrayBuffer.isView(init))
    return new HttpBody(new Uint8Array(init.buffer, init.byteOffset, init.byteLength), options);
  if (init instanceof Query || isSearchParams(init)) {
    return createBody(init.toString(), { type: FORM_TYPE, ...options });
  }
  if (typeof init === 'object') {
    if (isBlob(init)) {
      const filename = 'name' in init && typeof init.name === 'string' ? init.name : 'blob';
      return new HttpBody(() => init.stream(), {
        type: init.type || undefined,
        filename,
        ...options,
        length: init.size,
      });
    }
    if (isStreamedForm(init)) return createBody(streamedFormBody(init), options);
    if (isFormData(init))
      return createBody(multipartBody(Array.from(init, ([name, body]) => ({ name, body }))), options);
    if (Symbol.asyncIterator in init) return new HttpBody(init, options);
  }
  const kinds = 'text, bytes, a Blob, a form, a stream or a function that opens one';
  throw new HttpMessageError('INVALID_MESSAGE', `A body must be ${kinds}. Use JSON.stringify() for an object`);
}

/** A multipart body that streams its parts. It has a length, and is replayable, if that holds for every part. */
export function multipartBody(parts: Iterable<PartInit>, options: MultipartOptions = {}): HttpBody {
  return encodeMultipart(
    Array.from(parts, (part) => ({ ...part, body: createBody(part.body) })),
    options,
  );
}
