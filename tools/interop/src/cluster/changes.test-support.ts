import { createDavClient } from '@sabrewing/dav-client';
import { history, quota, syncCollection } from '@sabrewing/dav-server';
import { expect, onTestFinished, test } from 'vitest';
import { newShare, objectsOf, openNode, signal, sql } from './services.test-support.js';

function nodeOf(share, ...more) {
  const plugins = [syncCollection(), history(), ...more];
  const node = openNode(share, {}, plugins);
  onTestFinished(() => Promise.all(plugins.map((plugin) => plugin.close?.())));
  const transport = ({ method, url, body, headers }) => node.send(method, url, body, headers);
  return { ...node, remote: createDavClient({ baseUrl: 'http://localhost/', transport }) };
}

const names = ({ changed, removed }) =>
  [...changed.map(({ path }) => path), ...removed.map((path) => `-${path}`)].sort();

export function changes() {
  test('a change that commits after a later one on another node is not missed', async () => {
    const share = newShare();
    const [inside, release] = [signal(), signal()];
    const slow = {
      name: 'slow',
      async aroundChange({ target }, _context, _stores, apply) {
        await apply();
        if (target.path !== 'd/early') return;
        inside.fire();
        await release.fired;
      },
    };
    const [a, b] = [nodeOf(share, slow), nodeOf(share)];
    await a.status('MKCOL', '/d');
    const first = await b.remote.changes('', { recursive: true });
    const early = a.status('PUT', '/d/early', 'x');
    await inside.fired;
    await b.status('PUT', '/d/late', 'x');
    const second = await b.remote.changes('', { since: first.token, recursive: true });
    release.fire();
    await early;
    await a.status('MKCOL', '/e');
    await a.status('PUT', '/e/f', 'x');
    await a.remote.changes('');
    const third = await b.remote.changes('', { since: second.token, recursive: true });
    expect([names(second), names(third)]).toEqual([['d/late'], ['d/early', 'e', 'e/f']]);
    expect(await a.remote.changes('', { since: third.token, recursive: true })).toMatchObject({
      changed: [],
      token: third.token,
    });
  });

  test('of writes on two nodes that name one sync token, one wins', async () => {
    const share = newShare();
    const nodes = [nodeOf(share), nodeOf(share)];
    const { token } = await nodes[0].remote.changes('');
    const statuses = await Promise.all(
      [0, 1, 2, 3].map((n) => nodes[n % 2].status('PUT', `/${n}`, 'x', { If: `</> (<${token}>)` })),
    );
    expect(statuses.sort()).toEqual([201, 412, 412, 412]);
  });

  test('a token is refused after the database has gone back, also by a node that kept running', async () => {
    const share = newShare();
    const node = nodeOf(share);
    await node.remote.changes('');
    await sql(share, 'create table @.backup as select * from @.records');
    await node.status('PUT', '/a', 'x');
    const { token } = await node.remote.changes('');
    await sql(share, 'delete from @.records; insert into @.records select * from @.backup');
    for (const name of 'bc') await node.status('PUT', `/${name}`, 'x');
    await expect(node.remote.changes('', { since: token })).rejects.toMatchObject({ code: 'INVALID_SYNC_TOKEN' });
  });

  test('history shares its objects, outlives the collector, and counts against no quota', async () => {
    const share = newShare();
    const [a, b] = [nodeOf(share, quota({ limits: [{ path: '/', bytes: 10 }] })), nodeOf(share)];
    for (const text of ['first one', 'second one']) expect(await a.status('PUT', '/f', text)).toBeLessThan(300);
    await a.status('DELETE', '/f');
    await a.backend.collect();
    await sql(share, `update @.holds set since = since - interval '25 hours'`);
    await a.backend.collect();
    const versions = await b.remote.list('.sabrewing-history/f');
    expect([
      await Promise.all(versions.map((version) => b.remote.readText(version))),
      (await objectsOf(share)).length,
    ]).toEqual([['first one', 'second one'], 2]);
    await a.remote.copy(versions[1].path, 'f');
    expect([await b.text('/f'), await a.backend.files.usage(''), a.errors, b.errors]).toEqual([
      'second one',
      10,
      [],
      [],
    ]);
  });
}
