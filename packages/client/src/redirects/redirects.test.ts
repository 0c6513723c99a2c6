import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { isRedirectError } from '../index.js';
import { failure, mocked, ok, wired } from '../test-support.js';

const to = (location, status = 302, headers = {}) => ({ status, headers: { Location: location, ...headers } });

test.each([
  ['POST', 301, false, 'GET'],
  ['POST', 302, false, 'GET'],
  ['POST', 302, true, 'POST'],
  ['POST', 303, true, 'GET'],
  ['POST', 307, false, 'POST'],
  ['POST', 308, false, 'POST'],
  ['PUT', 301, false, 'PUT'],
  ['PUT', 303, false, 'GET'],
  ['PROPFIND', 301, true, 'PROPFIND'],
])('%s after %i (strict: %s) is %s, and a dropped body takes its headers', async (method, status, strict, becomes) => {
  const { client, mock } = mocked([to('b', status), {}], { redirects: { strict } });
  await client.request(method, 'a', { json: 1, headers: { 'Content-Language': 'en', Depth: '1' } });
  const second = mock.requests[1];
  const about = [...second.headers].filter(([name]) => /^content-/i.test(name));
  expect([second.method, await second.text(), about.length]).toEqual(
    becomes === 'GET' ? ['GET', '', 0] : [method, '1', 3],
  );
  expect(second.headers.get('depth')).toBe('1');
});

test('gives the history and the effective URL', async () => {
  const { client } = mocked([to('b#x', 301), to('//u:p@cdn.test/c', 307), {}]);
  const response = await client.get('a');
  expect(response.url).toBe('https://cdn.test/c');
  expect(response.redirects).toEqual([
    { url: 'https://api.test/v1/a', status: 301, location: 'https://api.test/v1/b' },
    { url: 'https://api.test/v1/b', status: 307, location: 'https://cdn.test/c' },
  ]);
});

test.each(['https://other.test/', 'https://sub.api.test/', 'https://api.test:444/', 'http://api.test/'])(
  'no credential follows to %s',
  async (location) => {
    const headers = { Cookie: 'own=secret', 'X-Key': 'secret', 'X-Plain': 'yes' };
    const { client, mock } = mocked([to('b'), to(location), {}], {
      auth: { token: 'secret' },
      secretHeaders: ['x-key'],
      cookies: { pair: 'secret' },
    });
    await client.get('a', { headers });
    expect(
      mock.requests.map(
        (request) =>
          request.headers
            .toRaw()
            .join()
            .match(/secret/g)?.length,
      ),
    ).toEqual([4, 4, undefined]);
    expect(mock.requests[2].headers.get('x-plain')).toBe('yes');
  },
);

test('each hop is signed afresh, also after an upgrade to HTTPS', async () => {
  let nonce = 0;
  const auth = (request, next) => next(request.with({ headers: { Authorization: `N ${++nonce}` } }));
  const { client, mock } = mocked([to('https://api.test/'), {}], { auth, baseUrl: 'http://api.test' });
  await client.get();
  expect(mock.requests.map(({ headers }) => headers.get('authorization'))).toEqual(['N 1', 'N 2']);
});

test('Referer is whole within an origin, only the origin beyond it, and absent on a downgrade', async () => {
  const { client, mock } = mocked([to('b?q=2'), to('https://other.test/c'), to('http://other.test/'), {}], {
    redirects: { referer: true },
  });
  await client.get('a?q=1');
  expect(mock.requests.map(({ headers }) => headers.get('referer'))).toEqual([
    undefined,
    'https://api.test/v1/a?q=1',
    'https://api.test/',
    undefined,
  ]);
});

test('Location may hold raw bytes, in UTF-8 or not', async () => {
  const raw = (path, encoding) =>
    Buffer.from(`HTTP/1.1 302 Found\r\nLocation: ${path}\r\nContent-Length: 0\r\n\r\n`, encoding);
  const { client, server } = await wired([raw('/grüße/à', 'utf8'), raw('/é', 'latin1'), ok()]);
  await client.get();
  expect(server.requests.map(({ target }) => target)).toEqual(['/', '/gr%C3%BC%C3%9Fe/%C3%A0', '/%E9']);
});

test.each([
  ['TOO_MANY_REDIRECTS', Array(6).fill(to('a')), {}, 6],
  ['TOO_MANY_REDIRECTS', [to('a'), to('a')], { redirects: { limit: 1 } }, 2],
  ['BAD_REDIRECT', [to('file:///x')], {}, 1],
  ['BAD_REDIRECT', [to('http://[')], {}, 1],
  ['BAD_REDIRECT', [to(['/a', '/b'])], {}, 1],
  ['BAD_REDIRECT', [to('http://api.test/')], { redirects: { protocols: ['https'] } }, 1],
  ['BODY_NOT_REPLAYABLE', [to('b', 307)], { body: Readable.from(['x']) }, 1],
])('%s (%#)', async (code, replies, options, sent) => {
  const { client, mock } = mocked(replies);
  const error = await failure(client.put('a', options));
  expect([isRedirectError(error), error.code, error.response.headers.has('location'), mock.requests.length]).toEqual([
    true,
    code,
    true,
    sent,
  ]);
});

test('can be switched off, or stopped by the callback', async () => {
  const { client } = mocked([to('b'), to('b'), to('c', 301), { status: 302 }]);
  expect((await client.get('a', { redirects: false })).status).toBe(302);
  const stopped = await client.get('a', { redirects: { onRedirect: ({ next }) => !next.url.endsWith('/c') } });
  expect([stopped.status, stopped.url]).toEqual([301, 'https://api.test/v1/b']);
  expect((await client.get('no-location')).status).toBe(302);
});
