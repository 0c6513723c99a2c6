import { isIPv6 } from 'node:net';
import { requirePositive } from '../../errors.js';
import { type Attempt, type Counts, type FailureCount, type FailureStore, SharedCounts } from './shared-counts.js';

const MAX_RECORDS = 100_000;

/** When repeated wrong passwords lead to a 429. */
export interface ThrottleOptions {
  /** Failures for one name from one address. 10. */
  perUser?: number | undefined;
  /** Failures from one address, whatever the names. 100. */
  perAddress?: number | undefined;
  /** How long failures are counted, from the first, in milliseconds. Five minutes. */
  window?: number | undefined;
  /** Shares the counts with other servers. While it fails, this server goes by the failures that it knows of. */
  store?: FailureStore | undefined;
}

/** One subscriber has a whole IPv6 /64. */
export function networkOf(address = ''): string {
  if (address.includes('.') || !isIPv6(address)) return address;
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  return [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail].slice(0, 4).join(':');
}

function keysOf(address: string | undefined, name = ''): [string, string] {
  const network = networkOf(address);
  // Without a Windows domain, which would give one name endless spellings.
  const user = name.slice(name.lastIndexOf('\\') + 1);
  return [network, `${network} ${user.slice(0, 64).toLowerCase()}`];
}

/** Counts by address, and never by name alone, so that nobody can lock another's account from elsewhere. */
export class Throttle {
  /** Roughly in order of expiry. */
  readonly #records = new Map<string, FailureCount>();
  readonly #perUser: number;
  readonly #perAddress: number;
  readonly #window: number;
  readonly #shared: SharedCounts | undefined;

  constructor({ perUser = 10, perAddress = 100, window = 300_000, store }: ThrottleOptions) {
    requirePositive({ perUser, perAddress, window });
    this.#perUser = perUser;
    this.#perAddress = perAddress;
    this.#window = window;
    this.#shared = store && new SharedCounts(store, window);
  }

  /** For how many more milliseconds the address, or this name from it, is refused, as far as this server knows. */
  wait(address: string | undefined, name: string | undefined, now: number): number {
    return this.#records.size === 0 ? 0 : this.#waitBy(this.#records, address, name, now);
  }

  /** Counts the attempt if it was wrong, and gives the wait that the failures before it call for. */
  settle(attempt: Attempt, now: number): number | Promise<number> {
    const { address, name, outcome } = attempt;
    const wait = this.wait(address, name, now);
    // At once, so that guesses that run side by side cannot overtake the count.
    if (outcome === 'wrong') {
      for (const key of keysOf(address, name)) {
        const { failures = 0, until = now + this.#window } = this.#current(key, now) ?? {};
        this.#keep(key, { failures: failures + 1, until }, now);
      }
    }
    if (!this.#shared || (wait > 0 && outcome !== 'wrong')) return wait;
    const sharedWait = this.#shared.exchange(keysOf(address, name), attempt, now).then((counts) => {
      for (const [key, count] of counts)
        if (count.failures >= (this.#current(key, now)?.failures ?? 0)) this.#keep(key, count, now);
      return this.#waitBy(counts, address, name, now, outcome === 'wrong' ? 1 : 0);
    });
    // A refusal does not wait for the store, or its delay would tell a wrong guess from a right one.
    return wait > 0 ? wait : sharedWait;
  }

  /** `own` is how many of the failures are not to count. */
  #waitBy(counts: Counts, address: string | undefined, name: string | undefined, now: number, own = 0): number {
    const left = (key: string, limit: number): number => {
      const count = counts.get(key);
      return count && count.failures - own >= limit ? count.until - now : 0;
    };
    const [whole, named] = keysOf(address, name);
    return Math.max(left(whole, this.#perAddress), name === undefined ? 0 : left(named, this.#perUser), 0);
  }

  #current(key: string, now: number): FailureCount | undefined {
    const record = this.#records.get(key);
    return record && record.until > now ? record : undefined;
  }

  #keep(key: string, count: FailureCount, now: number): void {
    for (const [oldest, { until }] of this.#records) {
      if (until > now && this.#records.size < MAX_RECORDS) break;
      this.#records.delete(oldest);
    }
    this.#records.set(key, count);
  }
}
