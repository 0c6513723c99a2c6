import { createClient } from '@sabrewing/client';
import * as digests from '@sabrewing/digest-auth';
import {
  compose,
  createMemoryReplayStore,
  HttpRequest,
  HttpResponse,
  identityKey,
  requireAuth,
  unauthorized,
} from '@sabrewing/http-messages';
import { parseCredentials } from '@sabrewing/http-utils';
import { ntlmAuth } from '@sabrewing/ntlm-auth';
import {
  createMemoryTokenStore,
  createOAuth1Flow,
  createOAuth1Provider,
  createOAuth1Signer,
  oauth1,
} from '@sabrewing/oauth1';
import { expect } from 'vitest';
import { mocked } from '../../../../packages/client/src/test-support.js';
import { failure, rows } from './rows.test-support.js';

const url = 'https://a.test/';
const consumer = { consumerKey: 'key', consumerSecret: 'secret' };
const lookUpConsumer = () => ({ secret: 'secret' });
const access = { token: 't', tokenSecret: 'u' };

/** A provider that knows the token in `access`. */
function providerOf(options) {
  const tokenStore = createMemoryTokenStore();
  tokenStore.put({ kind: 'access', token: 't', secret: 'u', consumerKey: 'key' });
  return createOAuth1Provider({ lookUpConsumer, tokenStore, ...options });
}

const signed = (options, request) =>
  createOAuth1Signer({ ...consumer, ...options })({ method: 'GET', url, ...request });
const arriving = (options) => new HttpRequest('GET', url, { headers: signed({ ...access, ...options }).headers });
const guarded = (guard) => compose([guard], async (request) => HttpResponse.json(request.attached(identityKey)));
const call = async (transport, auth) => (await createClient({ transport, auth }).put(url, { body: 'x' })).json();
const endpoints = ({ requestTokenHandler, accessTokenHandler }) => ({
  ...consumer,
  requestTokenUrl: `${url}request`,
  authorizationUrl: `${url}approve`,
  accessTokenUrl: `${url}access`,
  send: (request) => (request.url.endsWith('request') ? requestTokenHandler : accessTokenHandler)(request),
});

rows('OAuth 1', {
  async Guzzle() {
    const client = createClient({
      auth: oauth1({ ...consumer, ...access }),
      transport: guarded(requireAuth([providerOf()])),
    });
    expect(await (await client.get(url)).json()).toMatchObject({ consumerKey: 'key' });
  },
  consumer_key() {
    const tokens = { token: 't', tokenSecret: 'u', callback: 'oob', verifier: 'v', version: '1.0a' };
    const { parameters, signature } = signed({
      consumerKey: 'k',
      consumerSecret: 's',
      ...tokens,
      signatureMethod: 'PLAINTEXT',
    });
    expect([signature, ...parameters.map(([, value]) => value)]).toEqual(
      expect.arrayContaining(['s&u', 'k', 't', 'oob', 'v', '1.0a']),
    );
  },
  request_method: () => expect(signed({ placement: 'query' }).url).toContain('oauth_signature='),
  signature_method() {
    expect(signed({ signatureMethod: 'HMAC-SHA256' }).baseString).toContain('HMAC-SHA256');
    expect(signed({ signatureMethod: { name: 'OWN', sign: () => 'mine' } }).signature).toBe('mine');
  },
  disable_post_params() {
    const covers = (options) =>
      signed(options, { method: 'POST', body: new URLSearchParams('field=1') }).baseString.includes('field');
    expect([covers({}), covers({ signFields: 'none' })]).toEqual([true, false]);
  },
  getStringToSign() {
    const heard = [];
    const sign = createOAuth1Signer({ ...consumer, onBaseString: (text) => heard.push(text) });
    const request = { method: 'GET', url };
    const { baseString, signature, parameters } = sign(request);
    expect([heard, parameters.at(-1)[1]]).toEqual([[baseString], encodeURIComponent(signature)]);
  },
  generateNonce: () =>
    expect(signed({ nonce: () => 'n', now: () => 7000 }).baseString).toMatch(/nonce%3Dn%26.*timestamp%3D7%26/),
  'OAuth::': async () => {
    const provider = providerOf();
    const flow = createOAuth1Flow(endpoints(provider));
    const first = await flow.getRequestToken();
    expect(flow.getAuthorizationUrl(first)).toBe(`${url}approve?oauth_token=${first.token}`);
    const { verifier } = await provider.approve(first.token, { user: 'ada' });
    const { token, tokenSecret } = await flow.getAccessToken({ ...first, verifier });
    expect(await provider.verify(arriving({ token, tokenSecret }))).toMatchObject({ token: { user: 'ada' } });
  },
  async X_AUTH() {
    const flow = createOAuth1Flow(
      endpoints(providerOf({ checkPassword: ({ password }) => (password === 'b' ? 'ada' : undefined) })),
    );
    expect(await flow.xAuth({ username: 'a', password: 'b' })).toHaveProperty('tokenSecret');
  },
  OAuthProvider: async () =>
    expect(await createOAuth1Provider({ lookUpConsumer }).verify(arriving())).toMatchObject({
      problem: 'token_rejected',
    }),
  async checkOAuthRequest() {
    const provider = providerOf();
    const request = arriving();
    expect((await provider.verify(request)).ok).toBe(true);
    expect(await failure(call(guarded(requireAuth([provider]))))).toMatchObject({ status: 401 });
  },
  async consumerHandler() {
    const tokenStore = createMemoryTokenStore();
    tokenStore.put({ kind: 'access', token: 't', secret: 'u', consumerKey: 'key' });
    const provider = providerOf({
      lookUpConsumer,
      tokenStore,
      replayStore: createMemoryReplayStore(),
      timestampWindow: 60_000,
    });
    const [request, problems] = [arriving(), []];
    for (const each of [request, request, arriving({ now: () => Date.now() - 120_000 })])
      problems.push((await provider.verify(each)).problem);
    expect(problems).toEqual([undefined, 'nonce_used', 'timestamp_refused']);
  },
  async isRequestTokenEndpoint() {
    const provider = providerOf({ checkPassword: () => undefined });
    const bare = { token: undefined, tokenSecret: undefined };
    const request = arriving(bare);
    expect((await provider.verify(request, { mode: 'two-legged' })).ok).toBe(true);
    const responses = [
      provider.requestTokenHandler(arriving({ ...bare, callback: 'oob' })),
      provider.accessTokenHandler(arriving(bare)),
    ];
    expect(await Promise.all(responses)).toMatchObject([{ status: 200 }, { status: 400 }]);
  },
  async addRequiredParameter() {
    const request = arriving();
    expect((await providerOf().verify(request, { required: ['scope'] })).advice).toBe('The request has no scope');
  },
  async add_signature_method() {
    const own = { name: 'OWN', sign: (_, { sharedKey }) => sharedKey };
    expect((await providerOf({ signatureMethods: [own] }).verify(arriving({ signatureMethod: own }))).ok).toBe(true);
  },
  generateToken: async () =>
    expect(
      (await createOAuth1Flow(endpoints(providerOf({ generateToken: () => 'mine' }))).getRequestToken()).token,
    ).toBe('mine'),
  async reportProblem() {
    const result = await providerOf().verify(arriving({ consumerSecret: 'wrong' }));
    expect([result.problem, result.response.status]).toEqual(['signature_invalid', 401]);
  },
});

