import { setTimeout as sleep } from 'node:timers/promises';
import { ancestorsOf, isReserved, nameOf, overlaps } from '../../paths.js';
import { PathMap } from '../path-map.js';
import { Count } from './count.js';
import { type Listable, measureTree } from './measure.js';

const MAX_FOLDERS = 10_000;
const MIN_LIFE_MS = 30_000;
/** How long a caller waits for a new count before it takes the last figure: one that has just run out, or an old one. */
const PATIENCE_MS = { busy: 50, idle: 1000 };

interface Tally {
  /** `undefined` until the first count has ended. */
  bytes: number | undefined;
  until: number;
  count?: Count | undefined;
  counting?: Promise<void> | undefined;
}

interface Size {
  bytes: number;
  isFile: boolean;
}

/** A change that is under way. */
interface Step {
  readonly path: string;
  /** What was there when it began, if anybody needed to know then, and until it has said what is there now. */
  before?: Size | undefined;
  ended?: Promise<unknown>;
}

/**
 * Remembers the size of the folders that it is asked about, and keeps it current through our own changes. Other
 * programs' changes show at the next count: after 30 seconds, or after 50 times as long as the last count took.
 */
export class UsageCache {
  readonly #files: Listable;
  readonly #tallies = new PathMap<Tally>();
  readonly #steps = new Set<Step>();

  constructor(files: Listable) {
    this.#files = files;
  }

  /** With `exact`, it waits for a count that is due, however long that takes. */
  async usage(path: string, exact = false): Promise<number> {
    let tally = this.#tallies.get(path);
    if (!tally) {
      const entry = await this.#files.stat(path);
      if (entry?.kind !== 'folder' || entry.linkTo !== undefined) return measureTree(this.#files, entry);
      if (entry.path !== path) return this.usage(entry.path, exact);
      if (this.#tallies.size >= MAX_FOLDERS) this.#tallies.deleteWithin('');
      tally = this.#tallies.get(path) ?? { bytes: undefined, until: 0 };
      this.#tallies.set(path, tally);
    }
    const overdue = performance.now() - tally.until;
    if (overdue >= 0) {
      const patience = overdue > MIN_LIFE_MS ? PATIENCE_MS.idle : PATIENCE_MS.busy;
      const first = tally.counting === undefined;
      tally.counting ??= this.#recount(path, tally);
      if (exact || tally.bytes === undefined) await tally.counting;
      else if (first) await Promise.race([tally.counting, sleep(patience, undefined, { ref: false })]);
    }
    return this.#tallies.get(path) === tally && tally.bytes !== undefined ? tally.bytes : this.usage(path, exact);
  }

  /** Runs a change of one path, which its transaction holds. `after` gives the bytes there, to save measuring them. */
  track<T>(path: string, change: () => Promise<T>, after?: (result: T) => number): Promise<T> {
    return this.#step(path, async (step) => {
      if (this.#around(path).length === 0) return change();
      await this.#begin(step);
      const result = await change();
      // The change is made, so a failure to measure it must not look like its own.
      const size = after ? { bytes: after(result) } : await this.#measure(path).catch(() => undefined);
      if (size) this.#end(step, size.bytes);
      else this.#tallies.deleteWithin('');
      return result;
    });
  }

  /** What is moved is measured only if it enters or leaves a folder that we keep count of. */
  trackMove(from: string, to: string, change: () => Promise<void>): Promise<void> {
    const [left, entered] = [this.#around(from), this.#around(to)];
    const crosses = left.length !== entered.length || left.some((tally) => tally.counting || !entered.includes(tally));
    return this.#step(from, async (source) => {
      // The step that stays unmeasured makes a count wait.
      if (!crosses) return this.#step(to, () => this.track(to, change, () => 0));
      const { bytes } = await this.#begin(source);
      await this.track(to, change, () => bytes);
      this.#end(source, 0);
    });
  }

  #step<T>(path: string, work: (step: Step) => Promise<T>): Promise<T> {
    const step: Step = { path };
    this.#steps.add(step);
    const running = work(step).finally(() => {
      this.#steps.delete(step);
      // A counted folder that was itself removed or replaced.
      if (this.#tallies.holds(path)) this.#tallies.deleteWithin(path);
    });
    step.ended = running.catch(() => {});
    return running;
  }

  async #begin(step: Step): Promise<Size> {
    const size = await this.#measure(step.path);
    step.before = size;
    for (const { count } of this.#around(step.path)) count?.pin(step.path, size.bytes, size.isFile);
    return size;
  }

  #end(step: Step, bytes: number): void {
    const growth = bytes - (step.before?.bytes ?? 0);
    step.before = undefined;
    for (const tally of this.#around(step.path)) {
      if (tally.bytes !== undefined) tally.bytes += growth;
      tally.count?.grow(step.path, growth);
    }
  }

  async #measure(path: string): Promise<Size> {
    const entry = await this.#files.stat(path);
    // Under another spelling, it is the source of a move that changes only that.
    const own = entry?.path === path ? entry : undefined;
    return { bytes: await measureTree(this.#files, own), isFile: own?.kind === 'file' };
  }

  /** The tallies that a path counts towards. Work under a scratch name is not listed, and counts for none above it. */
  #around(path: string): Tally[] {
    const tallies: Tally[] = [];
    let below = path;
    for (const folder of this.#tallies.size === 0 ? [] : ancestorsOf(path)) {
      if (isReserved(nameOf(below))) break;
      const tally = this.#tallies.get(folder);
      if (tally) tallies.push(tally);
      below = folder;
    }
    return tallies;
  }

  #recount(root: string, tally: Tally): Promise<void> {
    const unmeasured = [...this.#steps].filter(({ path, before }) => !before && overlaps(path, root));
    const counting = Promise.all(unmeasured.map(({ ended }) => ended))
      .then(async () => {
        const started = performance.now();
        const count = new Count();
        tally.count = count;
        for (const { path, before } of this.#steps)
          if (before && this.#around(path).includes(tally)) count.pin(path, before.bytes, before.isFile);
        await count.walk(this.#files, root);
        tally.bytes = count.bytes;
        tally.count = undefined;
        tally.until = performance.now() + Math.max(MIN_LIFE_MS, 50 * (performance.now() - started));
      })
      .finally(() => {
        tally.count = undefined;
        tally.counting = undefined;
      });
    // Whoever has stopped waiting tries again with the next question.
    counting.catch(() => {});
    return counting;
  }
}
