import { channel } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import type { HttpRequest } from '@sabrewing/http-messages';
import { contextOf } from '../core/context.js';
import { maskParameters } from '../core/secrets.js';
import type { Outgoing } from './outgoing.js';
import type { Route } from './route.js';

// OpenTelemetry and other tracers follow undici, and so Node's fetch, on these channels. The wires that undici does not
// carry report there too, in its words, so that a request is one span whichever of them it takes.
const CREATE = channel('undici:request:create');
const SEND_HEADERS = channel('undici:client:sendHeaders');
const HEADERS = channel('undici:request:headers');
const TRAILERS = channel('undici:request:trailers');
const ERROR = channel('undici:request:error');

/** A request that is about to go out. */
interface Departure {
  readonly request: HttpRequest;
  readonly route: Route;
  readonly outgoing: Outgoing;
}

/** A request as the channels carry it. */
interface Announced {
  path: string;
  headers: string[];
}

export const isTraced = (): boolean => CREATE.hasSubscribers;

/** The target for a tracer, which records it whole. REDACTED is OpenTelemetry's own word. */
function shownTarget({ request, route: { target } }: Departure): string {
  const shown = maskParameters(target, contextOf(request).secrets, 'REDACTED');
  // Read against the origin, a path that starts with two slashes would name another host.
  return shown.startsWith('//') ? `/.${shown}` : shown;
}

/** A tracer adds its headers to those that a request brought along, as through a reverse proxy. Two of one are invalid. */
function dropEarlierTraceHeaders(headers: string[]): void {
  const seen = new Set<string>();
  for (let index = headers.length - 2; index >= 0; index -= 2) {
    const name = String(headers[index]).toLowerCase();
    if (seen.has(name)) headers.splice(index, 2);
    else if (/^(?:traceparent|b3|x-b3-.*|uber-trace-id)$/.test(name)) seen.add(name);
  }
}

/** What a tracer takes for the end of a request that was given up, and not for a failure. */
export function reasonToReport(error: unknown): Error {
  if (error === undefined) return new DOMException('The rest of the response was not wanted', 'AbortError');
  return error instanceof Error ? error : new Error('The request failed', { cause: error });
}

/** Reports one exchange on a wire that does not report by itself. Tracers add their headers when it is made. */
export class Trace {
  readonly #request: Announced & Record<string, unknown>;

  constructor(departure: Departure) {
    const { request, route, outgoing } = departure;
    const { headers } = outgoing;
    this.#request = {
      origin: route.origin,
      method: request.method,
      path: shownTarget(departure),
      headers,
      contentLength: outgoing.length ?? null,
      completed: false,
      addHeader(name: string, value: unknown) {
        headers.push(name, String(value));
        return this;
      },
    };
    CREATE.publish({ request: this.#request });
    dropEarlierTraceHeaders(headers);
  }

  sent(socket: Socket): void {
    const { method, path, headers } = this.#request;
    const fields = headers.map((text, index) => (index % 2 === 0 ? `${text}: ` : `${text}\r\n`));
    SEND_HEADERS.publish({
      request: this.#request,
      headers: `${method} ${path} HTTP/1.1\r\n${fields.join('')}`,
      socket,
    });
  }

  head(statusCode: number, statusText: string, raw: readonly string[]): void {
    const headers = raw.map((text) => Buffer.from(text, 'latin1'));
    HEADERS.publish({ request: this.#request, response: { statusCode, statusText, headers } });
  }

  end(isWhole: boolean, error: unknown): void {
    this.#request.completed = isWhole;
    if (isWhole) TRAILERS.publish({ request: this.#request, trailers: [] });
    else ERROR.publish({ request: this.#request, error: reasonToReport(error) });
  }
}

/**
 * For undici, which reports by itself while `dispatch` runs. It is given the target that tracers may see, and the real
 * one is put in its place when they have seen it. The function that this gives reports the response as whole.
 */
export function traceUndici(departure: Departure, dispatch: (target: string) => void): () => void {
  const { target } = departure.route;
  // A target that undici refuses has to reach it as it is.
  const shown = /^[!-\xff]*$/.test(target) ? shownTarget(departure) : target;
  let announced: Announced | undefined;
  // As the last to subscribe, it hears after every tracer, and after any request that one of them makes meanwhile.
  const onCreate = (message: unknown): void => {
    announced = (message as { request: Announced }).request;
    if (announced.path === shown) announced.path = target;
    dropEarlierTraceHeaders(announced.headers);
  };
  CREATE.subscribe(onCreate);
  try {
    dispatch(shown);
  } finally {
    CREATE.unsubscribe(onCreate);
  }
  // A tracer that rewrote the path must not get the mask sent.
  if (announced && shown !== target) announced.path = target;
  return () => announced && TRAILERS.publish({ request: announced, trailers: [] });
}
