import { createBody, type HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { readWhole } from '../buffer/buffer.js';
import { withBody } from '../core/bodies.js';
import type { Call } from '../core/context.js';
import { ClientStatusError, ServerStatusError } from '../core/errors.js';
import { toClientResponse } from '../core/response.js';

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
