import type { ClientResponse } from '@sabrewing/client';
import { CodedError, isErrorOf } from '@sabrewing/http-utils';

/** Why a description cannot be used, or a call failed. */
export type ServiceErrorCode =
  'INVALID_DESCRIPTION' | 'UNSUPPORTED' | 'INVALID_ARGUMENTS' | 'ERROR_RESPONSE' | 'INVALID_RESULT' | 'PAGINATION_LOOP';

/** One fault in the arguments, a result or a description. The message never quotes a value. */
export interface Problem {
  /** Such as `user.tags[2]`. */
  path: string;
  message: string;
}

interface Details {
  operation?: string | undefined;
  problems?: readonly Problem[];
  response?: ClientResponse;
  errorName?: string | undefined;
  body?: unknown;
  cause?: unknown;
}

const BRAND = Symbol.for('@sabrewing/service-client error');
const MAX_LISTED = 50;

/** A fault in a description, in a call's arguments, or in what the service answered. */
export class ServiceError extends CodedError<ServiceErrorCode> {
  override readonly name = 'ServiceError';
  readonly operation: string | undefined;
  readonly problems: readonly Problem[];
  readonly status: number | undefined;
  /** The name that `errorResponses` gives this answer. */
  readonly errorName: string | undefined;
  declare readonly response: ClientResponse | undefined;
  /** The body of an error response: parsed if it is JSON or XML. */
  declare readonly body: unknown;

  constructor(code: ServiceErrorCode, summary: string, details: Details = {}) {
    const { operation, problems = [], response, body, cause } = details;
    const lines = problems.slice(0, MAX_LISTED).map(({ path, message }) => `\n  ${path || 'the whole'} ${message}`);
    if (problems.length > MAX_LISTED) lines.push(`\n  and ${problems.length - MAX_LISTED} more, in error.problems`);
    super(
      code,
      `${operation ? `${operation}: ` : ''}${summary}${lines.join('')}`,
      cause === undefined ? undefined : { cause },
    );
    this.operation = operation;
    this.problems = problems;
    this.status = response?.status;
    this.errorName = details.errorName;
    // Not enumerable: they may hold credentials.
    Object.defineProperties(this, { response: { value: response }, body: { value: body }, [BRAND]: { value: true } });
  }
}

/** Like `instanceof`, but also across two installed copies. With `code`, true only for that one. */
export function isServiceError<Code extends ServiceErrorCode>(
  error: unknown,
  code: Code,
): error is ServiceError & { readonly code: Code };
export function isServiceError(error: unknown, code?: ServiceErrorCode): error is ServiceError;
export function isServiceError(error: unknown, code?: ServiceErrorCode): boolean {
  return isErrorOf(error, BRAND, code === undefined ? [] : [code]);
}

export function pathTo(parent: string, key: string | number): string {
  if (typeof key === 'number') return `${parent}[${key}]`;
  if (!/^[\w$-]+$/.test(key)) return `${parent}[${JSON.stringify(key.slice(0, 100))}]`;
  return parent === '' ? key : `${parent}.${key}`;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
