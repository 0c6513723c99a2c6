import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { get } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { expect, test, vi } from 'vitest';
import { launch, serving, workFolder } from '../command.test-support.js';
import { halfUpload, selfSigned } from './serve.test-support.js';

const POSIX = process.platform !== 'win32';

test('with no folder it makes ./share, and has locks, partial update, a log and a health URL', async () => {
  const cwd = workFolder();
  const { url, send, status, printed } = await serving(cwd);
  await vi.waitFor(() =>
    expect(printed.stdout).toBe(
      `Serving ${join(cwd, 'share')} at ${url}\nAnyone who can connect, with no login: read and write\n`,
    ),
  );
  expect((await send('OPTIONS', '')).headers.get('dav')).toMatch(/^1, 2, 3.*partialupdate/);
  expect([await status('PUT', '.DS_Store', { body: 'x' }), await status('GET', '.sabrewing-health')]).toEqual([
    201, 200,
  ]);
  expect(readFileSync(join(cwd, 'share', '.DS_Store'), 'utf8')).toBe('x');
  await vi.waitFor(() => expect(printed.stdout).toMatch(/ 127\.0\.0\.1 - PUT \/\.DS_Store 201 /));
});

test.each([
  [['missing'], 1, /missing does not exist/],
  [['file'], 1, /file is not a folder/],
  [[''], 1, /folder cannot be empty/],
  [['--prot', '1'], 2, /unknown option '--prot'.*--port/],
  [['--usr=a:s3cret'], 2, /unknown option '--usr'/],
  [['--port', '99999'], 2, /0 to 65535/],
  [['--auth', 'ntlm'], 2, /basic, digest/],
  [['--host', '0.0.0.0'], 1, /--allow-anonymous/],
  [['--host', ''], 1, /host cannot be empty/],
  [['--user', 's3cret'], 1, /NAME:PASSWORD/],
  [['--auth', 'digest'], 1, /nobody has a password/],
  [['--htpasswd', 'file'], 1, /file: line 1: expected NAME:HASH/],
  [['--htpasswd', 'missing'], 1, /Cannot read missing: it does not exist/],
  [['--htpasswd', 'file', '--auth', 'digest'], 1, /Digest cannot use htpasswd/],
  [['--htdigest', 'file'], 1, /file: Line 1/],
  [['--tls-cert', 'file'], 1, /go together/],
  [['--tls-cert', 'file', '--tls-key', 'file'], 1, /not in PEM format/],
  [['d', '--prefix', '/a/..'], 1, /prefix/],
  [['d', '--public-url', 'example.org'], 1, /public URL/],
  [['d', '--state-dir', 'file'], 1, /Cannot keep state/],
  [['--config', 'file'], 1, /file, line 1: the file must be a group of keys/],
])('serve %j gives one plain line', async (args, code, message) => {
  const cwd = workFolder({ file: 's3cret', 'd/': '' });
  const result = await launch(cwd, ['serve', '--port', '0', ...args]).ended;
  expect(result).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^sabrewing: .+\n$/) });
  expect(result.stderr).toMatch(message);
  expect([result.stderr.includes('s3cret'), readdirSync(cwd).sort()]).toEqual([false, ['d', 'file']]);
});

test('a busy port, and a folder that is already served', async () => {
  const cwd = workFolder();
  const { port } = new URL((await serving(cwd)).url);
  expect(await launch(cwd, ['serve', '--port', port]).ended).toMatchObject({
    code: 1,
    stderr: `sabrewing: Port ${port} is already in use. Choose another with --port\n`,
  });
  expect(await launch(cwd, ['serve', '--port', '0']).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^sabrewing: Another server is using .*\n$/),
  });
  const reader = await serving(cwd, ['--read-only', '--prefix', 'a b']);
  expect([new URL(reader.url).pathname, await reader.status('GET', ''), await reader.status('PUT', 'f')]).toEqual([
    '/a%20b/',
    200,
    403,
  ]);
});

test('an open server refuses a foreign Host, but not that of its public URL', async () => {
  const { url } = await serving(workFolder(), ['--public-url', 'https://files.example/']);
  const statusFor = async (host) =>
    (await once(request(url, { headers: { host }, agent: false }).end(), 'response'))[0].resume().statusCode;
  expect([await statusFor('evil.example'), await statusFor('files.example'), await statusFor('localhost')]).toEqual([
    403, 200, 200,
  ]);
});

