import type { Handler, HttpRequest, HttpResponse, Middleware } from '@sabrewing/http-messages';
import { type Check, isObject, TEXT } from '../core/checks.js';
import { contextOf, perCall, type Secrets, withContext } from '../core/context.js';
import { ConfigError, isRequestError } from '../core/errors.js';
import { hosted } from '../core/hosted.js';
import { isHome } from '../core/origin.js';

/** Basic, Bearer, or any middleware, such as `digestAuth()` or `oauth1()`. */
export type Auth = { username: string; password: string } | { token: string } | Middleware;

export const AUTH_CHECK: Check = [
  (value) => {
    if (!isObject(value)) return value === null || typeof value === 'function';
    return ('token' in value ? ['token'] : ['username', 'password']).every((name) => TEXT[0](Reflect.get(value, name)));
  },
  '{ username, password } or { token } with strings, a middleware, or null',
];

function authorizationOf(auth: Exclude<Auth, Middleware>): string {
  if ('token' in auth) {
    if (/^[\x20-\x7e]+$/.test(auth.token)) return `Bearer ${auth.token}`;
    throw new ConfigError(
      'INVALID_OPTION',
      'auth.token must be printable ASCII, and not empty. Does it end in a line break?',
    );
  }
  // RFC 7617 §2
  if (auth.username.includes(':')) throw new ConfigError('INVALID_OPTION', 'auth.username cannot hold a colon');
  return `Basic ${Buffer.from(`${auth.username}:${auth.password}`).toString('base64')}`;
}

const builtIn = new WeakSet<Middleware>();

/** Whether it is Basic or Bearer, and not users' middleware. */
export const isBuiltInAuth = (middleware: Middleware): boolean => builtIn.has(middleware);

/** Basic and Bearer yield to an `Authorization` header that the caller set. */
export function toAuthMiddleware(auth: Auth): Middleware {
  if (typeof auth === 'function') return hosted(auth);
  const headers = { Authorization: authorizationOf(auth) };
  const sign: Middleware = (request, next) =>
    next(request.headers.has('authorization') ? request : request.with({ headers }));
  builtIn.add(sign);
  return sign;
}

/** Whatever signing added is a credential, so the cache and the log must treat it as one. */
function withAdded(secrets: Secrets, before: HttpRequest, after: HttpRequest): Secrets {
  let { headers, parameters } = secrets;
  for (const [name] of after.headers) {
    const key = name.toLowerCase();
    if (headers.has(key) || key.startsWith('content-')) continue;
    if (after.headers.get(name) !== before.headers.get(name)) headers = new Set([...headers, key]);
  }
  if (after.url !== before.url) {
    const known = before.query;
    parameters = Array.from(after.query, ([name]) => name).filter((name) => !known.has(name));
  }
  return headers === secrets.headers && parameters === secrets.parameters ? secrets : { headers, parameters };
}

/** Kept from hop to hop, since a redirect may repeat a parameter that signing added. */
const learned = perCall<{ secrets?: Secrets }>(() => ({}));

/** Tells the stages below of more secrets than the call began with, and hides them in what comes back. */
async function sendWith(secrets: Secrets, request: HttpRequest, next: Handler): Promise<HttpResponse> {
  const context = contextOf(request);
  context.trail.request.headers.conceal(secrets.headers);
  try {
    const response = await next(withContext(request, { ...context, secrets }));
    response.headers.conceal(secrets.headers);
    return response;
  } catch (error) {
    if (isRequestError(error)) error.request.headers.conceal(secrets.headers);
    throw error;
  }
}

/** Signs the requests that go to the call's own origin, and no others. */
export function auth(sign: Middleware): Middleware {
  return (request, next) => {
    const context = contextOf(request);
    const state = learned(context);
    const send: Handler = (passed) =>
      state.secrets && state.secrets !== context.secrets ? sendWith(state.secrets, passed, next) : next(passed);
    if (!isHome(context.home, request.url)) return send(request);
    return sign(request, (signed) => {
      state.secrets = withAdded(state.secrets ?? context.secrets, request, signed);
      signed.headers.conceal(state.secrets.headers);
      return send(signed);
    });
  };
}
