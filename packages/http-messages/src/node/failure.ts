import { HttpMessageError, isHttpMessageError } from '../errors.js';
import type { HttpRequest } from '../request.js';
import { type HttpResponse, plainResponse } from '../response.js';

/** The answer to what was thrown. Once the handler has given a `response`, it is never the request's fault. */
export function answerTo(error: unknown, response: HttpResponse | undefined): HttpResponse {
  const status = !response && isHttpMessageError(error) ? (error.status ?? 500) : 500;
  return plainResponse(status, status < 500 && error instanceof Error ? error.message : 'The server could not answer.');
}

/** Whether the error only says that this signal has aborted. */
export function isAbort(error: unknown, signal: AbortSignal | undefined): boolean {
  const reason: unknown = signal?.reason;
  return reason !== undefined && (error === reason || (error instanceof Error && error.cause === reason));
}

/** Never throws. */
export function report(
  onError: ((error: unknown, request: HttpRequest | undefined) => void) | undefined,
  error: unknown,
  request: HttpRequest | undefined,
): void {
  try {
    if (onError) onError(error, request);
    else console.error(error);
  } catch (failure) {
    console.error(failure);
  }
}

export function refuseInterim({ status }: HttpResponse): void {
  if (status < 200)
    throw new HttpMessageError('INVALID_MESSAGE', `${status} is an interim status, and cannot be the answer`);
}
