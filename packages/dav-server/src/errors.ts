import type { HeadersInit } from '@sabrewing/http-messages';
import { CodedError, isErrorOf } from '@sabrewing/http-utils';

/** What a `DavError` can say besides its status and message. */
export interface DavErrorOptions extends ErrorOptions {
  /** The precondition that failed, in Clark notation (RFC 4918 §16). */
  condition?: string | undefined;
  /** The paths that the condition names, such as the root of a lock. */
  paths?: readonly string[] | undefined;
  headers?: HeadersInit | undefined;
}

/** Refuses a request. Plugins and backends throw it too. The client sees the message, but never the `cause`. */
export class DavError extends CodedError {
  override readonly name = 'DavError';
  /** `DAV_` and the status, such as `DAV_423`. */
  declare readonly code: string;
  readonly status: number;
  readonly condition: string | undefined;
  readonly paths: readonly string[];
  readonly headers: HeadersInit | undefined;

  constructor(status: number, message: string, options: DavErrorOptions = {}) {
    super(`DAV_${status}`, message, options);
    this.status = status;
    this.condition = options.condition;
    this.paths = options.paths ?? [];
    this.headers = options.headers;
  }
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isDavError(error: unknown): error is DavError {
  return isErrorOf(error, 'DavError') && 'condition' in Object(error) && 'paths' in Object(error);
}

/** Why a server, plugin or backend could not be set up. */
export type DavSetupErrorCode = 'INVALID_OPTION' | 'FOLDER_UNUSABLE' | 'STATE_IN_USE' | 'STATE_UNREADABLE';

/** Thrown by a factory, before any request is served. The message is one line that says what to do. */
export class DavSetupError extends CodedError<DavSetupErrorCode> {
  override readonly name = 'DavSetupError';
}

export function notFound(): DavError {
  return new DavError(404, 'There is nothing at this URL');
}

export function noParent(): DavError {
  return new DavError(409, 'The parent folder does not exist');
}

/** Throws unless every value that is given is a number above zero. */
export function requirePositive(options: Record<string, number | undefined>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || (typeof value === 'number' && value > 0)) continue;
    throw new DavSetupError('INVALID_OPTION', `${name} must be a number above 0, not ${value}`);
  }
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isDavSetupError(error: unknown): error is DavSetupError {
  return isErrorOf(error, 'DavSetupError');
}

/** For a `catch` that passes over what the storage or a rule refuses, but not over a failure or a full disk. */
export function unlessRefused(error: unknown): undefined {
  if (!isDavError(error) || error.status >= 500) throw error;
  return undefined;
}
