import { formatMimeType } from '@sabrewing/http-utils';
import { HttpBody } from './body.js';
import { guessContentType } from './content-type.js';
import { HttpMessageError } from './errors.js';
import { type HeadersInit, HttpHeaders } from './headers.js';
import { DelimiterCounter } from './multipart-boundary.js';

/** The outer shape of a multipart body. */
export interface MultipartOptions {
  /** `form-data` by default; also `mixed`, `related`, `byteranges` and so on. */
  subtype?: string | undefined;
  /** Random by default. A part with a line that starts with it is an `INVALID_MESSAGE` error. */
  boundary?: string | undefined;
}

/** A part whose body has been made. */
interface Part {
  name?: string | undefined;
  body: HttpBody;
  filename?: string | undefined;
  type?: string | undefined;
  headers?: HeadersInit | undefined;
}

/** As browsers write a name: UTF-8, with quotes and line breaks percent-encoded (RFC 7578 §4.2). */
function quoteName(name: string): string {
  const escaped = name.replace(/"|[^\x20-\x7e\x80-\uffff]/g, encodeURIComponent).replaceAll('\\', '\\\\');
  return `"${Buffer.from(escaped).toString('latin1')}"`;
}

function headOf({ name, body, filename = body.filename, type = body.type, headers }: Part): string {
  const fields = new HttpHeaders();
  if (name !== undefined) {
    const file = filename === undefined ? '' : `; filename=${quoteName(filename)}`;
    fields.add('Content-Disposition', `form-data; name=${quoteName(name)}${file}`);
  }
  const guess = filename === undefined ? undefined : (guessContentType(filename) ?? 'application/octet-stream');
  fields.add('Content-Type', type ?? guess).merge(headers ?? {});
  return Array.from(fields, ([field, value]) => `${field}: ${value}\r\n`).join('');
}

/** A chosen boundary, unlike a random one, may turn up in a part, which the receiver would then cut short. */
function withoutBoundary(body: HttpBody, boundary: string): HttpBody {
  const check = (delimiters: number): void => {
    if (delimiters > 0) throw new HttpMessageError('INVALID_MESSAGE', 'A part holds the boundary. Choose another one');
  };
  if (body.buffered) {
    check(new DelimiterCounter(boundary).add(body.buffered));
    return body;
  }
  async function* checked(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const counter = new DelimiterCounter(boundary);
    for await (const chunk of chunks) {
      check(counter.add(chunk));
      yield chunk;
    }
  }
  return body.transform(checked, { length: body.length });
}

export function encodeMultipart(parts: readonly Part[], options: MultipartOptions): HttpBody {
  const { subtype = 'form-data', boundary = `sabrewing-${crypto.randomUUID()}` } = options;
  if (!/^[\w'()+,./:=?-]{1,70}$/.test(boundary)) {
    throw new HttpMessageError(
      'INVALID_MESSAGE',
      "A boundary is 1 to 70 letters, digits or characters of '()+_,-./:=?",
    );
  }
  const text = (value: string): HttpBody => new HttpBody(Buffer.from(value, 'latin1'));
  const content = ({ body }: Part): HttpBody => (options.boundary ? withoutBoundary(body, boundary) : body);
  const pieces = parts.flatMap((part) => [text(`--${boundary}\r\n${headOf(part)}\r\n`), content(part), text('\r\n')]);
  pieces.push(text(`--${boundary}--\r\n`));

  const type = formatMimeType({ type: 'multipart', subtype, parameters: new Map([['boundary', boundary]]) });
  const inMemory = pieces.flatMap((piece) => piece.buffered ?? []);
  const total = pieces.reduce((sum, piece) => sum + (piece.length ?? Number.NaN), 0);
  // Small forms go out in one write. Large ones are not worth a copy.
  if (inMemory.length === pieces.length && total <= 1024 * 1024) return new HttpBody(Buffer.concat(inMemory), { type });

  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (const piece of pieces) yield* piece;
  }
  return new HttpBody(pieces.every((piece) => piece.replayable) ? chunks : chunks(), {
    type,
    length: Number.isNaN(total) ? undefined : total,
    onRelease: () => {
      for (const piece of pieces) piece.release();
    },
  });
}
