import { CodedError, isErrorOf } from '@sabrewing/http-utils';

/** What went wrong. */
export type OAuth1ErrorCode =
  'INVALID_OPTION' | 'INVALID_REQUEST' | 'TLS_REQUIRED' | 'BODY_NOT_REPLAYABLE' | 'TOKEN_REQUEST_FAILED' | 'STORE_FULL';

/** A request could not be signed, or a token could not be had. A provider's refusals are results, not errors. */
export class OAuth1Error extends CodedError<OAuth1ErrorCode> {
  override readonly name = 'OAuth1Error';
  /** For `TOKEN_REQUEST_FAILED`: the provider's status, if its answer could be read. */
  readonly status: number | undefined;
  /** For `TOKEN_REQUEST_FAILED`: its `oauth_problem`, if it gave one. */
  readonly problem: string | undefined;

  constructor(
    code: OAuth1ErrorCode,
    message: string,
    options: ErrorOptions & { status?: number; problem?: string | undefined } = {},
  ) {
    super(code, message, options);
    this.status = options.status;
    this.problem = options.problem;
  }
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isOAuth1Error(error: unknown): error is OAuth1Error {
  return isErrorOf(error, 'OAuth1Error');
}

export function checkOption(holds: unknown, message: string): asserts holds {
  if (!holds) throw new OAuth1Error('INVALID_OPTION', message);
}