const login = { username: 'ada', password: 'pw' };
const authenticator = (options) =>
  digests.createDigestAuthenticator({ realm: 'r', lookUp: () => ({ password: 'pw' }), ...options });
const logIn = (digest) => call(guarded(requireAuth([digest])), digests.digestAuth(login));

rows('Digest and NTLM', {
  async Guzzle() {
    const auth = digests.digestAuth({ username: 'ada', password: 'pw' });
    expect(await call(guarded(requireAuth([authenticator()])), auth)).toEqual({ name: 'ada' });
  },
  'Sabre\\HTTP': async () => {
    const guard = requireAuth([
      digests.createDigestAuthenticator({ realm: 'r', lookUp: () => ({ password: 'other' }) }),
    ]);
    expect(await failure(call(guarded(guard), digests.digestAuth(login)))).toMatchObject({ status: 401 });
  },
  setQOP: async () => expect(await logIn(authenticator({ qop: 'auth-int' }))).toEqual({ name: 'ada' }),
  async getUsername() {
    const digest = authenticator({ lookUp: (name) => (name === 'ada' ? { password: 'pw' } : undefined) });
    const handler = async (request) => HttpResponse.json(request.attached(identityKey).name);
    expect(await call(compose([requireAuth([digest])], handler), digests.digestAuth(login))).toBe('ada');
  },
  async validatePassword() {
    const ha1 = digests.computeHa1({ name: 'ada', realm: 'r', password: 'pw' });
    for (const options of [{ lookUp: () => ({ password: 'pw' }) }, { lookUp: () => ({ ha1 }), algorithms: ['MD5'] }]) {
      expect(await logIn(authenticator(options))).toEqual({ name: 'ada' });
    }
  },
  async requireLogin() {
    const [request, digest] = [new HttpRequest('GET', url), authenticator()];
    for (const response of [await guarded(requireAuth([digest]))(request), await unauthorized(request, [digest])]) {
      expect(response.headers.get('www-authenticate')).toMatch(/^Digest /);
    }
  },
  'Sabre\\DAV': async () => {
    const text = digests.formatHtdigestEntry({ name: 'ada', realm: 'r', password: 'pw' });
    expect(
      await logIn(digests.createDigestAuthenticator(digests.htdigestOptions(digests.parseHtdigest(text)))),
    ).toEqual({ name: 'ada' });
  },
  async getRealm() {
    const handler = async (request) =>
      HttpResponse.json(parseCredentials(request.headers.get('authorization')).parameters.get('realm'));
    expect(
      await call(compose([requireAuth([authenticator({ realm: 'own' })])], handler), digests.digestAuth(login)),
    ).toBe('own');
  },
  async CURLOPT_HTTPAUTH() {
    const replies = [{ status: 401, headers: { 'WWW-Authenticate': 'NTLM' } }, {}];
    const { client, mock } = mocked(replies, {
      auth: ntlmAuth({ username: 'ada', password: 'pw', domain: 'HOME' }),
      throwOnError: false,
    });
    await client.get();
    expect(mock.requests.at(-1).headers.get('authorization')).toMatch(/^NTLM TlRMTVNTUA/);
  },
});
