import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, constants } from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '@sabrewing/client';
import { expect, onTestFinished, test } from 'vitest';
import { startChromium } from '../browser/chromium.js';
import { run } from '../programs.js';
import { served, workspace } from './share.test-support.js';

const LOCK = '<lockinfo xmlns="DAV:"><lockscope><exclusive/></lockscope><locktype><write/></locktype></lockinfo>';

async function servedWithTls(...args) {
  const space = workspace();
  const subject = '-subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert ${subject}`;
  expect((await run('openssl', command.split(' '), { cwd: space.cwd })).code).toBe(0);
  const { url } = await served(space, ['--tls-cert', 'cert', '--tls-key', 'key', ...args]);
  const content = randomBytes(3_000_000);
  writeFileSync(space.at('local'), content);
  const holds = (...path) => readFileSync(space.at(...path)).equals(content);
  return { ...space, url: url.replace('http:', 'https:'), ca: readFileSync(space.at('cert')), content, holds };
}

test.each(['basic', 'digest'])('curl puts, gets, lists and locks over HTTP/2, with %s logins', async (scheme) => {
  const { cwd, at, url, content, holds } = await servedWithTls('--user', 'ada:secret', '--auth', scheme);
  const common = [
    '-sS',
    '-m',
    '20',
    '--http2',
    '--noproxy',
    '*',
    '--cacert',
    'cert',
    '-o',
    'out',
    '-w',
    '%{http_version} %{http_code}',
  ];
  async function curl(path, ...flags) {
    const { stdout, stderr } = await run('curl', [...common, `--${scheme}`, '-u', 'ada:secret', ...flags, url + path], {
      cwd,
    });
    return stdout + stderr;
  }
  const out = () => readFileSync(at('out'));
  expect([await curl('/f', '-T', 'local'), holds('share', 'f')]).toEqual(['2 201', true]);
  expect([await curl('/g', '-T', 'local', '-H', 'Expect: 100-continue'), holds('share', 'g')]).toEqual(['2 201', true]);
  expect([await curl('/f'), holds('out')]).toEqual(['2 200', true]);
  expect([await curl('/f', '-r', '10-19'), out()]).toEqual(['2 206', content.subarray(10, 20)]);
  expect([await curl('/f', '-I'), String(out())]).toEqual([
    '2 200',
    expect.stringContaining('content-length: 3000000'),
  ]);
  expect([await curl('/', '-X', 'PROPFIND', '-H', 'Depth: 1'), String(out())]).toEqual([
    '2 207',
    expect.stringContaining('>/g<'),
  ]);
  expect(await curl('/f', '-X', 'LOCK', '-H', 'Content-Type: text/xml', '-d', LOCK)).toBe('2 200');
  const [, token] = /locktoken>\s*<[^>]*href>([^<]+)/.exec(out());
  expect(await curl('/f', '-T', 'local')).toBe('2 423');
  expect(await curl('/f', '-T', 'local', '-H', 'Expect: 100-continue')).toBe('2 423');
  expect(await curl('/f', '-T', 'local', '-H', `If: (<${token}>)`)).toBe('2 204');
  expect(await curl('/f', '-X', 'UNLOCK', '-H', `Lock-Token: <${token}>`)).toBe('2 204');
  expect(await curl('/f', '-T', 'local', '-u', 'ada:wrong')).toBe('2 401');
});

test('rclone copies up and back over HTTP/2, 32 files at a time', async () => {
  const { cwd, at, url, content, holds } = await servedWithTls();
  const names = Array.from({ length: 32 }, (_, index) => `f ${index}`);
  mkdirSync(at('up'));
  for (const name of names) writeFileSync(at('up', name), content);
  const flags = ['--config', '', '--webdav-url', url, '--ca-cert', 'cert', '--transfers', '32', '--dump', 'headers'];
  for (const places of [
    ['up', ':webdav:d'],
    [':webdav:d', 'down'],
  ]) {
    const { code, stderr } = await run(
      'rclone',
      ['copy', ...places, ...flags, '--retries', '1', '--low-level-retries', '1'],
      { cwd },
    );
    expect([code, new Set(stderr.match(/HTTP\/[\d.]+(?= \d{3})/g))]).toEqual([0, new Set(['HTTP/2.0'])]);
  }
  expect(names.filter((name) => !holds('down', name))).toEqual([]);
});

test('Chromium shows the page over HTTP/2, uploads, and hears an early refusal', async () => {
  const { at, url } = await servedWithTls('--user', 'ada:secret', '--auth', 'digest');
  writeFileSync(at('share', 'hello.txt'), 'hello');
  const chromium = await startChromium();
  onTestFinished(() => chromium.close());
  const page = await chromium.newPage({
    ignoreHTTPSErrors: true,
    httpCredentials: { username: 'ada', password: 'secret' },
  });
  await page.goto(url);
  await page.getByText('hello.txt').first().waitFor();
  const seen = await page.evaluate(async () => {
    const put = async (path) =>
      (await fetch(path, { method: 'PUT', body: new Blob([new Uint8Array(20_000_000)]) })).status;
    const range = await fetch('/hello.txt', { headers: { Range: 'bytes=1-3' } });
    const [{ nextHopProtocol }] = performance.getEntriesByType('navigation');
    // So many at once narrow each other's windows.
    const statuses = await Promise.all(['/big', '/b', '/c', '/d', '/e'].map(put));
    return [nextHopProtocol, await range.text(), ...new Set(statuses), await put('/missing/big')];
  });
  expect([...seen, readFileSync(at('share', 'big')).length]).toEqual(['h2', 'ell', 201, 409, 20_000_000]);
});

test('our client puts and gets over HTTP/2', async () => {
  const { url, ca, content, holds } = await servedWithTls();
  const client = createClient({ httpVersion: '2', tls: { ca } });
  onTestFinished(() => client.close());
  async function* unmeasured() {
    yield content;
  }
  await client.put(`${url}/f`, { body: unmeasured });
  const response = await client.get(`${url}/f`);
  expect([response.httpVersion, content.equals(await response.bytes()), holds('share', 'f')]).toEqual([
    '2',
    true,
    true,
  ]);
  await expect(client.put(`${url}/missing/f`, { body: content })).rejects.toThrow(/409/);
});

test('a file outlives uploads over it that are reset', async () => {
  const { at, url, ca, content, holds } = await servedWithTls();
  writeFileSync(at('share', 'f'), content);
  const session = connect(url, { ca });
  onTestFinished(() => session.destroy());
  for (const code of [constants.NGHTTP2_NO_ERROR, constants.NGHTTP2_CANCEL]) {
    for (const sent of ['', 'half']) {
      const stream = session.request({ ':method': 'PUT', ':path': '/f', expect: '100-continue' }).resume();
      await once(stream, 'continue');
      if (sent) await new Promise((resolve) => stream.write(sent, resolve));
      await new Promise((resolve) => stream.close(code, resolve));
    }
  }
  await sleep(500);
  expect([holds('share', 'f'), readdirSync(at('share')).sort()]).toEqual([true, ['.sabrewing', 'f']]);
});
