import { OAuth1Error } from '../errors.js';

/** A token as a provider keeps it. It is plain data that survives JSON. */
export interface OAuth1Token {
  readonly kind: 'request' | 'access';
  readonly token: string;
  readonly secret: string;
  readonly consumerKey: string;
  /** In milliseconds since 1970. */
  readonly expiresAt?: number | undefined;
  /** Whom it acts for. A request token has one once it is approved. */
  readonly user?: string | undefined;
  /** What was asked for in the `scope` parameter or, once approved, what was granted. */
  readonly scope?: string | undefined;
  readonly callback?: string | undefined;
  readonly verifier?: string | undefined;
}

/** Where a provider keeps its tokens. */
export interface OAuth1TokenStore {
  get(token: string): OAuth1Token | undefined | Promise<OAuth1Token | undefined>;
  /** A promise is waited for. What it gives is ignored. */
  put: ((token: OAuth1Token) => void) | ((token: OAuth1Token) => Promise<void>);
  /** Removes a token and gives it, atomically: of several calls, only one gets it. This also revokes a token. */
  take(token: string): OAuth1Token | undefined | Promise<OAuth1Token | undefined>;
}

/** The bounds of a memory store. */
export interface MemoryTokenStoreOptions {
  /** 100,000 by default. */
  maxTokens?: number | undefined;
  /** The clock, in milliseconds. */
  now?: (() => number) | undefined;
}

/** A token store for one process. When it is full of live tokens, `put` throws `STORE_FULL`. */
export function createMemoryTokenStore(options: MemoryTokenStoreOptions = {}): OAuth1TokenStore {
  const { maxTokens = 100_000, now = Date.now } = options;
  const tokens = new Map<string, OAuth1Token>();
  let nextSweep = 0;

  function sweep(time: number): void {
    if (time < nextSweep) return;
    nextSweep = time + 1000;
    for (const { token, expiresAt } of tokens.values()) {
      if (expiresAt !== undefined && expiresAt <= time) tokens.delete(token);
    }
  }

  return {
    get: (token) => tokens.get(token),
    put(record) {
      if (tokens.size >= maxTokens) sweep(now());
      if (tokens.size >= maxTokens && !tokens.has(record.token)) {
        throw new OAuth1Error('STORE_FULL', `The token store is at its limit of ${maxTokens} tokens (maxTokens)`);
      }
      tokens.set(record.token, record);
    },
    take(token) {
      const record = tokens.get(token);
      tokens.delete(token);
      return record;
    },
  };
}
