import { discard } from '../core/bodies.js';
import { RequestError } from '../core/errors.js';
import type { ClientResponse } from '../core/response.js';
import type { RequestOptions } from '../options/options.js';
import type { Settings } from '../options/settings.js';
import { isRedirectStatus } from '../redirects/redirects.js';
import { adopt, type Prepared } from '../request/prepare.js';
import { resolveBase } from '../request/resolve-url.js';
import { toHttpRequest } from './from-fetch.js';
import { matchesIntegrity } from './integrity.js';
import { toFetchError, toFetchResponse } from './to-fetch.js';

// As the Fetch standard has it.
const MAX_REDIRECTS = 20;
// Taken now, since `client.fetch` may become the global one.
const nodeFetch = globalThis.fetch;

// The signal of a `Request` stops following its source once that `Request` is collected.
const owners = new WeakMap<AbortSignal, Request>();

const isRequest = (input: unknown): input is Request => Reflect.get(Object(input), Symbol.toStringTag) === 'Request';

/** fetch's own checks, and its `TypeError`s. Unlike fetch, it has a base for a relative URL. */
function checked(input: string | URL | Request, init: RequestInit | undefined, { baseUrl, params }: Settings): Request {
  if (isRequest(input) || baseUrl === undefined || URL.canParse(String(input))) return new Request(input, init);
  const base = new URL(resolveBase(baseUrl, params) ?? '');
  // They still apply, through `baseUrl`.
  Object.assign(base, { username: '', password: '', search: '' });
  return new Request(new URL(input, base), init);
}

function optionsFor(request: Request, init: RequestInit | undefined, { stages }: Settings): RequestOptions {
  const own = stages.redirects ?? true;
  const follows = request.redirect === 'follow' && own !== false;
  const { limit = MAX_REDIRECTS, ...rest } = typeof own === 'object' ? own : {};
  return {
    throwOnError: false,
    // Nothing is handed out before all of it has been checked.
    stream: request.integrity === '',
    redirects: follows && { ...rest, limit },
    // fetch never holds a body back, and a server that ignores `Expect` would cost each upload a second.
    expect: stages.expect ?? false,
    // Node's own addition to fetch's options.
    dispatcher: Reflect.get(Object(init), 'dispatcher'),
    ...(request.cache === 'no-store' && { cache: false }),
    ...(request.credentials === 'omit' && { cookies: false, auth: null }),
  };
}

function accepted(response: ClientResponse, { redirect, integrity }: Request): ClientResponse {
  if (redirect === 'error' && isRedirectStatus(response.status)) {
    discard(response);
    throw new RequestError('BAD_REDIRECT', "the server redirected, and redirect is 'error'", response.request);
  }
  if (integrity === '' || matchesIntegrity(response.body.buffered ?? new Uint8Array(), integrity)) return response;
  throw new RequestError('CHECKSUM_MISMATCH', 'the response does not match its integrity', response.request);
}

/** What `client.fetch` does. */
export async function fetchWith(
  run: (call: Prepared) => Promise<ClientResponse>,
  defaults: Settings,
  input: string | URL | Request,
  init: RequestInit | undefined,
): Promise<Response> {
  const request = checked(input, init, defaults);
  const signal = init?.signal === undefined && isRequest(input) ? input.signal : (init?.signal ?? undefined);
  signal?.throwIfAborted();
  if (isRequest(input)) owners.set(input.signal, input);
  if (/^(?:data|blob):/.test(request.url)) return nodeFetch(request);
  try {
    const call = adopt(defaults, await toHttpRequest(request, init?.body, signal), optionsFor(request, init, defaults));
    if (!call.request.headers.has('accept')) call.request.headers.add('Accept', '*/*');
    return toFetchResponse(accepted(await run(call), request), signal);
  } catch (error) {
    throw toFetchError(error, 'fetch failed');
  }
}
