import {
  createBody,
  HttpHeaders,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
} from '@sabrewing/http-messages';
import { canResend, discard } from '../core/bodies.js';
import { type Check, COUNT, either, FLAG, FUNCTION, listOf, oneOf, shape } from '../core/checks.js';
import { type CallContext, contextOf } from '../core/context.js';
import { toClientResponse } from '../core/delivery.js';
import { RedirectError } from '../core/errors.js';
import { isHome } from '../core/origin.js';
import { resolveReference } from '../core/reference.js';

/** How redirects are followed. */
export interface RedirectOptions {
  /** 5 by default. */
  limit?: number | undefined;
  /** Keeps a POST and its body after 301 and 302. By default it becomes a GET, as in browsers. */
  strict?: boolean | undefined;
  /** Sends `Referer`: the whole URL within an origin, only the origin to another, and nothing from HTTPS to HTTP. */
  referer?: boolean | undefined;
  /** Where a redirect may lead. Both by default. */
  protocols?: readonly ('http' | 'https')[] | undefined;
  /** Called before each is followed. With `false`, the redirect becomes the call's response. */
  onRedirect?: ((redirect: { request: HttpRequest; response: HttpResponse; next: HttpRequest }) => unknown) | undefined;
}

export const REDIRECTS_CHECK: Check = either(
  FLAG,
  shape('redirects', {
    limit: COUNT,
    strict: FLAG,
    referer: FLAG,
    protocols: listOf(oneOf('http', 'https')),
    onRedirect: FUNCTION,
  }),
);

const STATUSES = new Set([301, 302, 303, 307, 308]);
const ABOUT_BODY = /^(?:content-.*|transfer-encoding|expect|digest|repr-digest)$/i;

export const isRedirectStatus = (status: number): boolean => STATUSES.has(status);

function follow(
  request: HttpRequest,
  status: number,
  to: URL,
  options: RedirectOptions,
  context: CallContext,
): HttpRequest {
  const { method } = request;
  const becomesGet = status === 303 ? method !== 'HEAD' : status <= 302 && method === 'POST' && !options.strict;
  const headers = new HttpHeaders([...request.headers].filter(([name]) => !(becomesGet && ABOUT_BODY.test(name))));
  headers.conceal(context.secrets.headers);
  const from = new URL(request.url);
  const staysHome = isHome(from, to);
  if (!staysHome) for (const name of [...context.secrets.headers, 'host', 'referer']) headers.remove(name);
  if (options.referer) {
    const isDowngrade = from.protocol === 'https:' && to.protocol === 'http:';
    headers.set('Referer', isDowngrade ? null : staysHome ? from.href : `${from.origin}/`);
  }
  return request.with(becomesGet ? { url: to, headers, method: 'GET', body: null } : { url: to, headers });
}

function refuse(
  code: RedirectError['code'],
  problem: string,
  response: HttpResponse,
  context: CallContext,
): RedirectError {
  return new RedirectError(code, problem, context.trail.request, {
    response: toClientResponse(response, context, createBody(null)),
  });
}

/** The request that a redirect leads to, or `undefined` if the caller wants the redirect itself. */
async function nextHop(
  response: HttpResponse,
  options: RedirectOptions,
  context: CallContext,
): Promise<HttpRequest | undefined> {
  const { request } = context.trail;
  const { limit = 5, protocols = ['http', 'https'] } = options;
  const [location = '', ...others] = response.headers.getAll('location');
  const to = others.every((other) => other === location) ? resolveReference(location, request.url) : undefined;
  if (!to) throw refuse('BAD_REDIRECT', 'the Location of the redirect is not one valid URL', response, context);
  if (!protocols.some((protocol) => to.protocol === `${protocol}:`)) {
    throw refuse(
      'BAD_REDIRECT',
      `the redirect leads to ${to.protocol.slice(0, 20)}, which is not in redirects.protocols`,
      response,
      context,
    );
  }
  const next = follow(request, response.status, to, options, context);
  if ((await options.onRedirect?.({ request, response, next })) === false) return undefined;
  if (context.trail.redirects.length >= limit) {
    throw refuse('TOO_MANY_REDIRECTS', `more than ${limit} redirects (redirects.limit)`, response, context);
  }
  if (!canResend(next)) {
    const problem = `a ${response.status} redirect needs the body again, but it is a stream that was already sent`;
    throw refuse(
      'BODY_NOT_REPLAYABLE',
      `${problem}. Give it as bytes, a file or a function that opens a stream`,
      response,
      context,
    );
  }
  return next;
}

/** Follows redirects (RFC 9110 §15.4). Credentials in headers do not leave their origin. */
export function redirects(option: true | RedirectOptions | undefined): Middleware {
  const options = typeof option === 'object' ? option : {};
  return async (first, next) => {
    for (let request = first; ; ) {
      const response = await next(request);
      if (!isRedirectStatus(response.status) || !response.headers.has('location')) return response;
      const context = contextOf(first);
      const hop = await nextHop(response, options, context).catch((error: unknown) => {
        discard(response);
        throw error;
      });
      if (!hop) return response;
      discard(response);
      context.trail.follow({ url: request.url, status: response.status, location: hop.url }, hop);
      request = hop;
    }
  };
}
