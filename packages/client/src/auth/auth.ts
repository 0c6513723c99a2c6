import type { HttpRequest, Middleware } from '@sabrewing/http-messages';
import type { Call } from '../core/context.js';
import { ConfigError } from '../core/errors.js';
import { isHome } from '../core/origin.js';

/** Basic, Bearer, or any middleware, such as `digestAuth()` or `oauth1()`. */
export type Auth = { username: string; password: string } | { token: string } | Middleware;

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

/** Basic and Bearer yield to an `Authorization` header that the caller set. */
export function toAuthMiddleware(auth: Auth): Middleware {
  if (typeof auth === 'function') return auth;
  const headers = { Authorization: authorizationOf(auth) };
  return (request, next) => next(request.headers.has('authorization') ? request : request.with({ headers }));
}

/** Whatever signing added is a credential, so the cache and the log must treat it as one. */
function noteSecrets(call: Call, before: HttpRequest, after: HttpRequest): void {
  for (const [name] of after.headers) {
    const key = name.toLowerCase();
    if (call.secretHeaders.has(key) || key.startsWith('content-')) continue;
    if (after.headers.get(name) !== before.headers.get(name))
      call.secretHeaders = new Set([...call.secretHeaders, key]);
  }
  if (after.url === before.url) return;
  const known = before.query;
  call.secretParameters = Array.from(after.query, ([name]) => name).filter((name) => !known.has(name));
}

/** Signs the requests that go to the call's own origin, and no others. */
export function auth(sign: Middleware, call: Call): Middleware {
  return (request, next) => {
    if (!isHome(call.home, request.url)) return next(request);
    return sign(request, (signed) => {
      noteSecrets(call, request, signed);
      signed.headers.conceal(call.secretHeaders);
      return next(signed);
    });
  };
}
