import { isUtf8 } from 'node:buffer';
import { formatChallenge } from '@sabrewing/http-utils';
import type { Authenticator, AuthResult, Identity } from './authenticator.js';
import type { HttpRequest } from './request.js';
import { plainResponse } from './response.js';

type Verdict<I> = I | undefined | Promise<I | undefined>;

/** Options of `createBasicAuthenticator`. */
export interface BasicAuthenticatorOptions {
  realm: string;
  /** It should take as long for an unknown name as for a wrong password, and compare in constant time. */
  verify(name: string, password: string): boolean | Promise<boolean>;
}

/** Options of `createBearerAuthenticator`. */
export interface BearerAuthenticatorOptions<I extends Identity> {
  realm: string;
  /** Gives the token's owner, or `undefined` if it is not valid. */
  verify(token: string): Verdict<I>;
}

function challengeOf(scheme: string, realm: string, parameters: Record<string, string> = {}): string {
  return formatChallenge({ scheme, parameters: { realm: Buffer.from(realm).toString('latin1'), ...parameters } });
}

/** The token that follows the scheme: `undefined` if there is none, and empty if it is malformed. */
function tokenOf({ headers }: HttpRequest, scheme: RegExp): string | undefined {
  const header = headers.get('authorization');
  return header !== undefined && scheme.test(header) ? (/^\S+ +([\w.~+/-]+=*)$/.exec(header)?.[1] ?? '') : undefined;
}

function rejected(challenge: string, reason: string, wrongSecret: boolean, name?: string): AuthResult<never> {
  const response = plainResponse(401, 'The login was refused.');
  response.headers.add('WWW-Authenticate', challenge);
  return { outcome: 'rejected', reason, wrongSecret, name, response };
}

/** Basic authentication (RFC 7617). A name such as `DOMAIN\ada`, as Windows sends it, is also tried as `ada`. */
export function createBasicAuthenticator({ realm, verify }: BasicAuthenticatorOptions): Authenticator {
  const challenge = challengeOf('Basic', realm, { charset: 'UTF-8' });
  return {
    challenges: () => [challenge],
    async authenticate(request) {
      const token = tokenOf(request, /^basic(?: |$)/i);
      if (token === undefined) return { outcome: 'absent' };
      const bytes = Buffer.from(token, 'base64');
      // Older clients ignore `charset`.
      const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
      const colon = text.indexOf(':');
      if (colon < 0) return rejected(challenge, 'malformed Basic credentials', false);
      const [given, password] = [text.slice(0, colon), text.slice(colon + 1)];
      const short = given.slice(given.lastIndexOf('\\') + 1);
      for (const name of given === short ? [given] : [short, given]) {
        if ((await verify(name, password)) === true) return { outcome: 'accepted', identity: { name } };
      }
      return rejected(challenge, 'wrong name or password', true, short);
    },
  };
}

/** Bearer tokens (RFC 6750). The scheme with no token, which Microsoft Office sends, counts as no credentials. */
export function createBearerAuthenticator<I extends Identity>(
  options: BearerAuthenticatorOptions<I>,
): Authenticator<I> {
  const challenge = challengeOf('Bearer', options.realm);
  const invalid = challengeOf('Bearer', options.realm, { error: 'invalid_token' });
  return {
    challenges: () => [challenge],
    async authenticate(request) {
      const token = tokenOf(request, /^bearer ./i);
      if (token === undefined) return { outcome: 'absent' };
      if (token === '') return rejected(invalid, 'malformed Bearer token', false);
      const identity = await options.verify(token);
      return identity ? { outcome: 'accepted', identity } : rejected(invalid, 'unknown Bearer token', true);
    },
  };
}
