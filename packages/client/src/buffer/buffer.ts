import type { HttpResponse, Middleware } from '@sabrewing/http-messages';
import { contextOf } from '../core/context.js';
import { readWhole, toClientResponse } from '../core/delivery.js';

const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;

export interface BufferSettings {
  stream?: boolean | undefined;
  maxResponseBytes?: number | undefined;
  /** Whether a stage above takes this response's body as it arrives. */
  isTaken?: ((response: HttpResponse) => boolean) | undefined;
}

/**
 * One attempt, to the end of its body: it gives the response the call's facts, and reads it into memory unless it is
 * wanted as a stream. It is inside `retry`, so a response that is cut off can be fetched again.
 */
export function buffer({ stream, maxResponseBytes = DEFAULT_MAX_BYTES, isTaken }: BufferSettings): Middleware {
  return (request, next) => {
    const context = contextOf(request);
    context.trail.begin(request);
    return next(request).then((response) => {
      const { buffered } = response.body;
      if (stream || isTaken?.(response) || (buffered && buffered.length <= maxResponseBytes)) {
        return toClientResponse(response, context);
      }
      return readWhole(response, context, maxResponseBytes, 'Raise maxResponseBytes, or use stream or saveTo');
    });
  };
}
