import { createHmac, generateKeyPairSync } from 'node:crypto';
import { Readable } from 'node:stream';
import { createMemoryReplayStore, HttpRequest, parseRequest } from '@sabrewing/http-messages';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMemoryTokenStore, createOAuth1Provider, createOAuth1Signer } from '../index.js';

const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const FORM = 'application/x-www-form-urlencoded';
const consumers = new Map([
  ['app', { secret: 'a&é', publicKey }],
  ['rsa-only', { publicKey }],
  ['other', { secret: 'a&é' }],
  ['off', { secret: 'a&é', disabled: true }],
]);

function setUp(options = {}) {
  const tokenStore = createMemoryTokenStore();
  const token = { kind: 'access', secret: 'ts', consumerKey: 'app', user: 'ada' };
  for (const more of [{ token: 't' }, { token: 'old', expiresAt: 1 }, { token: 'temporary', kind: 'request' }]) {
    tokenStore.put({ ...token, ...more });
  }
  return createOAuth1Provider({
    realm: 'api',
    lookUpConsumer: async (key) => consumers.get(key),
    tokenStore,
    ...options,
  });
}

function signed(options = {}, request = {}) {
  const login = { consumerKey: 'app', consumerSecret: 'a&é', privateKey, token: 't', tokenSecret: 'ts' };
  const sign = createOAuth1Signer({ ...login, allowInsecure: true, ...options });
  const { method, url, headers, body } = sign({ method: 'POST', url: 'https://h/a?b=1', ...request });
  return new HttpRequest(method, url, { headers, body });
}

const noToken = { token: undefined, tokenSecret: undefined };
const outcome = (result) => (result.ok ? 'ok' : `${result.response.status} ${result.problem}`);
const edit = (request, from, to) =>
  request.with({ headers: { Authorization: request.headers.get('authorization').replace(from, to) } });

test('accepts the request of RFC 5849 §3.1, with erratum 2550', async () => {
  const tokenStore = createMemoryTokenStore();
  tokenStore.put({
    kind: 'access',
    token: 'kkk9d7dh3k39sjv7',
    secret: 'dh893hdasih9',
    consumerKey: '9djdj82h48djs9d2',
  });
  const provider = setUp({ tokenStore, lookUpConsumer: () => ({ secret: 'j49sk3j29djd' }), now: () => 137131201_000 });
  const request = parseRequest(
    `POST /request?b5=%3D%253D&a3=a&c%40=&a2=r%20b HTTP/1.1\nHost: example.com\nContent-Type: ${FORM}\n` +
      'Authorization: OAuth realm="Example", oauth_consumer_key="9djdj82h48djs9d2", oauth_token="kkk9d7dh3k39sjv7", ' +
      'oauth_signature_method="HMAC-SHA1", oauth_timestamp="137131201", oauth_nonce="7d8f3e4a", ' +
      'oauth_signature="r6%2FTJjbCOr97%2F%2BUU0NsvSne7s5g%3D"\n\nc2&a3=2+q',
  );
  expect((await provider.verify(request)).parameters.getAll('a3')).toEqual(['a', '2 q']);
});

test('accepts the PLAINTEXT request of §2.1, which has no nonce', async () => {
  const Authorization =
    'OAuth realm="Example", oauth_consumer_key="jd83jd92dhsh93js", oauth_signature_method="PLAINTEXT", ' +
    'oauth_callback="http%3A%2F%2Fclient.example.net%2Fcb%3Fx%3D1", oauth_signature="ja893SD9%26"';
  const { requestTokenHandler } = setUp({ lookUpConsumer: () => ({ secret: 'ja893SD9' }) });
  const response = await requestTokenHandler(new HttpRequest('POST', 'https://h/', { headers: { Authorization } }));
  expect(await response.text()).toMatch(/^oauth_token=\w+&oauth_token_secret=\w+&oauth_callback_confirmed=true$/);
});

