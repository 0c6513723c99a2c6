import { isDavError } from '@sabrewing/dav-server';
import { ClusterError, reasonOf } from '../errors.js';

/** After so many failures in a row that look like an outage, a step is left for the next run. */
const PATIENCE = 3;

/** What went wrong in one run of the collector, which goes on past it and reports it at its end. */
export class Setbacks {
  #first: { subject: string; reason: ClusterError } | undefined;
  #count = 0;
  #outages = 0;

  /** Runs one step of the upkeep. Gives `undefined` if it fails. */
  async step<T>(subject: string, work: () => Promise<T>): Promise<T | undefined> {
    this.#outages = 0;
    return work().catch((error: unknown) => void this.note(subject, error));
  }

  note(subject: string, error: unknown): void {
    this.#first ??= { subject, reason: reasonOf(error) };
    this.#count++;
  }

  /** Takes the errors of the pieces of work that were just tried together. True if it is no use going on. */
  hopeless(tried: number, errors: readonly unknown[]): boolean {
    const down = errors.length === tried && errors.every((error) => isOutage(error));
    this.#outages = down ? this.#outages + 1 : 0;
    return this.#outages >= PATIENCE;
  }

  throwIfAny(): void {
    if (!this.#first) return;
    const { subject, reason } = this.#first;
    const others = this.#count > 1 ? `, and ${this.#count - 1} more failed` : '';
    throw new ClusterError(reason.code, `Could not ${subject}${others}: ${reason.message}`, { cause: reason });
  }
}

/** A lost object is a 500, and says nothing of the others. */
function isOutage(error: unknown): boolean {
  return reasonOf(error).code === 'UNAVAILABLE' && !(isDavError(error) && error.status === 500);
}
