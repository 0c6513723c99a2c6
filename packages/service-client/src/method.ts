import type { Client, RequestOptions } from '@sabrewing/client';
import { HttpHeaders, type HttpRequest } from '@sabrewing/http-messages';
import type { Command } from './batch.js';
import type { Operation } from './description/operations.js';
import { refuse } from './description/reader.js';
import type { Pagination } from './description/types.js';
import { isServiceError, type ServiceError } from './errors.js';
import { itemsOf, pagesOf, type Reply } from './pages.js';
import { checkArguments } from './request/arguments.js';
import { callHeaders } from './request/headers.js';
import { serialize } from './request/serialize.js';
import { readResult } from './result/read-result.js';
import { type Fields, type GivenFields, isFields, own } from './values.js';

/** The options of one call: those of the HTTP client, but for what the arguments decide. */
export type CallOptions = Omit<
  RequestOptions,
  'baseUrl' | 'params' | 'query' | 'body' | 'json' | 'form' | 'multipart' | 'stream' | 'throwOnError'
>;

/** The options of `pages` and `items`. */
export interface PageOptions extends CallOptions {
  maxPages?: number | undefined;
  /** In place of the description's. */
  pagination?: Pagination | undefined;
}

/** The arguments may be left out if none is required. */
type Call<Args, Options> =
  Record<never, never> extends Args
    ? [args?: keyof Args extends never ? Record<string, never> : Args, options?: Options]
    : [args: Args, options?: Options];

/** One operation of a client. */
export interface ServiceMethod<Args = GivenFields, Result = unknown, Item = unknown, ErrorName = string> {
  (...call: Call<Args, CallOptions>): Promise<Result>;
  /** The same call, which also gives the response. */
  withResponse(...call: Call<Args, CallOptions>): Promise<Reply<Result>>;
  /** The result of each page. */
  pages(...call: Call<Args, PageOptions>): AsyncGenerator<Result, void>;
  /** The items of all pages. */
  items(...call: Call<Args, PageOptions>): AsyncGenerator<Item, void>;
  /** The call as a command for `runBatch`. */
  command(...call: Call<Args, CallOptions>): Command<Result>;
  /** Checks the arguments and builds the request, without sending it. */
  request(...call: Call<Args, CallOptions>): HttpRequest;
  /** Whether an error is this operation's error response of that name. */
  isError<Name extends ErrorName>(error: unknown, name: Name): error is ServiceError & { readonly errorName: Name };
}

/** What the methods of one client share. */
export interface Binding {
  http: Pick<Client, 'request' | 'createRequest'>;
  baseUrl: string | undefined;
  defaults: Fields;
  /** The client's own. */
  headers: HttpHeaders;
}

/** For a link to another origin. Whatever may hold a credential stays at home, as do the client's own. */
function abroad(options: RequestOptions, home: string): RequestOptions {
  const { headers: _headers, body: _body, json: _json, form: _form, multipart: _multipart, cookies, ...rest } = options;
  // A jar knows where its cookies belong. Cookies that are given by name do not.
  const isByName = isFields(cookies) && Object.values(cookies).every((value) => typeof value === 'string');
  return { ...rest, ...(cookies !== undefined && !isByName && { cookies }), baseUrl: home, auth: null };
}

export function createMethod(
  operation: Operation,
  { http, baseUrl, defaults, headers: usual }: Binding,
): ServiceMethod {
  const { method, name } = operation;
  // With no path of its own, it goes to the base URL as that is written, and not to a folder of that name.
  const uri = /^(?:$|\{?\?)/.test(operation.uri)
    ? (baseUrl?.replace(/\?.*/s, '') ?? '') + operation.uri
    : operation.uri;

  function optionsOf(args: Fields, options: CallOptions): RequestOptions {
    if (operation.blocker) throw refuse(operation.blocker, name);
    const contentType = options.headers && new HttpHeaders(options.headers).get('content-type');
    const passed = checkArguments(operation, args, defaults, contentType);
    const wire = serialize(operation, passed);
    const headers = callHeaders(operation, passed, wire, options.headers, usual);
    return { ...options, ...wire, saveTo: options.saveTo ?? wire.saveTo, headers, throwOnError: false, stream: false };
  }

  async function withResponse(args: Fields = {}, options: CallOptions = {}): Promise<Reply> {
    const response = await http.request(method, uri, optionsOf(args, options));
    return { result: await readResult(operation, response), response };
  }

  function replies(args: Fields, { maxPages = Infinity, pagination = operation.pagination, ...options }: PageOptions) {
    let home: string | undefined;
    const fetch = async (now: Fields, url?: URL): Promise<Reply> => {
      home ??= new URL(http.createRequest(method, uri, { params: optionsOf(now, options).params }).url).origin;
      if (!url) return withResponse(now, options);
      // The link holds the query.
      const { query: _query, params: _params, ...rest } = optionsOf(now, options);
      const response = await http.request(method, url, url.origin === home ? rest : abroad(rest, home));
      return { result: await readResult(operation, response), response };
    };
    const counter = pagination.page ?? pagination.offset ?? '';
    const isPreset = operation.parameters.has(counter) && isFields(args) && own(args, counter) === undefined;
    const first = isPreset ? { ...args, [counter]: own(defaults, counter) } : args;
    return pagesOf(operation, pagination, first, fetch, maxPages);
  }

  const call = async (args?: Fields, options?: CallOptions): Promise<unknown> =>
    (await withResponse(args, options)).result;
  return Object.assign(call, {
    withResponse,
    async *pages(args: Fields = {}, options: PageOptions = {}) {
      for await (const { result } of replies(args, options)) yield result;
    },
    async *items(args: Fields = {}, options: PageOptions = {}) {
      for await (const reply of replies(args, options))
        yield* itemsOf(operation, options.pagination ?? operation.pagination, reply);
    },
    command(args: Fields = {}, options: CallOptions = {}): Command {
      // A loop may fill one object again and again.
      const kept = { ...args };
      const signalWith = (other?: AbortSignal) =>
        other && options.signal ? AbortSignal.any([other, options.signal]) : (other ?? options.signal);
      return { operation: name, run: ({ signal } = {}) => call(kept, { ...options, signal: signalWith(signal) }) };
    },
    request: (args: Fields = {}, options: CallOptions = {}) =>
      http.createRequest(method, uri, optionsOf(args, options)),
    isError: <Name>(error: unknown, errorName: Name): error is ServiceError & { readonly errorName: Name } =>
      isServiceError(error, 'ERROR_RESPONSE') && error.operation === name && error.errorName === errorName,
  });
}
