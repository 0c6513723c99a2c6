import type { Progress } from '@sabrewing/client';
import type { TransferStart } from '@sabrewing/dav-client';
import { CommandError } from '../errors.js';
import { whyFailed } from '../remote/failures.js';
import type { TransferFlags } from '../remote/flags.js';
import { counted, formatBytes, shown } from '../remote/terminal.js';
import { Crew } from './crew.js';
import { ProgressBar, type Tally } from './progress-bar.js';

/** What a file's transfer reports to. */
export interface Meter {
  onStart(start: TransferStart): void;
  onProgress(progress: Progress): void;
}

/** How far listing may run ahead of the transfers. */
const MAX_WAITING = 10_000;

/** One run of `get` or `put`: it moves files side by side, and tells how each went. */
export class Job {
  /** How many folders to list at a time, beside the files. */
  readonly listings: number;
  readonly #flags: TransferFlags;
  readonly #verb: string;
  readonly #signal: AbortSignal;
  readonly #bar: ProgressBar | undefined;
  readonly #tally: Tally = { files: 0, filesDone: 0, bytes: 0, bytesDone: 0, bytesMoved: 0 };
  readonly #outcomes = { moved: 0, bytes: 0, unchanged: 0, skipped: 0, failed: 0 };
  readonly #crew: Crew;
  readonly #warned = new Set<string>();

  constructor(verb: 'got' | 'put', flags: TransferFlags, signal: AbortSignal) {
    this.#verb = verb;
    this.#flags = flags;
    this.#signal = signal;
    // Downloads also wait for their `lanes`.
    this.#crew = new Crew((verb === 'got' ? 2 : 1) * flags.parallel, signal);
    this.listings = 2 * flags.parallel;
    const hasBar = process.stderr.isTTY && process.env.TERM !== 'dumb' && !flags.quiet && !flags.verbose;
    this.#bar = hasBar ? new ProgressBar(this.#tally) : undefined;
  }

  /** Queues a file. Its failure is reported, and stops nothing else. */
  async add(name: string, size: number, move: (meter: Meter) => Promise<number | undefined>): Promise<void> {
    this.#signal.throwIfAborted();
    this.#tally.files++;
    this.#tally.bytes += size;
    this.#crew.add(() => this.#run(name, size, move));
    if (this.#crew.waiting > MAX_WAITING) await this.idle();
  }

  /** Waits for all that is queued. */
  idle(): Promise<void> {
    return this.#crew.idle();
  }

  unchanged(): void {
    this.#outcomes.unchanged++;
  }

  skip(name: string, reason: string): void {
    this.#outcomes.skipped++;
    this.warn(`${name}: skipped: ${reason}`);
  }

  fail(name: string, error: unknown): void {
    if (this.#signal.aborted) return;
    this.#outcomes.failed++;
    this.#print(process.stderr, `sabrewing: ${name}: ${whyFailed(error)}`);
  }

  /** Says each thing once. */
  warn(message: string): void {
    if (!this.#warned.has(message)) this.#print(process.stderr, `sabrewing: ${message}`);
    this.#warned.add(message);
  }

  async close(): Promise<void> {
    await this.idle();
    this.#bar?.close();
  }

  /** Prints the totals, and throws if anything failed. */
  conclude(): void {
    const { moved, bytes, ...others } = this.#outcomes;
    const rest = Object.entries(others).flatMap(([what, count]) => (count > 0 ? `, ${count} ${what}` : []));
    this.#say(`${counted(moved, 'file')} (${formatBytes(bytes)})${rest.join('')}`);
    if (others.failed > 0) throw new CommandError(`Not everything arrived: ${counted(others.failed, 'failure')}`);
  }

  async #run(name: string, size: number, move: (meter: Meter) => Promise<number | undefined>): Promise<void> {
    const tally = this.#tally;
    let position = 0;
    const reach = (to: number): void => {
      tally.bytesDone += to - position;
      position = to;
    };
    try {
      const moved = await move({
        onStart: ({ offset, restarted, resumable }) => {
          reach(offset);
          if (offset > 0) this.#say(`resuming ${name} at ${formatBytes(offset)}`);
          if (restarted) this.warn(`${name}: starting again: ${restarted}`);
          if (resumable === false) this.warn('This server cannot resume a transfer: an interrupted file starts again');
        },
        onProgress({ transferred }) {
          tally.bytesMoved += Math.max(0, transferred - position);
          reach(transferred);
        },
      });
      this.#outcomes.moved++;
      this.#outcomes.bytes += moved ?? position;
      this.#say(`${this.#verb} ${name} (${formatBytes(moved ?? position)})`);
    } catch (error) {
      this.fail(name, error);
    }
    reach(size);
    tally.filesDone++;
  }

  #say(line: string): void {
    if (!this.#flags.quiet) this.#print(process.stdout, line);
  }

  #print(stream: NodeJS.WriteStream, line: string): void {
    const print = (): void => void stream.write(`${shown(line)}\n`);
    if (this.#bar) this.#bar.above(print);
    else print();
  }
}
