import type { HttpRequest } from '@sabrewing/http-messages';

/** One redirect that was followed. */
export interface Redirect {
  /** The URL that answered with the redirect. */
  readonly url: string;
  readonly status: number;
  /** Where it led, as an absolute URL. */
  readonly location: string;
}

const NO_REDIRECTS: readonly Redirect[] = Object.freeze([]);

/** Where a call has got to. A timeout has no response to learn that from, so it is kept for the whole call. */
export class Trail {
  #request: HttpRequest;
  #redirects = NO_REDIRECTS;

  constructor(request: HttpRequest) {
    this.#request = request;
  }

  /** The latest request, as it was before credentials and cookies were added. */
  get request(): HttpRequest {
    return this.#request;
  }

  get redirects(): readonly Redirect[] {
    return this.#redirects;
  }

  /** Starts an attempt. */
  begin(request: HttpRequest): void {
    this.#request = request;
    this.#redirects = NO_REDIRECTS;
  }

  /** Goes on to the request that a redirect leads to. */
  follow(redirect: Redirect, request: HttpRequest): void {
    this.#request = request;
    this.#redirects = [...this.#redirects, redirect];
  }
}
