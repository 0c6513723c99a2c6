import type { HttpResponse, Middleware } from '@sabrewing/http-messages';
import { contextOf, withContext } from './context.js';
import { inPlaceOf } from './from-cache.js';

/** Makes a stage of users' middleware, which may pass on or give back a message that it built from nothing. */
export function hosted(middleware: Middleware): Middleware {
  return async (request, next) => {
    const context = contextOf(request);
    let latest: HttpResponse | undefined;
    const response = await middleware(request, async (passed) => {
      latest = await next(withContext(passed, context));
      return latest;
    });
    return inPlaceOf(latest, response, context);
  };
}
