import { CodedError, isErrorOf } from '@sabrewing/http-utils';

const STATUSES = {
  INVALID_HEADER: undefined,
  INVALID_MESSAGE: undefined,
  BODY_USED: undefined,
  FILE_UNREADABLE: undefined,
  MALFORMED_MESSAGE: 400,
  BODY_LENGTH_MISMATCH: 400,
  BODY_ABORTED: 400,
  BODY_TOO_LARGE: 413,
  INVALID_JSON: 400,
  INVALID_FORM: 400,
  INVALID_PATH: 400,
  UNSUPPORTED_MEDIA_TYPE: 415,
  OUTSIDE_BASE_URL: 404,
};

/** What went wrong with a message. */
export type HttpMessageErrorCode =
  | 'INVALID_HEADER'
  | 'INVALID_MESSAGE'
  | 'BODY_USED'
  | 'FILE_UNREADABLE'
  | 'MALFORMED_MESSAGE'
  | 'BODY_LENGTH_MISMATCH'
  | 'BODY_ABORTED'
  | 'BODY_TOO_LARGE'
  | 'INVALID_JSON'
  | 'INVALID_FORM'
  | 'INVALID_PATH'
  | 'UNSUPPORTED_MEDIA_TYPE'
  | 'OUTSIDE_BASE_URL';

/** A message could not be built, parsed or read. */
export class HttpMessageError extends CodedError<HttpMessageErrorCode> {
  override readonly name = 'HttpMessageError';
  /** What a server should answer: a 4xx if the request is at fault, 502 if a response is, none if the program is. */
  status: number | undefined;

  constructor(code: HttpMessageErrorCode, message: string, options?: ErrorOptions) {
    super(code, message, options);
    this.status = STATUSES[code];
  }
}

/** Like `instanceof`, but also true for an error from another installed copy of this package. */
export function isHttpMessageError(error: unknown): error is HttpMessageError {
  return isErrorOf(error, 'HttpMessageError');
}
