import type { Handler, HttpRequest } from '@sabrewing/http-messages';
import { createCookieJar } from './cookies/cookie-jar.js';
import type { ClientResponse } from './core/response.js';
import { runCall } from './core/run-call.js';
import {
  type AnyListener,
  type ClientEvents,
  type CustomClientEvent,
  type CustomEventName,
  type EventName,
  emitCustom,
  type ListenerOptions,
  type Listeners,
} from './events/listeners.js';
import { fetchWith } from './fetch/fetch.js';
import { type Batch, type BatchOptions, createBatch } from './many/batch.js';
import { type PaginateOptions, paginate } from './many/paginate.js';
import { type SendAllOptions, type SendResult, sendAll } from './many/send-all.js';
import { checkClientOptions } from './options/checks.js';
import { Defaults } from './options/defaults.js';
import type { ClientOptions, RequestOptions, Subscriber } from './options/options.js';
import { mergeSettings, rootSettings, type Settings, type StageSettings } from './options/settings.js';
import { pipeline } from './pipeline.js';
import { buildRequest, takeUp } from './request/built-request.js';
import { type Prepared, prepare } from './request/prepare.js';
import { resolveBase } from './request/resolve-url.js';
import { warnOfThirdArgument } from './request/traps.js';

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
  /** Adds a listener for an event of your own. */
  on<Detail = unknown>(
    name: CustomEventName,
    listener: (event: CustomClientEvent<Detail>) => unknown,
    options?: ListenerOptions,
  ): () => void;
  /** Adds a listener, and gives the function that removes it. */
  on<Name extends EventName>(
    name: Name,
    listener: (event: ClientEvents[Name]) => unknown,
    options?: ListenerOptions,
  ): () => void;
  /** Removes a listener however it was added, all listeners of an event, or with no arguments all of them. */
  off(name?: EventName | CustomEventName, listener?: AnyListener): void;
  /** The listeners of exactly that name, in the order that they will be called. */
  listeners(name: EventName | CustomEventName): AnyListener[];
  /** Calls the listeners of an event of your own in turn. It gives `false` if one stopped the event. */
  emit(name: CustomEventName, detail?: unknown): Promise<boolean>;
  /** Adds listeners, middleware or a transport to this very client, and gives the function that takes them out. */
  subscribe(subscriber: Subscriber): () => void;
  /** Closes idle connections now and busy ones when they are done. A process exits without it. */
  close(): Promise<void>;
}

function clientOf(parent: Settings, options: ClientOptions): Client {
  checkClientOptions(options);
  const session = options.cookies === true ? { ...options, cookies: createCookieJar() } : options;
  const settings = mergeSettings(parent, session);
  if (!String(settings.baseUrl).includes('{')) resolveBase(settings.baseUrl, undefined);
  const defaults = new Defaults(settings, parent);

  let own: { stages: StageSettings; chain: Handler } | undefined;
  const chainFor = (stages: StageSettings): Handler => {
    if (stages !== defaults.current.stages) return pipeline(stages);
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
    start(() => prepare(defaults.current, method, url, options), true);
  const shorthand =
    (method: string): Shorthand =>
    (url, options, third?: unknown) => {
      if (third !== undefined) warnOfThirdArgument(third);
      return request(method, url, options);
    };
  const send: Client['send'] = (given, options) => start(() => takeUp(defaults.current, given, options), true);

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
    paginate: (url = '', options = {}) => paginate(run, defaults.current, url, options),
    handle: (given) => start(() => takeUp(defaults.current, given, undefined), false),
    fetch: (input, init) => fetchWith(run, defaults.current, input, init),
    createRequest: (method, url = '', options = {}) => buildRequest(defaults.current, method, url, options),
    extend: (more) => clientOf(defaults.current, more),
    on: (name: string, listener: AnyListener, listenerOptions?: ListenerOptions) =>
      defaults.subscribe({ on: { [name]: { ...listenerOptions, listener } } as Listeners }),
    off: (name, listener) => defaults.off(name, listener),
    listeners: (name) => defaults.listeners(name),
    emit: (name, detail) => emitCustom(defaults.current.stages.listeners, name, detail),
    subscribe: (subscriber) => defaults.subscribe(subscriber),
    close: () => defaults.current.stages.connections.close(),
  };
}

/** Makes a client. It throws `ConfigError` for an option that it does not know or cannot use. */
export function createClient(options: ClientOptions = {}): Client {
  return clientOf(rootSettings(), options);
}
