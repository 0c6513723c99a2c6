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
const FIRST_ANSWER_MS = 1000;

/** What the client remembers about one origin. */
export class Site {
  session: Session | undefined;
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
      const timer = setTimeout(resolve, FIRST_ANSWER_MS);
      this.#open = () => {
        clearTimeout(timer);
        resolve();
      };
    });
    return undefined;
  }

  open(): void {
    this.#open?.();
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
