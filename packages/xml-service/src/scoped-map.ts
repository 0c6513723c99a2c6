/** A map whose changes can be taken back to a mark, so a look-up costs the same at any depth of a document. */
export class ScopedMap {
  #entries: Map<string, string | undefined>;
  #removals = 0;
  readonly #undo: [key: string, previous: string | undefined][] = [];

  constructor(entries: Iterable<readonly [string, string]>) {
    this.#entries = new Map(entries);
  }

  get mark(): number {
    return this.#undo.length;
  }

  get(key: string): string | undefined {
    return this.#entries.get(key);
  }

  set(key: string, value: string): void {
    this.#undo.push([key, this.#entries.get(key)]);
    this.#entries.set(key, value);
  }

  restore(mark: number): void {
    if (this.#undo.length === mark) return;
    for (const [key, previous] of this.#undo.splice(mark).reverse()) {
      // V8 takes quadratic time to set and delete one key over and over in a large Map, so removals are swept in bulk.
      this.#entries.set(key, previous);
      if (previous === undefined) this.#removals++;
    }
    if (this.#removals > 1000 + this.#entries.size / 2) {
      this.#entries = new Map([...this.#entries].filter(([, value]) => value !== undefined));
      this.#removals = 0;
    }
  }
}
