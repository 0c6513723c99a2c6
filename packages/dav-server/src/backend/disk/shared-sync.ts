/**
 * Lets those who wait together share one sync. Nobody joins one that has begun, since it may have missed their change:
 * they all get the next.
 */
export class SharedSync {
  readonly #sync: (location: string) => Promise<void>;
  readonly #lines = new Map<string, { running: Promise<void>; next?: Promise<void> | undefined }>();

  constructor(sync: (location: string) => Promise<void>) {
    this.#sync = sync;
  }

  /** Resolves once all that was done to the location before this call is on the disk. */
  run(location: string): Promise<void> {
    const line = this.#lines.get(location);
    if (!line) return this.#begin(location);
    const begin = (): Promise<void> => this.#begin(location);
    line.next ??= line.running.then(begin, begin);
    return line.next;
  }

  #begin(location: string): Promise<void> {
    const running = this.#sync(location).finally(() => {
      if (!this.#lines.get(location)?.next) this.#lines.delete(location);
    });
    this.#lines.set(location, { running });
    return running;
  }
}
