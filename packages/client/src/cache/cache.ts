import { createMessageKey, type HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { contextOf } from '../core/context.js';
import { asFromCache } from '../core/from-cache.js';
import { Lookup } from './lookup.js';
import type { Identity } from './matching.js';
import type { CacheOptions } from './options.js';
import { type CacheStore, createMemoryCacheStore } from './stores.js';

export interface CacheSettings extends Identity {
  option: true | CacheOptions;
  /** Clients of one family share the store that they get when they name none. */
  family: object;
}

/** What a cache puts into the pipeline. */
export interface CacheStages {
  /** An HTTP cache (RFC 9111). */
  answer: Middleware;
  /** Goes behind `network` middleware, which could add a credential that the cache has not seen. */
  watch: Middleware;
  /** Drops a response that `answer` gave, and keeps it from being stored later. */
  forget(response: HttpResponse): Promise<void> | undefined;
}

const lookupKey = createMessageKey<Lookup>('cache lookup');
const ownStores = new WeakMap<object, CacheStore>();

function ownStore(family: object): CacheStore {
  const store = ownStores.get(family) ?? createMemoryCacheStore();
  ownStores.set(family, store);
  return store;
}

export function cacheStages({ option, family, ...identity }: CacheSettings): CacheStages {
  const options = option === true ? {} : option;
  const store = options.store ?? ownStore(family);
  return {
    async answer(request, next) {
      const lookup = new Lookup(request, options, store, identity);
      const answer = await lookup.answer((sent) => next(sent.attach(lookupKey, lookup)));
      const response = answer.attach(lookupKey, lookup);
      return lookup.isHit ? asFromCache(response, contextOf(request)) : response;
    },
    watch(request, next) {
      request.attached(lookupKey)?.noteSent(request);
      return next(request);
    },
    forget: (response) => response.attached(lookupKey)?.forget(),
  };
}
