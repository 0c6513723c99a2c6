import { isatty } from 'node:tty';
import type { RunningServer } from '@sabrewing/http-messages/node';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Lets running requests finish at the first signal, and cuts them at the second. */
export async function untilStopped(server: RunningServer, grace: number | undefined, ready: () => void): Promise<void> {
  let stop = (): void => {};
  await new Promise<void>((resolve, reject) => {
    let first: number | undefined;
    stop = () => {
      first ??= performance.now();
      // A package manager passes on the Ctrl-C that the terminal has also sent us.
      server.close({ grace: performance.now() - first > 500 ? 0 : grace }).then(resolve, reject);
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
    ready();
  }).finally(() => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  });
}

/** SIGHUP asks for a reload. Reloads run one at a time, and one that is asked for during the start waits for it. */
export class Hangups {
  readonly #terminals = [0, 1, 2].filter((fd) => isatty(fd));
  #reload: (() => Promise<void>) | undefined;
  #asked = false;
  #working = false;

  readonly #onSignal = (): void => {
    // It also comes when the terminal closes, and a share must not stay open with nobody knowing.
    if (this.#terminals.some((fd) => !isatty(fd))) {
      this.stop();
      process.kill(process.pid, 'SIGHUP');
      return;
    }
    this.#asked = true;
    void this.#work();
  };

  constructor() {
    // On Windows, it means only that the console has closed.
    if (process.platform !== 'win32') process.on('SIGHUP', this.#onSignal);
  }

  /** `reload` must not reject. */
  start(reload: () => Promise<void>): void {
    this.#reload = reload;
    void this.#work();
  }

  stop(): void {
    this.#reload = undefined;
    process.off('SIGHUP', this.#onSignal);
  }

  async #work(): Promise<void> {
    if (this.#working) return;
    this.#working = true;
    while (this.#asked && this.#reload) {
      this.#asked = false;
      await this.#reload();
    }
    this.#working = false;
  }
}
