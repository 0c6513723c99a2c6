import { randomBytes } from 'node:crypto';
import { clusterBackend } from '@sabrewing/dav-cluster';
import { quota } from '@sabrewing/dav-server';
import { backendContract } from '@sabrewing/dav-server/testing';
import { describe, expect, test } from 'vitest';
import { LOCK_INFO, newShare, openNode, sql, times } from './services.test-support.js';

/** PostgreSQL cannot compress it into an index entry. */
const noise = (length) => randomBytes(length).toString('base64url').slice(0, length);

export function state() {
  describe('the contract, beside a busy collector', () => {
    const open = () => clusterBackend(newShare({ gracePeriod: 5000, collectInterval: 200 }));
    for (const { name, run } of backendContract(open)) test(name, run);
  });

  test('takes names of 1,024 bytes in a deep tree, and refuses longer ones before the upload', async () => {
    const node = openNode(newShare());
    let path = '';
    for (let depth = 0; depth < 100; depth++) {
      path += `/${noise(depth < 5 ? 1024 : 8)}`;
      expect(await node.status('MKCOL', path)).toBe(201);
    }
    const name = noise(5000).replace(/^./, 'p');
    const update = `<propertyupdate xmlns="DAV:"><set><prop><${name} xmlns="t">v</${name}></prop></set></propertyupdate>`;
    expect(await node.status('PUT', `${path}/f`, 'deep')).toBe(201);
    // The server refuses so long a property name, but the store must not depend on that.
    expect(await node.status('PROPPATCH', `${path}/f`, update)).toBe(413);
    const file = `${path.slice(1)}/f`;
    await node.backend.transaction([file], ({ properties }) => properties.update(file, new Map([[`{t}${name}`, 'v']])));
    const top = path.slice(0, 1025);
    expect(await node.transfer('COPY', top, '/copy')).toBe(201);
    const copied = `copy${path.slice(1025)}/f`;
    expect([...(await node.backend.properties.get([copied])).get(copied).keys()]).toEqual([`{t}${name}`]);
    expect([await node.text(`/${copied}`), await node.backend.files.usage('')]).toEqual(['deep', 8]);

    expect(await node.status('LOCK', `${path}/f`, LOCK_INFO)).toBe(200);
    expect([await node.status('PUT', `${path}/f`, 'x'), await node.status('PUT', `${path}/g`, 'x')]).toEqual([
      423, 201,
    ]);
    expect(await node.status('DELETE', top)).toBe(423);

    const long = `/${noise(1025)}`;
    const unread = () => expect.unreachable('the body was read');
    const statuses = [
      node.status('PUT', long, unread),
      node.status('MKCOL', long),
      node.transfer('MOVE', '/copy', long),
    ];
    expect([...(await Promise.all(statuses)), await node.status('GET', long)]).toEqual([414, 414, 414, 404]);
  });

  test('counts bytes exactly under writes from two nodes, in a few rows', async () => {
    const share = newShare();
    const nodes = [openNode(share), openNode(share)];
    await nodes[0].status('MKCOL', '/d');
    await Promise.all(times(100, (n) => nodes[n % 2].status('PUT', `/d/${n}`, 'x'.repeat(n))));
    await Promise.all(times(50, (n) => nodes[n % 2].transfer('MOVE', `/d/${n}`, `/${n}`)));
    await nodes[1].transfer('COPY', '/d', '/e');
    const { usage } = nodes[0].backend.files;
    expect([await usage(''), await usage('d'), await usage('e'), await usage('7')]).toEqual([8675, 3725, 3725, 7]);
    expect((await sql(share, 'select from @.usage where folder = 0')).length).toBeLessThanOrEqual(20);
  });

  test('holds a quota against racing nodes, with one connection for transactions', async () => {
    const share = newShare({ maxConnections: 2 });
    const nodes = times(2, () => openNode(share, {}, [quota({ limits: [{ path: '/', bytes: 50 }] })]));
    const statuses = await Promise.all(times(12, (n) => nodes[n % 2].status('PUT', `/${n}`, '0123456789')));
    expect(statuses.sort()).toEqual([...Array(5).fill(201), ...Array(7).fill(507)]);
    expect(await nodes[0].status('LOCK', '/empty', LOCK_INFO)).toBe(201);
  });

  test('bounds the locks, and forgets expired ones', async () => {
    const { backend, status } = openNode(newShare({ maxLocks: 2 }));
    await backend.locks.add({ token: 'urn:old', path: '', scope: 'shared', deep: false, expires: 1 }, 0);
    const statuses = [];
    for (const name of ['a', 'b', 'c']) statuses.push(await status('LOCK', `/${name}`, LOCK_INFO));
    expect([statuses, await status('GET', '/c'), await backend.locks.at([''])]).toEqual([[201, 201, 507], 404, []]);
  });

  test('lets each count of a nonce be claimed once, in any order and on any node', async () => {
    const share = newShare();
    const stores = times(2, () => openNode(share).backend.replayStore);
    const until = Date.now() + 600_000;
    const raced = await Promise.all(times(16, (n) => stores[n % 2].claim('raced', 1 + (n >> 3), until)));
    expect(raced.filter((verdict) => verdict === 'claimed')).toHaveLength(2);
    const steps = [5, 3, -3, -5, 4, 1028, -5, 6, -4, -1028, 2 ** 32 - 1, -2000, 2 ** 32 - 2];
    for (const [n, step] of steps.entries()) {
      expect([step, await stores[n % 2].claim('n', Math.abs(step), until)]).toEqual([
        step,
        step > 0 ? 'claimed' : 'replayed',
      ]);
    }
    expect(await stores[0].claim('expired', 1, Date.now() - 1000)).toBe('replayed');
  });

  test('refuses new nonces when full, until old ones have expired', async () => {
    const share = newShare({ maxNonces: 3 });
    const store = openNode(share).backend.replayStore;
    const until = Date.now() + 600_000;
    const verdicts = await Promise.all(times(8, (n) => store.claim(`n${n}`, 1, until)));
    expect(verdicts.toSorted()).toEqual([...Array(3).fill('claimed'), ...Array(5).fill('full')]);
    expect(await store.claim(`n${verdicts.indexOf('claimed')}`, 2, until)).toBe('claimed');
    await sql(share, 'update @.nonces set expires = now()');
    expect(await store.claim('late', 1, until)).toBe('claimed');
  });
}
