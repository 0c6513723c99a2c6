import { connectionPinKey, type Handler, type HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { discard, observeBody, withBody } from '../core/bodies.js';
import { contextOf, perCall } from '../core/context.js';
import { codeOf, isNetworkError, messageOf } from '../core/errors.js';
import { SAFE_METHODS } from '../core/methods.js';
import { resolveReference } from '../core/reference.js';
import { noteChange, watchChanges } from './changes.js';
import { Entries, type Entry, sha256 } from './entries.js';
import { directivesOf, explicitLifetime, isFresh, isStorable, usabilityOf } from './freshness.js';
import { type Identity, matches, ownerOf, varyOf } from './matching.js';
import type { CacheOptions } from './options.js';
import { answerFrom, conditionalOn, freshenedHeaders, headersToStore } from './stored-response.js';
import type { CacheStore } from './stores.js';

interface Hit {
  entry: Entry;
  body: Uint8Array;
}

const CONDITIONS = ['if-match', 'if-none-match', 'if-modified-since', 'if-unmodified-since', 'if-range', 'if'];
// RFC 5861 §4
const FAILURES = [500, 502, 503, 504];
const BACKGROUND_TIMEOUT = 30_000;
const warned = new WeakSet<CacheStore>();
const refreshing = new Set<string>();
/** What the cache has answered so far, so that it can tell a retry. */
const answersOf = perCall(() => new Set<string>());

/** A failure or a challenge says nothing about an entry. Any other answer outdates it. */
const outdates = ({ status }: HttpResponse): boolean => status < 500 && ![401, 407, 408, 429].includes(status);

/** The cache's work on one request. */
export class Lookup {
  readonly #request: HttpRequest;
  readonly #options: CacheOptions;
  readonly #store: CacheStore;
  readonly #identity: Identity;
  readonly #entries: Entries;
  readonly #owner: string;
  readonly #now: () => number;
  readonly #answers: Set<string>;
  /** Whether the answer's content is a stored one. */
  isHit = false;
  #wentOutAsAnother = false;
  #isOutdated: () => boolean;

  constructor(request: HttpRequest, options: CacheOptions, store: CacheStore, identity: Identity) {
    this.#request = request;
    this.#options = options;
    this.#store = store;
    this.#identity = identity;
    this.#entries = new Entries(store, request.url);
    this.#owner = ownerOf(request, identity, options.shared === true);
    this.#now = options.now ?? Date.now;
    this.#isOutdated = watchChanges(request.url);
    this.#answers = answersOf(contextOf(request));
  }

  /** Hears what the request looked like when it really went out. */
  noteSent(sent: HttpRequest): void {
    this.#wentOutAsAnother ||=
      sent.url !== this.#request.url || ownerOf(sent, this.#identity, this.#options.shared === true) !== this.#owner;
  }

  async answer(next: Handler): Promise<HttpResponse> {
    const response = await this.#answer(next);
    // A retry follows the same redirects on its way to what it wants anew.
    if (response.status < 300 || response.status >= 400) this.#answers.add(this.#nameOf(response));
    return response;
  }

  #nameOf({ status }: { status: number }): string {
    return `${status} ${this.#owner} ${this.#request.method} ${this.#request.url}`;
  }

  async #answer(next: Handler): Promise<HttpResponse> {
    const request = this.#request;
    if (!SAFE_METHODS.has(request.method)) return this.#writeThrough(next);
    const asked = directivesOf(request.headers);
    const isRead = (request.method === 'GET' || request.method === 'HEAD') && request.body.length === 0;
    if (!isRead || !this.#mayUse()) return next(request);

    // The caller's own conditions are for the server to judge.
    const hit = CONDITIONS.some((name) => request.headers.has(name)) ? undefined : await this.#quietly(this.#find());
    const stored = hit && answerFrom(hit.entry, hit.body, request, this.#now());
    const usable = hit && stored && usabilityOf(hit.entry, request, this.#now(), this.#options);
    if (stored && usable?.asItIs) return this.#served(stored);
    if (asked.has('only-if-cached')) return new HttpResponse(504);
    if (request.method === 'HEAD') return this.#fetchHead(next);
    if (!hit || !stored || !usable || request.headers.has('range')) return this.#fetch(next, request);
    if (usable.whileRevalidating) {
      void this.#refreshLater(next, hit);
      return this.#served(stored);
    }
    try {
      const response = await this.#fetch(next, request, hit);
      if (!usable.onError || !FAILURES.includes(response.status)) return response;
      discard(response);
    } catch (error) {
      if (!usable.onError || !isNetworkError(error)) throw error;
    }
    return this.#served(stored);
  }

  /** Drops the answer, and keeps it from being stored later. */
  forget(): Promise<void> {
    this.#isOutdated = () => true;
    return this.#save();
  }

  #mayUse(): boolean {
    const request = this.#request;
    if (request.attached(connectionPinKey) || directivesOf(request.headers).has('no-store')) return false;
    return this.#options.canCache?.request?.(request) !== false;
  }

  #served(response: HttpResponse): HttpResponse {
    this.isHit = true;
    return response;
  }

  /** An answer to HEAD has no body. Under an owner of its own, no GET finds it, not even that of an older release. */
  get #headOwner(): string {
    return sha256(`HEAD ${this.#owner}`);
  }

  readonly #isOfGet = (entry: Entry): boolean => matches(entry, this.#request, this.#owner);
  readonly #isOfHead = (entry: Entry): boolean => matches(entry, this.#request, this.#headOwner);
  readonly #isOurs = (entry: Entry): boolean => this.#isOfGet(entry) || this.#isOfHead(entry);

  /** It replaces only an earlier answer to HEAD, since a stored body can still be validated. */
  async #fetchHead(next: Handler): Promise<HttpResponse> {
    const requestTime = this.#now();
    const response = await next(this.#request);
    const body = new Uint8Array();
    const entry = { ...this.#entryOf(response, sha256(body), requestTime, this.#now()), owner: this.#headOwner };
    // It is never validated, so it is of use only while it is fresh.
    const isUseful = this.#mayStore(response) && isFresh(entry, this.#now(), this.#options) && !this.#isOutdated();
    if (isUseful || outdates(response)) {
      await this.#quietly(
        this.#entries.update((each) => !this.#isOfHead(each), isUseful ? { entry, body } : undefined),
      );
    }
    return response;
  }

  async #find(): Promise<Hit | undefined> {
    const entry = (await this.#entries.list())?.find(this.#request.method === 'HEAD' ? this.#isOurs : this.#isOfGet);
    // A call that asks again has turned this answer down. It is not validated either: a 304 would renew a stored 503.
    if (entry && this.#answers.has(this.#nameOf(entry)) && !directivesOf(this.#request.headers).has('only-if-cached')) {
      await this.#save();
      return undefined;
    }
    const body = entry && (await this.#entries.body(entry));
    return entry && body && { entry, body };
  }

  async #fetch(next: Handler, request: HttpRequest, hit?: Hit): Promise<HttpResponse> {
    const requestTime = this.#now();
    const response = await next(hit ? conditionalOn(hit.entry, request) : request);
    // A failure with a lifetime of its own must not replace the entry that is to stand in for it.
    const hasFailed = hit && FAILURES.includes(response.status);
    if (hasFailed && usabilityOf(hit.entry, request, requestTime, this.#options).onError) return response;
    if (!hit || response.status !== 304) {
      if (hit && outdates(response)) await this.#save();
      return this.#keep(response, requestTime);
    }
    discard(response);
    const { status, statusText, httpVersion } = hit.entry;
    const headers = freshenedHeaders(hit.entry, response.headers);
    const freshened = new HttpResponse(status, { statusText, httpVersion, headers, body: hit.body });
    await this.#save(
      this.#mayStore(freshened)
        ? { entry: this.#entryOf(freshened, hit.entry.bodyHash, requestTime, this.#now()) }
        : undefined,
    );
    return this.#served(freshened);
  }

  #mayStore(response: HttpResponse): boolean {
    if (this.#wentOutAsAnother || !isStorable(this.#request, response, this.#now(), this.#options)) return false;
    return this.#options.canCache?.response?.(response, this.#request) !== false;
  }

  #entryOf(response: HttpResponse, bodyHash: string, requestTime: number, responseTime: number): Entry {
    const { status, statusText, httpVersion } = response;
    const vary = varyOf(this.#request, response.headers);
    const headers = headersToStore(response.headers).toRaw();
    return { owner: this.#owner, vary, status, statusText, httpVersion, headers, requestTime, responseTime, bodyHash };
  }

  /** Replaces what this request would have matched. */
  #save(added?: { entry: Entry; body?: Uint8Array }): Promise<void> {
    return this.#quietly(this.#entries.update((entry) => !this.#isOurs(entry), added));
  }

  /** Stores the response once its own reader has had all of it. */
  async #keep(response: HttpResponse, requestTime: number): Promise<HttpResponse> {
    const { maxEntryBytes = 16 * 1024 * 1024 } = this.#options;
    if ((response.body.length ?? 0) > maxEntryBytes || !this.#mayStore(response)) return response;
    const responseTime = this.#now();
    const save = async (body: Uint8Array): Promise<void> => {
      if (this.#isOutdated()) return;
      await this.#save({ entry: this.#entryOf(response, sha256(body), requestTime, responseTime), body });
    };
    if (response.body.buffered) return save(response.body.buffered).then(() => response);
    let chunks: Uint8Array[] | undefined = [];
    let size = 0;
    const chunk = (bytes: Uint8Array): void => {
      size += bytes.length;
      if (size > maxEntryBytes) chunks = undefined;
      // A copy, since the reader may change what it gets.
      chunks?.push(Buffer.from(bytes));
    };
    return withBody(response, observeBody(response.body, { chunk, end: () => chunks && save(Buffer.concat(chunks)) }));
  }

  async #refreshLater(next: Handler, hit: Hit): Promise<void> {
    const key = `${this.#owner} ${hit.entry.bodyHash} ${this.#request.url}`;
    if (refreshing.has(key)) return;
    refreshing.add(key);
    try {
      const response = await this.#fetch(
        next,
        this.#request.with({ signal: AbortSignal.timeout(BACKGROUND_TIMEOUT) }),
        hit,
      );
      await response.bytes({ maxBytes: this.#options.maxEntryBytes ?? 16 * 1024 * 1024 });
    } catch {
      // Nobody is waiting. The next request tries again.
    } finally {
      refreshing.delete(key);
    }
  }

  /** RFC 9111 §4.4: a change outdates every credential's entries for the URLs that it names. */
  async #writeThrough(next: Handler): Promise<HttpResponse> {
    const request = this.#request;
    const requestTime = this.#now();
    const response = await next(request).catch(async (error: unknown) => {
      // With no answer, the change may still have been made.
      if (codeOf(error) !== 'CONNECT_FAILED') await this.#outdate([request.headers.get('destination')]);
      throw error;
    });
    if (response.status >= 400) return response;
    const location = response.headers.get('content-location');
    await this.#outdate([location, response.headers.get('location'), request.headers.get('destination')]);
    this.#isOutdated = watchChanges(request.url);
    const content = location === undefined ? undefined : resolveReference(location, request.url);
    // RFC 9110 §9.3.3: the answer to a POST may say that it is the resource's new state.
    const isState = request.method === 'POST' && response.status === 200 && content?.href === request.url;
    const lasts = explicitLifetime(response.headers, requestTime, this.#options) !== undefined;
    return isState && lasts && this.#mayUse() ? this.#keep(response, requestTime) : response;
  }

  /** Drops the entries for the request's URL, and for those of the references that are at its origin. */
  async #outdate(references: (string | undefined)[]): Promise<void> {
    const own = this.#request.url;
    const { origin } = new URL(own);
    const named = references.map((reference) =>
      reference === undefined ? undefined : resolveReference(reference, own),
    );
    for (const url of new Set([own, ...named.flatMap((each) => (each?.origin === origin ? each.href : []))])) {
      noteChange(url);
      await this.#quietly(new Entries(this.#store, url).update(() => false));
    }
  }

  #quietly<T>(work: Promise<T>): Promise<T | undefined> {
    return work.catch((error: unknown) => {
      if (this.#options.onError) this.#options.onError(error);
      else if (!warned.has(this.#store)) process.emitWarning(`The HTTP cache's store failed: ${messageOf(error)}`);
      warned.add(this.#store);
      return undefined;
    });
  }
}
