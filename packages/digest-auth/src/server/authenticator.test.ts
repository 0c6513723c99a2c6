import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { createMemoryReplayStore, HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { computeHa1, createDigestAuthenticator, digestAuthorization } from '../index.js';

const md5 = (text) => createHash('md5').update(text).digest('hex');
const lookUp = async (name) => (name === 'ada' || name === 'zoë' ? { password: 'pw' } : undefined);
const isStale = (result) => /stale=true/.test(result.response.headers.get('www-authenticate'));

function setUp(options = {}) {
  const authenticator = createDigestAuthenticator({ realm: 'r', algorithms: ['MD5'], lookUp, ...options });
  const challenge = authenticator.challenges(new HttpRequest('GET', '/')).join();
  const header = (changes = {}) =>
    digestAuthorization({ challenge, username: 'ada', password: 'pw', method: 'PUT', url: '/a', ...changes });
  const check = (Authorization, url = 'http://h/a', init = {}) =>
    authenticator.authenticate(new HttpRequest('PUT', url, { ...init, headers: { Authorization } }));
  return { authenticator, challenge, header, check, nonce: /nonce="(.*?)"/.exec(challenge)[1] };
}

test('offers MD5 first, then SHA-256', () => {
  const { challenge, nonce } = setUp({ algorithms: undefined });
  const offer = (algorithm) => `Digest realm="r", qop="auth", algorithm=${algorithm}, nonce="${nonce}", charset=UTF-8`;
  expect(challenge).toBe(`${offer('MD5')},${offer('SHA-256')}`);
});

test.each([undefined, 'Bearer', 'Basic YTpi', 'Digestive x=1'])('%s is not its business', async (header) => {
  expect(await setUp().check(header)).toEqual({ outcome: 'absent' });
});

test('leaves the body unread, and proves that it knows the password', async () => {
  const { header, check, nonce } = setUp();
  const body = Readable.from(['a']);
  const result = await check(header({ cnonce: 'c' }), 'http://h/a', { body });
  expect([result.identity, body.readableDidRead]).toEqual([{ name: 'ada' }, false]);
  const rspauth = md5(`${md5('ada:r:pw')}:${nonce}:00000001:c:auth:${md5(':/a')}`);
  expect((await result.finish(new HttpResponse())).headers.get('authentication-info')).toBe(
    `qop=auth, rspauth="${rspauth}", cnonce="c", nc=00000001`,
  );
});

test('an unknown user and a wrong password get the same answer', async () => {
  const { header, check } = setUp();
  const logins = [{ password: 'no' }, { username: 'bob' }, { username: 'bob', password: '' }];
  const results = await Promise.all(logins.map((login) => check(header(login))));
  expect(results.map(({ name, wrongSecret }) => `${name} ${wrongSecret}`)).toEqual([
    'ada true',
    'bob true',
    'bob true',
  ]);
  const wire = ({ response }) => String(response).replace(/nonce=".*?"/, '');
  expect(new Set(results.map(wire)).size).toBe(1);
});

test.each([{ ha1: '' }, { ha1: 'f'.repeat(64) }, {}, { password: null }])('%o lets nobody in', async (secret) => {
  const { header, check } = setUp({ lookUp: () => secret });
  expect(await check(header({ password: '' }))).toMatchObject({ reason: expect.stringContaining('lookUp gave') });
});

describe('nonces', () => {
  test('each count is accepted once, out of order too, and of racing copies only one', async () => {
    const { header, check } = setUp();
    const results = await Promise.all([16, 10, 1, 10, 16].map((count) => check(header({ count }))));
    expect(results.map(({ outcome }) => outcome === 'accepted')).toEqual([true, true, true, false, false]);
    expect([results[3].response.status, results[3].wrongSecret]).toEqual([401, false]);
  });

  test('stale is said only when the digest is otherwise right', async () => {
    let time = 0;
    const { header, check, challenge, nonce } = setUp({ now: () => time });
    for (const forged of ['A'.repeat(48), `${nonce}=`]) {
      expect(isStale(await check(header({ challenge: challenge.replace(nonce, forged) })))).toBe(true);
    }
    time = 300_000;
    expect([isStale(await check(header())), isStale(await check(header({ password: 'no' })))]).toEqual([true, false]);
  });

  test('only a right password takes room in the store, and a full store gives 503', async () => {
    const { authenticator, header, check } = setUp({ replayStore: createMemoryReplayStore({ maxNonces: 1 }) });
    const fresh = (changes) => check(header({ challenge: authenticator.challenges(), ...changes }));
    for (let round = 0; round < 5; round++) await fresh({ password: 'no' });
    expect((await check(header())).outcome).toBe('accepted');
    expect((await fresh()).response.status).toBe(503);
    expect((await check(header({ count: 2 }))).outcome).toBe('accepted');
  });

  test('nodes that share a secret and a store accept a request once between them', async () => {
    const shared = { secret: 's'.repeat(16), replayStore: createMemoryReplayStore() };
    const [one, other] = [setUp(shared), setUp(shared)];
    const header = one.header();
    expect([(await other.check(header)).outcome, (await one.check(header)).outcome]).toEqual(['accepted', 'rejected']);
  });

  test('a restart with the same secret and no shared store does not allow a replay', async () => {
    const header = setUp({ secret: 's'.repeat(16), now: () => 1000 }).header();
    expect(isStale(await setUp({ secret: 's'.repeat(16), now: () => 2000 }).check(header))).toBe(true);
  });

  test('logins go on when the clock is set back', async () => {
    let time = 9_000_000;
    const { authenticator, header, check } = setUp({ now: () => time });
    time = 1000;
    expect((await check(header({ challenge: authenticator.challenges() }))).outcome).toBe('accepted');
  });

  test('an RFC 2069 answer needs leave, and then works once whatever nc it adds', async () => {
    const old = ({ header, challenge }) => header({ challenge: challenge.replace('qop="auth", ', '') });
    const strict = setUp();
    expect((await strict.check(old(strict))).response.status).toBe(401);
    const lenient = setUp({ allowRfc2069: true });
    const { finish } = await lenient.check(old(lenient));
    expect((await finish(new HttpResponse())).headers.get('authentication-info')).toMatch(/^nextnonce="[\w-]+"$/);
    expect((await lenient.check(`${old(lenient)}, nc=00000002`)).outcome).toBe('rejected');
  });
});

test.each([
  ['/a%20%c3%a9', 'http://h/a%20%C3%A9', undefined, true],
  ['/a', 'http://h/b', undefined, false],
  ['/a', 'http://h/a?delete', undefined, false],
  ['/a%2Fb', 'http://h/a/b', undefined, false],
  ['*', '*', undefined, true],
  ['/files/a?b', 'http://h/a?b', 'https://outer/files', true],
  ['/a', 'http://h/a', 'https://outer/files', false],
])('uri %s for %s, published at %s', async (uri, url, publicUrl, fits) => {
  const { header, check } = setUp({ publicUrl });
  expect((await check(header({ url: uri }), url)).response?.status).toBe(fits ? undefined : 400);
});

describe('names', () => {
  function byHand(options, sent, hashed) {
    const { check, nonce } = setUp(options);
    const response = md5(`${md5(`${hashed}:r:pw`)}:${nonce}:00000001:c:auth:${md5('PUT:/a')}`);
    const rest = `nonce="${nonce}",uri="/a",cnonce="c",nc=00000001,algorithm="MD5",response="${response}",qop="auth"`;
    return check(`Digest username="${sent}",realm="r",${rest},charset=utf-8`);
  }

  test.each([
    ['PC\\ada', 'PC\\ada', 'ada'],
    ['PC\\\\ada', 'PC\\ada', 'ada'],
    ['PC\\ada', 'ada', 'ada'],
    ['zo\xc3\xab', 'zoë', 'zoë'],
    ['zo\xeb', 'zoë', 'zoë'],
  ])('%s, hashed as %s, is %s', async (sent, hashed, name) => {
    expect((await byHand({}, sent, hashed)).identity).toEqual({ name });
  });

  test.each(['ada', 'PC\\ada'])('a stored hash for %s fits a digest over that name', async (name) => {
    const ha1 = computeHa1({ name, realm: 'r', password: 'pw' }).toUpperCase();
    const result = await byHand({ lookUp: (asked) => (asked === name ? { ha1 } : undefined) }, 'PC\\ada', name);
    expect(result.identity).toEqual({ name });
  });

  test('a refusal names the user without the domain, so that a throttle cannot be dodged', async () => {
    expect(await byHand({}, 'PC\\ada', 'other')).toMatchObject({ name: 'ada', wrongSecret: true });
  });
});

test('auth-int covers the body, bounds it and hands it on', async () => {
  const { header, check, nonce } = setUp({ qop: 'auth-int', maxBodyBytes: 4 });
  const send = (signed, body) => check(header({ body: signed, cnonce: 'c' }), '/a', { body: Readable.from([body]) });
  expect((await send('pay', 'paid')).wrongSecret).toBe(true);
  expect((await send('12345', '12345')).response.status).toBe(413);
  const { request, finish } = await send('pay', 'pay');
  expect(await request.text()).toBe('pay');
  const rspauth = md5(`${md5('ada:r:pw')}:${nonce}:00000001:c:auth-int:${md5(`:/a:${md5('ok')}`)}`);
  expect((await finish(new HttpResponse(200, { body: 'ok' }))).headers.get('authentication-info')).toContain(rspauth);
});

test('what was not offered is refused', async () => {
  const { header, check, challenge } = setUp({ algorithms: ['SHA-256'], qop: 'auth-int' });
  for (const [from, to] of [
    ['SHA-256', 'MD5'],
    ['auth-int', 'auth'],
    ['"r"', '"s"'],
    ['charset=UTF-8', 'userhash=true'],
  ]) {
    const result = await check(header({ challenge: challenge.replace(from, to) }));
    expect(result).toMatchObject({ response: { status: 401 }, reason: expect.stringContaining('offered') });
  }
});

test.each([
  [/$/, ', nonce="again"'],
  [/$/, ", username*=UTF-8''ada"],
  ['username="ada"', "username*=UTF-8''a%0Ab"],
  ['nc=00000001', 'nc=0000000g'],
  ['nc=00000001', 'nc=00000000'],
  [/cnonce=".*?", /, ''],
  [/"$/, ''],
  [/ .*/, ''],
])('a header with %s changed to %s is a 400', async (from, to) => {
  const { header, check } = setUp();
  expect((await check(header().replace(from, to))).response.status).toBe(400);
});

test('no damage to a header makes it throw', async () => {
  const { header, check } = setUp();
  const junk = fc.string({ unit: fc.constantFrom(...'"\\,= \t%*\'a0\xe9\xff'), maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 7, max: 230 }), fc.nat(12), junk, async (at, cut, text) => {
      const good = header({ password: 'no' });
      expect([400, 401]).toContain((await check(good.slice(0, at) + text + good.slice(at + cut))).response.status);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.each([
  { realm: 'a\nb' },
  { lookUp: undefined },
  { algorithms: [] },
  { algorithms: ['SHA-1'] },
  { qop: [] },
  { secret: 'short' },
  { nonceLifetime: 0 },
  { publicUrl: '/dav' },
])('refuses the option %o at once', (options) => {
  expect(() => setUp(options)).toThrow(expect.objectContaining({ code: 'INVALID_OPTION' }));
});

test('an MD5 answer under the name SHA-256 counts as MD5, and only where that is offered', async () => {
  const { header, check } = setUp();
  const mislabelled = header().replace('algorithm=MD5', 'algorithm=SHA-256');
  expect(await check(mislabelled)).toMatchObject({ outcome: 'accepted' });
  expect(await setUp({ algorithms: ['SHA-256'] }).check(mislabelled)).toMatchObject({
    reason: expect.stringContaining('algorithm'),
  });
});

test('a stored hash that does not fit the algorithm is a warning, once, and a wrong password is none', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const stored = () => ({ ha1: md5('ada:r:pw') });
  const fitting = setUp({ lookUp: stored });
  expect((await fitting.check(fitting.header({ password: 'no' }))).outcome).toBe('rejected');
  expect(warn).not.toHaveBeenCalled();
  const { header, check } = setUp({ lookUp: stored, algorithms: undefined });
  for (const count of [1, 2]) expect((await check(header({ count }))).outcome).toBe('rejected');
  expect(warn.mock.calls.map(([message]) => message)).toEqual([
    expect.stringMatching(/SHA-256.*algorithms: \['MD5'\]/),
  ]);
});
