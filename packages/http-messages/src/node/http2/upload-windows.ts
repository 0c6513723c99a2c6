import type { ServerHttp2Session } from 'node:http2';

const MIB = 1024 * 1024;
/** What is on its way over a connection, and what its uploads' windows add up to. */
export const CONNECTION_WINDOW: number = 16 * MIB;
/** A window opens again when half of it is read, so this keeps as much on its way as TCP's usual 4 MiB. */
export const WIDEST_WINDOW: number = 8 * MIB;
const NARROWEST_WINDOW = MIB / 8;
/** Uploads that each fill their window before the next narrows it hold 61 MiB, and more may be on its way. */
const MAX_UNREAD = 96 * MIB;

/**
 * Bounds what a connection's uploads hold in memory. Node reopens the connection's window whether or not anybody reads,
 * so only the streams' windows hold a client back. One upload needs a wide one, and many must share.
 */
export class UploadWindows {
  readonly #session: ServerHttp2Session;
  #uploads = 0;
  #unread = 0;
  #window = WIDEST_WINDOW;
  #settling = false;

  constructor(session: ServerHttp2Session) {
    this.#session = session;
  }

  /** Counts an upload of this length in, with 1, or out, with -1. */
  count(length: number | undefined, change: 1 | -1): void {
    if (length !== undefined && length <= NARROWEST_WINDOW) return;
    this.#uploads += change;
    this.#share();
  }

  /** Notes a change in the bytes that wait for a reader, and tells whether they still fit. */
  hold(change: number): boolean {
    this.#unread += change;
    return this.#unread <= MAX_UNREAD;
  }

  #share(): void {
    const window = Math.min(WIDEST_WINDOW, CONNECTION_WINDOW / 2 ** Math.ceil(Math.log2(this.#uploads)));
    if (window === this.#window || this.#settling || this.#session.destroyed) return;
    this.#window = window;
    this.#settling = true;
    this.#session.settings({ initialWindowSize: window }, (error) => {
      this.#settling = false;
      if (!error) this.#share();
    });
  }
}
