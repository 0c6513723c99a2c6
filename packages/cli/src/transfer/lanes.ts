import type { Middleware } from '@sabrewing/http-messages';
import { Crew } from './crew.js';

/** A body of this size has as good as arrived with its head. */
const SMALL_BYTES = 64 * 1024;

/**
 * Lets only so many downloads be on the network at a time. More files than that can then be under way, so that the
 * link does not lie idle while one is opened, synced and renamed.
 */
export function lanes(count: number, signal: AbortSignal): Middleware {
  const crew = new Crew(count, signal);
  return async (request, next) => {
    if (request.method !== 'GET') return next(request);
    const leave = await new Promise<() => void>((enter) => crew.add(() => new Promise((done) => enter(done))));
    const response = await next(request).catch((error: unknown) => {
      leave();
      throw error;
    });
    const { body } = response;
    if (!response.ok || (body.length ?? Number.POSITIVE_INFINITY) <= SMALL_BYTES) {
      leave();
      return response;
    }
    async function* watched(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      try {
        yield* chunks;
      } finally {
        leave();
      }
    }
    const watchedBody = body.transform(watched, { length: body.length, onRelease: leave });
    // Given whole, the headers keep their Content-Length.
    return response.with({ headers: response.headers, body: watchedBody });
  };
}
