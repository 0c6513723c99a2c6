import { fromFetchHandler, type Handler, HttpRequest, type HttpResponse } from '@sabrewing/http-messages';
import { parseChallenges, parseUrl, Query } from '@sabrewing/http-utils';
import { checkOption, isOAuth1Error, OAuth1Error } from '../errors.js';
import { appendQuery, encodePairs, FORM_TYPE, formatPairs, type OAuth1Parameters, pairsOf } from '../parameters.js';
import { oauth1 } from './middleware.js';
import { type OAuth1Options, requireTls } from './options.js';
import { createWireSigner } from './signer.js';

/** A consumer, and the endpoints of its provider. Each URL is needed only by its own step. */
export interface OAuth1FlowOptions extends Omit<OAuth1Options, 'token' | 'tokenSecret' | 'callback' | 'verifier'> {
  requestTokenUrl?: string | undefined;
  authorizationUrl?: string | undefined;
  accessTokenUrl?: string | undefined;
  /** POST by default. */
  method?: 'GET' | 'POST' | undefined;
  /** What sends the requests. `fetch` by default. It must not follow redirects, which would carry the form along. */
  send?: Handler | undefined;
}

/** A token from a provider. Its first two members fit the options of `oauth1`. */
export interface OAuth1Credentials {
  token: string;
  tokenSecret: string;
  /** Whatever else the provider said, such as a user's id. */
  extra: Record<string, string>;
}

/** What any token request may add. */
export interface OAuth1CallOptions {
  /** Sent in the form, or in the query of a GET. */
  parameters?: OAuth1Parameters | undefined;
  signal?: AbortSignal | undefined;
}

/** The steps to an access token (RFC 5849 §2). */
export interface OAuth1Flow {
  /** `callback` is `oob` by default: the user copies the verifier by hand. */
  getRequestToken(options?: OAuth1CallOptions & { callback?: string | undefined }): Promise<OAuth1Credentials>;
  /** Where to send the user. */
  getAuthorizationUrl(requestToken: { token: string }, parameters?: OAuth1Parameters): string;
  getAccessToken(
    options: OAuth1CallOptions & { token: string; tokenSecret: string; verifier: string },
  ): Promise<OAuth1Credentials>;
  /** Trades a user's password for an access token in one step, at `accessTokenUrl`. */
  xAuth(options: OAuth1CallOptions & { username: string; password: string }): Promise<OAuth1Credentials>;
}

async function readCredentials(response: HttpResponse): Promise<OAuth1Credentials> {
  const text = await response.text({ maxBytes: 1024 * 1024 });
  const fields = Object.fromEntries(Array.from(new Query(text.trim()), ([name, value]) => [name, value ?? '']));
  const { oauth_token: token, oauth_token_secret: tokenSecret, ...extra } = fields;
  if (response.ok && token && tokenSecret !== undefined) return { token, tokenSecret, extra };
  const { status, headers } = response;
  const challenge = parseChallenges(headers.getAll('www-authenticate')).find(({ scheme }) => scheme === 'oauth');
  // Only the code: providers echo the base string in the rest, and with it an xAuth password.
  const problem = /^\w{1,64}/.exec(fields.oauth_problem ?? challenge?.parameters.get('oauth_problem') ?? '')?.[0];
  const found = problem ?? 'no oauth_token and oauth_token_secret';
  throw new OAuth1Error('TOKEN_REQUEST_FAILED', `The provider answered ${status} with ${found}`, { status, problem });
}

/** The client's side of the three-legged flow and of xAuth. It keeps no state: store the request token yourself. */
export function createOAuth1Flow(options: OAuth1FlowOptions): OAuth1Flow {
  // For its check of the options.
  createWireSigner(options);
  const { method = 'POST', send = fromFetchHandler((request) => fetch(request)) } = options;

  function urlOf(name: 'requestTokenUrl' | 'authorizationUrl' | 'accessTokenUrl'): string {
    const url = options[name];
    checkOption(url && parseUrl(url), `This step needs an absolute URL as ${name}`);
    return new URL(url).href;
  }

  async function call(
    url: string,
    signing: Partial<OAuth1Options>,
    { parameters, signal }: OAuth1CallOptions,
    verb = method,
  ): Promise<OAuth1Credentials> {
    const pairs = encodePairs(parameters);
    const request =
      verb === 'GET'
        ? new HttpRequest(verb, pairs.length > 0 ? appendQuery(url, pairs) : url, { signal })
        : new HttpRequest(verb, url, { signal, headers: { 'Content-Type': FORM_TYPE }, body: formatPairs(pairs) });
    try {
      return await readCredentials(await oauth1({ ...options, bodyHash: false, ...signing })(request, send));
    } catch (cause) {
      if (isOAuth1Error(cause) || signal?.aborted) throw cause;
      const message = `The token request to ${new URL(url).origin} failed. The error's cause says why`;
      throw new OAuth1Error('TOKEN_REQUEST_FAILED', message, { cause });
    }
  }

  return {
    async getRequestToken({ callback = 'oob', ...rest } = {}) {
      const credentials = await call(urlOf('requestTokenUrl'), { callback }, rest);
      if (callback === 'oob' || credentials.extra.oauth_callback_confirmed === 'true') return credentials;
      const message = 'The provider did not confirm the callback, so it does not speak OAuth 1.0a';
      throw new OAuth1Error('TOKEN_REQUEST_FAILED', message, { status: 200 });
    },
    getAuthorizationUrl: ({ token }, parameters) =>
      appendQuery(urlOf('authorizationUrl'), [...encodePairs({ oauth_token: token }), ...encodePairs(parameters)]),
    getAccessToken: async ({ token, tokenSecret, verifier, ...rest }) =>
      call(urlOf('accessTokenUrl'), { token, tokenSecret, verifier }, rest),
    async xAuth({ username, password, parameters = [], signal }) {
      const url = urlOf('accessTokenUrl');
      requireTls(url, 'xAuth', options);
      const login = { x_auth_username: username, x_auth_password: password, x_auth_mode: 'client_auth' };
      const more = pairsOf(parameters);
      // Always a POST, to keep the password out of access logs.
      return call(url, {}, { parameters: [...Object.entries(login), ...more], signal }, 'POST');
    },
  };
}
