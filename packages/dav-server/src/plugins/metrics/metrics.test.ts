import { HttpRequest } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { anyUser, heldBody, share } from '../../harness.test-support.js';
import { history, homes, memoryBackend, metrics, mountBackends, quota } from '../../index.js';

const URL = '/.sabrewing-metrics';

async function figuresOf(client, path = URL) {
  const lines = (await client.read(path)).split('\n').filter((line) => /^\w/.test(line));
  return Object.fromEntries(
    lines.map((line) => [line.replace(/^sabrewing_| \S+$/g, ''), Number(line.split(' ').at(-1))]),
  );
}

test('counts requests, bytes, locks, quota, history and failed logins, and names no path or user', async () => {
  const backend = mountBackends({ '/': memoryBackend({ maxBytes: 1e6 }), '/more': memoryBackend() });
  const dav = share({
    backend,
    plugins: [metrics(), anyUser(), quota({ limits: [{ path: '/', bytes: 200_000 }] }), history()],
  });
  const ada = dav.as('ada');
  const held = heldBody('x'.repeat(100_000), 'rest');
  const upload = ada.status('PUT', '/secret', {}, held.body);
  await held.started;
  expect(await figuresOf(dav)).toMatchObject({ requests_in_flight: 2, received_bytes_total: 100_000 });
  held.release();
  await upload;
  const before = (await figuresOf(dav)).sent_bytes_total;
  await ada.read('/secret');
  await ada.status('GET', '/secret');
  for (const path of ['/more/f', '/more/f']) await ada.status('PUT', path, {}, 'abc');
  await ada.lock('/secret');
  await ada.copy('/secret', '/twin');
  await dav.as('ada', 'wrong').status('GET', '/');
  for (const method of ['BREW', 'WHEN']) await ada.status(method, '/');
  const figures = await figuresOf(dav);
  expect(figures).toMatchObject({
    'requests_total{method="PUT",code="201"}': 2,
    'requests_total{method="GET",code="401"}': 1,
    'requests_total{method="other",code="501"}': 2,
    'request_duration_seconds_bucket{method="PUT",le="+Inf"}': 3,
    'request_duration_seconds_count{method="PUT"}': 3,
    requests_in_flight: 1,
    locks: 1,
    quota_used_bytes: 100_004,
    quota_limit_bytes: 200_000,
    quota_refusals_total: 1,
    history_bytes: 3,
    login_failures_total: 1,
    storage_up: 1,
    storage_available_bytes: 899_996,
    missing_figures: 0,
  });
  expect(figures.sent_bytes_total - before).toBeGreaterThan(100_004);
  expect(await dav.read(URL)).not.toMatch(/secret|ada|more/);
});

test('beyond this machine it needs a login, also with homes and a prefix', async () => {
  const plugins = [metrics({ mayRead: ({ name }) => name === 'ada' }), anyUser({ anonymous: 'read' }), homes()];
  const { dav } = share({ plugins, prefix: '/dav' });
  const from = async (remoteAddress, headers = {}) =>
    (
      await dav.handle(
        new HttpRequest('GET', `/dav${URL}`, {
          headers: { Host: 'localhost:80', ...headers },
          connection: { remoteAddress },
        }),
      )
    ).status;
  const as = (name) => ({ Authorization: `Basic ${btoa(`${name}:pw`)}` });
  expect([
    await from('127.0.0.1'),
    await from('::ffff:127.0.0.1'),
    await from('::1'),
    await from('192.0.2.1', as('ada')),
  ]).toEqual([200, 200, 200, 200]);
  expect([
    await from('192.0.2.1'),
    await from('127.0.0.1', { 'X-Forwarded-For': '192.0.2.1' }),
    await from('127.0.0.1', { Host: 'rebound.example' }),
    await from('192.0.2.1', as('bob')),
  ]).toEqual([401, 401, 401, 403]);
  const open = share({ plugins: [metrics({ loopback: false })] });
  expect([await open.read(URL), await open.status('PUT', URL, {}, 'x'), await open.read('/none')]).toEqual([
    403, 403, 404,
  ]);
});

test("a plugin's figures are escaped, and one that fails costs no others", async () => {
  const odd = {
    name: 'odd',
    figures: () => [{ name: 'a b_total', help: 'x\ny', labels: { kind: '"\\\n' }, value: 2 }],
  };
  const dav = share({ plugins: [metrics(), odd, { name: 'broken', figures: () => Promise.reject(new Error('No')) }] });
  const text = await dav.read(URL);
  expect(text).toContain(
    '# HELP sabrewing_a_b_total x\\ny\n# TYPE sabrewing_a_b_total counter\nsabrewing_a_b_total{kind="\\"\\\\\\n"} 2\n',
  );
  expect([text.includes('sabrewing_missing_figures 1\n'), dav.takeErrors().length]).toEqual([true, 1]);
});
