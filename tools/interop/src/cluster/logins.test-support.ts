import { auth, memoryBackend } from '@sabrewing/dav-server';
import { createBasicAuthenticator } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { startNode } from './processes.test-support.js';
import { postgresRelay } from './relays.test-support.js';
import { newShare, openNode, serverOn, sql, times } from './services.test-support.js';

/** Its files are in memory, so that only the logins need PostgreSQL. */
function guarded(share) {
  const authenticators = [createBasicAuthenticator({ realm: 'r', verify: (_, password) => password === 'pw' })];
  const throttle = { perUser: 4, store: openNode(share).backend.failureStore };
  const { status, errors } = serverOn(memoryBackend(), [auth({ authenticators, throttle })]);
  return { errors, logIn: (login) => status('GET', '/', undefined, { Authorization: `Basic ${btoa(login)}` }) };
}

export function logins() {
  test('guesses on three nodes share one allowance, and a fourth refuses the right password', async () => {
    const share = newShare();

    await openNode(share).backend.ready();
    const servers = times(4, () => guarded(share));
    const statuses = await Promise.all(times(9, (n) => servers[n % 3].logIn(`ada:${n}`)));
    expect(statuses.sort()).toEqual([...Array(4).fill(401), ...Array(5).fill(429)]);
    expect([await servers[3].logIn('ada:pw'), await servers[3].logIn('bob:pw')]).toEqual([429, 200]);
  });

  test('two `serve` processes share the allowance too', async () => {
    const share = newShare();
    const nodes = [];
    for (const _ of [0, 1]) nodes.push(await startNode(share, { users: { ada: 'pw' } }));
    const logIn = async ({ url }, password) =>
      (await fetch(url, { method: 'OPTIONS', headers: { Authorization: `Basic ${btoa(`ada:${password}`)}` } })).status;
    const statuses = [];
    for (let guess = 0; guess < 12; guess++) statuses.push(await logIn(nodes[guess % 2], guess));
    expect(statuses).toEqual([...Array(10).fill(401), 429, 429]);
  });

  test('counts any text, side by side and in any order, starts anew after the window, and forgets', async () => {
    const share = newShare();
    const stores = times(2, () => openNode(share).backend.failureStore);
    const keys = ['::1', `::1 '); drop table x; --\0 @.`];
    const added = await Promise.all(times(30, (n) => stores[n % 2].add(n % 3 ? keys : keys.toReversed(), 1000, 500)));
    expect(added.map((counts) => counts.get(keys[1]).failures).sort((a, b) => a - b)).toEqual(times(30, (n) => n + 1));
    expect([...(await stores[0].get([keys[0], 'other'], 1499))]).toEqual([[keys[0], { failures: 30, until: 1500 }]]);
    expect((await stores[0].get(keys, 1500)).size).toBe(0);
    expect([...(await stores[1].add([keys[0]], 1500, 500))]).toEqual([[keys[0], { failures: 1, until: 2000 }]]);
    expect(await sql(share, 'select failures from @.failures')).toEqual([{ failures: 1 }]);
  });

  test('while PostgreSQL is down, a node lets users in and counts alone', async () => {
    const relay = await postgresRelay();
    relay.set('down');
    const { logIn, errors } = guarded(newShare({ postgres: relay.url }));
    const statuses = [];
    for (const password of ['pw', 1, 2, 3, 4, 'pw']) statuses.push(await logIn(`ada:${password}`));
    expect([statuses, errors.length]).toEqual([[200, 401, 401, 401, 401, 429], 1]);
  });
}
