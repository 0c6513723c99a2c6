import { isIPv6 } from 'node:net';
import { requirePositive } from '../../errors.js';

const MAX_RECORDS = 100_000;

/** When repeated wrong passwords lead to a 429. */
export interface ThrottleOptions {
  /** Failures for one name from one address. 10. */
  perUser?: number | undefined;
  /** Failures from one address, whatever the names. 100. */
  perAddress?: number | undefined;
  /** How long failures are counted, from the first, in milliseconds. Five minutes. */
  window?: number | undefined;
}

/** One subscriber has a whole IPv6 /64. */
export function networkOf(address = ''): string {
  if (address.includes('.') || !isIPv6(address)) return address;
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  return [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail].slice(0, 4).join(':');
}

/** Counts by address, and never by name alone, so that nobody can lock another's account from elsewhere. */
export class Throttle {
  readonly #records = new Map<string, { failures: number; until: number }>();
  readonly #perUser: number;
  readonly #perAddress: number;
  readonly #window: number;

  constructor({ perUser = 10, perAddress = 100, window = 300_000 }: ThrottleOptions) {
    requirePositive({ perUser, perAddress, window });
    this.#perUser = perUser;
    this.#perAddress = perAddress;
    this.#window = window;
  }

  /** For how many more milliseconds the address, or this name from it, is refused. */
  wait(address: string | undefined, name: string | undefined, now: number): number {
    if (this.#records.size === 0) return 0;
    const left = (key: string, limit: number): number => {
      const record = this.#records.get(key);
      return record && record.failures >= limit ? record.until - now : 0;
    };
    const [whole, named] = this.#keys(address, name);
    return Math.max(left(whole, this.#perAddress), name === undefined ? 0 : left(named, this.#perUser), 0);
  }

  fail(address: string | undefined, name: string | undefined, now: number): void {
    // Records are in order of expiry.
    for (const [key, { until }] of this.#records) {
      if (until > now && this.#records.size < MAX_RECORDS) break;
      this.#records.delete(key);
    }
    for (const key of this.#keys(address, name)) {
      const record = this.#records.get(key) ?? { failures: 0, until: now + this.#window };
      record.failures++;
      this.#records.set(key, record);
    }
  }

  #keys(address: string | undefined, name = ''): [string, string] {
    const network = networkOf(address);
    // Without a Windows domain, which would give one name endless spellings.
    return [
      network,
      `${network} ${name
        .slice(name.lastIndexOf('\\') + 1)
        .slice(0, 64)
        .toLowerCase()}`,
    ];
  }
}
