import { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { describe, expect, test } from 'vitest';
import { createMemoryTokenStore, createOAuth1Flow, createOAuth1Provider, createOAuth1Signer } from '../index.js';

const consumer = { consumerKey: 'app', consumerSecret: 's' };

function setUp(providerOptions = {}, flowOptions = {}) {
  const provider = createOAuth1Provider({ lookUpConsumer: () => ({ secret: 's' }), ...providerOptions });
  const flow = createOAuth1Flow({
    ...consumer,
    requestTokenUrl: 'https://h/initiate',
    authorizationUrl: 'https://h/authorize?lang=en',
    accessTokenUrl: 'https://h/token',
    send: (request) =>
      (request.path === 'initiate' ? provider.requestTokenHandler : provider.accessTokenHandler)(request),
    now: providerOptions.now,
    ...flowOptions,
  });
  function use(credentials) {
    const signer = createOAuth1Signer({ ...consumer, ...credentials, now: providerOptions.now });
    const { url, headers } = signer({ method: 'GET', url: 'https://h/photos' });
    return provider.authenticate(new HttpRequest('GET', url, { headers }));
  }
  async function approved() {
    const temporary = await flow.getRequestToken();
    return { ...temporary, ...(await provider.approve(temporary.token, { user: 'ada' })) };
  }
  return { provider, flow, use, approved };
}

const problem = (call) =>
  call.then(
    () => 'ok',
    (error) => error.problem ?? error.code,
  );

test.each([{}, { method: 'GET', placement: 'query' }, { placement: 'body' }])('three legs with %o', async (options) => {
  const tokenStore = createMemoryTokenStore();
  const { provider, flow, use } = setUp({ tokenStore }, options);
  const callback = 'https://app/ready?x=1';
  const temporary = await flow.getRequestToken({ callback, parameters: { scope: 'read write' } });
  const { token } = temporary;
  expect(flow.getAuthorizationUrl(temporary, { a: 1 })).toBe(`https://h/authorize?lang=en&oauth_token=${token}&a=1`);
  expect(await provider.getPending(token)).toEqual({ consumerKey: 'app', callback, scope: 'read write' });
  const { verifier, redirectUrl } = await provider.approve(token, { user: 'ada', scope: 'read' });
  expect(redirectUrl).toBe(`${callback}&oauth_token=${token}&oauth_verifier=${verifier}`);
  expect((await use(temporary)).outcome).toBe('rejected');
  const access = await flow.getAccessToken({ ...temporary, verifier });
  expect((await use(access)).identity).toEqual({ name: 'ada', user: 'ada', consumerKey: 'app', scope: 'read' });
  await provider.deny(access.token);
  expect(await provider.approve(access.token, { user: 'eve' })).toBeUndefined();
  expect(tokenStore.take(access.token).user).toBe('ada');
  expect((await use(access)).reason).toMatch('token_rejected');
});

test('a request token is exchanged once, also in a race', async () => {
  const { flow, approved } = setUp();
  const grant = await approved();
  expect(grant.redirectUrl).toBeUndefined();
  expect(await Promise.all([1, 2].map(() => problem(flow.getAccessToken(grant))))).toEqual(['ok', 'token_used']);
  expect(await problem(flow.getAccessToken(grant))).toBe('token_rejected');
});

test('it needs consent and the verifier, and the first decision stands', async () => {
  const { provider, flow, use } = setUp();
  const temporary = await flow.getRequestToken();
  const exchange = (verifier) => flow.getAccessToken({ ...temporary, verifier });
  expect(await problem(exchange('guess'))).toBe('permission_unknown');
  const [first, second] = await Promise.all(['ada', 'eve'].map((user) => provider.approve(temporary.token, { user })));
  expect([second, await provider.approve(temporary.token, { user: 'eve' })]).toEqual([undefined, undefined]);
  expect(await problem(exchange('guess'))).toBe('verifier_invalid');
  expect((await use(await exchange(first.verifier))).identity.name).toBe('ada');
  const { token } = await flow.getRequestToken();
  await provider.deny(token);
  expect(await provider.approve(token, { user: 'ada' })).toBeUndefined();
});

test('tokens expire, and a full store refuses until they have', async () => {
  let time = 1000;
  const now = () => time;
  const tokenStore = createMemoryTokenStore({ maxTokens: 2, now });
  const { flow, use, approved } = setUp({ now, tokenStore, accessTokenLifetime: 600_000 });
  const [late, access] = [await approved(), await flow.getAccessToken(await approved())];
  await expect(flow.getRequestToken()).rejects.toMatchObject({ status: 503 });
  time += 600_000;
  expect(await problem(flow.getAccessToken(late))).toBe('token_expired');
  expect((await use(access)).reason).toMatch('token_expired');
  expect(await problem(flow.getRequestToken())).toBe('ok');
});

test.each([
  [undefined, 'javascript:alert(1)', false],
  [undefined, '/ready', false],
  [['myapp://ready'], 'myapp://ready?state=1', true],
  [['https://app/ready'], 'https://app/ready/../other', false],
  [['https://app'], 'https://app.example/', false],
  [['https://app'], 'oob', false],
])('with the callbacks %j, %s', async (callbacks, callback, allowed) => {
  const { flow } = setUp({ lookUpConsumer: () => ({ secret: 's', callbacks }) });
  expect(await problem(flow.getRequestToken({ callback }))).toBe(allowed ? 'ok' : 'parameter_rejected');
});

describe('xAuth', () => {
  const login = { username: 'Ada', password: 'p&w%26' };
  const checkPassword = async ({ username, password }) =>
    username === 'Ada' && password === 'p&w%26' ? 'ada' : undefined;

  test('trades a password for a token, and answers alike for a wrong name and password', async () => {
    const { flow, use } = setUp({ checkPassword });
    expect((await use(await flow.xAuth(login))).identity.name).toBe('ada');
    for (const wrong of [{ username: 'Bob' }, { password: '' }]) {
      await expect(flow.xAuth({ ...login, ...wrong })).rejects.toMatchObject({
        status: 401,
        problem: 'permission_denied',
      });
    }
    expect(await problem(setUp().flow.xAuth(login))).toBe('parameter_rejected');
  });

  test('needs TLS at both ends unless told otherwise', async () => {
    const attempt = (atProvider, atClient) =>
      problem(
        setUp(
          { checkPassword, allowInsecure: atProvider },
          { accessTokenUrl: 'http://h/token', allowInsecure: atClient },
        ).flow.xAuth(login),
      );
    const results = [await attempt(true, false), await attempt(false, true), await attempt(true, true)];
    expect(results).toEqual(['TLS_REQUIRED', 'parameter_rejected', 'ok']);
  });

  test('hides the password in base strings that are shown', async () => {
    const shown = [];
    const onFailure = ({ baseString }) => shown.push(baseString);
    await problem(
      setUp({ onFailure }, { consumerSecret: 'no', onBaseString: (text) => shown.push(text) }).flow.xAuth(login),
    );
    expect(shown.map((text) => text.split('client_auth')[1])).toEqual(
      Array(2).fill('%26x_auth_password%3D[hidden]%26x_auth_username%3DAda'),
    );
  });
});

test('the flow reads answers that other providers give', async () => {
  const ask = (status, init, callback?) =>
    setUp({}, { send: async () => new HttpResponse(status, init) }).flow.getRequestToken({ callback });
  const body = 'oauth_token=a%2B&oauth_token_secret=&user_id=7\n';
  expect(await ask(200, { body })).toEqual({ token: 'a+', tokenSecret: '', extra: { user_id: '7' } });
  await expect(ask(200, { body }, 'https://app/')).rejects.toThrow('did not confirm the callback');
  await expect(ask(200, { body: '<html>' })).rejects.toThrow('answered 200 with no oauth_token');
  const headers = { 'WWW-Authenticate': 'OAuth oauth_problem="nonce_used"' };
  await expect(ask(401, { headers })).rejects.toMatchObject({ code: 'TOKEN_REQUEST_FAILED', problem: 'nonce_used' });
});

test('a request that fails is a typed error with its cause, and an abort stays an abort', async () => {
  const cause = new TypeError('fetch failed');
  const { flow } = setUp({}, { send: () => Promise.reject(cause) });
  await expect(flow.getRequestToken()).rejects.toMatchObject({ code: 'TOKEN_REQUEST_FAILED', cause });
  await expect(flow.getRequestToken({ signal: AbortSignal.abort(cause) })).rejects.toBe(cause);
});

test('generateToken makes every token, secret and verifier', async () => {
  let count = 0;
  const { flow, approved } = setUp({ generateToken: () => `made-${++count}` });
  const temporary = await approved();
  expect(temporary).toMatchObject({ token: 'made-1', tokenSecret: 'made-2', verifier: 'made-3' });
  expect(await flow.getAccessToken(temporary)).toMatchObject({ token: 'made-4', tokenSecret: 'made-5' });
});
