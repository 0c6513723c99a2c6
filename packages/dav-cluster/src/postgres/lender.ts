import { outage } from '../errors.js';
import type { Link } from './connecting/link.js';

const IDLE_MS = 10_000;

export interface LenderOptions {
  open(): Promise<Link>;
  size: number;
  /** How long a caller waits for its turn. */
  timeout: number;
  /** For messages. */
  service: string;
}

/**
 * Lends out up to `size` links, in order of arrival. The driver's own pool cannot be used: it opens each connection
 * in one try, to one host.
 */
export class Lender {
  readonly #options: LenderOptions;
  readonly #idle: { link: Link; timer: NodeJS.Timeout }[] = [];
  readonly #waiting = new Set<() => void>();
  readonly #ending = new Set<Promise<void>>();
  #turns = 0;
  #onAllBack: (() => void) | undefined;

  constructor(options: LenderOptions) {
    this.#options = options;
  }

  async lend(): Promise<Link> {
    this.#requireOpen();
    if (this.#turns < this.#options.size) this.#turns++;
    else await this.#wait();
    try {
      this.#requireOpen();
      const spare = this.#idle.pop();
      if (!spare) return await this.#options.open();
      clearTimeout(spare.timer);
      spare.link.socket.ref();
      return spare.link;
    } catch (error) {
      this.#endTurn();
      throw error;
    }
  }

  takeBack(link: Link, discard: boolean): void {
    if (discard || link.broken || this.#onAllBack) this.#end(link);
    else {
      // An idle link does not keep the process alive, and no request is affected if it breaks.
      link.onBreak = () => this.#end(link);
      link.socket.unref();
      this.#idle.push({ link, timer: setTimeout(() => this.#end(link), IDLE_MS).unref() });
    }
    this.#endTurn();
  }

  /** Waits for the links that are out. */
  async close(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.#onAllBack = resolve;
      for (const { link } of [...this.#idle]) this.#end(link);
      if (this.#turns === 0) resolve();
    });
    await Promise.all(this.#ending);
  }

  #requireOpen(): void {
    if (this.#onAllBack) throw outage('UNAVAILABLE', 'The backend has been closed');
  }

  #wait(): Promise<void> {
    const { timeout, service } = this.#options;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiting.delete(begin);
        reject(outage('UNAVAILABLE', `${service} had no free connection for ${timeout} ms`));
      }, timeout);
      const begin = (): void => {
        this.#waiting.delete(begin);
        clearTimeout(timer);
        resolve();
      };
      this.#waiting.add(begin);
    });
  }

  #endTurn(): void {
    const [next] = this.#waiting;
    if (next) next();
    else if (--this.#turns === 0) this.#onAllBack?.();
  }

  #end(link: Link): void {
    const index = this.#idle.findIndex((spare) => spare.link === link);
    if (index >= 0) clearTimeout(this.#idle.splice(index, 1)[0]?.timer);
    const ended: Promise<void> = link.end().then(() => void this.#ending.delete(ended));
    this.#ending.add(ended);
  }
}
