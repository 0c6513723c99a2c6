import { quota } from '@sabrewing/dav-server';
import { createBody } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { postgresRelay } from './relays.test-support.js';
import { eventually, newShare, openNode, sql, times } from './services.test-support.js';
import { holding } from './transactions.test-support.js';

async function put({ files }, path, size) {
  const staged = await files.stage(path, createBody('x'.repeat(size)), {});
  await files.write(path, staged).finally(() => staged.discard());
}

/** The most that a new transaction is given, of a limit of 100. */
async function roomOn(backend, path = '') {
  const given = (bytes) => backend.transaction(['probe'], ({ reserve }) => reserve(path, bytes, 100));
  let room = 100;
  while (room > 0 && !(await given(room))) room -= 10;
  expect(await given(room + 1)).toBe(false);
  return room;
}

function twoNodes(options) {
  const share = newShare(options);
  return [...times(2, () => openNode(share).backend), share];
}

export function reservations() {
  test('room is kept from other nodes, with no waiting, and is counted once before and after the commit', async () => {
    const [a, b, share] = twoNodes();
    const held = await holding(a, ['f'], async (stores) => {
      expect(await stores.reserve('', 60, 100)).toBe(true);
      expect(await roomOn(b)).toBe(40);
      await put(stores, 'f', 60);
    });
    expect([await roomOn(b), await roomOn(b, 'elsewhere')]).toEqual([40, 100]);
    await held.end();
    expect([await roomOn(b), await roomOn(b, 'f')]).toEqual([40, 40]);
    expect(await sql(share, 'select from @.reservations')).toEqual([]);
  });

  test.each([
    [40, 40],
    [60, 40],
  ])('of %i racing writes to room for 40, %i succeed', async (count, expected) => {
    const nodes = twoNodes();
    for (const folder of ['a', 'b', 'c']) {
      await nodes[0].files.makeFolder(folder);
      const write = (n) =>
        nodes[n % 2].transaction([`${folder}/${n}`], async (stores) => {
          const fits = await stores.reserve(folder, 5, 200);
          if (fits) await put(stores, `${folder}/${n}`, 5);
          return fits;
        });
      expect((await Promise.all(times(count, write))).filter(Boolean)).toHaveLength(expected);
      expect(await nodes[1].files.usage(folder)).toBe(200);
    }
  });

  test('under a quota, a change that takes long holds up no PUT beside it', async () => {
    const share = newShare();
    const node = openNode(share, {}, [quota({ limits: [{ path: '/', bytes: 100 }] })]);
    const held = await holding(openNode(share).backend, ['slow'], async (stores) => {
      await stores.reserve('', 90, 100);
      await put(stores, 'slow', 90);
    });
    expect([await node.status('PUT', '/a', 'x'.repeat(10)), await node.status('PUT', '/b', 'x')]).toEqual([201, 507]);
    await held.end();
  });

  test('a transaction counts what it has itself reserved, written and removed', async () => {
    const [a, b] = twoNodes();
    await a.files.makeFolder('caf\u00e9');
    await put(a, 'caf\u00e9/old', 50);
    await a.transaction(['caf\u00e9'], async (stores) => {
      const reserve = (bytes) => stores.reserve('cafe\u0301', bytes, 100);
      await stores.files.remove('caf\u00e9/old');
      expect([await reserve(70), await reserve(31), await roomOn(b, 'caf\u00e9')]).toEqual([true, false, 30]);
      await put(stores, 'caf\u00e9/new', 70);
      expect([await reserve(31), await reserve(30), await reserve(1)]).toEqual([false, true, false]);
    });
    expect(await roomOn(b, 'caf\u00e9')).toBe(30);
    const given = (bytes, limit) => a.transaction(['g'], ({ reserve }) => reserve('', bytes, limit));
    expect([await given(2 ** 53, Number.POSITIVE_INFINITY), await given(1, 70.9)]).toEqual([true, false]);
  });

  test('a flush counts the used room once, and keeps the rest', async () => {
    const [a, b] = twoNodes();
    const held = await holding(a, ['f'], async (stores) => {
      await stores.reserve('', 70, 100);
      await put(stores, 'f', 50);
      await stores.flush();
    });
    expect([await b.files.usage(''), await roomOn(b)]).toEqual([50, 30]);
    await held.end();
    expect(await roomOn(b)).toBe(50);
  });

  test('room comes back after a rollback, and the collector clears the row', async () => {
    const [a, b, share] = twoNodes();
    const refused = () =>
      a.transaction(['f'], ({ reserve }) => reserve('', 100, 100).then(() => Promise.reject(new Error('no'))));
    await expect(refused()).rejects.toThrow('no');
    await b.collect();
    expect(await sql(share, 'select from @.reservations')).toEqual([]);
    await expect(refused()).rejects.toThrow('no');
    expect(await roomOn(b)).toBe(100);
  });

  test.each(['down', 'silent'])('room comes back from a node whose connection is %s', async (mode) => {
    const [share, relay] = [newShare(), await postgresRelay()];
    const [lost, other] = [openNode(share, { postgres: relay.url, timeout: 3000 }).backend, openNode(share).backend];
    const held = await holding(lost, ['f'], ({ reserve }) => reserve('', 100, 100));
    const given = () => other.transaction(['g'], ({ reserve }) => reserve('', 1, 100));
    expect([await given(), await other.reserve('', 100, 100)]).toEqual([false, true]);
    relay.set(mode);
    await eventually(given).toBe(true);
    await expect(held.end()).rejects.toMatchObject({ status: 503 });
    expect(await roomOn(other)).toBe(100);
  });
}
