/** The steps that one item may take in one query. A step is about one day or one instance looked at. */
const ITEM_STEPS = 1_000_000;
/** Once a query has taken this many, each further item gets only `FEW_STEPS`, which is plenty for an ordinary one. */
const QUERY_STEPS = 20_000_000;
const FEW_STEPS = 10_000;
const TURN_STEPS = 100_000;

/** Thrown through the generators when an item has had its steps. It is no `Error`, whose stack would cost more than they. */
const EXHAUSTED = Symbol('exhausted');

/** Counts steps, so that no rule can keep the processor. */
export class Work {
  #spent = 0;
  #limit = 0;
  #rested = 0;

  spend(steps = 1): void {
    this.#spent += steps;
    if (this.#spent > this.#limit) throw EXHAUSTED;
  }

  /** Whether so much was done since this last said so that other requests should get a turn. */
  isDue(): boolean {
    if (this.#spent - this.#rested < TURN_STEPS) return false;
    this.#rested = this.#spent;
    return true;
  }

  /** For what cannot be worked out at all. */
  giveUp(): never {
    throw EXHAUSTED;
  }

  /** Runs what is to be done for one item. It gives `undefined` if that takes too long. */
  attempt<T>(task: () => T): T | undefined {
    this.#limit = this.#spent + (this.#spent < QUERY_STEPS ? ITEM_STEPS : FEW_STEPS);
    try {
      return task();
    } catch (error) {
      if (error === EXHAUSTED) return undefined;
      throw error;
    }
  }
}
