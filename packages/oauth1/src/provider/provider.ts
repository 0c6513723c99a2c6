import type { Authenticator, AuthResult, HttpRequest, Identity } from '@sabrewing/http-messages';
import { checkOption } from '../errors.js';
import { bytesOf } from '../parameters.js';
import { MODES, type OAuth1Mode } from './checks.js';
import { createGrants, type OAuth1Grants } from './grants.js';
import { type OAuth1ProviderOptions, settingsOf } from './options.js';
import { isSigned, receive, usesOAuth } from './received.js';
import { createVerifier, type OAuth1Verification } from './verifier.js';

/** Who made a signed request. `name` is the user or, without one, the consumer key. */
export interface OAuth1Identity extends Identity {
  readonly consumerKey: string;
  readonly user: string | undefined;
  readonly scope: string | undefined;
}

/** An OAuth 1.0a provider. It is an `Authenticator` for protected resources. */
export interface OAuth1Provider extends Authenticator<OAuth1Identity>, OAuth1Grants {
  /**
   * Checks a request, by default as one for a `resource`. `required` names more parameters that it must have. To check
   * it again in another mode, pass the result's `request`. It neither uses up a request token nor checks a password.
   */
  verify(
    request: HttpRequest,
    options?: { mode?: OAuth1Mode | undefined; required?: readonly string[] | undefined },
  ): Promise<OAuth1Verification>;
}

const WRONG_SECRETS = new Set(['signature_invalid', 'consumer_key_unknown', 'token_rejected']);

/** Makes a provider. Bad requests give results with the right status and `oauth_problem`, never exceptions. */
export function createOAuth1Provider(options: OAuth1ProviderOptions): OAuth1Provider {
  const settings = settingsOf(options);
  const verify = createVerifier(settings);

  async function authenticate(original: HttpRequest): Promise<AuthResult<OAuth1Identity>> {
    const use = usesOAuth(original, settings);
    if (use === 'no') return { outcome: 'absent' };
    const received = await receive(original, settings);
    const readable = 'parameters' in received;
    if (use === 'see-form' && received.request.body.buffered) {
      // A form that breaks our rules may not be meant for us at all.
      const fields = readable ? received.parameters : new URLSearchParams(bytesOf(received.request.body.buffered));
      if (!isSigned(fields)) return { outcome: 'absent', request: received.request };
    }
    const twoLegged = options.allowTwoLegged && readable && !received.parameters.get('oauth_token');
    const result = await verify(received, twoLegged ? 'two-legged' : 'resource');
    const { request, consumerKey } = result;
    if (!result.ok) {
      const { problem, advice, response } = result;
      const wrongSecret = WRONG_SECRETS.has(problem);
      return {
        outcome: 'rejected',
        reason: `${problem}: ${advice}`,
        wrongSecret,
        name: consumerKey,
        response,
        request,
      };
    }
    const { user, scope } = result.token ?? {};
    const identity = { name: user ?? result.consumerKey, consumerKey: result.consumerKey, user, scope };
    return { outcome: 'accepted', identity, request };
  }

  return {
    ...createGrants(settings, verify),
    authenticate,
    challenges: () => [settings.challenge()],
    async verify(request, { mode = 'resource', required } = {}) {
      checkOption(Object.hasOwn(MODES, mode), `mode must be one of ${Object.keys(MODES).join(', ')}`);
      return verify(await receive(request, settings), mode, required);
    },
  };
}
