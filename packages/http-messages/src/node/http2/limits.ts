/** In milliseconds. 0 is no limit. */
export interface Timeouts {
  idleTimeout: number;
  headersTimeout: number;
  keepAliveTimeout: number;
}

/** Open streams of a connection, and also its running handlers, which may outlive a stream that was reset. */
export const MAX_STREAMS = 100;

const RESET_BURST = 500;
const RESETS_A_SECOND = 30;

export const hasPassed = (timeout: number, since: number): boolean =>
  timeout > 0 && performance.now() - since >= timeout;

/** Counts streams that end before their answer, whichever side resets them: a client can provoke ours. */
export class ResetAllowance {
  #left = RESET_BURST;
  #counted = performance.now();

  /** Tells whether one more was still allowed. */
  take(): boolean {
    const now = performance.now();
    this.#left = Math.min(RESET_BURST, this.#left + ((now - this.#counted) / 1000) * RESETS_A_SECOND) - 1;
    this.#counted = now;
    return this.#left >= 0;
  }
}
