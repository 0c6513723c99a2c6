import { createBody, type HttpBody, type HttpResponse } from '@sabrewing/http-messages';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { discard } from './bodies.js';
import type { CallContext } from './context.js';
import { RequestError, SchemaError } from './errors.js';
import { ClientResponse } from './response.js';

const misfit = (response: ClientResponse, issues: readonly StandardSchemaV1.Issue[]): Error =>
  new SchemaError(response, issues);

/** The response with the facts of its call, and with `body` if that is given. It gets them only once. */
export function toClientResponse(response: HttpResponse, context: CallContext, body?: HttpBody): ClientResponse {
  const isOurs = response instanceof ClientResponse && response.timings === context.clock.timings;
  return isOurs && !body ? response : new ClientResponse(response, context, body ?? response.body, misfit);
}

/** Reads the body into memory. More than `limit` bytes is an error, with `advice` at its end. */
export async function readWhole(
  response: HttpResponse,
  context: CallContext,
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
  if (size <= limit) return toClientResponse(response, context, createBody(Buffer.concat(chunks, size)));
  discard(response);
  throw new RequestError(
    'RESPONSE_TOO_LARGE',
    `the response is larger than ${limit} bytes. ${advice}`,
    context.trail.request,
  );
}
