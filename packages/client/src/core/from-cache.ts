import { createMessageKey, type HttpResponse } from '@sabrewing/http-messages';
import type { CallContext } from './context.js';
import type { Clock } from './timings.js';

// It names the call, since a transport or a listener may answer with a response of another one.
const fromCacheKey = createMessageKey<Clock>('from the cache');

/** The response, marked so that its `fromCache` is true. */
export function asFromCache(response: HttpResponse, { clock }: CallContext): HttpResponse {
  return response.attach(fromCacheKey, clock);
}

export function isFromCache(response: HttpResponse, { clock }: CallContext): boolean {
  return response.attached(fromCacheKey) === clock;
}

/** What users' code gives in place of a response is taken to hold that response's content. */
export function inPlaceOf(original: HttpResponse | undefined, given: HttpResponse, context: CallContext): HttpResponse {
  return original && isFromCache(original, context) && !isFromCache(given, context)
    ? asFromCache(given, context)
    : given;
}
