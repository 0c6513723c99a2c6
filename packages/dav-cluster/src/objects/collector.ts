import { reasonOf } from '../errors.js';
import type { Services } from '../services.js';
import type { Holds } from './holds.js';
import { mergeFragments } from './merge.js';
import { sweep } from './sweep.js';

/** What one run of the collector did. */
export interface Collected {
  /** Objects that it removed from the bucket. */
  removed: number;
  /** Files whose small pieces it merged. */
  merged: number;
}

/** The upkeep of the bucket. Any number of nodes may run it at once. */
export class Collector {
  readonly #services: Services;
  readonly #holds: Holds;
  readonly #closing = new AbortController();
  #timer: NodeJS.Timeout | undefined;
  #latest: Promise<unknown> = Promise.resolve();

  constructor(services: Services, holds: Holds) {
    this.#services = services;
    this.#holds = holds;
  }

  /** Has it run by itself from now on. The timer does not keep the process alive. */
  start(): void {
    const { collectInterval, onError } = this.#services.settings;
    const { signal } = this.#closing;
    if (collectInterval === false || this.#timer || signal.aborted) return;
    this.#timer = setTimeout(async () => {
      await this.run().catch((error: unknown) => signal.aborted || onError(error));
      if (!signal.aborted) this.#timer?.refresh();
    }, collectInterval).unref();
  }

  /** Runs after any run that is under way. */
  run(): Promise<Collected> {
    const { signal } = this.#closing;
    const result = this.#latest.then(async () => {
      try {
        const removed = await sweep(this.#services, signal);
        return { removed, merged: await mergeFragments(this.#services, this.#holds, signal) };
      } catch (error) {
        throw reasonOf(error);
      }
    });
    this.#latest = result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    clearTimeout(this.#timer);
    await this.#latest;
  }
}
