import type { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { type Check, COUNT, either, FLAG, FUNCTION, has, shape } from '../core/checks.js';
import type { CacheStore } from './stores.js';

/** How responses are cached. */
export interface CacheOptions {
  /** The client's own, in memory, by default. */
  store?: CacheStore | undefined;
  /** Follows the rules for a cache that serves many users: `private`, `s-maxage`, `proxy-revalidate`. */
  shared?: boolean | undefined;
  /** `false` from `request` passes the cache by, and from `response` keeps that one out of it. */
  canCache?:
    | {
        request?: ((request: HttpRequest) => boolean) | undefined;
        response?: ((response: HttpResponse, request: HttpRequest) => boolean) | undefined;
      }
    | undefined;
  /** The lifetime of a response that states none, in place of a tenth of its age by `Last-Modified`. */
  defaultTtl?: number | undefined;
  /** A larger body is not stored. 16 MiB by default. */
  maxEntryBytes?: number | undefined;
  /** Hears of a store that failed, which never fails a call. By default there is one process warning. */
  onError?: ((error: unknown) => void) | undefined;
  /** `Date.now` by default. */
  now?: (() => number) | undefined;
}

export const CACHE_CHECK: Check = either(
  FLAG,
  shape('cache', {
    store: [
      (value) => ['get', 'set', 'delete'].every((method) => has(value, method)),
      'an object with get, set and delete',
    ],
    shared: FLAG,
    canCache: shape('cache.canCache', { request: FUNCTION, response: FUNCTION }),
    defaultTtl: COUNT,
    maxEntryBytes: COUNT,
    onError: FUNCTION,
    now: FUNCTION,
  }),
);
