import { DavSetupError } from '../../errors.js';

/** For how long the store is not asked again about a login that was right. */
const TRUST_MS = 1000;
/** How long a login waits for the store, and for how long a store that took longer is then left alone. */
const PATIENCE_MS = 1000;
const REST_MS = 5000;

/** The failed logins under one key. `until` is in milliseconds since 1970. */
export interface FailureCount {
  failures: number;
  until: number;
}

/** Failed logins, counted for several servers. A key holds an address, and may hold any text that a client sent. */
export interface FailureStore {
  /** The counts of those keys that have one which lasts beyond `now`. */
  get(keys: readonly string[], now: number): Promise<ReadonlyMap<string, FailureCount>>;
  /**
   * Adds one to each key in one step, and gives the new counts. A count that is missing or over starts anew, and
   * lasts for `window` milliseconds.
   */
  add(keys: readonly string[], now: number, window: number): Promise<ReadonlyMap<string, FailureCount>>;
}

export type Counts = ReadonlyMap<string, FailureCount>;

/** A login whose credentials have been checked. */
export interface Attempt {
  address: string | undefined;
  name: string | undefined;
  /** `unclear` is one that failed for another reason than its secret, such as a stale nonce. */
  outcome: 'right' | 'wrong' | 'unclear';
  /** Hears that the store has stopped working. */
  report(error: unknown): void;
}

const NONE: Counts = new Map();

/** Stands before a `FailureStore`, so that right logins seldom ask it, and none fails or hangs along with it. */
export class SharedCounts {
  readonly #store: FailureStore;
  readonly #window: number;
  /** By network, what the store said of its right logins since `#trustedSince`. */
  readonly #trusted = new Map<string, Map<string, Promise<Counts>>>();
  #trustedSince = 0;
  #restedAt = Number.NEGATIVE_INFINITY;
  #failing = false;

  constructor(store: FailureStore, window: number) {
    if (typeof store.get !== 'function' || typeof store.add !== 'function')
      throw new DavSetupError('INVALID_OPTION', 'throttle.store must have the methods get and add');
    this.#store = store;
    this.#window = window;
  }

  /** Adds a wrong attempt, and gives the counts. It never rejects: a store that fails has no counts. */
  exchange(keys: readonly [string, string], attempt: Attempt, now: number): Promise<Counts> {
    const [network, named] = keys;
    if (attempt.outcome === 'wrong') {
      this.#trusted.delete(network);
      return this.#ask(() => this.#store.add(keys, now, this.#window), attempt, now);
    }
    const get = (): Promise<Counts> => this.#ask(() => this.#store.get(keys, now), attempt, now);
    if (attempt.outcome === 'unclear') return get();
    if (Math.abs(now - this.#trustedSince) >= TRUST_MS) {
      this.#trusted.clear();
      this.#trustedSince = now;
    }
    const answers = this.#trusted.get(network) ?? new Map<string, Promise<Counts>>();
    const answer = answers.get(named) ?? get();
    this.#trusted.set(network, answers.set(named, answer));
    return answer;
  }

  async #ask(question: () => Promise<Counts>, { report }: Attempt, now: number): Promise<Counts> {
    if (Math.abs(now - this.#restedAt) < REST_MS) return NONE;
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        this.#restedAt = now;
        reject(new Error(`No answer for ${PATIENCE_MS} ms`));
      }, PATIENCE_MS);
    });
    try {
      const counts = await Promise.race([question(), late]);
      this.#failing = false;
      return counts;
    } catch (cause) {
      const message = 'Failed logins are counted by this server alone, until their shared store works again';
      if (!this.#failing) report(new Error(message, { cause }));
      this.#failing = true;
      return NONE;
    } finally {
      clearTimeout(timer);
    }
  }
}
