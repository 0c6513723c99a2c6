import { fold, overlaps } from '../paths.js';

interface Turn {
  keys: string[];
  done: Promise<void>;
}

/** Within one process, runs work on overlapping paths in order of arrival, and all other work side by side. */
export class PathMutex {
  readonly #turns = new Set<Turn>();

  async run<T>(paths: readonly string[], work: () => Promise<T>): Promise<T> {
    const keys = paths.map(fold);
    const earlier: Promise<void>[] = [];
    for (const turn of this.#turns) {
      if (turn.keys.some((held) => keys.some((key) => overlaps(held, key)))) earlier.push(turn.done);
    }
    let release: (() => void) | undefined;
    const done = new Promise<void>((resolve) => {
      release = resolve;
    });
    const turn = { keys, done };
    this.#turns.add(turn);
    try {
      if (earlier.length > 0) await Promise.all(earlier);
      return await work();
    } finally {
      this.#turns.delete(turn);
      release?.();
    }
  }
}
