import { createBody, type HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { withBody } from '../core/bodies.js';
import { type CallContext, contextOf } from '../core/context.js';
import { readWhole, toClientResponse } from '../core/delivery.js';
import { ClientStatusError, ServerStatusError } from '../core/errors.js';

const MAX_STREAMED_ERROR_BYTES = 1024 * 1024;

async function fail(response: HttpResponse, context: CallContext): Promise<never> {
  // Nobody has to release an error. If its body cannot be had, the status still counts, and reading it says why.
  const whole = response.body.buffered
    ? response
    : await readWhole(response, context, MAX_STREAMED_ERROR_BYTES, 'Stream it with throwOnError: false').catch(
        (error: unknown) =>
          withBody(
            response,
            createBody(() => Promise.reject(error)),
          ),
      );
  throw new (response.status < 500 ? ClientStatusError : ServerStatusError)(toClientResponse(whole, context));
}

export interface StatusSettings {
  /** Whether somebody has said that the caller is to have this response, whatever its status. */
  isAccepted?: ((response: HttpResponse, context: CallContext) => boolean) | undefined;
}

/** Throws for a status of 400 or more. */
export function statusErrors({ isAccepted }: StatusSettings): Middleware {
  return (request, next) =>
    next(request).then((response) => {
      if (response.status < 400) return response;
      const context = contextOf(request);
      return isAccepted?.(response, context) ? response : fail(response, context);
    });
}
