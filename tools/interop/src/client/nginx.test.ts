import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createClient } from '@sabrewing/client';
import { fileBody } from '@sabrewing/http-messages';
import { afterAll, describe, expect, test } from 'vitest';
import { startNginx } from '../nginx.js';
import { freePort, run, scratchFolder } from '../programs.js';
import { startTinyproxy } from '../tinyproxy.js';

const folder = scratchFolder();
const file = (name) => join(folder.path, name);

async function openssl(command) {
  const { code, stderr } = await run('openssl', command.split(' '), { cwd: folder.path });
  if (code !== 0) throw new Error(stderr);
}
const NEW = 'req -x509 -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256';
const SIGNED = '-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE';
await openssl(`${NEW} -nodes -subj /CN=authority -keyout ca.key -out ca.pem`);
await openssl(
  `${NEW} ${SIGNED} -nodes -subj /CN=server -addext subjectAltName=IP:127.0.0.1 -keyout server.key -out server.pem`,
);
await openssl(`${NEW} ${SIGNED} -passout pass:sesame -subj /CN=ada -keyout ada.key -out ada.pem`);
await openssl('pkcs12 -export -in ada.pem -inkey ada.key -passin pass:sesame -passout pass:sesame -out ada.p12');

const LARGE = randomBytes(6_000_000);
mkdirSync(file('www'));
writeFileSync(file('www/large'), LARGE);
writeFileSync(file('www/page.html'), 'words '.repeat(50_000));

const [port, plainPort] = [await freePort(), await freePort()];
const nginx = await startNginx({
  folder: folder.path,
  port,
  servers: `server {
    listen 127.0.0.1:${port} ssl http2;
    listen 127.0.0.1:${plainPort};
    ssl_protocols TLSv1.2 TLSv1.3;
    ssl_certificate server.pem;
    ssl_certificate_key server.key;
    ssl_client_certificate ca.pem;
    ssl_verify_client optional;
    root www;
    gzip on;
    dav_methods PUT;
    client_max_body_size 10m;
    keepalive_requests 40;
    location = /who { return 200 '$server_protocol $ssl_client_s_dn'; }
    location = /small { client_max_body_size 1k; }
  }`,
});
const tinyproxy = await startTinyproxy(folder.path, 'me', 'sesame');
afterAll(async () => {
  await Promise.all([nginx.stop(), tinyproxy.stop()]);
  folder.remove();
});

const baseUrl = `https://127.0.0.1:${port}`;
const ca = file('ca.pem');
const proxy = `http://me:sesame@${tinyproxy.host}`;

describe.each([
  ['1.0', 'directly'],
  ['1.1', 'directly'],
  ['2', 'directly'],
  ['1.1', 'through tinyproxy'],
  ['2', 'through tinyproxy'],
])('HTTP/%s over TLS, %s', (httpVersion, way) => {
  const client = createClient({ baseUrl, httpVersion, tls: { ca }, proxy: way !== 'directly' && proxy });
  afterAll(() => client.close());

  test('verifies the server, and shows a certificate from PEM or PKCS #12', async () => {
    await expect(client.get('who', { tls: {} })).rejects.toMatchObject({ code: 'TLS_FAILED' });
    const who = async (more) => (await client.get('who', { tls: { ca, passphrase: 'sesame', ...more } })).text();
    const protocol = `HTTP/${httpVersion === '2' ? '2.0' : httpVersion}`;
    expect(await who({ cert: file('ada.pem'), key: file('ada.key') })).toBe(`${protocol} CN=ada`);
    expect(await who({ pfx: file('ada.p12') })).toBe(`${protocol} CN=ada`);
    expect(await who({})).toBe(`${protocol} `);
  });

  test('uploads a file, and decodes a page', async () => {
    const name = randomBytes(4).toString('hex');
    await client.put(name, { body: fileBody(file('www/large')) });
    expect(readFileSync(file(`www/${name}`)).equals(LARGE)).toBe(true);
    expect(await (await client.get('page.html')).text()).toHaveLength(300_000);
  });

  test('a download that was aborted goes on where it was', async () => {
    const options = { saveTo: file(randomBytes(4).toString('hex')), resume: true };
    const controller = new AbortController();
    const onDownloadProgress = ({ transferred }) => transferred > 2_000_000 && controller.abort();
    await expect(client.get('large', { ...options, onDownloadProgress, signal: controller.signal })).rejects.toThrow(
      'aborted',
    );
    const statuses = [];
    await client.get('large', { ...options, on: { headers: ({ response }) => statuses.push(response.status) } });
    expect([statuses, readFileSync(options.saveTo).equals(LARGE)]).toEqual([[206], true]);
  });

  const widths = httpVersion === '2' ? [8, 200] : [8];

  test.each(widths)('many requests, %i at once, outlast the connections that nginx retires', async (concurrency) => {
    const results = await client.sendAll(
      Array.from({ length: 200 }, () => client.createRequest('POST', 'who')),
      { concurrency },
    );
    expect(results.filter(({ ok }) => !ok).map(({ error }) => error.message)).toEqual([]);
  });
});

test('with Expect, a body that is too large is refused before a byte of it is read', async () => {
  let opened = false;
  const body = () => {
    opened = true;
    return Readable.from([LARGE]);
  };
  const call = createClient({ baseUrl, tls: { ca } }).put('small', {
    body,
    headers: { 'Content-Length': LARGE.length },
  });
  await expect(call).rejects.toMatchObject({ status: 413 });
  expect(opened).toBe(false);
});

test('tinyproxy forwards plain HTTP, and refuses a wrong password', async () => {
  const url = `http://127.0.0.1:${plainPort}/who`;
  expect((await createClient({ proxy }).get(url)).status).toBe(200);
  await expect.poll(() => tinyproxy.output()).toContain(`GET ${url}`);
  expect(tinyproxy.output()).toContain(`CONNECT 127.0.0.1:${port}`);
  await expect(createClient({ proxy: tinyproxy.host }).get(url)).rejects.toMatchObject({ status: 407 });
  await expect(createClient({ proxy: `me:wrong@${tinyproxy.host}` }).get(baseUrl)).rejects.toMatchObject({
    code: 'PROXY_REFUSED',
  });
});
