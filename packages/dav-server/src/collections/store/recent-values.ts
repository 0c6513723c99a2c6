/** A cache that forgets what was used longest ago once its values weigh more than a limit. */
export class RecentValues<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>();
  readonly #limit: number;
  #weight = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.value;
  }

  /** The newest value stays, however heavy it is. */
  set(key: string, value: Value, weight = 1): void {
    this.#weight += weight - (this.#entries.get(key)?.weight ?? 0);
    this.#entries.delete(key);
    this.#entries.set(key, { value, weight });
    if (this.#weight <= this.#limit) return;
    // With room to spare: finding the oldest key of a Map walks past all that were deleted.
    for (const [oldest, entry] of this.#entries) {
      if (this.#weight <= this.#limit * 0.9 || oldest === key) return;
      this.#entries.delete(oldest);
      this.#weight -= entry.weight;
    }
  }
}
