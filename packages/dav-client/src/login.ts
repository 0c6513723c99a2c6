import { ConfigError } from '@sabrewing/client';
import { digestAuth } from '@sabrewing/digest-auth';
import {
  challengeProbe,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
  sendUnlessChallenged,
} from '@sabrewing/http-messages';
import { parseChallenges } from '@sabrewing/http-utils';
import { ntlmAuth } from '@sabrewing/ntlm-auth';

/** The best first. */
const SCHEMES = ['digest', 'ntlm', 'basic'] as const;
type Scheme = 'digest' | 'ntlm' | 'basic';

/** A user and password. For NTLM the name may be `DOMAIN\user`. */
export interface DavLogin {
  username: string;
  password: string;
  /** One scheme is used from the first request. Of several, all three by default, the best that the server offers. */
  scheme?: Scheme | readonly Scheme[] | undefined;
}

function basicAuth({ username, password }: DavLogin): Middleware {
  // RFC 7617 §2
  if (username.includes(':')) throw new ConfigError('INVALID_OPTION', 'With Basic, auth.username cannot hold a colon');
  const headers = { Authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` };
  return (request, next) => next(request.with({ headers }));
}

function signer(scheme: Scheme, login: DavLogin, challenge?: { url: string; response: HttpResponse }): Middleware {
  const options = { username: login.username, password: login.password, challenge };
  if (scheme === 'digest') return digestAuth(options);
  return scheme === 'ntlm' ? ntlmAuth(options) : basicAuth(login);
}

function bestOffer({ status, headers }: HttpResponse, allowed: readonly Scheme[]): Scheme | undefined {
  if (status !== 401) return undefined;
  const offered = new Set(parseChallenges(headers.getAll('www-authenticate')).map(({ scheme }) => scheme));
  const best = SCHEMES.find((scheme) => allowed.includes(scheme) && offered.has(scheme));
  // Negotiate may mean Kerberos alone, so it is the last resort.
  return best ?? (offered.has('negotiate') && allowed.includes('ntlm') ? 'ntlm' : undefined);
}

/** Client middleware that logs in with a password, by the best scheme that the server offers. It never steps down. */
export function passwordAuth(login: DavLogin): Middleware {
  const allowed = [login.scheme ?? SCHEMES].flat();
  const [only] = allowed;
  if (typeof login.username !== 'string' || typeof login.password !== 'string') {
    throw new ConfigError('INVALID_OPTION', 'auth needs a username and a password, both as strings');
  }
  if (!only || !allowed.every((scheme) => SCHEMES.includes(scheme))) {
    throw new ConfigError('INVALID_OPTION', 'auth.scheme must be basic, digest or ntlm, or a list of them');
  }
  if (allowed.length === 1) return signer(only, login);

  let chosen: { scheme: Scheme; sign: Middleware } | undefined;
  let headIsOpen = false;

  function learn({ url }: HttpRequest, response: HttpResponse): void {
    const scheme = bestOffer(response, allowed);
    if (!scheme || (chosen && SCHEMES.indexOf(scheme) >= SCHEMES.indexOf(chosen.scheme))) return;
    chosen = { scheme, sign: signer(scheme, login, { url, response }) };
  }

  return async (request, next) => {
    const probe = chosen || headIsOpen ? undefined : challengeProbe(request);
    if (probe) {
      const response = await next(probe);
      response.body.release();
      learn(probe, response);
      headIsOpen = response.status !== 401;
    }
    for (;;) {
      const used = chosen;
      const response = await (used ? used.sign(request, next) : sendUnlessChallenged(request, next));
      learn(request, response);
      if (response.status !== 401 || chosen === used || request.body.used) return response;
      response.body.release();
    }
  };
}
