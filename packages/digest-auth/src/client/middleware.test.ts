import { Readable } from 'node:stream';
import { compose, HttpRequest, HttpResponse, identityKey, requireAuth } from '@sabrewing/http-messages';
import { parseCredentials } from '@sabrewing/http-utils';
import { describe, expect, test } from 'vitest';
import { computeUserhash, createDigestAuthenticator, digestAuth } from '../index.js';

const login = { username: 'Jäsøn', password: 'pä:ss' };
const field = (request, name) => parseCredentials(request.headers.get('authorization'))?.parameters.get(name);
const get = (url = 'http://h/a?b') => new HttpRequest('GET', url);
const put = (body, headers = {}) => new HttpRequest('PUT', 'http://h/a', { body, headers });
const ask = (nonce, rest = '', headers = {}) =>
  new HttpResponse(401, {
    headers: { 'WWW-Authenticate': `Digest realm="r", qop=auth, nonce="${nonce}"${rest}`, ...headers },
  });

/** A client, and a wire that uploads each body before the server sees it unless `Expect` holds it back. */
function connect(server, options = {}) {
  const sent = [];
  const send = compose([digestAuth({ ...login, ...options })], async (request) => {
    sent.push(request);
    return server(request.headers.has('expect') ? request : request.with({ body: await request.bytes() }), sent.length);
  });
  return { send, sent, log: () => sent.map((request) => `${request.method} ${field(request, 'nc') ?? '-'}`) };
}

function realServer(options = {}) {
  const lookUp = (name) => (name === login.username ? login : undefined);
  const authenticator = createDigestAuthenticator({ realm: 'Büro', lookUp, ...options });
  return compose(
    [requireAuth([authenticator])],
    async (request) => new HttpResponse(200, { body: `${request.attached(identityKey).name}:${await request.text()}` }),
  );
}

describe.each(['MD5', 'SHA-256', 'SHA-512-256'].flatMap((hash) => [hash, `${hash}-sess`]))('%s', (algorithm) => {
  test.each(['auth', 'auth-int'])('logs in with %s and a hashed name', async (qop) => {
    const resolveUserhash = (hash, algorithm) =>
      hash === computeUserhash({ name: login.username, realm: 'Büro', algorithm }) ? login.username : undefined;
    const { send, log } = connect(realServer({ algorithms: [algorithm], qop, resolveUserhash }));
    for (const text of ['one', 'two']) expect(await (await send(put(text))).text()).toBe(`Jäsøn:${text}`);
    expect(log()).toEqual(['PUT -', 'PUT 00000001', 'PUT 00000002']);
  });
});

test('a burst shares one challenge and counts without gaps', async () => {
  const { send, sent } = connect(realServer());
  const responses = await Promise.all(Array.from({ length: 40 }, () => send(get())));
  expect(responses.filter(({ ok }) => ok)).toHaveLength(40);
  const counts = sent.slice(1).map((request) => Number.parseInt(field(request, 'nc'), 16));
  expect(counts.sort((a, b) => a - b)).toEqual(Array.from({ length: 40 }, (_, index) => index + 1));
});

test('a first request that hangs does not hold up the others for good', async () => {
  const { send } = connect((_, number) => (number === 1 ? new Promise(() => {}) : new HttpResponse(200)));
  send(get());
  expect((await send(get())).status).toBe(200);
});

test('takes nextnonce, and answers a stale nonce', async () => {
  let time = 0;
  const { send, log } = connect(realServer({ now: () => time }));
  for (time of [0, 200_000, 400_000, 900_000]) expect((await send(get())).status).toBe(200);
  expect(log()).toEqual(['-', '00000001', '00000002', '00000001', '00000001', '00000001'].map((nc) => `GET ${nc}`));
});

test('tries a wrong password once a call, and endless stale answers four times', async () => {
  const wrong = connect(realServer(), { password: 'no' });
  expect([(await wrong.send(get())).status, (await wrong.send(get())).status]).toEqual([401, 401]);
  expect(wrong.log()).toEqual(['GET -', 'GET 00000001', 'GET -', 'GET 00000001']);
  const endless = connect((_, number) => ask(number, ', stale=TRUE'));
  expect((await endless.send(get())).status).toBe(401);
  expect(endless.sent).toHaveLength(5);
});

test('answers again if a remembered nonce is refused without stale, and counts on if the nonce is the same', async () => {
  const script = [ask('a'), undefined, ask('b'), undefined, ask('b', ', stale=true'), undefined];
  const { send, sent } = connect(() => script.shift() ?? new HttpResponse(200));
  for (let call = 0; call < 3; call++) expect((await send(get())).status).toBe(200);
  const turns = sent.slice(1).map((request) => field(request, 'nonce') + Number(field(request, 'nc')));
  expect(turns).toEqual(['a1', 'a2', 'b1', 'b2', 'b3']);
});

test('starts from a challenge that was already received, on that origin only', async () => {
  const server = realServer();
  const { send, log } = connect(server, { challenge: { url: 'http://h/', response: await server(get()) } });
  await send(get());
  await send(get('http://other/'));
  expect(log()).toEqual(['GET 00000001', 'GET -', 'GET 00000001']);
});

