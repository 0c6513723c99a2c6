import { isNativeError } from 'node:util/types';
import type { HttpRequest } from '@sabrewing/http-messages';
import { CodedError, splitUrl } from '@sabrewing/http-utils';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { withoutCallSignal } from './call-signal.js';
import type { ClientResponse } from './response.js';

/** Why no whole response arrived. */
export type NetworkErrorCode =
  | 'CONNECT_FAILED'
  | 'TLS_FAILED'
  | 'PROXY_REFUSED'
  | 'CONNECTION_LOST'
  | 'RESPONSE_CUT_OFF'
  | 'MALFORMED_RESPONSE'
  | TimeoutErrorCode;

/** Which limit ran out: `timeout`, `connectTimeout` or `idleTimeout`. */
export type TimeoutErrorCode = 'TIMEOUT' | 'CONNECT_TIMEOUT' | 'IDLE_TIMEOUT';

/** Why a call failed. */
export type RequestErrorCode =
  | NetworkErrorCode
  | 'HTTP_STATUS'
  | 'ABORTED'
  | 'TOO_MANY_REDIRECTS'
  | 'BAD_REDIRECT'
  | 'BODY_NOT_REPLAYABLE'
  | 'RESPONSE_TOO_LARGE'
  | 'DECODING_FAILED'
  | 'CHECKSUM_MISMATCH'
  | 'SCHEMA_MISMATCH'
  | 'SAVE_FAILED'
  | 'PAGINATION_LOOP'
  | 'UNSUPPORTED_REQUEST';

/** What is wrong with a client's set-up. */
export type ConfigErrorCode = 'INVALID_OPTION' | 'INVALID_URL' | 'COOKIE_FILE' | 'QUEUE_EMPTY';

interface Details {
  cause?: unknown;
  response?: ClientResponse | undefined;
}

const KINDS = Symbol.for('@sabrewing/client error kinds');

/** Sets a property that printing and JSON leave out, since it is long or may hold a credential. */
export function hide(target: object, name: PropertyKey, value: unknown): void {
  Object.defineProperty(target, name, { value, enumerable: false, writable: true, configurable: true });
}

function brand(prototype: Error, name: string): void {
  hide(prototype, 'name', name);
  hide(prototype, KINDS, [...(Reflect.get(prototype, KINDS) ?? []), name]);
}

function isKind(error: unknown, name: string): boolean {
  return typeof error === 'object' && error !== null && Reflect.get(error, KINDS)?.includes(name) === true;
}

/** The method and URL without the user, the password and the query, where credentials travel. */
export function describeRequest({ method, url }: HttpRequest): string {
  const { origin, path } = splitUrl(url);
  return `${method} ${origin.replace(/\/\/.*@/, '//')}${path.length > 200 ? `${path.slice(0, 200)}…` : path}`;
}

/** Unlike `instanceof`, true also for an error of another realm, as Node's own are under Jest. */
export const isError = (value: unknown): value is Error => value instanceof Error || isNativeError(value);

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return isError(error) ? error.message : String(error);
}

/** The `code` of whatever was thrown, or the empty string. */
export function codeOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
}

/** A call failed. Every error of a call that was sent is one of these. */
export class RequestError extends CodedError<RequestErrorCode> {
  declare readonly request: HttpRequest;
  /** There for a status, redirect or schema error. */
  declare readonly response: ClientResponse | undefined;

  constructor(code: RequestErrorCode, problem: string, request: HttpRequest, { cause, response }: Details = {}) {
    super(code, `${describeRequest(request)}: ${problem}`, cause === undefined ? undefined : { cause });
    hide(this, 'request', withoutCallSignal(request));
    hide(this, 'response', response);
  }
}

/** The server answered with a status of 400 or more. The response's body is in memory. */
export class StatusError extends RequestError {
  declare readonly response: ClientResponse;
  readonly status: number;

  constructor(response: ClientResponse) {
    const problem = `the server answered ${response.status} ${response.statusText.slice(0, 100)}`.trimEnd();
    super('HTTP_STATUS', problem, response.request, { response });
    this.status = response.status;
  }
}

