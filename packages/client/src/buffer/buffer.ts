import { createBody, type HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { discard } from '../core/bodies.js';
import type { Call } from '../core/context.js';
import { RequestError } from '../core/errors.js';
import { ClientResponse, toClientResponse } from '../core/response.js';

const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;

/** Reads the body into memory. More than `limit` bytes is an error, with `advice` at its end. */
export async function readWhole(
  response: HttpResponse,
  call: Call,
  limit: number,
  advice: string,
): Promise<ClientResponse> {
  const chunks: Uint8Array[] = [];
  let size = response.body.length ?? 0;
  if (size <= limit) {
    size = 0;
    for await (const chunk of response.body) {
      size += chunk.length;
      if (size > limit) break;
      chunks.push(chunk);
    }
  }
  if (size <= limit) return new ClientResponse(response, call, createBody(Buffer.concat(chunks, size)));
  discard(response);
  throw new RequestError('RESPONSE_TOO_LARGE', `the response is larger than ${limit} bytes. ${advice}`, call.request);
}

/** Gives the response the call's facts, and reads it into memory unless it is wanted as a stream. */
export function deliver(response: HttpResponse, call: Call): ClientResponse | Promise<ClientResponse> {
  const { stream, saveTo, maxResponseBytes = DEFAULT_MAX_BYTES } = call.settings;
  const { buffered } = response.body;
  const streams = saveTo && response.ok ? true : stream;
  if (streams || (buffered && buffered.length <= maxResponseBytes)) return toClientResponse(response, call);
  return readWhole(response, call, maxResponseBytes, 'Raise maxResponseBytes, or use stream or saveTo');
}

/** One attempt, to the end of its body. It is inside `retry`, so a response that is cut off can be fetched again. */
export function buffer(call: Call): Middleware {
  return (request, next) => {
    call.begin(request);
    return next(request).then((response) => deliver(response, call));
  };
}
