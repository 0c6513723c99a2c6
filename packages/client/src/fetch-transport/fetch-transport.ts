import {
  connectionPinKey,
  createMessageKey,
  fromFetchHandler,
  type Handler,
  type HttpBody,
  HttpHeaders,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
} from '@sabrewing/http-messages';
import { discard, withBody } from '../core/bodies.js';
import { ConfigError, RequestError } from '../core/errors.js';
import { exchangeError } from '../transport/network-errors.js';

/** The options that fetch has no way to honour. */
export interface RefusedSettings {
  transport?: Handler | undefined;
  tls?: unknown;
  proxy?: unknown;
  dispatcher?: unknown;
  connectTimeout?: number | undefined;
  idleTimeout?: number | undefined;
  lenient?: boolean | undefined;
  expect?: boolean | number | undefined;
}

const WIRE_OPTIONS = ['tls', 'proxy', 'dispatcher', 'connectTimeout', 'idleTimeout', 'lenient', 'expect'] as const;
const OF_CODED_BYTES = { 'Content-MD5': null, 'Content-Digest': null, 'Repr-Digest': null };

const transports = new WeakSet<Handler>();
const decodedKey = createMessageKey<boolean>('decoded by fetch');

export const isFetchTransport = (transport: Handler | undefined): boolean =>
  transport !== undefined && transports.has(transport);

/** Whether fetch decoded the body, so that its bytes and offsets are not the server's. */
export const isDecodedByFetch = (response: HttpResponse): boolean => response.attached(decodedKey) === true;

/** `decode: false`, as far as fetch allows: it asks for no coding, and fails rather than give other bytes than were sent. */
export const keepFromDecoding: Middleware = async (request, next) => {
  const isOpen = !request.headers.has('accept-encoding');
  const response = await next(isOpen ? request.with({ headers: { 'Accept-Encoding': 'identity' } }) : request);
  if (!isDecodedByFetch(response)) return response;
  discard(response);
  const problem = 'fetchTransport() cannot honour decode: false for a compressed response, since fetch decodes it';
  throw new RequestError('UNSUPPORTED_REQUEST', problem, request);
};

/** A proxy or a certificate that was quietly left out would be worse than an error. */
export function checkFetchTransport(settings: RefusedSettings): void {
  if (!isFetchTransport(settings.transport)) return;
  const refused = WIRE_OPTIONS.filter((name) => settings[name]);
  if (refused.length === 0) return;
  throw new ConfigError(
    'INVALID_OPTION',
    `fetchTransport() cannot honour ${refused.join(', ')}, since fetch makes the connection. Leave out one or the other`,
  );
}

function unsupported(request: HttpRequest): string | undefined {
  const { method, headers, httpVersion } = request;
  if (request.attached(connectionPinKey)) return 'keep a connection for one login, as NTLM needs';
  if (httpVersion !== '1.1') return `choose the httpVersion ${httpVersion}`;
  if (/^(?:CONNECT|TRAC[EK])$/.test(method)) return `send ${method}`;
  if ((method === 'GET' || method === 'HEAD') && request.body.length !== 0) return `send a body with ${method}`;
  if (headers.has('proxy-authorization')) return 'send Proxy-Authorization';
  const { host } = new URL(request.url);
  return (headers.get('host') ?? host) === host ? undefined : "send a Host other than the URL's";
}

/** The same bytes. A failure to read them goes through `replace`. */
function onFailure(body: HttpBody, replace: (error: unknown) => unknown): HttpBody {
  if (body.buffered) return body;
  async function* guarded(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      throw replace(error);
    }
  }
  return body.transform(guarded, { length: body.length });
}

/** fetch says only "fetch failed" or "terminated", and keeps the reason as the cause. */
const reasonOf = (error: unknown): unknown =>
  Reflect.get(Object(error), 'name') === 'TypeError' ? (Reflect.get(Object(error), 'cause') ?? error) : error;

/**
 * A `transport` that sends through the global `fetch` of the moment, so that nock, msw and undici's `MockAgent` see
 * the requests. Options that need a connection of our own, such as `tls` and `proxy`, are refused beside it.
 */
export function fetchTransport(): Handler {
  const transport: Handler = async (request) => {
    const problem = unsupported(request);
    if (problem) throw new RequestError('UNSUPPORTED_REQUEST', `fetchTransport() cannot ${problem}`, request);
    let sourceFailure: unknown;
    let wasCoded = false;
    const send = fromFetchHandler(async (sent) => {
      const answer = await globalThis.fetch(sent);
      wasCoded = answer.headers.has('content-encoding');
      return answer;
    });
    const headers = new HttpHeaders(request.headers).set('Host', null);
    const body = onFailure(request.body, (error) => {
      sourceFailure = error;
      return error;
    });
    const response = await send(request.with({ headers, body })).catch((error: unknown) => {
      throw sourceFailure ?? exchangeError(reasonOf(error), request, false);
    });
    const isDecoded = wasCoded && !response.headers.has('content-encoding');
    if (isDecoded) response.headers.merge(OF_CODED_BYTES);
    return withBody(
      response.attach(decodedKey, isDecoded),
      onFailure(response.body, (error) => exchangeError(reasonOf(error), request, true)),
    );
  };
  transports.add(transport);
  return transport;
}
