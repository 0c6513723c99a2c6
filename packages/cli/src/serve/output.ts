import { write } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, promisify } from 'node:util';
import { hideLinkToken, isDavError } from '@sabrewing/dav-server';
import type { HttpRequest } from '@sabrewing/http-messages';
import { codeOf, oneLine, reasonOf } from '../errors.js';

const BATCH_MS = 20;
const MAX_BACKLOG = 8 * 2 ** 20;

/** Writes lines in batches and off the main thread, so that a slow or stuck reader never holds up a request. */
class LineSink {
  readonly #stream: NodeJS.WriteStream & { fd: number };
  #backlog = '';
  #dropped = 0;
  #draining: Promise<void> | undefined;

  constructor(stream: NodeJS.WriteStream & { fd: number }) {
    this.#stream = stream.on('error', () => {});
  }

  line(text: string): void {
    // A Windows console needs Node's own writer for anything but ASCII.
    if (this.#stream.isTTY) return void this.#stream.write(`${text}\n`);
    if (this.#backlog.length > MAX_BACKLOG) this.#dropped++;
    else this.#backlog += `${text}\n`;
    this.#draining ??= this.#drain();
  }

  /** Waits for what is pending, but not for ever. */
  async flush(): Promise<void> {
    await Promise.race([this.#draining, sleep(1000, undefined, { ref: false })]);
  }

  async #drain(): Promise<void> {
    while (this.#backlog !== '') {
      await sleep(BATCH_MS, undefined, { ref: false });
      const note = this.#dropped > 0 ? `${JSON.stringify({ droppedLines: this.#dropped })}\n` : '';
      let bytes = Buffer.from(this.#backlog + note);
      [this.#backlog, this.#dropped] = ['', 0];
      while (bytes.length > 0) {
        try {
          bytes = bytes.subarray((await promisify(write)(this.#stream.fd, bytes)).bytesWritten);
        } catch (error) {
          // A reader that is gone, or a full disk, is no reason to stop serving.
          if (codeOf(error) !== 'EAGAIN') break;
          await sleep(BATCH_MS, undefined, { ref: false });
        }
      }
    }
    this.#draining = undefined;
  }
}

/** What a running server prints: its access log on standard output, and trouble on standard error. */
export class Output {
  readonly #out = new LineSink(process.stdout);
  readonly #err = new LineSink(process.stderr);

  readonly log = (line: string): void => this.#out.line(line);

  /** For what is no trouble, but has no log to go to. */
  readonly note = (line: string): void => this.#err.line(line);

  readonly warn = (message: string): void => this.#err.line(`sabrewing: ${oneLine(message)}`);

  readonly error = (error: unknown, request?: HttpRequest): void => {
    const during = request ? ` during ${request.method} ${hideLinkToken(request.target).split('?', 1)[0]}` : '';
    // A full disk or a service that is down fails request after request, and no stack helps with either.
    if (isDavError(error)) {
      this.#err.line(
        oneLine(`${new Date().toISOString()} error${during}: ${error.message} (${reasonOf(error.cause)})`),
      );
      return;
    }
    // Indented, so that a file name in the error cannot pass for a line of ours.
    const details = inspect(error)
      .split('\n')
      .map((line) => `\n    ${oneLine(line)}`);
    this.#err.line(`${new Date().toISOString()} error${during}${details.join('')}`);
  };

  async flush(): Promise<void> {
    // The sinks' own timers do not keep the process alive.
    const keepAlive = setInterval(() => {}, 1000);
    await Promise.all([this.#out.flush(), this.#err.flush()]);
    clearInterval(keepAlive);
  }
}
