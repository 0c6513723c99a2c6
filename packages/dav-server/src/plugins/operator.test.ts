import { rmSync } from 'node:fs';
import { HttpRequest } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { anyUser, share, tempFolder } from '../harness.test-support.js';
import { accessLog, allowedHosts, cors, folderBackend, health } from '../index.js';

test('the log has one line a request, with no secret and no way to forge another', async () => {
  const lines = [];
  const dav = share({
    plugins: [accessLog({ write: (line) => lines.push(line.replace(/^\S+ | \d+ ms/g, '')) }), anyUser()],
  });
  const user = dav.as('a\n"b\x9b');
  await user.make('/f');
  await user.move('/f', 'http://u:s3cret@localhost/g?s3cret');
  await user.read('/g?token=s3cret');
  await user.status('GET', '/g');
  await dav.status('GET', '/g');
  const name = String.raw`"a\n\"b\u009b"`;
  expect(lines).toEqual([
    `- ${name} PUT /f 201 0 B`,
    `- ${name} MOVE /f -> /g 201 0 B`,
    `- ${name} GET /g 200 2 B`,
    `- ${name} GET /g 200 0 B aborted`,
    '- - GET /g 401 29 B',
  ]);
});

test('the log can be JSON', async () => {
  const lines = [];
  await share({ plugins: [accessLog({ format: 'json', write: (line) => lines.push(JSON.parse(line)) })] }).make(
    '/a%20b',
  );
  expect(lines).toEqual([
    { time: expect.stringMatching(/Z$/), method: 'PUT', path: '/a%20b', status: 201, bytes: 0, ms: expect.any(Number) },
  ]);
});

test('the health URL needs no login, and fails with the storage', async () => {
  const folder = tempFolder();
  const { status } = share({
    prefix: '/dav',
    backend: folderBackend(folder, { stateDir: tempFolder() }),
    plugins: [health({ path: '/up' }), anyUser()],
  });
  expect([await status('GET', '/up?x'), await status('GET', '/dav/up')]).toEqual([200, 401]);
  rmSync(folder, { recursive: true });
  expect(await status('GET', '/up')).toBe(503);
});

test.each([
  ['localhost:8080', 200],
  ['127.0.0.1', 200],
  ['[::1]:1', 200],
  ['Files.Example.:443', 200],
  ['evil.example', 403],
  ['127.0.0.1.evil.example', 403],
  ['localhost.evil.example', 403],
])('the host %s gets %i', async (host, expected) => {
  const { dav, status } = share({ plugins: [allowedHosts(['files.example'])] });
  expect([
    await status('GET', '/', { Host: host }),
    (await dav.handle(new HttpRequest('GET', `http://${host}/`))).status,
  ]).toEqual([expected, expected]);
});

test('CORS is only for the listed origins, and covers refusals too', async () => {
  const { send } = share({ plugins: [cors({ origins: ['https://app.example/'], credentials: true }), anyUser()] });
  expect((await send('GET', '/', { Origin: 'https://app.example' })).headers.toJSON()).toMatchObject({
    'access-control-allow-origin': 'https://app.example',
    'access-control-allow-credentials': 'true',
    'access-control-expose-headers': expect.stringContaining('WWW-Authenticate'),
    vary: 'Origin',
  });
  for (const method of ['GET', 'OPTIONS']) {
    const response = await send(method, '/', {
      Origin: 'https://app.example.evil',
      'Access-Control-Request-Method': 'PUT',
    });
    expect([response.ok, response.headers.has('access-control-allow-origin')]).toEqual([false, false]);
  }
  expect(() => cors({ origins: ['*'], credentials: true })).toThrow(/list of origins/);
  expect(() => share({ plugins: [anyUser(), cors({ origins: ['*'] })] })).toThrow(/before auth/);
});
