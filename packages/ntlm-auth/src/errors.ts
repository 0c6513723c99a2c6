/** What went wrong. */
export type NtlmAuthErrorCode = 'INVALID_OPTION' | 'INVALID_CHALLENGE' | 'CONNECTION_CLOSED' | 'BODY_NOT_REPLAYABLE';

/** The handshake could not be carried out. Wrong credentials are a 401, not an error. */
export class NtlmAuthError extends Error {
  override readonly name = 'NtlmAuthError';
  readonly code: NtlmAuthErrorCode;

  constructor(code: NtlmAuthErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isNtlmAuthError(error: unknown): error is NtlmAuthError {
  return error instanceof Error && error.name === 'NtlmAuthError';
}
