import { createBasicAuthenticator, HttpRequest } from '@sabrewing/http-messages';
import { expect, test, vi } from 'vitest';
import { anyUser, share } from '../../harness.test-support.js';
import { auth } from '../../index.js';

test('without a login there is only a challenge', async () => {
  const dav = share({ plugins: [anyUser()] });
  for (const method of ['GET', 'OPTIONS', 'PROPFIND', 'BREW']) {
    const response = await dav.send(method, '/missing');
    expect([response.status, response.headers.get('www-authenticate')]).toEqual([
      401,
      'Basic realm="test", charset="UTF-8"',
    ]);
  }
});

test('anonymous readers are asked to log in when they write', async () => {
  const dav = share({ plugins: [anyUser({ anonymous: 'read' })] });
  expect([
    await dav.status('GET', '/'),
    await dav.status('PUT', '/f'),
    await dav.as('ada', 'no').status('GET', '/'),
    await dav.as('ada').status('PUT', '/f'),
  ]).toEqual([200, 401, 401, 201]);
});

function throttled() {
  const clock = { now: 0 };
  const { dav } = share({
    now: () => clock.now,
    plugins: [anyUser({ throttle: { perUser: 3, perAddress: 8, window: 60_000 } })],
  });
  const send = (remoteAddress, login) =>
    dav.handle(
      new HttpRequest('GET', '/', {
        connection: { remoteAddress },
        headers: { Authorization: `Basic ${btoa(login)}` },
      }),
    );
  return {
    clock,
    send,
    statuses: (address, ...logins) => Promise.all(logins.map(async (login) => (await send(address, login)).status)),
  };
}

test('guessing is throttled, also side by side, and locks out nobody else', async () => {
  const { clock, send, statuses } = throttled();
  expect(await statuses('2001:db8::1', 'ada:1', 'ada:2', 'ada:3', 'ada:4', 'ada:pw')).toEqual([
    401, 401, 401, 429, 429,
  ]);
  expect(await statuses('2001:db8:0:0:9::2', 'ada:pw', 'X\\ada:pw', 'bob:pw')).toEqual([429, 429, 200]);
  expect(await statuses('2001:db8:1::1', 'ada:pw')).toEqual([200]);
  clock.now = 59_000;
  expect((await send('2001:db8::1', 'ada:pw')).headers.get('retry-after')).toBe('1');
  clock.now = 60_000;
  expect(await statuses('2001:db8::1', 'ada:pw')).toEqual([200]);
});

test('trying many names blocks the address', async () => {
  const { statuses } = throttled();
  await statuses('192.0.2.1', ...[...'abcdefgh'].map((name) => `${name}:no`));
  expect([await statuses('192.0.2.1', 'zoe:pw'), await statuses('192.0.2.2', 'zoe:pw')]).toEqual([[429], [200]]);
});

test('a burst from one address is stopped before most of its passwords are checked', async () => {
  const verify = vi.fn(() => new Promise((resolve) => setImmediate(resolve, false)));
  const dav = share({
    plugins: [
      auth({ authenticators: [createBasicAuthenticator({ realm: 'r', verify })], throttle: { perAddress: 10 } }),
    ],
  });
  await Promise.all(Array.from({ length: 200 }, (_, index) => dav.as(`u${index}`).status('GET', '/')));
  expect(verify).toHaveBeenCalledTimes(13);
});
