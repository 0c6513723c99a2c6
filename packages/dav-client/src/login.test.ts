import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { createDavClient } from './index.js';
import { answering, failure, folder, multistatus } from './server.test-support.js';

const auth = { username: 'ada', password: 'secret' };
const DIGEST = 'Digest realm="r", nonce="n", qop="auth"';
const BASIC = 'Basic realm="r"';
const OK = { body: multistatus(folder('.')) };

const schemesOf = ({ requests }) => requests.map(({ headers }) => headers.get('authorization')?.split(' ')[0]);
const refusal = (...offers) => ({ status: 401, headers: offers.map((offer) => ['WWW-Authenticate', offer]) });
const offering = (offers, options = { auth }) =>
  answering(({ headers }) => (headers.has('authorization') ? OK : refusal(...offers)), options);

test.each([
  [[BASIC], 'Basic'],
  [[BASIC, DIGEST], 'Digest'],
  [[`${BASIC}, NTLM, ${DIGEST}`], 'Digest'],
  [[BASIC, 'NTLM'], 'NTLM'],
  [['Negotiate', BASIC], 'Basic'],
  [['Negotiate'], 'Negotiate'],
])('answers %j with %s, and remembers', async (offers, scheme) => {
  const remote = offering(offers);
  await remote.list();
  await remote.list();
  expect(schemesOf(remote)).toEqual([undefined, scheme, scheme]);
});

test('a fixed scheme goes with the first request, and a list limits the choice', async () => {
  const fixed = offering([DIGEST], { auth: { ...auth, scheme: 'basic' } });
  await fixed.list();
  expect(schemesOf(fixed)).toEqual(['Basic']);
  const limited = offering([BASIC], { auth: { ...auth, scheme: ['digest', 'ntlm'] } });
  expect(await failure(limited.list())).toMatchObject({ code: 'UNAUTHORIZED' });
  expect(schemesOf(limited)).toEqual([undefined]);
});

test('a password in the base URL is not sent in Basic either', async () => {
  const remote = offering([BASIC, DIGEST], { baseUrl: 'http://ada:secret@dav.test/' });
  await remote.list();
  expect(schemesOf(remote)).toEqual([undefined, 'Digest']);
  expect(remote.getAbsoluteUrl('')).toBe('http://dav.test/');
});

test('never steps down to Basic after Digest has failed', async () => {
  let count = 0;
  const remote = answering(() => (count++ === 0 ? refusal(BASIC, DIGEST) : refusal(BASIC)), { auth });
  for (const _ of [1, 2]) expect(await failure(remote.list())).toMatchObject({ code: 'UNAUTHORIZED' });
  expect(schemesOf(remote)).not.toContain('Basic');
  const odd = offering([BASIC, 'Digest realm="r", nonce="n", algorithm=UNHEARD-OF']);
  await failure(odd.list());
  expect(schemesOf(odd)).not.toContain('Basic');
});

test('a stream is sent once, after the scheme is known', async () => {
  const remote = offering([DIGEST]);
  await remote.write('a', Readable.from([Buffer.from('x')]));
  expect(remote.requests.map(({ method }) => method)).toEqual(['HEAD', 'PUT']);
});

test('credentials stay with the origin', async () => {
  const remote = answering(
    ({ url, headers }) =>
      url.includes('dav.test') && headers.has('authorization')
        ? { status: 307, headers: { Location: 'http://other.test/' } }
        : refusal(BASIC),
    { auth },
  );
  expect(await failure(remote.list())).toMatchObject({ code: 'UNAUTHORIZED' });
  await failure(remote.request('GET', 'http://other.test/'));
  expect(schemesOf(remote)).toEqual([undefined, 'Basic', undefined, undefined]);
});

test('goes through a proxy, with a login for each', async () => {
  const seen = [];
  const server = createServer(({ url, headers }, response) => {
    seen.push([url, headers['proxy-authorization'], headers.authorization]);
    response.writeHead(207).end(OK.body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${server.address().port}`;
  const remote = createDavClient({ baseUrl: `http://${host}/dav/`, auth: { token: 't' }, proxy: `http://p:w@${host}` });
  expect(await remote.list()).toEqual([]);
  await remote.close();
  expect(seen).toEqual([[`http://${host}/dav/`, `Basic ${btoa('p:w')}`, 'Bearer t']]);
});
