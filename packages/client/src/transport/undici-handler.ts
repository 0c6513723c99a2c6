import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import { NetworkError } from '../core/errors.js';
import type { Exchange, WireControl } from './exchange.js';
import { holdLastChunk } from './last-chunk.js';
import { DEFAULT_IDLE_TIMEOUT } from './network-errors.js';
import { isTraced, reasonToReport, traceUndici } from './trace.js';

const MAX_SINGLE_WRITE = 1024 * 1024;

type ParsedHeaders = Record<string, string | string[] | undefined>;

/** The connection under an exchange, if it is one of ours. */
export interface Lease {
  httpVersion: string;
  socket: Socket | undefined;
  /** `reason` is what undici reports for a request that is still running. */
  giveBack(isReusable: boolean, reason?: Error): void;
}

/** `[name, value, …]` from headers by name, without HTTP/2's pseudo-headers. */
export function flattenHeaders(parsed: ParsedHeaders): string[] {
  return Object.entries(parsed).flatMap(([name, values = []]) =>
    name.startsWith(':') ? [] : [values].flat().flatMap((value) => [name, String(value)]),
  );
}

const isSpace = (code: number): boolean => code === 0x20 || code === 0x09;

/** The fields as text. They are nearly always slices of one chunk, and decoding that once is much cheaper. */
function decodeFields(fields: readonly Buffer[]): string[] {
  const [first] = fields;
  const last = fields.at(-1);
  if (!first || !last) return [];
  const { buffer, byteOffset: from } = first;
  const to = last.buffer === buffer ? last.byteOffset + last.length : from;
  const span = to > from ? Buffer.from(buffer, from, to - from).toString('latin1') : '';
  return fields.map((field) => {
    const start = field.byteOffset - from;
    const isInSpan = start >= 0 && start + field.length <= span.length && field.buffer === buffer;
    const text = isInSpan ? span.slice(start, start + field.length) : field.toString('latin1');
    let end = text.length;
    while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
    return end === text.length ? text : text.slice(0, end);
  });
}

/** Passes undici's callbacks on to an exchange. */
class UndiciHandler implements Dispatcher.DispatchHandler, WireControl {
  /** There while somebody traces. */
  reportWhole: (() => void) | undefined;
  readonly #exchange: Exchange;
  readonly #lease: Lease | undefined;
  #controller: Dispatcher.DispatchController | undefined;
  #status = 0;
  #isChunked = false;

  constructor(exchange: Exchange, lease: Lease | undefined) {
    this.#exchange = exchange;
    this.#lease = lease;
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller;
    if (this.#exchange.done) this.#cancel();
    else this.#exchange.watch(this.#exchange.settings.idleTimeout ?? 0);
  }

  onResponseStart(controller: Dispatcher.DispatchController, status: number, parsed: ParsedHeaders, text = ''): void {
    if (status < 200) return;
    const { rawHeaders } = controller;
    // Behind a dispatcher's interceptors, only the parsed headers are up to date.
    const raw =
      this.#lease && Array.isArray(rawHeaders) ? decodeFields(rawHeaders as Buffer[]) : flattenHeaders(parsed);
    this.#exchange.head(status, text, raw, this.#lease?.httpVersion ?? '1.1');
    this.#status = status;
    if (this.#exchange.hasAllBytes) {
      // undici reports a failure for a 304 that states the length of the stored body.
      if (Number(parsed['content-length']) > 0 && this.#exchange.request.method !== 'HEAD') this.reportWhole?.();
      this.#finishUpload(controller);
    } else if (status < 300 && this.#exchange.hasMoreToSend && /chunked\s*$/i.test(`${parsed['transfer-encoding']}`)) {
      this.#isChunked = true;
      if (this.#lease?.socket) this.#holdEnd(controller, this.#lease.socket);
    }
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    const hasRoom = this.#exchange.data(chunk);
    if (this.#exchange.hasAllBytes) this.#finishUpload(controller);
    else if (!hasRoom) controller.pause();
  }

  onResponseEnd(): void {
    const exchange = this.#exchange;
    if (!this.#isChunked || !exchange.hasMoreToSend) exchange.end();
    else {
      const problem = 'the answer ended before the whole body was sent, and a dispatcher then sends no more';
      exchange.abort(new NetworkError('CONNECTION_LOST', problem, exchange.request));
    }
  }

  onResponseError(_controller: Dispatcher.DispatchController, error: Error): void {
    this.#exchange.fail(error);
  }

  resume(): void {
    if (!this.#exchange.hasAllBytes) this.#controller?.resume();
  }

  finish(isWhole: boolean, error: unknown): void {
    // Closing our own connection is safer than abort(): after that, undici fails an assertion on a reset socket.
    if (this.#lease) this.#lease.giveBack(isWhole, this.reportWhole && !isWhole ? reasonToReport(error) : undefined);
    else if (!isWhole) this.#cancel();
  }

  /** A server may report success while it still reads, and undici cuts the upload off when the response ends. */
  #finishUpload(controller: Dispatcher.DispatchController): void {
    const exchange = this.#exchange;
    // undici has yet to end the body when its last chunk is out.
    const goOn = (): void => void setImmediate(() => exchange.done || controller.resume());
    if (this.#status >= 300 || exchange.outgoing.length === 0 || !exchange.afterUpload(goOn)) return;
    controller.pause();
    // Its own timers do not run meanwhile.
    exchange.watch(exchange.settings.idleTimeout ?? DEFAULT_IDLE_TIMEOUT);
  }

  /** The same for an answer in chunks, whose end undici does not announce. The chunks before it flow meanwhile. */
  #holdEnd(controller: Dispatcher.DispatchController, socket: Socket): void {
    const exchange = this.#exchange;
    // On a pause, undici puts back into the socket what it has read of the body.
    controller.pause();
    process.nextTick(() => {
      if (exchange.done) return;
      const release = holdLastChunk(socket);
      if (!exchange.afterUpload(() => setImmediate(release))) release();
      controller.resume();
    });
  }

  #cancel(): void {
    this.#controller?.abort(new Error('The exchange was given up'));
  }
}

/** Sends an exchange through undici. */
export function dispatch(exchange: Exchange, dispatcher: Pick<Dispatcher, 'dispatch'>, lease?: Lease): void {
  const { headers, body, length } = exchange.outgoing;
  const handler = new UndiciHandler(exchange, lease);
  exchange.wire = handler;
  const inOneWrite = length !== undefined && length <= MAX_SINGLE_WRITE ? body.buffered : undefined;
  // undici's timers cost almost nothing but are a second off, so they serve only for the default.
  const timeout = exchange.settings.idleTimeout === undefined ? lease && DEFAULT_IDLE_TIMEOUT : 0;
  const options: Dispatcher.DispatchOptions = {
    origin: exchange.route.origin,
    path: exchange.route.target,
    method: exchange.request.method,
    headers,
    // It takes any async iterable, though its types do not say so.
    body: length === 0 ? null : (inOneWrite ?? (exchange.upload() as unknown as Readable)),
    // Or it closes the connection after HEAD, and after a body on LOCK or REPORT.
    reset: false,
    headersTimeout: timeout,
    bodyTimeout: timeout,
  };
  try {
    if (!lease || !isTraced()) dispatcher.dispatch(options, handler);
    else handler.reportWhole = traceUndici(exchange, (path) => dispatcher.dispatch({ ...options, path }, handler));
  } catch (error) {
    exchange.fail(error);
  }
}
