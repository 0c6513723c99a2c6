import { fileURLToPath } from 'node:url';
import { createClient } from '@sabrewing/client';
import { HttpRequest } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { createOAuth1Flow, createOAuth1Signer, oauth1 } from '@sabrewing/oauth1';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { type Daemon, freePort, run, startDaemon } from '../programs.js';
import { credentials, env, ourProvider } from './setup.js';

// Debian's modules belong to this one, whatever comes first in PATH.
const PYTHON = '/usr/bin/python3';
const peer = fileURLToPath(new URL('oauthlib-peer.py', import.meta.url));

async function python(args, input?) {
  const { stdout, stderr, code } = await run(PYTHON, [peer, ...args], { env, input: JSON.stringify(input) });
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Seeded requests with repeated and valueless parameters, and every spelling of the awkward characters. */
function randomRequests(origins, seed) {
  const units = [
    ..."aAzZ09-._~!*()',:@/?;$+",
    '%20',
    '%2B',
    '%2b',
    '%25',
    '%26',
    '%3D',
    '%7e',
    '%41',
    '%0A',
    '%c3%a9',
    '%F0%9F%90%A6',
  ];
  const text = fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  const name = fc.oneof(
    fc.constantFrom('a', 'a1', 'A', 'a%5B%5D', 'a-'),
    text.map((rest) => `n${rest}`),
  );
  const field = fc.oneof(
    name,
    fc.tuple(name, text).map((pair) => pair.join('=')),
    fc.tuple(name, text, text).map((parts) => parts.join('=')),
  );
  const fields = (minLength) => fc.array(field, { minLength, maxLength: 6 }).map((all) => all.join('&'));
  const request = fc.record({
    origin: fc.constantFrom(...origins),
    path: fc.constantFrom('', '/', '/r%20v/X', '/a;b=c/d;e', "/%7Ea/!*'()", '/caf%C3%A9/', '/a+b//c'),
    query: fields(0),
    form: fields(1),
    kind: fc.constantFrom('GET', 'DELETE', 'form', 'form', 'json'),
    signatureMethod: fc.constantFrom('HMAC-SHA1', 'HMAC-SHA256', 'HMAC-SHA512', 'RSA-SHA1', 'RSA-SHA256', 'PLAINTEXT'),
    placement: fc.constantFrom('header', 'query', 'body'),
    realm: fc.constantFrom(undefined, 'Photos'),
  });
  return fc
    .sample(request, { seed, numRuns: 500, unbiased: true })
    .map(({ origin, path, query, form, kind, ...signing }) => ({
      ...signing,
      placement: signing.placement === 'body' && kind !== 'form' ? 'header' : signing.placement,
      url: `${origin}${path}${query && `?${query}`}`,
      ...({
        form: { method: 'POST', body: `${form}&z=`, headers: { 'Content-Type': 'application/x-www-form-urlencoded' } },
        json: { method: 'PUT', body: JSON.stringify({ form, é: 1 }), headers: { 'Content-Type': 'application/json' } },
      }[kind] ?? { method: kind, headers: {} }),
    }));
}

describe("oauthlib's client and our provider", () => {
  test('500 random requests are accepted once each, and none after a change', async () => {
    const handle = await ourProvider();
    // These go straight to the handler, with no socket.
    const origins = [
      'http://Example.TEST:80',
      'https://example.test:443',
      'https://example.test:8443',
      'http://[::1]:81',
    ];
    for (const signed of await python(['sign'], randomRequests(origins, 5849))) {
      const request = new HttpRequest(signed.method, signed.url, signed);
      const answer = async (changes = {}) => (await handle(request.with(changes))).text();
      const about = JSON.stringify(signed);
      if (!about.includes('PLAINTEXT')) expect(await answer({ method: 'PATCH' }), about).toMatch('signature_invalid');
      expect(await answer(), about).toBe('ada');
      expect(await answer(), about).toMatch('nonce_used');
    }
  });

  test('the three-legged flow', async () => {
    const server = await serve(await ourProvider(), { host: '127.0.0.1', port: 0 });
    onTestFinished(() => server.close());
    const replay = expect.stringContaining('oauth_problem=nonce_used');
    expect(await python(['flow', server.url])).toEqual({ first: 'ada', replay, reused: 'token_rejected' });
  });
});

describe("our client and oauthlib's provider", () => {
  const client = createClient({ throwOnError: false, redirects: false });
  let daemon: Daemon;
  let base: string;
  beforeAll(async () => {
    const port = await freePort();
    daemon = await startDaemon(PYTHON, [peer, 'serve', String(port)], { port, env });
    base = `http://127.0.0.1:${port}`;
  });
  afterAll(() => Promise.all([client.close(), daemon?.stop()]));

  test('500 random requests through the middleware', async () => {
    for (const { method, url, headers, body, ...signing } of randomRequests([base], 2010)) {
      // Outside the header oauthlib decodes oauth_ values twice, which spoils the escapes in a PLAINTEXT signature.
      if (signing.signatureMethod === 'PLAINTEXT') signing.placement = 'header';
      const auth = oauth1({ ...credentials, ...signing, bodyHash: method === 'PUT', allowInsecure: true });
      const { status } = await client.request(method, url, { headers, body, auth });
      expect(status, JSON.stringify({ method, url, body, signing })).toBe(200);
    }
  });

  test('the signer with fetch, a replay and a wrong secret', async () => {
    const request = { method: 'POST', url: `${base}/a b/é?q=it's`, body: new URLSearchParams({ c: 'd e*' }) };
    const good = createOAuth1Signer(credentials)(request);
    const wrong = createOAuth1Signer({ ...credentials, tokenSecret: 'no' })(request);
    const statuses = [];
    for (const signed of [good, good, wrong]) {
      statuses.push((await fetch(signed.url, signed)).status);
    }
    expect(statuses).toEqual([200, 401, 401]);
  });

  test('the three-legged flow', async () => {
    const urls = {
      requestTokenUrl: `${base}/initiate`,
      authorizationUrl: `${base}/authorize`,
      accessTokenUrl: `${base}/token`,
    };
    const consumer = { consumerKey: credentials.consumerKey, consumerSecret: credentials.consumerSecret };
    const flow = createOAuth1Flow({ ...consumer, ...urls, send: client.handle });
    const temporary = await flow.getRequestToken({ callback: 'http://127.0.0.1/ready?x=1' });
    const location = (await client.get(flow.getAuthorizationUrl(temporary))).headers.get('location');
    const grant = { ...temporary, verifier: new URL(location).searchParams.get('oauth_verifier') };
    const access = await flow.getAccessToken(grant);
    expect((await client.get(`${base}/photos`, { auth: oauth1({ ...consumer, ...access }) })).status).toBe(200);
    await expect(flow.getAccessToken(grant)).rejects.toMatchObject({ code: 'TOKEN_REQUEST_FAILED', status: 401 });
  });
});
