import { reasonOf } from '../errors.js';
import type { Services } from '../services.js';
import { forgetReservations } from '../stores/reservations.js';
import type { Holds } from './holds.js';
import { mergeFragments } from './merge.js';
import { Setbacks } from './setbacks.js';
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
    const result = this.#latest.then(() => this.#run());
    this.#latest = result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    clearTimeout(this.#timer);
    await this.#latest;
  }

  async #run(): Promise<Collected> {
    const services = this.#services;
    const { signal } = this.#closing;
    // If not even this works, nothing else would.
    await services
      .transaction([], ({ sql }) => forgetReservations(sql))
      .catch((error: unknown) => Promise.reject(reasonOf(error)));
    const setbacks = new Setbacks();
    const removed = await setbacks.step('remove unused objects', () => sweep(services, setbacks, signal));
    const merged = await setbacks.step('merge files', () => mergeFragments(services, this.#holds, setbacks, signal));
    setbacks.throwIfAny();
    return { removed: removed ?? 0, merged: merged ?? 0 };
  }
}
