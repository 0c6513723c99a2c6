import { X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { connectionPinKey, HttpResponse } from '@sabrewing/http-messages';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '../index.js';
import { certificate, failure, listening, ok, scratch, served } from '../test-support.js';
import { toProxySettings } from './proxy.js';

const identity = await certificate('server');
const ada = await certificate('ada', 'open sesame');
const ca = identity.cert;

async function describeCaller(request) {
  const { query, connection, headers } = request;
  await request.bytes();
  if (query.has('to')) return new HttpResponse(302, { headers: { Location: query.get('to') } });
  const pem = connection.tls?.clientCertificate;
  return HttpResponse.json({
    subject: pem && new X509Certificate(pem).subject,
    port: connection.remotePort,
    leaked: headers.get('proxy-authorization'),
  });
}
const secureServer = () =>
  served(describeCaller, { tls: { ...identity, ca: ada.cert, requestCert: true, rejectUnauthorized: false } });

const WIRES = [{}, { expect: true }, { httpVersion: '1.0' }, { httpVersion: '2' }];

describe.each(WIRES)('TLS with %j', (wire) => {
  test('verifies the server by default, against a given authority, or not at all', async () => {
    const client = createClient({ baseUrl: await secureServer(), ...wire });
    const call = (tls?) => client.put('', { body: 'x', tls });
    expect((await call({ verify: false })).status).toBe(200);
    expect((await call({ ca })).timings.tls).toBeGreaterThan(0);
    expect((await call({ ca, servername: 'server.test' })).status).toBe(200);
    expect(await failure(call())).toMatchObject({
      code: 'TLS_FAILED',
      message: expect.stringContaining('self-signed'),
    });
    const wrongName = await failure(call({ ca, servername: 'other.test' }));
    expect(wrongName.code).toBe('TLS_FAILED');
    expect(inspect(wrongName)).not.toContain('fingerprint');
  });

  test('says so plainly when the port has no TLS', async () => {
    const url = (await served(describeCaller)).replace('http:', 'https:');
    const { code, message } = await failure(createClient(wire).put(url, { body: 'x' }));
    expect([code, message]).toEqual([
      'TLS_FAILED',
      expect.stringMatching(/TLS failed \([a-z ]+: the port may speak plain HTTP\)$/),
    ]);
  });

  test("shows a client certificate to the call's origin only, and never lends its connection", async () => {
    const client = createClient({
      baseUrl: await secureServer(),
      ...wire,
      tls: { ca, ...ada, passphrase: 'open sesame' },
    });
    const subject = async (url, options?) => (await (await client.put(url, { body: 'x', ...options })).json()).subject;
    const other = await secureServer();
    expect(await subject('')).toBe('CN=ada');
    expect([
      await subject('', { tls: { ca } }),
      await subject(other),
      await subject('', { query: { to: other } }),
    ]).toEqual([undefined, undefined, undefined]);
  });
});

test('TLS files may be combined, or saved on Windows; a wrong passphrase is found at once', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'ca.pem'), `\ufeff${ca.replaceAll('\n', '\r\n')}`, 'utf16le');
  writeFileSync(join(folder, 'ada.pem'), `\ufeff${ada.cert}\n${ada.key}`);
  const tls = { ca: join(folder, 'ca.pem'), cert: join(folder, 'ada.pem'), passphrase: 'open sesame' };
  expect(await (await createClient({ tls }).get(await secureServer())).json()).toMatchObject({ subject: 'CN=ada' });
  expect(() => createClient({ tls: { ...tls, passphrase: 'wrong' } })).toThrow('passphrase');
});

async function startProxy(scheme = 'http') {
  const seen = [];
  const admits = (request) =>
    seen.push(`${request.method} ${request.url}`) &&
    request.headers['proxy-authorization'] === `Basic ${btoa('me:p@ss')}`;
  const server = scheme === 'https' ? createTlsServer(identity) : createServer();
  server.on('request', (request, response) =>
    response.writeHead(admits(request) ? 200 : 407).end(JSON.stringify({ host: request.headers.host })),
  );
  server.on('connect', (request, socket) => {
    if (!admits(request)) return socket.end('HTTP/1.1 407 Who\r\n\r\n');
    const onward = connect(Number(request.url.split(':')[1]), '127.0.0.1').on('error', () => socket.destroy());
    socket
      .on('error', () => {})
      .on('close', () => onward.destroy())
      .write(ok().replace(/Content.*\r\n/, ''));
    return socket.pipe(onward).pipe(socket);
  });
  const { url } = await listening(server, scheme);
  return { seen, bare: url, proxy: url.replace('//', '//me:p%40ss@') };
}