describe.each(['HMAC-SHA1', 'HMAC-SHA256', 'HMAC-SHA512', 'RSA-SHA1', 'RSA-SHA256', 'PLAINTEXT'])(
  '%s',
  (signatureMethod) => {
    test.each(['header', 'query', 'body'])(
      'in the %s is accepted once, and the form is handed on',
      async (placement) => {
        const provider = setUp();
        const request = signed({ signatureMethod, placement }, { body: 'c=é+2', contentType: FORM });
        const copies = [1, 2, 3].map(() => request.with({ body: Readable.from([request.body.buffered]) }));
        const [first, ...replays] = await Promise.all(copies.map(provider.authenticate));
        expect(first.identity).toEqual({ name: 'ada', user: 'ada', consumerKey: 'app', scope: undefined });
        expect((await first.request.form()).get('c')).toBe('é 2');
        for (const replay of replays)
          expect(replay).toMatchObject({ reason: expect.stringMatching(/^nonce_used/), wrongSecret: false });
      },
    );
  },
);

test.each([
  ['401 consumer_key_unknown', () => signed({ consumerKey: 'nobody' })],
  ['401 token_rejected', () => signed({ token: 'unknown' })],
  ['401 token_rejected', () => signed({ token: 'temporary' })],
  ['401 token_rejected', () => signed({ consumerKey: 'other' })],
  ['401 token_expired', () => signed({ token: 'old' })],
  ['401 signature_invalid', () => signed({ token: 'old', tokenSecret: 'no' })],
  ['401 signature_invalid', () => signed().with({ method: 'PUT' })],
  ['401 signature_invalid', () => signed({ signatureMethod: 'RSA-SHA1' }).with({ url: 'https://h/a?b=2' })],
  ['401 signature_invalid', () => signed({}, { url: 'https://h/?%C3%A9' }).with({ url: 'https://h/?%E9' })],
  ['401 signature_invalid', () => signed().with({ body: new URLSearchParams('added=1') })],
  ['401 signature_invalid', () => signed({ bodyHash: true }, { body: 'pay' }).with({ body: 'paid' })],
  ['401 timestamp_refused', () => signed({ now: () => Date.now() - 400_000 })],
  ['401 timestamp_refused', () => signed({ now: () => Date.now() + 400_000 })],
  ['400 version_rejected', () => signed({ version: '2.0' })],
  ['400 parameter_absent', () => signed(noToken)],
  ['400 parameter_absent', () => edit(signed(), /oauth_nonce="\w+", /, '')],
  ['400 parameter_rejected', () => edit(signed(), /$/, ', oauth_nonce="again"')],
  ['400 parameter_rejected', () => edit(signed(), 'timestamp="', 'timestamp="-')],
  ['400 parameter_rejected', () => signed({}, { url: 'https://h/?oauth%5Ftoken=u' })],
  ['400 parameter_rejected', () => signed({ consumerKey: 'a\0' })],
  ['400 parameter_rejected', () => signed({ bodyHash: true }, { body: 'pay' }).with({ body: new URLSearchParams() })],
  ['400 parameter_rejected', () => signed().with({ url: '/a', headers: { Host: 'h:99999' } })],
  ['400 signature_method_rejected', () => edit(signed(), 'HMAC-SHA1', 'constructor')],
  ['400 signature_method_rejected', () => signed({ signatureMethod: 'PLAINTEXT' }, { url: 'http://h/' })],
  ['413 parameter_rejected', () => signed({}, { body: 'a&'.repeat(1001), contentType: FORM })],
  ['413 parameter_rejected', () => signed({}, { body: 'a'.repeat(1_048_577), contentType: FORM })],
])('%s (%#)', async (expected, request) => {
  expect(outcome(await setUp().verify(request()))).toBe(expected);
});

