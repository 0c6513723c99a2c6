import { HttpRequest } from '@sabrewing/http-messages';
import { expect, test, vi } from 'vitest';
import { anyUser, share } from '../../harness.test-support.js';

function twoServers() {
  const [clock, counts, errors] = [{ now: 0 }, new Map(), []];
  const current = (keys, now) => new Map([...counts].filter(([key, { until }]) => keys.includes(key) && until > now));
  const store = {
    get: vi.fn(async (keys, now) => current(keys, now)),
    add: vi.fn(async (keys, now, window) => {
      for (const key of keys) {
        const { failures = 0, until = now + window } = current([key], now).get(key) ?? {};
        counts.set(key, { failures: failures + 1, until });
      }
      return current(keys, now);
    }),
  };
  const [a, b] = [1, 2].map(() => {
    const plugins = [anyUser({ throttle: { perUser: 3, perAddress: 8, window: 60_000, store } })];
    const { dav } = share({ now: () => clock.now, onError: (error) => errors.push(error), plugins });
    return async (login, remoteAddress = '192.0.2.1') => {
      const headers = login ? { Authorization: `Basic ${btoa(login)}` } : {};
      return (await dav.handle(new HttpRequest('GET', '/', { connection: { remoteAddress }, headers }))).status;
    };
  });
  return { a, b, clock, store, errors };
}

test('failures on one server count on the other, until the window is over', async () => {
  const { a, b, clock } = twoServers();
  expect([await a('ada:1'), await b('ada:2'), await a('ada:3')]).toEqual([401, 401, 401]);
  expect([await b('ada:pw'), await b('ada:4'), await b('bob:pw'), await b('ada:pw', '192.0.2.2')]).toEqual([
    429, 429, 200, 200,
  ]);
  clock.now = 60_000;
  expect([await a('ada:pw'), await b('ada:pw'), await b('ada:5')]).toEqual([200, 200, 401]);
});

test('guesses that reach both servers at once share one allowance, by name and by address', async () => {
  const { a, b } = twoServers();
  const statuses = await Promise.all([a, b, a, b, a, b].map((server, n) => server(`ada:${n}`)));
  expect(statuses.sort()).toEqual([401, 401, 401, 429, 429, 429]);
  expect([await a('x:no'), await a('y:no'), await b('zoe:pw')]).toEqual([401, 401, 429]);
});

test('a right login asks the store once a second, and again after a failure', async () => {
  const { a, b, clock, store } = twoServers();
  await Promise.all([a(), ...Array.from({ length: 20 }, () => a('ada:pw'))]);
  expect([store.get.mock.calls.length, store.add.mock.calls.length]).toEqual([1, 0]);
  for (const server of [a, b, b]) await server('ada:no');
  expect(await a('ada:pw')).toBe(429);

  expect(await a('bob:pw')).toBe(200);
  for (const server of [b, b, b]) await server('bob:no');
  clock.now = 1000;
  expect(await a('bob:pw')).toBe(429);
});

test('a refusal does not wait for the store, so its delay tells nothing', async () => {
  const { a, store } = twoServers();
  for (const _ of [1, 2, 3]) await a('ada:no');
  store.add.mockReturnValue(new Promise(() => {}));
  const timer = new Promise((resolve) => setImmediate(resolve, 'waited'));
  expect(await Promise.race([a('ada:no'), timer])).toBe(429);
});

test('while the store fails, each server lets users in, counts alone, and says so once', async () => {
  const { a, store, errors } = twoServers();
  for (const method of [store.get, store.add]) method.mockRejectedValue(new Error('down'));
  const statuses = [];
  for (const password of ['pw', 1, 2, 3, 'pw']) statuses.push(await a(`ada:${password}`));
  expect(statuses).toEqual([200, 401, 401, 401, 429]);
  expect(errors).toMatchObject([{ message: expect.stringContaining('alone'), cause: { message: 'down' } }]);
});

test('a store that hangs delays one login, and is asked again later', async () => {
  const { a, clock, store } = twoServers();
  store.get.mockReturnValueOnce(new Promise(() => {}));
  expect([await a('ada:pw'), await a('bob:pw'), store.get.mock.calls.length]).toEqual([200, 200, 1]);
  clock.now = 5000;
  expect([await a('bob:pw'), store.get.mock.calls.length]).toEqual([200, 2]);
});

test('refuses a store that is none', () => {
  expect(() => anyUser({ throttle: { store: {} } })).toThrow('throttle.store');
});
