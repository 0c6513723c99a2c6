import { encodeRawBytes, getHeaderValues } from '@sabrewing/http-utils';
import { asBuffer, charsetOfBom, decodeText } from './charset.js';
import { HttpMessageError, isHttpMessageError } from './errors.js';
import { HttpHeaders } from './headers.js';
import { HttpRequest } from './request.js';
import { HttpResponse, isBodiless } from './response.js';

/** A host name or address, with an optional port: nothing that could change the meaning of a URL built from it. */
export const AUTHORITY: RegExp = /^(?:[\w.~-]+|\[[\da-f:.]+\])(?::\d{0,5})?$/i;

class RawReader {
  readonly #bytes: Buffer;
  #position = 0;
  #line = 0;

  constructor(raw: string | Uint8Array) {
    const bytes = typeof raw === 'string' ? Buffer.from(raw) : asBuffer(raw);
    const bom = charsetOfBom(bytes);
    if (bom === 'utf-8') this.#bytes = bytes.subarray(3);
    else this.#bytes = bom ? Buffer.from(decodeText(bytes, undefined)) : bytes;
  }

  get done(): boolean {
    return this.#position >= this.#bytes.length;
  }

  fail(problem: string, cause?: unknown): never {
    throw new HttpMessageError('MALFORMED_MESSAGE', `Malformed HTTP message at line ${this.#line}: ${problem}`, {
      cause,
    });
  }

  /** Runs a step, and gives a complaint of the message classes its line number. */
  located<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (isHttpMessageError(error) && error.code !== 'MALFORMED_MESSAGE') this.fail(error.message, error);
      throw error;
    }
  }

  line(): string {
    const feed = this.#bytes.indexOf(0x0a, this.#position);
    const end = feed < 0 ? this.#bytes.length : feed;
    const text = this.#bytes.toString('latin1', this.#position, end);
    this.#position = end + 1;
    this.#line++;
    return text.endsWith('\r') ? text.slice(0, -1) : text;
  }

  startLine(): string {
    let line = this.line();
    while (line === '' && !this.done) line = this.line();
    return line.trimEnd();
  }

  headers(): HttpHeaders {
    const headers = new HttpHeaders();
    for (let line = this.line(); line !== ''; line = this.line()) {
      // RFC 9112 §5.2: a line that starts with white space continues the one before.
      while (this.#bytes[this.#position] === 0x20 || this.#bytes[this.#position] === 0x09) {
        line += ` ${this.line().replace(/^[ \t]+/, '')}`;
      }
      const colon = line.indexOf(':');
      if (colon < 0) this.fail('a header needs a colon, and the body an empty line before it');
      headers.add(line.slice(0, colon), line.slice(colon + 1));
    }
    return headers;
  }

  body(headers: HttpHeaders): Uint8Array {
    const codings = getHeaderValues(headers.get('transfer-encoding')?.toLowerCase());
    const lengths = new Set(getHeaderValues(headers.get('content-length')));
    const [length] = lengths;
    let body: Uint8Array;
    if (codings.length > 0) {
      if (codings.join() !== 'chunked') this.fail('the only Transfer-Encoding that can be read is "chunked"');
      if (length !== undefined) this.fail('it has both Transfer-Encoding and Content-Length');
      body = this.#chunks();
    } else if (length !== undefined) {
      if (lengths.size > 1 || !/^\d+$/.test(length)) this.fail('Content-Length must be one whole number');
      body = this.#take(Number(length), 'Content-Length');
    } else {
      return this.#bytes.subarray(this.#position);
    }
    this.end(`more follows the ${body.length} bytes that the headers announce`);
    return body;
  }

  /** Editors end a file with a line break. Anything more would be lost without a word. */
  end(problem: string): void {
    if (/[^\r\n]/.test(this.#bytes.toString('latin1', this.#position))) this.fail(problem);
  }

  #take(length: number, promisedBy: string): Uint8Array {
    const bytes = this.#bytes.subarray(this.#position, this.#position + length);
    if (bytes.length < length) this.fail(`${promisedBy} says ${length} bytes, but only ${bytes.length} follow`);
    this.#position += length;
    return bytes;
  }

  #chunks(): Uint8Array {
    const chunks: Uint8Array[] = [];
    for (;;) {
      const digits =
        /^([\da-f]{1,12})[ \t]*(?:;|$)/i.exec(this.line())?.[1] ?? this.fail('expected the size of a chunk');
      const size = Number.parseInt(digits, 16);
      if (size === 0) break;
      chunks.push(this.#take(size, 'a chunk'));
      if (this.line() !== '') this.fail('a chunk is longer than its size says');
    }
    // Trailers: checked, then dropped (RFC 9110 §6.5.1).
    this.headers();
    return Buffer.concat(chunks);
  }
}

/** Parses a raw request. Bare LF, a byte order mark and a chunked body are fine. With `Host`, the URL is absolute. */
export function parseRequest(raw: string | Uint8Array): HttpRequest {
  const reader = new RawReader(raw);
  return reader.located(() => {
    const [, method, target, httpVersion] = /^([^ ]+) +([^ ]+) +HTTP\/(\d(?:\.\d)?)$/.exec(reader.startLine()) ?? [];
    if (!method || !target) return reader.fail('expected a request line such as "GET / HTTP/1.1"');
    const headers = reader.headers();
    const host = headers.get('host');
    if (host && !AUTHORITY.test(host)) reader.fail('Host must be one host name, with an optional port');
    const url = encodeRawBytes(host && target.startsWith('/') ? `http://${host}${target}` : target);
    return new HttpRequest(method, url, { headers, httpVersion, body: reader.body(headers) });
  });
}

/**
 * Parses a raw response, as `parseRequest` does a request. Interim answers such as 100 Continue are skipped.
 * Give the request's `method` for the answer to a HEAD, which has a length but no body.
 */
export function parseResponse(raw: string | Uint8Array, options: { method?: string } = {}): HttpResponse {
  const reader = new RawReader(raw);
  return reader.located(() => {
    for (;;) {
      const [, httpVersion, code, statusText] =
        /^HTTP\/(\d(?:\.\d)?) +(\d{3})(?: (.*))?$/.exec(reader.startLine()) ?? [];
      if (!code) return reader.fail('expected a status line such as "HTTP/1.1 200 OK"');
      const status = Number(code);
      const headers = reader.headers();
      if (status < 200 && status !== 101 && !reader.done) continue;
      if (status === 204 || status === 304) reader.end(`a ${status} has no body, but more follows its headers`);
      const body = isBodiless(status, options.method) ? undefined : reader.body(headers);
      return new HttpResponse(status, { headers, httpVersion, statusText, body });
    }
  });
}
