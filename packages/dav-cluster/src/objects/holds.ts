import { reasonOf } from '../errors.js';
import type { Services } from '../services.js';

const MAX_INTERVAL_MS = 15 * 60_000;

/**
 * Keeps the collector from the objects that this node is uploading or reading. The grace period covers a short use,
 * so only one that lasts is ever written down, and a node that dies leaves nothing to undo.
 */
export class Holds {
  readonly #services: Services;
  readonly #uses = new Set<{ objects: readonly { object: string }[] }>();
  #timer: NodeJS.Timeout | undefined;
  #renewing = false;
  #closed = false;

  constructor(services: Services) {
    this.#services = services;
  }

  /** The list may still grow. Gives the function that ends the use. */
  keep(objects: readonly { object: string }[]): () => void {
    const use = { objects };
    this.#uses.add(use);
    const interval = Math.min(this.#services.settings.gracePeriod / 4, MAX_INTERVAL_MS);
    if (!this.#closed) this.#timer ??= setInterval(() => void this.#renew(), interval).unref();
    return () => void this.#uses.delete(use);
  }

  close(): void {
    this.#closed = true;
    clearInterval(this.#timer);
  }

  async #renew(): Promise<void> {
    const ids = [...this.#uses].flatMap(({ objects }) => objects.map(({ object }) => object));
    if (ids.length === 0 || this.#renewing) return;
    this.#renewing = true;
    try {
      await this.#services.sql('insert into @.holds select id, now() from @.objects where id = any($1) for key share', [
        [...new Set(ids)],
      ]);
    } catch (error) {
      if (!this.#closed) this.#services.settings.onError(reasonOf(error));
    } finally {
      this.#renewing = false;
    }
  }
}
