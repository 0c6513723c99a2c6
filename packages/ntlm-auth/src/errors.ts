import { CodedError, isErrorOf } from '@sabrewing/http-utils';

/** What went wrong. */
export type NtlmAuthErrorCode = 'INVALID_OPTION' | 'INVALID_CHALLENGE' | 'CONNECTION_CLOSED' | 'BODY_NOT_REPLAYABLE';

/** The handshake could not be carried out. Wrong credentials are a 401, not an error. */
export class NtlmAuthError extends CodedError<NtlmAuthErrorCode> {
  override readonly name = 'NtlmAuthError';
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isNtlmAuthError(error: unknown): error is NtlmAuthError {
  return isErrorOf(error, 'NtlmAuthError');
}
