import { Readable } from 'node:stream';
import { isNativeError } from 'node:util/types';
import { parseMimeType } from '@sabrewing/http-utils';
import { bodyTooLarge, HttpBody, type ReadOptions } from './body.js';
import { HttpMessageError } from './errors.js';
import { DelimiterCounter } from './multipart-boundary.js';

/** A text field, or an uploaded file whose body must be read before the next part is asked for. */
export type FormPart =
  | { kind: 'field'; name: string; value: string }
  | { kind: 'file'; name: string; filename: string; type: string; body: HttpBody };

/** Limits for reading a form. Going past one is a `BODY_TOO_LARGE` error. */
export interface FormLimits {
  /** Fields and files together. 1,000 by default. */
  maxParts?: number | undefined;
  /** The size of one text field of a multipart form. 1 MiB by default. */
  maxFieldBytes?: number | undefined;
}

export const DEFAULT_MAX_PARTS = 1000;

export function tooManyParts(limit: number): HttpMessageError {
  return new HttpMessageError('BODY_TOO_LARGE', `The form has more than the limit of ${limit} parts`);
}

function malformed(cause: unknown): HttpMessageError {
  const reason = cause instanceof Error || isNativeError(cause) ? cause.message : 'it is cut off';
  return new HttpMessageError('INVALID_FORM', `The multipart body is malformed: ${reason}`, { cause });
}

/** Undoes what browsers, and our encoder, do to quotes and line breaks. */
const unescapeName = (name: string | undefined): string => (name ?? '').replace(/%(?:22|0D|0A)/g, decodeURIComponent);

export async function* decodeMultipart(
  body: HttpBody,
  type: string,
  limits: FormLimits & ReadOptions,
): AsyncGenerator<FormPart> {
  const { maxParts = DEFAULT_MAX_PARTS, maxFieldBytes = 1024 * 1024, maxBytes = Number.POSITIVE_INFINITY } = limits;
  const { Busboy } = await import('@fastify/busboy');
  let parser: InstanceType<typeof Busboy>;
  try {
    parser = new Busboy({ headers: { 'content-type': type }, limits: { parts: maxParts, fieldSize: maxFieldBytes } });
  } catch (cause) {
    body.release();
    throw malformed(cause);
  }

  const source = body.stream();
  const parts = new Readable({ objectMode: true, read: () => void source.resume() });
  const files: { stream: Readable; chunks: AsyncIterator<Uint8Array> }[] = [];
  let failure: Error | undefined;
  const fail = (error: Error): void => {
    failure ??= error;
    parts.destroy(failure);
    for (const { stream } of files) stream.destroy(failure);
  };
  const delimiters = new DelimiterCounter(parseMimeType(type)?.parameters.get('boundary') ?? '');
  let offered = 0;
  let size = 0;
  const offer = (part: FormPart): void => {
    offered++;
    if (!parts.push(part) && part.kind === 'field') source.pause();
  };
  async function* contentOf(chunks: AsyncIterator<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      // Not yield*: a reader that gives up must not destroy the stream, which the parser still writes to.
      for (let step = await chunks.next(); !step.done; step = await chunks.next()) yield step.value;
    } catch (cause) {
      throw failure ?? malformed(cause);
    }
  }

  parser.on('field', (name, value, _nameCut, valueCut) => {
    if (!valueCut) return offer({ kind: 'field', name: unescapeName(name), value });
    fail(new HttpMessageError('BODY_TOO_LARGE', `A form field is larger than the limit of ${maxFieldBytes} bytes`));
  });
  parser.on('file', (name, file, filename, _encoding, fileType) => {
    const chunks = file.on('error', (cause) => fail(malformed(cause)))[Symbol.asyncIterator]();
    files.push({ stream: file, chunks });
    const content = new HttpBody(contentOf(chunks));
    offer({ kind: 'file', name: unescapeName(name), filename: unescapeName(filename), type: fileType, body: content });
  });
  parser.on('partsLimit', () => fail(tooManyParts(maxParts)));
  parser.on('error', (cause) => fail(malformed(cause)));
  parser.on('finish', () => {
    // The parser skips a part that it cannot read, without a word.
    if (delimiters.count <= offered + 1) return void parts.push(null);
    const reason = 'a part has no readable "Content-Disposition: form-data", or holds the boundary';
    fail(new HttpMessageError('INVALID_FORM', `The multipart body is malformed: ${reason}`));
  });
  parts.on('error', () => {});
  source.on('data', (chunk: Uint8Array) => {
    delimiters.add(chunk);
    size += chunk.length;
    if (size > maxBytes) fail(bodyTooLarge(maxBytes));
  });
  source.on('error', fail).pipe(parser);

  try {
    for await (const part of parts as AsyncIterable<FormPart>) {
      yield part;
      if (part.kind !== 'file') continue;
      // Skip what the caller left unread, or the parser would wait for ever.
      part.body.release();
      if (files[0]) for await (const _ of contentOf(files[0].chunks));
      files.shift();
    }
  } finally {
    source.destroy();
  }
}
