import { formatMimeType, parseMimeType } from '@sabrewing/http-utils';
import { asBuffer } from './charset.js';
import type { HttpHeaders } from './headers.js';

/** Counts the lines that start with a boundary (RFC 2046 §5.1.1), wherever the chunks are cut. */
export class DelimiterCounter {
  count = 0;
  readonly #delimiter: Buffer;
  /** The end of what came before, too short to hold a delimiter. A body starts on a new line. */
  #tail: Buffer = Buffer.from('\r\n');

  constructor(boundary: string) {
    this.#delimiter = Buffer.from(`\r\n--${boundary}`, 'latin1');
  }

  /** Takes the next chunk, and gives the count so far. */
  add(chunk: Uint8Array): number {
    const keep = this.#delimiter.length - 1;
    const seam = Buffer.concat([this.#tail, chunk.subarray(0, keep)]);
    this.#search(seam);
    this.#search(asBuffer(chunk));
    this.#tail = chunk.length > keep ? Buffer.from(chunk.subarray(-keep)) : seam.subarray(-keep);
    return this.count;
  }

  #search(bytes: Buffer): void {
    for (let at = bytes.indexOf(this.#delimiter); at >= 0; at = bytes.indexOf(this.#delimiter, at + 1)) this.count++;
  }
}

/** Puts a multipart body's boundary into a multipart `Content-Type` that has none, or that of an earlier body. */
export function alignBoundary(headers: HttpHeaders, bodyType: string): void {
  const boundary = parseMimeType(bodyType)?.parameters.get('boundary');
  const declared = parseMimeType(headers.get('content-type'));
  if (!boundary || declared?.type !== 'multipart') return;
  // A Blob puts its type in lower case, and then the header knows better.
  const current = declared.parameters.get('boundary');
  if (current === boundary || current?.toLowerCase() === boundary) return;
  declared.parameters.set('boundary', boundary);
  headers.set('Content-Type', formatMimeType(declared));
}
