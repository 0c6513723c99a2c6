import type { HttpRequest } from '@sabrewing/http-messages';
import {
  codeOf,
  describeRequest,
  hide,
  isError,
  isRequestError,
  messageOf,
  NetworkError,
  type NetworkErrorCode,
  RequestError,
  TimeoutError,
} from '../core/errors.js';

/** OpenSSL's message is a line of codes and source files around its reason. */
function reasonOf(cause: unknown): string {
  const reason = /:SSL routines:[^:]*:([^:]+):/.exec(messageOf(cause))?.[1];
  if (reason === undefined) return messageOf(cause);
  return /^(?:wrong version number|packet length too long)$/.test(reason)
    ? `${reason}: the port may speak plain HTTP`
    : reason;
}

const isAggregate = (cause: unknown): cause is AggregateError => isError(cause) && cause.name === 'AggregateError';

/** Wraps an error of Node or undici. Its other fields, such as a whole certificate or raw bytes, stay out of print. */
export function networkError(
  code: NetworkErrorCode,
  problem: string,
  request: HttpRequest,
  cause: unknown,
): NetworkError {
  // A host with several addresses fails with one error for each, and no message of its own.
  const reasons = isAggregate(cause) ? cause.errors.map(reasonOf).join(', ') : reasonOf(cause);
  if (isError(cause)) {
    for (const [name, value] of Object.entries(cause)) if (name !== 'code') hide(cause, name, value);
  }
  return new NetworkError(code, `${problem} (${reasons.trim() || codeOf(cause)})`, request, { cause });
}

/** Several requests can wait for one connection. Each gets its failure as an error of its own. */
export function asErrorOf(request: HttpRequest, error: unknown): unknown {
  if (!(error instanceof NetworkError)) return error;
  const problem = error.message.slice(`${describeRequest(error.request)}: `.length);
  const Kind = error instanceof TimeoutError ? TimeoutError : NetworkError;
  return new Kind(error.code, problem, request, { cause: error.cause });
}

export function idleTimeout(request: HttpRequest, limit: number): TimeoutError {
  return new TimeoutError('IDLE_TIMEOUT', `the server was silent for ${limit} ms (idleTimeout)`, request);
}

export const DEFAULT_IDLE_TIMEOUT = 300_000;

/** Translates what broke an exchange. */
export function exchangeError(cause: unknown, request: HttpRequest, hasHead: boolean): RequestError {
  if (isRequestError(cause)) return cause;
  const code = codeOf(cause);
  if (code === 'UND_ERR_HEADERS_TIMEOUT' || code === 'UND_ERR_BODY_TIMEOUT')
    return idleTimeout(request, DEFAULT_IDLE_TIMEOUT);
  if (code === 'UND_ERR_CONNECT_TIMEOUT')
    return new TimeoutError('CONNECT_TIMEOUT', 'connecting took too long', request, { cause });
  if (
    /^(?:UND_ERR_INVALID_ARG|UND_ERR_NOT_SUPPORTED|ERR_HTTP2_(?:INVALID_CONNECTION_HEADERS|HEADER_SINGLE_VALUE))$/.test(
      code,
    )
  ) {
    return new RequestError('UNSUPPORTED_REQUEST', `the request cannot be sent (${messageOf(cause)})`, request, {
      cause,
    });
  }
  if (hasHead) return networkError('RESPONSE_CUT_OFF', 'the response was cut off', request, cause);
  if (
    /^HPE_|^UND_ERR_(?:HEADERS_OVERFLOW|RES_CONTENT_LENGTH_MISMATCH)$/.test(code) ||
    (isError(cause) && cause.name === 'HTTPParserError')
  ) {
    return networkError('MALFORMED_RESPONSE', 'the answer is not valid HTTP', request, cause);
  }
  // With TLS 1.3, a server refuses a client's certificate only after the handshake.
  if (/^ERR_(?:SSL|TLS)_|CERT/.test(code)) return networkError('TLS_FAILED', 'TLS failed', request, cause);
  if (/^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH)$/.test(code)) {
    return networkError('CONNECT_FAILED', 'cannot connect', request, cause);
  }
  return networkError('CONNECTION_LOST', 'the connection was lost before a response came', request, cause);
}
