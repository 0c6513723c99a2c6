import { CodedError, isErrorOf } from '@sabrewing/http-utils';

/** What went wrong. */
export type DigestAuthErrorCode =
  'INVALID_OPTION' | 'INVALID_HTDIGEST' | 'UNSUPPORTED_CHALLENGE' | 'BODY_NOT_REPLAYABLE' | 'SERVER_NOT_VERIFIED';

/** Digest could not be set up or carried out. Wrong credentials are a 401, not an error. */
export class DigestAuthError extends CodedError<DigestAuthErrorCode> {
  override readonly name = 'DigestAuthError';
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isDigestAuthError(error: unknown): error is DigestAuthError {
  return isErrorOf(error, 'DigestAuthError');
}

/** Throws unless the option is text that a header or a line of a file can hold. */
export function requireLine(name: string, value: unknown): void {
  if (typeof value === 'string' && !/[\p{Control}\p{Surrogate}]/u.test(value)) return;
  throw new DigestAuthError('INVALID_OPTION', `The ${name} must be text with no line break or control character`);
}
