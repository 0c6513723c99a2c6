import type { ClientResponse } from '@sabrewing/client';
import { CodedError, isErrorOf } from '@sabrewing/http-utils';

/** Why a WebDAV operation failed. */
export type DavClientErrorCode =
  | 'NOT_MODIFIED'
  | 'UNAUTHORIZED'
  | 'FORBIDDEN'
  | 'NOT_FOUND'
  | 'NOT_ALLOWED'
  | 'CONFLICT'
  | 'PRECONDITION_FAILED'
  | 'RANGE_NOT_SATISFIABLE'
  | 'LOCKED'
  | 'INSUFFICIENT_STORAGE'
  | 'HTTP_STATUS'
  | 'MULTI_STATUS'
  | 'BAD_RESPONSE'
  | 'INVALID_PATH'
  | 'NOT_A_FILE'
  | 'NOT_A_FOLDER'
  | 'NOT_TEXT'
  | 'UNSUPPORTED'
  | 'FOLDER_LOOP'
  | 'LOCK_LOST'
  | 'FILE_CHANGED'
  | 'INVALID_SYNC_TOKEN';

/** One resource, or one property of it, that failed inside a 207. */
export interface DavFailure {
  /** As the server wrote it. */
  href: string;
  /** Absent if the href is outside the base URL. */
  path: string | undefined;
  status: number;
  property: string | undefined;
  condition: string | undefined;
  description: string | undefined;
}

interface Details {
  status?: number | undefined;
  condition?: string | undefined;
  hrefs?: readonly string[] | undefined;
  failures?: readonly DavFailure[] | undefined;
  response?: ClientResponse | undefined;
  cause?: unknown;
}

const BRAND = Symbol.for('@sabrewing/dav-client error');

const STATUS_CODES = new Map<number, DavClientErrorCode>([
  [304, 'NOT_MODIFIED'],
  [401, 'UNAUTHORIZED'],
  [403, 'FORBIDDEN'],
  [404, 'NOT_FOUND'],
  [405, 'NOT_ALLOWED'],
  [409, 'CONFLICT'],
  [410, 'NOT_FOUND'],
  [412, 'PRECONDITION_FAILED'],
  [416, 'RANGE_NOT_SATISFIABLE'],
  [423, 'LOCKED'],
  [507, 'INSUFFICIENT_STORAGE'],
]);

export const codeOfStatus = (status: number): DavClientErrorCode => STATUS_CODES.get(status) ?? 'HTTP_STATUS';

/** Text from a server, cut short and made safe for one line of a log. */
export function printable(text: string): string {
  return (text.length > 300 ? `${text.slice(0, 300)}…` : text).replace(/[\p{Control}\p{Bidi_Control}]+/gu, '\ufffd');
}

/** The server refused an operation or gave an answer that cannot be trusted, or a path cannot be used. */
export class DavClientError extends CodedError<DavClientErrorCode> {
  override readonly name = 'DavClientError';
  /** The path that it is about. */
  readonly path: string;
  /** The message without the path. */
  readonly reason: string;
  readonly status: number | undefined;
  /** The precondition or postcondition that failed, such as `{DAV:}lock-token-submitted`. */
  readonly condition: string | undefined;
  /** The resources that the condition or the failures name. */
  readonly hrefs: readonly string[];
  readonly failures: readonly DavFailure[];
  declare readonly response: ClientResponse | undefined;

  constructor(code: DavClientErrorCode, path: string, reason: string, details: Details = {}) {
    const { status, condition, failures = [], cause, response } = details;
    super(code, `/${printable(path)}: ${reason}`, cause === undefined ? undefined : { cause });
    this.path = path;
    this.reason = reason;
    this.status = status;
    this.condition = condition;
    this.hrefs = details.hrefs ?? [...new Set(failures.map(({ href }) => href))];
    this.failures = failures;
    // Not enumerable: it leads to the request, which may hold a credential.
    Object.defineProperties(this, { response: { value: response }, [BRAND]: { value: true } });
  }
}

/** Like `instanceof`, but also across two installed copies. With `codes`, true only for one of them. */
export function isDavClientError<Code extends DavClientErrorCode>(
  error: unknown,
  ...codes: [Code, ...Code[]]
): error is DavClientError & { readonly code: Code };
export function isDavClientError(error: unknown, ...codes: DavClientErrorCode[]): error is DavClientError;
export function isDavClientError(error: unknown, ...codes: DavClientErrorCode[]): boolean {
  return isErrorOf(error, BRAND, codes);
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return isDavClientError(error) && statuses.includes(error.status ?? 0);
}
