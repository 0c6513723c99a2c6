import { CodedError, isErrorOf } from './coded-error.js';

/** Why a value could not be parsed, expanded or formatted. */
export type HttpSyntaxErrorCode = 'INVALID_TEMPLATE' | 'INVALID_VALUE';

/**
 * Thrown for a malformed URI template, and by formatters for a value that HTTP cannot carry.
 * Header parsers never throw: they give `undefined` or skip what they cannot read.
 */
export class HttpSyntaxError extends CodedError<HttpSyntaxErrorCode> {
  override readonly name = 'HttpSyntaxError';
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isHttpSyntaxError(error: unknown): error is HttpSyntaxError {
  return isErrorOf(error, 'HttpSyntaxError');
}
