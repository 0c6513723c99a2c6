import type { ConnectionPin, HttpResponse } from '@sabrewing/http-messages';

// Under the five seconds after which Apache and Node close an idle connection.
const IDLE_MS = 4000;
const MAX_IDLE = 32;

/** One connection, which serves one call at a time. */
export class Lane implements ConnectionPin {
  readonly origin: string;
  readonly released: AbortSignal;
  loggedIn = false;
  readonly #controller = new AbortController();

  constructor(origin: string) {
    this.origin = origin;
    this.released = this.#controller.signal;
  }

  close(): void {
    this.#controller.abort();
  }
}

/** The idle connections of one user. */
export class Pool {
  readonly #idle = new Map<Lane, NodeJS.Timeout>();

  /** The idle connection that was used last, or a new one. */
  take(origin: string): Lane {
    const lane = [...this.#idle.keys()].findLast((idle) => idle.origin === origin);
    if (lane) this.#remove(lane);
    return lane ?? new Lane(origin);
  }

  /** Takes the connection back once the response is read. Until then another call would have to wait for it. */
  returnAfter(lane: Lane, response: HttpResponse): HttpResponse {
    const { body, headers } = response;
    if (body.replayable || body.length === 0) {
      this.#return(lane);
      return response;
    }
    const done = (): void => this.#return(lane);
    async function* watch(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      yield* chunks;
      done();
    }
    return response.with({
      headers,
      body: body.transform(watch, { length: body.length, onRelease: () => lane.close() }),
    });
  }

  #return(lane: Lane): void {
    if (lane.released.aborted) return;
    if (this.#idle.size >= MAX_IDLE) {
      lane.close();
      return;
    }
    const expire = (): void => {
      this.#remove(lane);
      lane.close();
    };
    this.#idle.set(lane, setTimeout(expire, IDLE_MS).unref());
  }

  #remove(lane: Lane): void {
    clearTimeout(this.#idle.get(lane));
    this.#idle.delete(lane);
  }
}
