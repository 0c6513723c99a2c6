import type { HttpRequest } from './request.js';
import type { HttpResponse } from './response.js';

/** Whatever answers requests: a transport, a mock, a server, a whole client. */
export type Handler = (request: HttpRequest) => Promise<HttpResponse>;

/**
 * A step in front of a handler. It may call `next` any number of times, passes on copies instead of changing the
 * request, and releases the body of each response that it discards.
 */
export type Middleware = (request: HttpRequest, next: Handler) => Promise<HttpResponse>;

/** Puts middleware in front of a handler, the first outermost. Entries that are `undefined` or `false` cost nothing. */
export function compose(middleware: readonly (Middleware | undefined | false)[], handler: Handler): Handler {
  return middleware.reduceRight<Handler>((next, step) => (step ? (request) => step(request, next) : next), handler);
}
