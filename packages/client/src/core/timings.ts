/** When each step of a call ended, in milliseconds from its start. A step that did not happen is `undefined`. */
export interface Timings {
  /** When the call started, in milliseconds since 1970. */
  readonly start: number;
  lookup: number | undefined;
  connect: number | undefined;
  tls: number | undefined;
  /** The headers of the last response. */
  firstByte: number | undefined;
  /** The end of the body. For a stream it is set when the stream has been read. */
  total: number | undefined;
}

const TIME_ORIGIN = performance.timeOrigin;

/** Times one call. */
export class Clock {
  readonly timings: Timings;
  readonly #started = performance.now();

  constructor() {
    this.timings = {
      start: TIME_ORIGIN + this.#started,
      lookup: undefined,
      connect: undefined,
      tls: undefined,
      firstByte: undefined,
      total: undefined,
    };
  }

  /** Milliseconds since the call started. */
  get elapsed(): number {
    return performance.now() - this.#started;
  }

  /** Notes that a step has ended. */
  mark(step: Exclude<keyof Timings, 'start'>): void {
    this.timings[step] = this.elapsed;
  }
}