test('sends back the cookies of the 401, and follows changes to them', async () => {
  const script = [
    ask('n', '', { 'Set-Cookie': ['node=1; Path=/', 'gone=1'] }),
    new HttpResponse(200, { headers: { 'Set-Cookie': ['node=2', 'gone=x; Max-Age=0', 'other=1'] } }),
  ];
  const { send, sent } = connect(() => script.shift() ?? new HttpResponse(200));
  await send(put('', { Cookie: 'own=1' }));
  await send(get());
  expect(sent.map(({ headers }) => headers.get('cookie'))).toEqual(['own=1', 'own=1; node=1; gone=1', 'node=2']);
});

test('a wrong rspauth is an error unless told otherwise', async () => {
  const impostor = (_, number) =>
    number === 1 ? ask('n') : new HttpResponse(200, { headers: { 'Authentication-Info': 'qop=auth, rspauth="00"' } });
  await expect(connect(impostor).send(get())).rejects.toMatchObject({ code: 'SERVER_NOT_VERIFIED' });
  expect((await connect(impostor, { verifyServer: false }).send(get())).status).toBe(200);
});

test('releases the 401 that it answers, and hands back one that it cannot', async () => {
  const body = Readable.from(['no']);
  const basic = new HttpResponse(401, { headers: { 'WWW-Authenticate': 'Basic realm="r"' } });
  const { send } = connect((_, number) => (number === 1 ? ask('n').with({ body }) : basic));
  expect(await send(get())).toBe(basic);
  expect(body.destroyed).toBe(true);
});

describe('costly bodies', () => {
  test.each([
    ['a stream', () => Readable.from(['x'.repeat(70_000)])],
    ['a large body', () => 'x'.repeat(70_000)],
  ])('%s goes out once, also after the nonce has expired', async (_, body) => {
    let time = 0;
    const { send, log } = connect(realServer({ now: () => time }), { now: () => time });
    for (time of [0, 1000, 900_000]) expect(await (await send(put(body()))).text()).toHaveLength(70_006);
    expect(log()).toEqual(['HEAD -', 'PUT 00000001', 'PUT 00000002', 'HEAD -', 'PUT 00000001']);
  });

  const writeProtected = (server) => (request) => (request.method === 'HEAD' ? new HttpResponse(200) : server(request));

  test('a stream that met a challenge fails clearly, and the next one works', async () => {
    const { send } = connect(writeProtected(realServer()));
    await expect(send(put(Readable.from(['a'])))).rejects.toMatchObject({ code: 'BODY_NOT_REPLAYABLE' });
    expect(await (await send(put(Readable.from(['b'])))).text()).toBe('Jäsøn:b');
  });

  test('a stream that Expect held back is sent after the challenge', async () => {
    const { send, log } = connect(writeProtected(realServer()));
    expect(await (await send(put(Readable.from(['a']), { Expect: '100-continue' }))).text()).toBe('Jäsøn:a');
    expect(log()).toEqual(['PUT -', 'PUT 00000001']);
  });

  test('auth-int hashes a stream that can be reopened, and refuses one that cannot', async () => {
    const { send } = connect(realServer({ qop: 'auth-int' }));
    expect(await (await send(put(() => Readable.from(['a', 'b'])))).text()).toBe('Jäsøn:ab');
    const stream = Readable.from(['a']);
    await expect(send(put(stream))).rejects.toMatchObject({ code: 'BODY_NOT_REPLAYABLE' });
    expect(stream.destroyed).toBe(true);
  });
});

describe('parallel calls to a device that holds one nonce', () => {
  function device(stale) {
    const state = { nonce: 0, locked: false };
    const wire = connect(async (request) => {
      await new Promise(setImmediate);
      if (!state.locked && field(request, 'nonce') === `${state.nonce}`) return new HttpResponse(200);
      return ask(++state.nonce, stale);
    });
    const burst = async () => {
      const responses = await Promise.all(Array.from({ length: 10 }, () => wire.send(get())));
      return responses.filter(({ ok }) => ok).length;
    };
    return { ...wire, state, burst };
  }

  test.each([', stale=true', ''])('all get through after it has expired (%j)', async (stale) => {
    const { state, burst } = device(stale);
    expect(await burst()).toBe(10);
    state.nonce++;
    expect(await burst()).toBe(10);
  });

  test('give up on a password that no longer works, and then try it once a call', async () => {
    const { state, burst, sent } = device('');
    await burst();
    state.locked = true;
    expect(await burst()).toBe(0);
    const before = sent.length;
    expect(await burst()).toBe(0);
    expect(sent.slice(before).filter(({ headers }) => headers.has('authorization'))).toHaveLength(10);
  });
});

test('a replay is refused when the nonce expires during a slow claim', async () => {
  let time = 0;
  // As with Redis, a key whose time has passed can be set again.
  const claim = () => {
    time += 2000;
    return 'claimed';
  };
  const server = realServer({ now: () => time, replayStore: { claim } });
  const { send, sent } = connect(server);
  expect((await send(get())).status).toBe(200);
  time = 299_000;
  expect((await server(sent[1])).status).toBe(401);
});
