import { HttpMessageError, isHttpMessageError } from './errors.js';
import { HttpMessage, type MessageInit, type Writable } from './message.js';

// Not an import, which runs the module's lazy getters and so, from Node 22 on, loads all of Node's own fetch.
const { STATUS_CODES } = process.getBuiltinModule('node:http');

/** The optional parts of a response. */
export interface ResponseInit extends MessageInit {
  /** The reason phrase. It defaults to the status's usual one. */
  statusText?: string | undefined;
}

/** What `response.with()` can change. A new status brings its usual reason phrase. */
export interface ResponseChanges extends ResponseInit {
  status?: number | undefined;
}

function checkStatus(status: number): number {
  if (Number.isInteger(status) && status >= 100 && status <= 999) return status;
  throw new HttpMessageError('INVALID_MESSAGE', `${status} is not an HTTP status: it has three digits`);
}

function reasonPhrase(status: number, text: string | undefined): string {
  const usual = STATUS_CODES[status] ?? '';
  if (text === undefined || text === usual) return usual;
  if (!/[^\t\x20-\x7e\x80-\xff]/.test(text)) return text;
  const rule = 'cannot hold a line break, control character or character above U+00FF';
  throw new HttpMessageError('INVALID_MESSAGE', `A reason phrase ${rule}`);
}

/** An HTTP response. Change one by copying it with `with()`. */
export class HttpResponse extends HttpMessage {
  readonly status: number;
  readonly statusText: string;

  constructor(status = 200, init: ResponseInit = {}) {
    super(init);
    this.status = checkStatus(status);
    this.statusText = reasonPhrase(status, init.statusText);
  }

  /** A response whose body is the value as JSON. */
  static json(value: unknown, init: Omit<ResponseChanges, 'body'> = {}): HttpResponse {
    const response = new HttpResponse(init.status, { ...init, body: JSON.stringify(value) });
    if (!response.headers.has('content-type')) response.headers.add('Content-Type', 'application/json');
    return response;
  }

  /** Whether the status is 2xx. */
  get ok(): boolean {
    return this.status >= 200 && this.status < 300;
  }

  get startLine(): string {
    return `HTTP/${this.httpVersion} ${this.status} ${this.statusText}`;
  }

  /** A copy with these changes. It shares the body, and keeps decorations and attached data. */
  with(changes: ResponseChanges): this {
    const copy = this.copy(changes);
    const fields: Writable<HttpResponse> = copy;
    if (changes.status !== undefined) fields.status = checkStatus(changes.status);
    if (changes.status !== undefined || changes.statusText !== undefined) {
      fields.statusText = reasonPhrase(copy.status, changes.statusText);
    }
    return copy;
  }

  /** @internal */
  protected override get refusesUnknownCharset(): boolean {
    return false;
  }

  protected override blame(error: unknown): unknown {
    if (isHttpMessageError(error) && error.status !== undefined) error.status = 502;
    return error;
  }
}

/** Whether a response has no content whatever its headers say (RFC 9112 §6.3). */
export function isBodiless(status: number, method?: string): boolean {
  return method === 'HEAD' || status < 200 || status === 204 || status === 304;
}

/** A short answer in plain text. */
export function plainResponse(status: number, text: string): HttpResponse {
  const headers = { 'Content-Type': 'text/plain; charset=utf-8', 'X-Content-Type-Options': 'nosniff' };
  return new HttpResponse(status, { headers, body: `${text}\n` });
}
