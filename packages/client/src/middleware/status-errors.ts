import { createBody, type HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { withBody } from '../bodies.js';
import type { Call } from '../call.js';
import { ClientStatusError, ServerStatusError } from '../errors.js';
import { toClientResponse } from '../response.js';
import { readWhole } from './buffer.js';

const MAX_STREAMED_ERROR_BYTES = 1024 * 1024;

async function fail(response: HttpResponse, call: Call): Promise<never> {
  // Nobody has to release an error. If its body cannot be had, the status still counts, and reading it says why.
  const whole = response.body.buffered
    ? response
    : await readWhole(response, call, MAX_STREAMED_ERROR_BYTES, 'Stream it with throwOnError: false').catch(
        (error: unknown) =>
          withBody(
            response,
            createBody(() => Promise.reject(error)),
          ),
      );
  throw new (response.status < 500 ? ClientStatusError : ServerStatusError)(toClientResponse(whole, call));
}

/** Throws for a status of 400 or more. */
export function statusErrors(call: Call): Middleware {
  return (request, next) => next(request).then((response) => (response.status < 400 ? response : fail(response, call)));
}
