import type { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { parseCookies } from '@sabrewing/http-utils';
import type { DigestChallenge } from './challenge.js';

/** One nonce in use. Its cnonce never changes, so both readings of the `-sess` key (RFC 7616 §3.4.2) agree. */
export interface Session {
  challenge: DigestChallenge;
  readonly cnonce: string;
  readonly startedAt: number;
  count: number;
}

const MAX_COOKIES = 20;
/** How long one request may keep the others waiting. */
const MAX_HOLD_MS = 1000;

/** Calls `release` when the function that it gives is called, or else after a short while. */
function hold(release: () => void): () => void {
  const timer = setTimeout(release, MAX_HOLD_MS);
  return () => {
    clearTimeout(timer);
    release();
  };
}

/** One call to a site, from its first request to its last. */
export interface Visit {
  /** Whether another call has run beside it, and so may have spent or displaced its nonce. */
  hadCompany(): boolean;
  /** Waits for the calls that asked before it. It keeps its turn until `end()`. */
  takeTurn(): Promise<void>;
  end(): void;
}

/** What the client remembers about one origin. */
export class Site {
  session: Session | undefined;
  /** Whether the login has worked here, and has not been refused since. */
  accepted = false;
  #started = 0;
  #running = 0;
  #lastTurn: Promise<void> | undefined;
  readonly #cookies = new Map<string, string>();
  #first: Promise<void> | undefined;
  #open: (() => void) | undefined;

  /**
   * Lets the first request go alone, so that a burst shares one nonce: small devices hold only a few. The others wait
   * until `open()`, but not for long, since the first may be a slow one that needs no login.
   */
  enter(): Promise<void> | undefined {
    if (this.session) return undefined;
    if (this.#first) return this.#first;
    this.#first = new Promise((resolve) => {
      this.#open = hold(resolve);
    });
    return undefined;
  }

  open(): void {
    this.#open?.();
  }

  visit(): Visit {
    const number = ++this.#started;
    const joined = ++this.#running > 1;
    let pass: (() => void) | undefined;
    return {
      hadCompany: () => joined || this.#started > number,
      takeTurn: async () => {
        if (pass) return;
        const before = this.#lastTurn;
        let release = (): void => {};
        this.#lastTurn = new Promise((resolve) => {
          release = resolve;
        });
        await before;
        pass = hold(release);
      },
      end: () => {
        this.#running--;
        pass?.();
        this.open();
      },
    };
  }

  /** Keeps the cookies of a 401, which may tie the nonce to one node, and follows later changes to them. */
  noteCookies({ status, headers }: HttpResponse): void {
    for (const line of headers.getAll('set-cookie')) {
      for (const [name, value] of parseCookies(line.split(';', 1))) {
        if (value === '' || /;\s*max-age=(?:0|-\d+)\s*(?:;|$)/i.test(line)) this.#cookies.delete(name);
        else if (this.#cookies.has(name) || (status === 401 && this.#cookies.size < MAX_COOKIES)) {
          this.#cookies.set(name, value);
        }
      }
    }
  }

  withCookies(request: HttpRequest): HttpRequest {
    if (this.#cookies.size === 0) return request;
    const pairs = Array.from(new Map([...request.cookies, ...this.#cookies]), (pair) => pair.join('='));
    return request.with({ headers: { Cookie: pairs.join('; ') } });
  }
}
