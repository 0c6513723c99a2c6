import type { HttpBody } from '@sabrewing/http-messages';
import { discard, isBodiless } from '../core/bodies.js';
import { isAbortError, isConfigError, isRequestError } from '../core/errors.js';
import type { ClientResponse } from '../core/response.js';

// Callers of fetch often leave a body unread, and count on its connection being freed in time.
const unread = new FinalizationRegistry<HttpBody>((body) => body.release());

/** As fetch fails: with the signal's reason, or with a `TypeError`. What users' own code threw stays as it is. */
export function toFetchError(error: unknown, message: 'fetch failed' | 'terminated'): unknown {
  if (isAbortError(error)) return error.cause;
  const isOurs = isRequestError(error) || (isConfigError(error) && error.code === 'INVALID_URL');
  return isOurs ? new TypeError(message, { cause: error }) : error;
}

function toStream(body: HttpBody, signal: AbortSignal | undefined): ReadableStream<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]();
  const stream = new ReadableStream({
    type: 'bytes',
    async pull(controller) {
      let step: IteratorResult<Uint8Array>;
      try {
        signal?.throwIfAborted();
        step = await chunks.next();
      } catch (error) {
        body.release();
        throw toFetchError(error, 'terminated');
      }
      // A copy, since a byte stream takes away the memory that it is given, and a chunk shares its own with others.
      if (!step.done) return controller.enqueue(new Uint8Array(step.value));
      controller.close();
      controller.byobRequest?.respond(0);
    },
    cancel: async () => void (await chunks.return?.()),
  });
  if (!body.buffered) unread.register(stream, body);
  return stream;
}

type Facts = Pick<Response, 'url' | 'redirected' | 'type' | 'status' | 'ok'>;

/** Sets what the constructor of a `Response` cannot. */
function withFacts(response: Response, facts: Facts): Response {
  const clone = (): Response => withFacts(Response.prototype.clone.call(response), facts);
  for (const [name, value] of Object.entries({ ...facts, clone })) {
    Object.defineProperty(response, name, { value, configurable: true, writable: name === 'clone' });
  }
  return response;
}

export function toFetchResponse(response: ClientResponse, signal: AbortSignal | undefined): Response {
  const { status, statusText, url, ok } = response;
  const isEmpty = isBodiless(status, response.request.method) || status === 205;
  if (isEmpty) discard(response);
  const init = { status: status >= 200 && status <= 599 ? status : 500, statusText, headers: [...response.headers] };
  return withFacts(new Response(isEmpty ? null : toStream(response.body, signal), init), {
    url,
    redirected: response.redirects.length > 0,
    type: 'basic',
    status,
    ok,
  });
}