test('shows the base string to the developer and not to the caller', async () => {
  const heard = [];
  const request = signed({ tokenSecret: 'no', onBaseString: (text) => heard.push(text) });
  const { response, wrongSecret } = await setUp({ onFailure: ({ baseString }) => heard.push(baseString) }).authenticate(
    request,
  );
  expect([heard.length, heard[1], wrongSecret]).toEqual([2, heard[0], true]);
  expect(response.headers.get('www-authenticate')).toBe('OAuth realm="api", oauth_problem="signature_invalid"');
  expect([...new URLSearchParams(await response.text()).keys()]).toEqual(['oauth_problem', 'oauth_problem_advice']);
});

test('a wrong signature takes no nonce, and a full store gives 503', async () => {
  const provider = setUp({ replayStore: createMemoryReplayStore({ maxNonces: 1 }) });
  const results = [];
  for (const options of [{ tokenSecret: 'no' }, {}, { nonce: undefined }]) {
    results.push(outcome(await provider.verify(signed({ nonce: () => 'n', ...options }))));
  }
  expect(results).toEqual(['401 signature_invalid', 'ok', '503 consumer_key_refused']);
});

test('a nonce is remembered for as long as its timestamp is good', async () => {
  let time = 1000;
  const provider = setUp({ now: () => time });
  const request = signed({ now: () => 300_000 });
  const results = [];
  for (time of [1000, 599_999, 600_000]) results.push(outcome(await provider.verify(request)));
  expect(results).toEqual(['ok', '401 nonce_used', '401 timestamp_refused']);
});

test('checks one request again in another mode', async () => {
  const provider = setUp();
  const request = signed({ token: '', tokenSecret: '' }, { body: 'id=1', contentType: FORM });
  const first = await provider.verify(request.with({ body: Readable.from(['id=1']) }));
  const second = await provider.verify(first.request, { mode: 'two-legged' });
  const third = await provider.verify(second.request, { mode: 'two-legged', required: ['id'] });
  expect([first, second, third].map(outcome)).toEqual(['400 parameter_absent', 'ok', 'ok']);
  const { response } = await provider.verify(third.request, { mode: 'two-legged', required: ['x', 'y'] });
  expect(await response.text()).toContain('oauth_parameters_absent=x%26y');
});

test('two-legged requests need leave, a consumer that is on, and a key of the kind that they use', async () => {
  const check = (options) => setUp({ allowTwoLegged: true }).authenticate(signed({ ...noToken, ...options }));
  expect((await setUp().authenticate(signed(noToken))).outcome).toBe('rejected');
  expect((await check({})).identity).toMatchObject({ name: 'app', user: undefined });
  expect((await check({ consumerKey: 'off' })).reason).toMatch('consumer_key_refused');
  expect((await check({ consumerKey: 'rsa-only', consumerSecret: '' })).reason).toMatch('signature_invalid');
  expect((await check({ consumerKey: 'other', signatureMethod: 'RSA-SHA1' })).reason).toMatch('signature_invalid');
});

test('verifies against publicUrl, and never against forwarded headers of its own accord', async () => {
  const request = signed({}, { url: 'https://outer/api/a' }).with({
    url: 'http://inner/v1/a',
    baseUrl: '/v1/',
    headers: { 'X-Forwarded-Host': 'outer', 'X-Forwarded-Proto': 'https' },
  });
  expect(outcome(await setUp().verify(request.with({ url: 'http://inner/api/a' })))).toBe('401 signature_invalid');
  expect(outcome(await setUp({ publicUrl: 'https://outer/api' }).verify(request))).toBe('ok');
});

test('takes a custom method, and only the listed ones', async () => {
  const custom = {
    name: 'X',
    sign: (text, { sharedKey }) => createHmac('sha384', sharedKey).update(text).digest('hex'),
  };
  const provider = setUp({ signatureMethods: [custom] });
  expect(outcome(await provider.verify(signed({ signatureMethod: custom })))).toBe('ok');
  expect(outcome(await provider.verify(signed()))).toBe('400 signature_method_rejected');
});