describe.each(['http', 'https'])('an %s proxy', (scheme) => {
  test.each(WIRES)('forwards http and tunnels https with %j, and its password goes no further', async (wire) => {
    const { proxy, bare, seen } = await startProxy(scheme);
    const [plain, secure] = [await served(describeCaller), await secureServer()];
    const client = createClient({ proxy, tls: { ca }, ...wire });
    expect(await (await client.put(`${plain}/a?b`, { body: 'x' })).json()).toEqual({ host: new URL(plain).host });
    const own = { proxy: bare, headers: { 'Proxy-Authorization': `Basic ${btoa('me:p@ss')}` } };
    for (const login of [{}, own]) {
      const tunnelled = await client.extend(login).put(secure, { body: 'x' });
      expect(await tunnelled.json()).toEqual({ port: expect.any(Number) });
      await client.close();
    }
    expect([...new Set(seen)]).toEqual([`PUT ${plain}/a?b`, `CONNECT ${new URL(secure).host}`]);
  });

  test('gives a pin one tunnel of its own, for either scheme', async () => {
    const { proxy, seen } = await startProxy(scheme);
    const pin = { released: new AbortController().signal };
    const client = createClient({
      proxy,
      tls: { ca },
      auth: (request, next) => next(request.attach(connectionPinKey, pin)),
    });
    for (const url of [await served(describeCaller), await secureServer()]) {
      const first = await (await client.get(url)).json();
      expect(await (await client.put(url, { body: 'x', expect: true })).json()).toEqual(first);
    }
    expect(seen.map((line) => line.split(' ')[0])).toEqual(['CONNECT', 'CONNECT']);
  });
});

test('a refused tunnel names the proxy but not its password', async () => {
  const { bare } = await startProxy();
  const error = await failure(
    createClient({ proxy: { https: bare.replace('//', '//me:hunter2@') } }).get(await secureServer()),
  );
  expect(error).toMatchObject({ code: 'PROXY_REFUSED', message: expect.stringContaining('407') });
  expect(inspect(error)).not.toContain('hunter2');
});

test("the environment counts only with 'env'", async () => {
  const { proxy, seen } = await startProxy();
  const [near, far] = [await served(describeCaller), await served(describeCaller)];
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('http_proxy', proxy).stubEnv('no_proxy', `example.test, ${new URL(near).host}`);
  const client = createClient({ proxy: 'env' });
  await Promise.all([
    createClient().get(far),
    client.get(near),
    client.get(far, { proxy: false }),
    client.get(`${far}/proxied`),
  ]);
  expect(seen).toEqual([`GET ${far}/proxied`]);
});

test.each([
  ['*', 'http://a.test', true],
  ['a.test', 'http://www.A.test.', true],
  ['.a.test', 'http://a.test', true],
  ['*.a.test', 'http://b.a.test', true],
  ['a.test', 'http://nota.test', false],
  ['a.test:443', 'https://a.test', true],
  ['a.test:443', 'http://a.test', false],
  ['192.0.2.0/24', 'http://192.0.2.7', true],
  ['192.0.2.0/24', 'http://198.51.100.7', false],
  ['::1', 'http://[::1]:81', true],
  ['[::1]:80', 'http://[::1]:81', false],
  ['2001:db8::/32', 'http://[2001:db8::5]', true],
])('noProxy %s exempts %s: %s', (entry, url, isDirect) => {
  const choose = toProxySettings({ http: 'proxy.test', https: 'proxy.test', noProxy: [entry] });
  expect(choose(new URL(url)) === undefined).toBe(isDirect);
});

test('tcp:// is an HTTP proxy', async () => {
  const [{ proxy, seen }, url] = [await startProxy(), await served(describeCaller)];
  await createClient({ proxy: proxy.replace('http:', 'tcp:') }).get(`${url}/a`);
  expect(seen).toEqual([`GET ${url}/a`]);
});
