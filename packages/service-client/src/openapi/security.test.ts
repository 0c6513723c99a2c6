import { HttpResponse } from '@sabrewing/http-messages';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { all, failure } from '../calls.test-support.js';
import { oneCall } from './documents.test-support.js';

const securitySchemes = {
  ...Object.fromEntries(
    ['header', 'query', 'cookie'].map((place) => [place, { type: 'apiKey', in: place, name: 'key' }]),
  ),
  ...Object.fromEntries(
    ['Basic', 'digest', 'bearer'].map((scheme) => [scheme.toLowerCase(), { type: 'http', scheme }]),
  ),
  oauth: { type: 'oauth2', flows: { clientCredentials: { tokenUrl: 'https://login.test/token' } } },
};
const secured = (security, options) =>
  oneCall({ security }, { security: [{ bearer: [] }], components: { securitySchemes } }, options);
const login = { username: 'a', password: 'b' };
const credentials = { header: 'H', query: 'Q', cookie: 'C', basic: login, bearer: 'T' };
const shown = ({ url, headers }) =>
  [url.split('?')[1], ...['key', 'cookie', 'authorization'].map((name) => headers.get(name))].filter(Boolean);

test.each([
  [undefined, ['Bearer T']],
  [[], []],
  [[{}, { basic: [] }], ['Basic YTpi']],
  [
    [
      { header: [], oauth: [] },
      { query: [], cookie: [], bearer: [] },
    ],
    ['key=Q', 'key=C', 'Bearer T'],
  ],
])('an operation that asks for %j gets %j', async (security, expected) => {
  const { api, sent } = await secured(security, { credentials });
  await api.call();
  expect(shown(sent[0])).toEqual(expected);
});

test("a key goes beside the client's auth, and neither follows a redirect or a link to another origin", async () => {
  const replies = [
    new HttpResponse(307, { headers: { Location: 'https://other.test/a' } }),
    HttpResponse.json([1], { headers: { Link: '<https://other.test/b>; rel=next' } }),
    HttpResponse.json([2]),
  ];
  const options = { credentials, auth: { token: 'own' }, reply: () => replies.shift() };
  const { api, sent } = await secured([{ header: [], query: [], cookie: [] }], options);
  expect(await all(api.call.items())).toEqual([1, 2]);
  expect(sent.map(shown)).toEqual([['key=Q', 'H', 'key=C', 'Bearer own'], [], []]);
});

test.each([{ credentials: { digest: login } }, { auth: login }])('Digest, with %j', async (options) => {
  const challenge = { 'WWW-Authenticate': 'Digest realm="r", nonce="n", qop="auth"' };
  const reply = (_, count) => (count === 1 ? new HttpResponse(401, { headers: challenge }) : new HttpResponse(204));
  const { api, sent } = await secured([{ digest: [] }], { ...options, reply });
  await api.call();
  expect(sent.map(shown)).toEqual([[], [expect.stringMatching(/^Digest username="a"/)]]);
});

test.each([{ nope: 'a' }, { basic: 'a' }, { header: 'a\n' }, { oauth: { clientId: 'a' } }, { bearer: null }])(
  '%j is refused',
  async (given) => {
    await expect(secured([], { credentials: given })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  },
);

describe('client credentials', () => {
  const oauth = { clientId: 'a b', clientSecret: 'c:d' };

  test('one token serves many calls, and is renewed in time and when it is refused', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    let [issued, oldest] = [0, 1];
    const reply = ({ url, headers }) => {
      if (url.includes('login')) return HttpResponse.json({ access_token: String(++issued), expires_in: 3600 });
      return new HttpResponse(Number(headers.get('authorization').slice(7)) >= oldest ? 204 : 401);
    };
    const { api, sent } = await secured([{ oauth: ['w', 'r'] }], {
      credentials: { oauth },
      headers: { key: 'own' },
      reply,
    });
    const thrice = async () => (await Promise.all([api.call(), api.call(), api.call()])) && issued;
    expect([await thrice(), await thrice()]).toEqual([1, 1]);
    expect([sent[0].content, ...shown(sent[0])]).toEqual([
      'grant_type=client_credentials&scope=r+w',
      `Basic ${btoa('a+b:c%3Ad')}`,
    ]);
    vi.advanceTimersByTime(3590_000);
    expect(await thrice()).toBe(2);
    oldest = 3;
    expect(await thrice()).toBe(3);
    oldest = 99;
    expect([(await failure(api.call)).status, issued]).toEqual([401, 4]);
  });

  test('a call that times out does not wait for its token', async () => {
    const promise = new Promise(() => {});
    const { api } = await secured([{ oauth: [] }], { credentials: { oauth }, reply: () => promise });
    expect((await failure(() => api.call({}, { timeout: 20 }))).name).toBe('TimeoutError');
  });

  test('a refusal names its cause, and is not remembered', async () => {
    const replies = [
      HttpResponse.json({ error: 'invalid_client' }, { status: 400 }),
      HttpResponse.json({ access_token: 't' }),
    ];
    const options = {
      credentials: { oauth: { ...oauth, sendIn: 'body' } },
      reply: () => replies.shift() ?? new HttpResponse(204),
    };
    const { api, sent } = await secured([{ oauth: [] }], options);
    expect((await failure(api.call)).message).toBe('The token endpoint answered 400 (invalid_client)');
    await api.call();
    expect([sent[1].content, shown(sent[2])]).toEqual([
      'grant_type=client_credentials&client_id=a+b&client_secret=c%3Ad',
      ['Bearer t'],
    ]);
  });
});
