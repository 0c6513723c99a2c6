import { fold, isWithin } from '../../../paths.js';

const REMEMBERED = 256;

interface Gap {
  readonly path: string;
  readonly over: Promise<unknown>;
  ended: number;
}

/**
 * The moments in which a name is empty because it takes two renames to replace it. A reader that ran into one waits
 * and looks again: told that the file is gone, a sync client would delete its own copy.
 */
export class Gaps {
  #gaps: Gap[] = [];
  #clock = 0;

  /** To be read before a look. */
  get mark(): number {
    return this.#clock;
  }

  /** `work` must not look the path up. */
  during<T>(path: string, work: () => Promise<T>): Promise<T> {
    const running = Promise.resolve()
      .then(work)
      .finally(() => {
        gap.ended = ++this.#clock;
        this.#gaps = this.#gaps.filter(({ ended }) => ended > this.#clock - REMEMBERED);
      });
    const gap = { path, over: running.catch(() => {}), ended: Number.POSITIVE_INFINITY };
    this.#gaps.push(gap);
    return running;
  }

  /** The gaps that matter and have been open since the mark. */
  since(mark: number, matters: (path: string) => boolean): Gap[] {
    return this.#gaps.filter(({ path, ended }) => ended > mark && matters(path));
  }

  /** Looks for something until it is found, or is missing with no gap to blame. */
  async steadily<T>(path: string, look: () => Promise<T | undefined>): Promise<T | undefined> {
    for (;;) {
      const { mark } = this;
      const found = await look();
      const [gap] = found === undefined ? this.since(mark, (open) => isWithin(fold(path), fold(open))) : [];
      if (!gap) return found;
      await gap.over;
    }
  }
}
