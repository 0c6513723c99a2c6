/** Runs tasks in order of arrival, a few at a time, until it is told to stop. A task must not reject. */
export class Crew {
  readonly #size: number;
  readonly #signal: AbortSignal;
  readonly #waiting: (() => Promise<void>)[] = [];
  readonly #workers = new Set<Promise<void>>();

  constructor(size: number, signal: AbortSignal) {
    this.#size = size;
    this.#signal = signal;
  }

  get waiting(): number {
    return this.#waiting.length;
  }

  add(task: () => Promise<void>): void {
    this.#waiting.push(task);
    if (this.#workers.size >= this.#size) return;
    const worker: Promise<void> = this.#work(() => this.#workers.delete(worker));
    this.#workers.add(worker);
  }

  /** Waits for all that is queued, and all that is added meanwhile. */
  async idle(): Promise<void> {
    while (this.#workers.size > 0) await Promise.all(this.#workers);
  }

  async #work(leave: () => void): Promise<void> {
    // So that it is on the list of workers before it can leave.
    await Promise.resolve();
    for (let task = this.#waiting.shift(); task && !this.#signal.aborted; task = this.#waiting.shift()) await task();
    leave();
  }
}