/** The member is only there for the type checker, which would otherwise take it for any `StatusError`. */
type StatusErrorFor<Status> = StatusError & { readonly '~status': Status };

/** A 4xx status. */
export class ClientStatusError extends StatusError {}

/** A 5xx status. */
export class ServerStatusError extends StatusError {}

/** No whole response arrived. */
export class NetworkError extends RequestError {
  declare readonly code: NetworkErrorCode;
}

/** A time limit ran out. */
export class TimeoutError extends NetworkError {
  declare readonly code: TimeoutErrorCode;
}

/** The caller's signal aborted. `cause` is its reason. */
export class AbortError extends RequestError {
  declare readonly code: 'ABORTED';

  constructor(request: HttpRequest, cause: unknown) {
    super('ABORTED', 'the call was aborted', request, { cause });
  }
}

/** A redirect could not be followed. `response` is that redirect, without its body. */
export class RedirectError extends RequestError {
  declare readonly code: 'TOO_MANY_REDIRECTS' | 'BAD_REDIRECT' | 'BODY_NOT_REPLAYABLE';
  declare readonly response: ClientResponse;
}

/** The JSON did not fit the schema. The message names only paths, since a validator may quote values. */
export class SchemaError extends RequestError {
  declare readonly response: ClientResponse;
  declare readonly issues: readonly StandardSchemaV1.Issue[];

  constructor(response: ClientResponse, issues: readonly StandardSchemaV1.Issue[]) {
    const paths = issues.slice(0, 5).map(({ path = [] }) => {
      const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
      return keys.length > 0 ? JSON.stringify(keys.join('.')) : 'the top level';
    });
    const problem = `the JSON does not fit the schema at ${paths.join(', ')}${issues.length > 5 ? ' and more' : ''}`;
    super('SCHEMA_MISMATCH', `${problem}. See error.issues`, response.request, { response });
    hide(this, 'issues', issues);
  }
}

/** An option, a URL or a file that the client was given cannot be used. */
export class ConfigError extends CodedError<ConfigErrorCode> {}

// By text, so that minifying cannot rename them, and parents first.
brand(RequestError.prototype, 'RequestError');
brand(StatusError.prototype, 'StatusError');
brand(ClientStatusError.prototype, 'ClientStatusError');
brand(ServerStatusError.prototype, 'ServerStatusError');
brand(NetworkError.prototype, 'NetworkError');
brand(TimeoutError.prototype, 'TimeoutError');
brand(AbortError.prototype, 'AbortError');
brand(RedirectError.prototype, 'RedirectError');
brand(SchemaError.prototype, 'SchemaError');
brand(ConfigError.prototype, 'ConfigError');

/** Like `instanceof`, but also true for an error from another installed copy of this package. So are the others. */
export const isRequestError = (error: unknown): error is RequestError => isKind(error, 'RequestError');
export function isStatusError(error: unknown): error is StatusError;
/** True only for one of the `statuses`. So where it is false, the error may still be a `StatusError`. */
export function isStatusError<Status extends number>(
  error: unknown,
  ...statuses: Status[]
): error is StatusErrorFor<Status>;
export function isStatusError(error: unknown, ...statuses: number[]): boolean {
  return isKind(error, 'StatusError') && (statuses.length === 0 || statuses.includes((error as StatusError).status));
}
/** True for timeouts too. */
export const isNetworkError = (error: unknown): error is NetworkError => isKind(error, 'NetworkError');
export const isTimeoutError = (error: unknown): error is TimeoutError => isKind(error, 'TimeoutError');
export const isAbortError = (error: unknown): error is AbortError => isKind(error, 'AbortError');
export const isRedirectError = (error: unknown): error is RedirectError => isKind(error, 'RedirectError');
export const isSchemaError = (error: unknown): error is SchemaError => isKind(error, 'SchemaError');
export const isConfigError = (error: unknown): error is ConfigError => isKind(error, 'ConfigError');