describe('the body', () => {
  test.each([
    ['no form', () => new HttpRequest('PUT', '/?oauth_token=t'), 'absent'],
    [
      'a form with another login',
      () => new HttpRequest('PUT', '/', { headers: { Authorization: 'Basic YTpi', 'Content-Type': FORM } }),
      'absent',
    ],
    ['a signed upload', () => signed(), 'accepted'],
    ['a hashed upload with a wrong signature', () => signed({ bodyHash: true, tokenSecret: 'no' }), 'rejected'],
  ])('stays unread for %s', async (_, request, expected) => {
    const body = Readable.from(['a']);
    const { outcome } = await setUp().authenticate(request().with({ body }));
    expect([outcome, body.readableDidRead]).toEqual([expected, false]);
  });

  test.each(['a=1', 'a&'.repeat(2000)])('of an unsigned form is handed on (%#)', async (text) => {
    const request = new HttpRequest('POST', '/', { headers: { 'Content-Type': FORM }, body: Readable.from([text]) });
    const result = await setUp().authenticate(request);
    expect([result.outcome, await result.request.text()]).toEqual(['absent', text]);
  });

  test('is checked against its hash, within a limit, and may be required to have one', async () => {
    const provider = setUp({ maxBodyBytes: 3, requireBodyHash: true });
    const check = (body, bodyHash) =>
      provider.verify(signed({ bodyHash }, { body }).with({ body: Readable.from([body]) }));
    expect(await (await check('pay', 'sha512')).request.text()).toBe('pay');
    expect(outcome(await check('paid', true))).toBe('413 parameter_rejected');
    expect(outcome(await check('pay', false))).toBe('400 parameter_absent');
  });
});

test('no damage to a header makes it throw', async () => {
  const provider = setUp();
  const junk = fc.string({ unit: fc.constantFrom(...'"\\,= %&+a0\xff'), maxLength: 6 });
  const requests = fc.constantFrom(
    ...['HMAC-SHA1', 'RSA-SHA1'].map((signatureMethod) => signed({ signatureMethod }).with({ method: 'PUT' })),
  );
  await fc.assert(
    fc.asyncProperty(requests, fc.integer({ min: 6, max: 260 }), fc.nat(12), junk, async (request, at, cut, text) => {
      const damaged = edit(request, /.*/, (good) => good.slice(0, at) + text + good.slice(at + cut));
      expect([400, 401]).toContain((await provider.authenticate(damaged)).response.status);
    }),
    { seed: 1, numRuns: 1500 },
  );
});

test.each([{ lookUpConsumer: 1 }, { publicUrl: '/api' }, { signatureMethods: [] }, { timestampWindow: Number.NaN }])(
  'refuses the option %o at once',
  (options) => {
    expect(() => setUp(options)).toThrow(expect.objectContaining({ code: 'INVALID_OPTION' }));
  },
);

test.each(['body', 'claim'])('a replay is refused when the window closes during a slow %s', async (slow) => {
  let time = 1_000_000;
  let delay = 0;
  const now = () => time;
  const expiries = new Map();
  // As with Redis, a key whose time has passed can be set again.
  function claim(key, _, expiresAt) {
    if (slow === 'claim') time += delay;
    if (expiries.get(key) > time) return 'replayed';
    expiries.set(key, expiresAt);
    return 'claimed';
  }
  async function* body() {
    if (slow === 'body') time += delay;
    yield Buffer.from('pay');
  }
  const provider = setUp({ now, replayStore: { claim } });
  const request = signed({ now, bodyHash: true }, { body: 'pay' });
  expect(outcome(await provider.verify(request))).toBe('ok');
  [time, delay] = [time + 299_000, 2000];
  expect(outcome(await provider.verify(request.with({ body: body() })))).toBe('401 timestamp_refused');
});

test('an empty secret opens only a consumer that has no public key', async () => {
  const attempt = async (consumer) =>
    outcome(await setUp({ lookUpConsumer: () => consumer }).verify(signed({ consumerSecret: '' })));
  expect([await attempt({ secret: '' }), await attempt({ secret: '', publicKey })]).toEqual([
    'ok',
    '401 signature_invalid',
  ]);
});
