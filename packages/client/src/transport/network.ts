import { connectionPinKey, type Handler, type HttpRequest, type HttpResponse } from '@sabrewing/http-messages';
import { canResend, declaredLength, discard } from '../core/bodies.js';
import { codeOf, RequestError } from '../core/errors.js';
import { SAFE_METHODS } from '../core/methods.js';
import type { Connections } from './connections.js';
import { Exchange } from './exchange.js';
import { RouteAgent, sendWithNode } from './node-wire.js';
import type { WireSettings } from './settings.js';
import { dispatch } from './undici-handler.js';

export interface NetworkSettings extends WireSettings {
  readonly connections: Connections;
}

const DEFAULT_EXPECT_BYTES = 1024 * 1024;
// An HTTP/2 server that retires a connection refuses all that waited on it, so a long queue is refused several times.
const MAX_RESENDS = 20;

function wantsContinue(request: HttpRequest, settings: WireSettings, isPinned: boolean): boolean {
  const { body } = request;
  if (body.length === 0) return false;
  if (request.headers.has('expect')) return true;
  // A body that is announced and then withheld costs the connection, and for a pin the login with it.
  const { expect = isPinned ? false : DEFAULT_EXPECT_BYTES } = settings;
  return typeof expect === 'boolean' ? expect : !body.replayable || body.length === undefined || body.length > expect;
}

function unsupported(request: HttpRequest, settings: WireSettings, isPinned: boolean): string | undefined {
  if (request.method === 'CONNECT') return 'CONNECT cannot be sent as a request. Use the proxy option';
  const isOld = request.httpVersion === '1.0';
  if (settings.dispatcher && (isPinned || isOld || (settings.expect === true && request.body.length !== 0))) {
    return 'a dispatcher cannot send HTTP/1.0 or Expect, or keep a connection for one login as NTLM needs';
  }
  if (!isOld || isPinned) return undefined;
  const hasLength = (request.body.length ?? declaredLength(request)) !== undefined;
  return hasLength && !request.headers.has('transfer-encoding')
    ? undefined
    : 'HTTP/1.0 has no chunks, so the body needs a length. Give it with createBody(stream, { length })';
}

// Looking at a function's name on each request is measurably slow.
let knownReal: unknown;

/** undici waits for `setImmediate` before it uses a connection again, which under a test's fake timers is for ever. */
function hasFakeTimers(): boolean {
  const current = globalThis.setImmediate;
  if (current !== undefined && current === knownReal) return false;
  if (current?.name !== 'setImmediate' || 'clock' in current) return true;
  knownReal = current;
  return false;
}

interface Attempt {
  mayExpect: boolean;
  /** How often it has been sent before. A request that is sent again takes no idle HTTP/1.1 connection. */
  resends: number;
}

function send(request: HttpRequest, settings: NetworkSettings, attempt: Attempt): Promise<HttpResponse> {
  const { connections, dispatcher } = settings;
  const pin = request.attached(connectionPinKey);
  const isPinned = pin !== undefined;
  const problem = unsupported(request, settings, isPinned);
  if (problem) throw new RequestError('UNSUPPORTED_REQUEST', problem, request);
  const exchange = new Exchange(request, settings, isPinned);
  const expects = attempt.mayExpect && wantsContinue(request, settings, isPinned);
  const fresh = attempt.resends > 0;
  const overHttp1 = (): void => {
    // undici would announce a second time what HTTP/2 has announced and then could not carry.
    if (!expects && !exchange.trace && !hasFakeTimers()) connections.undici.send(exchange, fresh);
    else sendWithNode(exchange, fresh ? new RouteAgent() : connections.agent, expects, false);
  };

  if (exchange.done) return exchange.headed.then(() => exchange.response());
  if (dispatcher) dispatch(exchange, dispatcher);
  else if (pin) connections.pinned.send(exchange, pin, expects);
  else if (request.httpVersion === '1.0') sendWithNode(exchange, new RouteAgent(), false, true);
  else if (request.httpVersion.startsWith('2') && request.url.startsWith('https:'))
    connections.http2.send(exchange, overHttp1);
  else overHttp1();

  return exchange.headed.then(
    () => {
      const response = exchange.response();
      if (response.status !== 417 || !expects || !canResend(request)) return response;
      // RFC 9110 §10.1.1
      discard(response);
      return send(request, settings, { ...attempt, mayExpect: false });
    },
    (error: unknown) => {
      // RFC 9112 §9.3.1: the server may close an idle connection just as a request sets out on it.
      const wasStale =
        exchange.reused && !isPinned && SAFE_METHODS.has(request.method) && codeOf(error) === 'CONNECTION_LOST';
      const mayResend = exchange.refused ? attempt.resends < MAX_RESENDS : wasStale && !fresh;
      if (!mayResend || !canResend(request)) throw error;
      return send(request, settings, { ...attempt, resends: attempt.resends + 1 });
    },
  );
}

const FIRST_ATTEMPT: Attempt = { mayExpect: true, resends: 0 };

/** The end of the pipeline: it picks the wire that can carry the request. */
export function networkTransport(settings: NetworkSettings): Handler {
  return (request) => {
    try {
      return send(request, settings, FIRST_ATTEMPT);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
