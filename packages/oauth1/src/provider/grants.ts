import type { Handler, HttpResponse } from '@sabrewing/http-messages';
import { checkOption, isOAuth1Error } from '../errors.js';
import { appendQuery, encodePairs } from '../parameters.js';
import { fail, formResponse } from './answers.js';
import { hasExpired } from './checks.js';
import type { Settings } from './options.js';
import { BUSY, type Refusal, rejected } from './problem.js';
import { receive } from './received.js';
import type { OAuth1Token } from './token-store.js';
import type { OAuth1Success, Verifier } from './verifier.js';

/** The provider's side of the three-legged flow (RFC 5849 §2) and of xAuth. The page that asks the user is yours. */
export interface OAuth1Grants {
  /** The endpoint that gives request tokens. */
  readonly requestTokenHandler: Handler;
  /** The endpoint that gives access tokens, for an approved request token or through xAuth. */
  readonly accessTokenHandler: Handler;
  /** What to show the user, if the request token is still waiting for a decision. */
  getPending(token: string): Promise<Pick<OAuth1Token, 'consumerKey' | 'callback' | 'scope'> | undefined>;
  /**
   * Records the consent of a user whom you have logged in. Send the user to `redirectUrl` or, without one, show the
   * verifier. Gives `undefined` if the token is not waiting for a decision.
   */
  approve(
    token: string,
    grant: { user: string; scope?: string | undefined },
  ): Promise<{ verifier: string; redirectUrl: string | undefined } | undefined>;
  /** Drops a request token that is waiting for a decision. */
  deny(token: string): Promise<void>;
}

const MAX_SCOPE_LENGTH = 2048;

export function createGrants(settings: Settings, verify: Verifier): OAuth1Grants {
  const { tokenStore, generateToken, checkPassword } = settings;
  const refuse = (refusal: Refusal, verified: OAuth1Success): HttpResponse =>
    fail(settings, refusal, verified).response;

  async function issue(
    verified: OAuth1Success,
    fields: Pick<OAuth1Token, 'kind' | 'user' | 'scope' | 'callback'>,
  ): Promise<HttpResponse> {
    const temporary = fields.kind === 'request';
    const lifetime = temporary ? settings.requestTokenLifetime : settings.accessTokenLifetime;
    const expiresAt = Number.isFinite(lifetime) ? settings.now() + lifetime : undefined;
    const [token, secret] = [generateToken(), generateToken()];
    try {
      await tokenStore.put({ ...fields, token, secret, consumerKey: verified.consumerKey, expiresAt });
    } catch (error) {
      if (isOAuth1Error(error) && error.code === 'STORE_FULL') return refuse(BUSY, verified);
      throw error;
    }
    const confirmed = temporary ? 'true' : undefined;
    return formResponse(200, { oauth_token: token, oauth_token_secret: secret, oauth_callback_confirmed: confirmed });
  }

  async function exchange(verified: OAuth1Success): Promise<HttpResponse> {
    const taken = verified.token && (await tokenStore.take(verified.token.token));
    if (!taken) return refuse({ problem: 'token_used', advice: 'The request token was used before' }, verified);
    return issue(verified, { kind: 'access', user: taken.user, scope: taken.scope });
  }

  async function xAuth(verified: OAuth1Success): Promise<HttpResponse> {
    if (!checkPassword) return refuse(rejected('x_auth_mode', 'This provider does not offer xAuth'), verified);
    const { parameters, consumerKey } = verified;
    const username = parameters.get('x_auth_username') ?? '';
    const user = await checkPassword({ username, password: parameters.get('x_auth_password') ?? '', consumerKey });
    if (user && typeof user === 'string') return issue(verified, { kind: 'access', user });
    return refuse({ problem: 'permission_denied', advice: 'The name or password is wrong' }, verified);
  }

  async function takePending(token: string): Promise<OAuth1Token | undefined> {
    const taken = isPending(await tokenStore.get(token)) ? await tokenStore.take(token) : undefined;
    if (!taken?.verifier) return taken;
    // Another decision came in between, and it stands.
    await tokenStore.put(taken);
    return undefined;
  }

  function isPending(record: OAuth1Token | undefined): record is OAuth1Token {
    return record?.kind === 'request' && !record.verifier && !hasExpired(record, settings);
  }

  return {
    async requestTokenHandler(request) {
      const verified = await verify(await receive(request, settings), 'request-token');
      if (!verified.ok) return verified.response;
      const scope = verified.parameters.get('scope') ?? undefined;
      if (scope && scope.length > MAX_SCOPE_LENGTH) {
        return refuse(rejected('scope', `The scope is longer than ${MAX_SCOPE_LENGTH} characters`), verified);
      }
      return issue(verified, { kind: 'request', callback: verified.parameters.get('oauth_callback') ?? 'oob', scope });
    },
    async accessTokenHandler(request) {
      const received = await receive(request, settings);
      const byPassword = 'parameters' in received && received.parameters.has('x_auth_mode');
      const verified = await verify(received, byPassword ? 'xauth' : 'access-token');
      if (!verified.ok) return verified.response;
      return byPassword ? xAuth(verified) : exchange(verified);
    },
    async getPending(token) {
      const record = await tokenStore.get(token);
      if (!isPending(record)) return undefined;
      return { consumerKey: record.consumerKey, callback: record.callback, scope: record.scope };
    },
    async approve(token, { user, scope }) {
      checkOption(user && typeof user === 'string', 'approve needs the name of the user who consented');
      const record = await takePending(token);
      if (!record) return undefined;
      const verifier = generateToken();
      await tokenStore.put({ ...record, user, verifier, scope: scope ?? record.scope });
      const { callback = 'oob' } = record;
      const answer = encodePairs({ oauth_token: token, oauth_verifier: verifier });
      return { verifier, redirectUrl: callback === 'oob' ? undefined : appendQuery(new URL(callback).href, answer) };
    },
    async deny(token) {
      await takePending(token);
    },
  };
}
