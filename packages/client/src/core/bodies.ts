import { createBody, type HttpBody, type HttpRequest, type HttpResponse } from '@sabrewing/http-messages';
import { raced } from './abort.js';

/** Hears of a body as its one reader reads it. Nothing is copied, so nothing waits on a second reader. */
export interface BodyObserver {
  chunk?(chunk: Uint8Array): void;
  /** The body was whole. The reader waits for this, and gets what it throws. */
  end?(): unknown;
  /** Called once, last: after the end, a release or a failure, whose error it is given. */
  close?(error?: unknown): void;
  /** Fails a read that is waiting. */
  signal?: AbortSignal | undefined;
}

/** A stream of the same bytes, with the same length. */
export function observeBody(body: HttpBody, observer: BodyObserver): HttpBody {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  let open = true;
  const close = (error?: unknown): void => {
    if (!open) return;
    open = false;
    void chunks?.return?.();
    body.release();
    observer.close?.(error);
  };
  const observed: AsyncIterableIterator<Uint8Array> = {
    async next() {
      try {
        chunks ??= body[Symbol.asyncIterator]();
        const step = await raced(chunks.next(), observer.signal);
        if (step.done) {
          await observer.end?.();
          close();
        } else observer.chunk?.(step.value);
        return step;
      } catch (error) {
        close(error);
        throw error;
      }
    },
    async return() {
      close();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => observed,
  };
  return createBody(observed, { length: body.length, onRelease: close });
}

/** The response with another form of the same content, so that `Content-Length` stays. */
export function withBody<Response extends HttpResponse>(response: Response, body: HttpBody | Uint8Array): Response {
  return response.with({ headers: response.headers, body });
}

/** For a response that nobody will read. */
export function discard(response: HttpResponse): void {
  response.body.release();
}

/** Whether the body can go out again: it is replayable, or a stream that nobody has begun to read. */
export function canResend({ body }: HttpRequest): boolean {
  return body.replayable || !body.used;
}

/** Whether a response has no content whatever its headers say (RFC 9112 §6.3). */
export function isBodiless(status: number, method: string): boolean {
  return method === 'HEAD' || status === 204 || status === 304;
}

/** The number in `Content-Length`, if it is one. */
export function declaredLength({ headers }: Pick<HttpResponse, 'headers'>): number | undefined {
  const text = headers.get('content-length');
  return text !== undefined && /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}

const SLICE_BYTES = 128 * 1024;

/** Cuts large chunks up, so that progress and idle time can be seen within them. */
export async function* inSlices(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) yield chunk.subarray(start, start + SLICE_BYTES);
  }
}
