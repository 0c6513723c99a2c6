import { formatBytes } from '../remote/terminal.js';

/** How far a run has got. The totals grow while folders are still being listed. */
export interface Tally {
  files: number;
  filesDone: number;
  bytes: number;
  bytesDone: number;
  /** What really crossed the network, which sets the speed. */
  bytesMoved: number;
}

const INTERVAL_MS = 100;
const SPEED_SAMPLES = 50;
const ERASE_LINE = '\r\x1b[K';

function clock(seconds: number): string {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const two = (value: number | undefined): string => String(value).padStart(2, '0');
  return hours ? `${hours}:${two(minutes)}:${two(rest)}` : `${minutes}:${two(rest)}`;
}

/** One line that is narrower than `columns`: a line that wraps cannot be erased. */
export function progressLine({ files, filesDone, bytes, bytesDone }: Tally, speed: number, columns: number): string {
  const share = Math.min(1, bytes > 0 ? bytesDone / bytes : filesDone / Math.max(files, 1));
  const facts = [
    `${Math.floor(share * 100)}%`.padStart(4),
    `${formatBytes(bytesDone)}/${formatBytes(bytes)}`,
    `${formatBytes(speed)}/s`,
    ...(speed > 0 && bytes > bytesDone ? [`${clock((bytes - bytesDone) / speed)} left`] : []),
    ...(files > 1 ? [`${filesDone}/${files} files`] : []),
  ].join('  ');
  const width = Math.min(30, columns - 64);
  const bar = width >= 5 ? `[${'#'.repeat(Math.floor(share * width)).padEnd(width, '-')}] ` : '';
  return (bar + facts).slice(0, columns - 1);
}

/** A bar on the last line of a terminal. */
export class ProgressBar {
  readonly #timer: NodeJS.Timeout;
  readonly #samples = [{ time: performance.now(), moved: 0 }];
  #line = '';

  constructor(tally: Tally) {
    this.#timer = setInterval(() => this.#draw(tally), INTERVAL_MS).unref();
  }

  /** Lets `print` write whole lines above the bar. */
  above(print: () => void): void {
    if (this.#line) process.stderr.write(ERASE_LINE);
    print();
    if (this.#line) process.stderr.write(this.#line);
  }

  close(): void {
    clearInterval(this.#timer);
    if (this.#line) process.stderr.write(ERASE_LINE);
    this.#line = '';
  }

  #draw(tally: Tally): void {
    const now = { time: performance.now(), moved: tally.bytesMoved };
    if (this.#samples.push(now) > SPEED_SAMPLES) this.#samples.shift();
    const [then = now] = this.#samples;
    if (tally.files === 0) return;
    const speed = ((now.moved - then.moved) * 1000) / Math.max(now.time - then.time, 1);
    this.#line = progressLine(tally, speed, process.stderr.columns || 80);
    process.stderr.write(`\r${this.#line}\x1b[K`);
  }
}
