/** What went wrong. */
export type DigestAuthErrorCode =
  'INVALID_OPTION' | 'INVALID_HTDIGEST' | 'UNSUPPORTED_CHALLENGE' | 'BODY_NOT_REPLAYABLE' | 'SERVER_NOT_VERIFIED';

/** Digest could not be set up or carried out. Wrong credentials are a 401, not an error. */
export class DigestAuthError extends Error {
  override readonly name = 'DigestAuthError';
  readonly code: DigestAuthErrorCode;

  constructor(code: DigestAuthErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isDigestAuthError(error: unknown): error is DigestAuthError {
  return error instanceof Error && error.name === 'DigestAuthError';
}

/** Throws unless the option is text that a header or a line of a file can hold. */
export function requireLine(name: string, value: unknown): void {
  if (typeof value === 'string' && !/[\p{Control}\p{Surrogate}]/u.test(value)) return;
  throw new DigestAuthError('INVALID_OPTION', `The ${name} must be text with no line break or control character`);
}