test('TLS, with a key in the served folder that is not served', async () => {
  const made = await selfSigned('test');
  const { url } = await serving(workFolder({ cert: made.cert, key: made.key }), [
    '.',
    '--tls-cert',
    'cert',
    '--tls-key',
    'key',
  ]);
  const statusOf = async (name) =>
    (await once(get(url + name, { ca: made.cert, agent: false }), 'response'))[0].resume().statusCode;
  expect([await statusOf('cert'), await statusOf('key')]).toEqual([200, 404]);
});

test.each([
  [[], 'h2'],
  [['--no-http2'], 'http/1.1'],
  [['--config', 'off.yaml'], 'http/1.1'],
])('TLS with %j agrees on %s', async (args, protocol) => {
  const { cert, key } = await selfSigned('test');
  const cwd = workFolder({ cert, key, 'off.yaml': 'http2: false' });
  const { url } = await serving(cwd, ['--tls-cert', 'cert', '--tls-key', 'key', ...args]);
  const socket = connectTls({
    host: '127.0.0.1',
    port: new URL(url).port,
    ca: cert,
    ALPNProtocols: ['h2', 'http/1.1'],
  });
  await once(socket, 'secureConnect');
  expect(socket.destroy().alpnProtocol).toBe(protocol);
});

test.runIf(POSIX)('SIGTERM lets an upload finish, and then exits with 0', async () => {
  const cwd = workFolder();
  const { url, stop, status } = await serving(cwd, ['--log', 'json']);
  const upload = await halfUpload(url);
  const stopped = stop('SIGTERM');
  await vi.waitFor(() => expect(status('GET', '')).rejects.toThrow());
  expect((await once(upload.end('w!'), 'response'))[0].resume().statusCode).toBe(201);
  const { code, stdout, stderr } = await stopped;
  expect([code, stderr, readFileSync(join(cwd, 'share/f'), 'utf8')]).toEqual([0, '', 'new!']);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(expect.objectContaining({ method: 'PUT', status: 201 }));
});

test('an aborted or stalled upload leaves the old file and nothing else', async () => {
  const cwd = workFolder({ 'share/f': 'old', 'c.yaml': 'timeouts: { idle: 1s, headers: 1s }' });
  const { url, send, printed } = await serving(cwd, ['--config', 'c.yaml']);
  const silent = connect(new URL(url).port, '127.0.0.1').resume();
  (await halfUpload(url)).destroy();
  const stalled = await halfUpload(url);
  await Promise.all([once(stalled, 'error'), once(silent, 'close')]);
  await vi.waitFor(() => expect(readdirSync(join(cwd, 'share/.sabrewing/staging'))).toEqual([]), 5000);
  expect([await (await send('GET', 'f')).text(), printed.stderr]).toEqual(['old', '']);
});

test.runIf(POSIX)('a log that nobody reads holds up neither requests nor the shutdown', async () => {
  const { child, status } = await serving(workFolder());
  child.stdout.pause();
  for (let round = 0; round < 150; round++) expect(await status('GET', 'x/'.repeat(2000))).toBe(404);
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
  child.stdout.resume();
});

test('idle connections are kept for 75 s, or as the config says', async () => {
  const keptFor = async (config) => {
    const { send } = await serving(workFolder({ c: config }), ['--config', 'c']);
    return (await send('OPTIONS', '')).headers.get('keep-alive');
  };
  expect([await keptFor(''), await keptFor('timeouts: { keepAlive: 11m }')]).toEqual(['timeout=75', 'timeout=660']);
});

test('a PUT with more header lines than Node keeps leaves the file alone', async () => {
  const cwd = workFolder({ 'share/f': 'old' });
  const socket = connect(new URL((await serving(cwd)).url).port, '127.0.0.1');
  socket.write(`PUT /f HTTP/1.1\r\nHost: localhost\r\n${'X: 1\r\n'.repeat(2100)}Content-Length: 3\r\n\r\nnew`);
  expect((await socket.toArray()).join('')).toMatch(/^HTTP\/1.1 431/);
  expect(readFileSync(join(cwd, 'share/f'), 'utf8')).toBe('old');
});
