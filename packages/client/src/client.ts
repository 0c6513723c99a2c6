import type { Handler, HttpRequest } from '@sabrewing/http-messages';
import { createCookieJar } from './cookies/cookie-jar.js';
import type { ClientResponse } from './core/response.js';
import { runCall } from './core/run-call.js';
import {
  addListeners,
  type ClientEvents,
  type EventName,
  type ListenerOptions,
  type Listeners,
} from './events/listeners.js';
import { fetchWith } from './fetch/fetch.js';
import { type Batch, type BatchOptions, createBatch } from './many/batch.js';
import { type PaginateOptions, paginate } from './many/paginate.js';
import { type SendAllOptions, type SendResult, sendAll } from './many/send-all.js';
import { checkClientOptions } from './options/checks.js';
import type { ClientOptions, RequestOptions } from './options/options.js';
import { mergeSettings, rootSettings, type Settings, type StageSettings, withStages } from './options/settings.js';
import { pipeline } from './pipeline.js';
import { buildRequest, takeUp } from './request/built-request.js';
import { type Prepared, prepare } from './request/prepare.js';
import { resolveBase } from './request/resolve-url.js';

/** A call with a fixed method. Without a URL, it goes to `baseUrl`. */
export type Shorthand = (url?: string | URL, options?: RequestOptions) => Promise<ClientResponse>;

/** An HTTP client. Its functions need no `this`, so they can be passed around. */
export interface Client {
  get: Shorthand;
  head: Shorthand;
  post: Shorthand;
  put: Shorthand;
  patch: Shorthand;
  delete: Shorthand;
  options: Shorthand;
  /** A call with any method. */
  request(method: string, url?: string | URL, options?: RequestOptions): Promise<ClientResponse>;
  /** Builds a request without sending it. It carries its options, also through `with()`. */
  createRequest(method: string, url?: string | URL, options?: RequestOptions): HttpRequest;
  /** Sends any request. Its URL may be relative, and is never a template. */
  send(request: HttpRequest, options?: RequestOptions): Promise<ClientResponse>;
  /** Sends many requests side by side, and gives their results in the same order. */
  sendAll(
    requests: Iterable<HttpRequest> | AsyncIterable<HttpRequest>,
    options?: SendAllOptions,
  ): Promise<SendResult[]>;
  /** A queue that is sent with `sendAll` when it is full, or on demand. */
  batch(options?: BatchOptions): Batch;
  /** The pages of a listing, one call each. */
  paginate(url?: string | URL, options?: PaginateOptions): AsyncGenerator<ClientResponse, void>;
  /** `send` as a handler. A request stream that it did not send stays the caller's. */
  handle: Handler;
  /**
   * `fetch`, with its signature and meaning, and this client's options behind it: a status never throws, the body
   * streams, and the URL is no template. For any library that takes a `fetch`.
   */
  fetch: (input: string | URL | Request, init?: RequestInit) => Promise<Response>;
  /** A client with more defaults. It shares this one's connections, jar and cache, and copies its listeners. */
  extend(options: ClientOptions): Client;
  /** Adds a listener, and gives the function that removes it. */
  on<Name extends EventName>(
    name: Name,
    listener: (event: ClientEvents[Name]) => unknown,
    options?: ListenerOptions,
  ): () => void;
  /** Closes idle connections now and busy ones when they are done. A process exits without it. */
  close(): Promise<void>;
}

function clientOf(parent: Settings, options: ClientOptions): Client {
  checkClientOptions(options);
  const session = options.cookies === true ? { ...options, cookies: createCookieJar() } : options;
  let defaults = mergeSettings(parent, session);
  if (!String(defaults.baseUrl).includes('{')) resolveBase(defaults.baseUrl, undefined);

  let own: { stages: StageSettings; chain: Handler } | undefined;
  const chainFor = (stages: StageSettings): Handler => {
    if (stages !== defaults.stages) return pipeline(stages);
    if (own?.stages !== stages) own = { stages, chain: pipeline(stages) };
    return own.chain;
  };
  const run = ({ request, settings }: Prepared, ownsBody = true): Promise<ClientResponse> =>
    runCall(chainFor(settings.stages), request, settings.secrets, ownsBody);
  const start = (build: () => Prepared, ownsBody: boolean): Promise<ClientResponse> => {
    try {
      return run(build(), ownsBody);
    } catch (error) {
      return Promise.reject(error);
    }
  };
  const request: Client['request'] = (method, url = '', options = undefined) =>
    start(() => prepare(defaults, method, url, options), true);
  const shorthand =
    (method: string): Shorthand =>
    (url, options) =>
      request(method, url, options);
  const send: Client['send'] = (given, options) => start(() => takeUp(defaults, given, options), true);

  return {
    get: shorthand('GET'),
    head: shorthand('HEAD'),
    post: shorthand('POST'),
    put: shorthand('PUT'),
    patch: shorthand('PATCH'),
    delete: shorthand('DELETE'),
    options: shorthand('OPTIONS'),
    request,
    send,
    sendAll: (requests, options) => sendAll(send, requests, options),
    batch: (options) => createBatch(send, options),
    paginate: (url = '', options = {}) => paginate(run, defaults, url, options),
    handle: (given) => start(() => takeUp(defaults, given, undefined), false),
    fetch: (input, init) => fetchWith(run, defaults, input, init),
    createRequest: (method, url = '', options = {}) => buildRequest(defaults, method, url, options),
    extend: (more) => clientOf(defaults, more),
    on(name, listener, listenerOptions) {
      const before = defaults.stages.listeners;
      const listeners = addListeners(before, { [name]: { ...listenerOptions, listener } } as Listeners);
      const added = listeners.find((entry) => !before.includes(entry));
      defaults = withStages(defaults, { listeners });
      return () => {
        if (added) added.removed = true;
        defaults = withStages(defaults, { listeners: defaults.stages.listeners.filter((entry) => entry !== added) });
      };
    },
    close: () => defaults.stages.connections.close(),
  };
}

/** Makes a client. It throws `ConfigError` for an option that it does not know or cannot use. */
export function createClient(options: ClientOptions = {}): Client {
  return clientOf(rootSettings(), options);
}
