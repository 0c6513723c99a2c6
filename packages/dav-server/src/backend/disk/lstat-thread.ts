import type { Stats } from 'node:fs';
import type { Worker } from 'node:worker_threads';

/** What a listing needs to know of a name. */
export type Facts = Pick<Stats, 'mode' | 'ino' | 'size' | 'mtimeMs' | 'ctimeMs' | 'birthtimeMs'>;

const FIELDS = 6;
const IDLE_MS = 30_000;

/** As text, so that it needs no file of its own and survives any bundler. A mode of 0 means that it could not look. */
const SOURCE = `
const { parentPort } = require('node:worker_threads');
const { lstatSync } = require('node:fs');
const quiet = { throwIfNoEntry: false };
parentPort.on('message', ([prefix, joined]) => {
  const names = joined.split('/');
  const numbers = new Float64Array(names.length * ${FIELDS});
  for (let index = 0, at = 0; index < names.length; index++, at += ${FIELDS}) {
    try {
      const stats = lstatSync(prefix + names[index], quiet);
      if (!stats) continue;
      numbers[at] = stats.mode;
      numbers[at + 1] = stats.ino;
      numbers[at + 2] = stats.size;
      numbers[at + 3] = stats.mtimeMs;
      numbers[at + 4] = stats.ctimeMs;
      numbers[at + 5] = stats.birthtimeMs;
    } catch {}
  }
  parentPort.postMessage(numbers, [numbers.buffer]);
});`;

export function factsAt(numbers: Float64Array, index: number): Facts | undefined {
  const at = index * FIELDS;
  const mode = numbers[at];
  if (!mode) return undefined;
  return {
    mode,
    ino: numbers[at + 1] ?? 0,
    size: numbers[at + 2] ?? 0,
    mtimeMs: numbers[at + 3] ?? 0,
    ctimeMs: numbers[at + 4] ?? 0,
    birthtimeMs: numbers[at + 5] ?? 0,
  };
}

/**
 * One thread that looks at names for all large listings, while the main thread writes the answer. It starts with the
 * first of them, and ends when it has been idle for a while. Where it cannot run, listings do the work themselves.
 */
class LstatThread {
  #worker: Worker | undefined;
  #online = false;
  #broken = false;
  #idle: NodeJS.Timeout | undefined;
  readonly #waiting: ((numbers: Float64Array | undefined) => void)[] = [];

  /** Starts it if need be. Until it runs, which takes longer than most listings, the answer is no. */
  ready(): boolean {
    if (!this.#worker && !this.#broken) this.#start();
    return this.#online;
  }

  /** For `factsAt`. Never rejects. */
  look(prefix: string, names: readonly string[]): Promise<Float64Array | undefined> {
    return new Promise((resolve) => {
      if (!this.#worker) return resolve(undefined);
      if (this.#waiting.push(resolve) === 1) this.#worker.ref();
      this.#worker.postMessage([prefix, names.join('/')]);
    });
  }

  #start(): void {
    this.#broken = process.getBuiltinModule('node:os').availableParallelism() < 2;
    if (this.#broken) return;
    try {
      const { Worker } = process.getBuiltinModule('node:worker_threads');
      // None of the program's own flags or preloads, and little memory.
      const options = { eval: true, execArgv: [], env: {}, resourceLimits: { maxYoungGenerationSizeMb: 4 } };
      const worker = new Worker(SOURCE, options);
      this.#worker = worker;
      worker.on('online', () => {
        this.#online = this.#worker === worker;
      });
      worker.on('message', (numbers: Float64Array) => {
        this.#waiting.shift()?.(numbers);
        this.#idle?.refresh();
        if (this.#waiting.length === 0) worker.unref();
      });
      worker.on('error', () => {
        this.#broken = true;
        this.#stop();
      });
      worker.unref();
      this.#idle = setTimeout(() => (this.#waiting.length > 0 ? this.#idle?.refresh() : this.#stop()), IDLE_MS).unref();
    } catch {
      this.#broken = true;
    }
  }

  #stop(): void {
    clearTimeout(this.#idle);
    void this.#worker?.terminate();
    this.#worker = undefined;
    this.#online = false;
    for (const resolve of this.#waiting.splice(0)) resolve(undefined);
  }
}

export const lstatThread: Pick<LstatThread, 'ready' | 'look'> = new LstatThread();
