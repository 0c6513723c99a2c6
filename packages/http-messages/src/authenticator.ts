import { createMessageKey, type MessageKey } from './message.js';
import type { HttpRequest } from './request.js';
import { type HttpResponse, plainResponse } from './response.js';
import type { Middleware } from './seam.js';

/** Who made a request. A scheme may add to it. */
export interface Identity {
  readonly name: string;
}

/** What an authenticator makes of a request. */
export type AuthResult<I extends Identity = Identity> = (
  | {
      outcome: 'accepted';
      identity: I;
      /** Lets the scheme add to the answer, as Digest does with `Authentication-Info`. */
      finish?: ((response: HttpResponse) => HttpResponse | Promise<HttpResponse>) | undefined;
    }
  /** The request holds no credentials of this scheme. */
  | { outcome: 'absent' }
  | {
      outcome: 'rejected';
      /** Why, for the operator's log. It is never sent, and never holds a secret. */
      reason: string;
      /** Whether a secret was wrong, as opposed to a stale nonce or a malformed header. Throttling counts these. */
      wrongSecret: boolean;
      /** The name that the caller claimed, if it gave one. */
      name?: string | undefined;
      /** The whole answer, with this scheme's challenges. */
      response: HttpResponse;
    }
) & {
  /** The request to go on with, if the scheme had to read or wrap the body. */
  request?: HttpRequest | undefined;
};

/** One way of logging in to a server. Bad credentials are a result, never an exception. */
export interface Authenticator<I extends Identity = Identity> {
  /** The values of `WWW-Authenticate` that invite a client to use this scheme. */
  challenges(request: HttpRequest): string[] | Promise<string[]>;
  authenticate(request: HttpRequest): Promise<AuthResult<I>>;
}

/** Where `requireAuth` leaves the identity: `request.attached(identityKey)`. */
export const identityKey: MessageKey<Identity> = createMessageKey('identity');

/** A 401 with the challenges of all the authenticators, in order. */
export async function unauthorized(
  request: HttpRequest,
  authenticators: readonly Authenticator[],
): Promise<HttpResponse> {
  const response = plainResponse(401, 'Log in to use this resource.');
  for (const authenticator of authenticators) {
    response.headers.add('WWW-Authenticate', await authenticator.challenges(request));
  }
  return response;
}

/** How `requireAuth` treats requests that are not accepted. */
export interface RequireAuthOptions {
  /** Lets a request with no credentials through, without an identity. Wrong ones are still refused. */
  optional?: boolean | undefined;
  /** Hears of every refusal, for a log or a throttle. */
  onRejected?: ((result: Extract<AuthResult, { outcome: 'rejected' }>, request: HttpRequest) => void) | undefined;
}

/** Middleware that lets the first authenticator that finds its credentials decide, and answers 401 if none does. */
export function requireAuth(authenticators: readonly Authenticator[], options: RequireAuthOptions = {}): Middleware {
  return async (original, next) => {
    let request = original;
    for (const authenticator of authenticators) {
      const result = await authenticator.authenticate(request);
      request = result.request ?? request;
      if (result.outcome === 'absent') continue;
      if (result.outcome === 'accepted') {
        const response = await next(request.attach(identityKey, result.identity));
        return result.finish ? result.finish(response) : response;
      }
      options.onRejected?.(result, request);
      if (result.response.status !== 401) return result.response;
      const response = result.response.with({});
      for (const other of authenticators) {
        if (other !== authenticator) response.headers.add('WWW-Authenticate', await other.challenges(request));
      }
      return response;
    }
    return options.optional ? next(request) : unauthorized(request, authenticators);
  };
}
