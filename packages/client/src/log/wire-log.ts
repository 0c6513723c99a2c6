import type { HttpMessage, HttpRequest, HttpResponse, Middleware } from '@sabrewing/http-messages';
import { observeBody, withBody } from '../core/bodies.js';
import { type Check, COUNT, either, FLAG, FUNCTION, has, shape } from '../core/checks.js';
import { contextOf } from '../core/context.js';
import { ConfigError, codeOf, messageOf } from '../core/errors.js';
import { printable, Redactor } from './redactor.js';

/** What is logged for each request that goes out. Credentials are hidden. */
export interface LogOptions {
  /** Text with placeholders. `{date} {method} {url} {status} {time} ms {error}` by default. */
  format?: string | undefined;
  /** Takes each entry. By default it goes to standard error. */
  write?: ((entry: string) => void) | undefined;
  /** How much of a body is shown. 2 KiB by default. */
  maxBodyBytes?: number | undefined;
}

/** The start of a body, gathered as it passes. */
class Sample {
  size = 0;
  readonly #limit: number;
  readonly #chunks: Uint8Array[] = [];

  constructor(limit: number) {
    this.#limit = limit;
  }

  readonly add = (chunk: Uint8Array): void => {
    if (this.size < this.#limit) this.#chunks.push(Buffer.from(chunk.subarray(0, this.#limit - this.size)));
    this.size += chunk.length;
  };

  async *tap(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.add(chunk);
      yield chunk;
    }
  }

  show({ headers }: HttpMessage, redactor: Redactor): string {
    const bytes = Buffer.concat(this.#chunks);
    const coding = headers.get('content-encoding');
    const isOpaque = coding !== undefined || bytes.includes(0) || headers.get('content-type')?.startsWith('multipart/');
    if (this.size > 0 && isOpaque) return `[${this.size} bytes${coding ? `, ${printable(coding)}` : ''}]`;
    return redactor.body(bytes.toString()) + (this.size > bytes.length ? `… [${this.size} bytes]` : '');
  }
}

interface Facts {
  request: HttpRequest;
  response: HttpResponse | undefined;
  error: unknown;
  time: number;
  sent: Sample;
  received: Sample;
  redactor: Redactor;
}

/** Every line is marked, so that no body can pass for an entry of its own. */
function block(mark: string, start: string, message: HttpMessage, sample: Sample, redactor: Redactor): string {
  const headers = Array.from(message.headers, ([name, value]) => `${name}: ${redactor.header(name, value)}`);
  const body = sample.size > 0 ? ['', ...sample.show(message, redactor).split(/\r?\n/)] : [];
  return [start, ...headers, ...body].map((line) => `${mark} ${printable(line)}`.trimEnd()).join('\n');
}

function headerOf(message: HttpMessage | undefined, name: string, redactor: Redactor): string {
  return printable(redactor.header(name, message?.headers.get(name) ?? ''));
}

const FIELDS: Record<string, (facts: Facts, name: string) => string> = {
  date: () => new Date().toISOString(),
  method: ({ request }) => request.method,
  url: ({ request, redactor }) => redactor.url(request.url),
  version: ({ request, response }) => (response ?? request).httpVersion,
  status: ({ response }) => String(response?.status ?? '-'),
  statusText: ({ response }) => printable(response?.statusText ?? ''),
  time: ({ time }) => time.toFixed(0),
  error: ({ error }) => (error === undefined ? '' : printable(`${codeOf(error)} ${messageOf(error)}`.trim())),
  requestHeader: ({ request, redactor }, name) => headerOf(request, name, redactor),
  responseHeader: ({ response, redactor }, name) => headerOf(response, name, redactor),
  requestBody: ({ request, sent, redactor }) => printable(sent.show(request, redactor)),
  responseBody: ({ response, received, redactor }) => (response ? printable(received.show(response, redactor)) : ''),
  request: ({ request, sent, redactor }) =>
    block('>', `${request.method} ${redactor.url(request.url)} HTTP/${request.httpVersion}`, request, sent, redactor),
  response: ({ response, received, redactor }) =>
    response ? block('<', response.startLine, response, received, redactor) : '',
};

const PLACEHOLDER = /\{(\w+)(?::([\w-]+))?\}/g;
const DEFAULT_FORMAT = '{date} {method} {url} {status} {time} ms {error}';

/** Where `debug` can write: a Node stream, or anything else with a `write`. */
export interface DebugStream {
  write(text: string): unknown;
}

export const DEBUG_CHECK: Check = either(FLAG, [(value) => has(value, 'write'), 'a stream']);

/** What `debug` logs. */
export function debugLog(option: true | DebugStream): LogOptions {
  const write = option === true ? undefined : (entry: string): unknown => option.write(`${entry}\n`);
  return { format: '{request}\n{response}\n* {time} ms {error}', write };
}

/** Throws for a placeholder that does not exist. */
function checkLogFormat(format: string): true {
  for (const [whole, field = ''] of format.matchAll(PLACEHOLDER)) {
    if (Object.hasOwn(FIELDS, field)) continue;
    throw new ConfigError(
      'INVALID_OPTION',
      `log.format has no placeholder ${whole}. It has ${Object.keys(FIELDS).join(', ')}`,
    );
  }
  return true;
}

export const LOG_CHECK: Check = either(
  FLAG,
  FUNCTION,
  shape('log', {
    format: [(value) => typeof value === 'string' && checkLogFormat(value), 'a string'],
    write: FUNCTION,
    maxBodyBytes: COUNT,
  }),
);

/** Logs each exchange when its response has been read or released, or has failed. */
export function wireLog(option: true | LogOptions | NonNullable<LogOptions['write']>): Middleware {
  const options = typeof option === 'object' ? option : { write: option === true ? undefined : option };
  const {
    format = DEFAULT_FORMAT,
    maxBodyBytes = 2048,
    write = (entry) => process.stderr.write(`${entry}\n`),
  }: LogOptions = options;
  return async (request, next) => {
    const started = performance.now();
    const sent = new Sample(maxBodyBytes);
    const received = new Sample(maxBodyBytes);
    const log = (response: HttpResponse | undefined, error?: unknown): void => {
      const redactor = new Redactor(contextOf(request).secrets, request, response);
      const facts = { request, response, error, time: performance.now() - started, sent, received, redactor };
      const entry = format.replace(
        PLACEHOLDER,
        (_whole, field: string, name = '') => FIELDS[field]?.(facts, name) ?? '',
      );
      write(redactor.echoes(entry).trimEnd());
    };
    const { body } = request;
    if (body.buffered) sent.add(body.buffered);
    const tapped = body.buffered ? body : body.transform((chunks) => sent.tap(chunks), { length: body.length });
    const response = await next(
      tapped === body ? request : request.with({ headers: request.headers, body: tapped }),
    ).catch((error: unknown) => {
      log(undefined, error);
      throw error;
    });
    if (!response.body.buffered) {
      return withBody(
        response,
        observeBody(response.body, { chunk: received.add, close: (error) => log(response, error) }),
      );
    }
    received.add(response.body.buffered);
    log(response);
    return response;
  };
}
