import { expect, test } from 'vitest';
import { run } from '../programs.js';
import { keysOf, newShare, openNode, s3, services, sql, times } from './services.test-support.js';

function urlWith(changes) {
  return Object.assign(new URL(services.postgres.url), changes).href;
}

export function setUp() {
  test('nodes that start together migrate once, and agree on the secret', async () => {
    const share = newShare();
    const nodes = times(8, () => openNode(share).backend);
    await Promise.all(nodes.map((node) => node.ready()));
    const secrets = await Promise.all(
      nodes.map(async (node) => Buffer.from(await node.digestSecret()).toString('hex')),
    );
    expect(new Set(secrets).size).toBe(1);
    expect(secrets[0]).toHaveLength(64);
    const [{ id, version }] = await sql(share, 'select * from @.cluster');
    expect([version, await keysOf(share)]).toEqual([3, [`${share.schema}/${id}/layout.json`]]);
  });

  test.each([
    ['a missing bucket', () => ({ s3: { bucket: 'absent' } }), 'WRONG_SETTING', /"absent".* does not exist/],
    ['a wrong secret key', () => ({ s3: { secretAccessKey: 'bad-s3cret' } }), 'ACCESS_DENIED', /SignatureDoesNotMatch/],
    ['an unknown access key', () => ({ s3: { accessKeyId: 'nobody' } }), 'ACCESS_DENIED', /InvalidAccessKeyId/],
    ['a wrong password', () => ({ postgres: urlWith({ password: 'bad-s3cret' }) }), 'ACCESS_DENIED', /password/],
    ['a missing database', () => ({ postgres: urlWith({ pathname: '/absent' }) }), 'WRONG_SETTING', /"absent"/],
    [
      'TLS that is not offered',
      () => ({ postgres: urlWith({ search: 'sslmode=verify-full' }) }),
      'WRONG_SETTING',
      /SSL/,
    ],
  ])('names %s, and leaves nothing behind', async (_, options, code, message) => {
    const share = newShare(options());
    const node = openNode(share);
    const error = await node.backend.ready().catch((reason) => reason);
    expect(error).toMatchObject({ name: 'ClusterError', code, message: expect.stringMatching(message) });
    expect(error.message).not.toMatch(/s3cret|\n/);
    expect(await node.status('PROPFIND', '/', undefined, { Depth: '0' })).toBe(503);
    expect(await sql(share, `select from pg_namespace where nspname = '${share.schema}'`)).toEqual([]);
  });

  test('refuses a database that is not UTF-8', async () => {
    await sql({}, `create database latin encoding 'LATIN1' template template0`);
    const { backend } = openNode(newShare({ postgres: urlWith({ pathname: '/latin' }) }));
    await expect(backend.ready()).rejects.toMatchObject({ code: 'WRONG_SETTING', message: /LATIN1/ });
  });

  test('needs no right beyond a schema of its own', async () => {
    const share = newShare({ postgres: urlWith({ username: 'modest', password: 'pw' }) });
    await sql(share, `create role modest login password 'pw'`);
    await sql(share, `alter role modest set default_transaction_isolation = 'serializable'`);
    const node = openNode(share);
    await expect(node.backend.ready()).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
    await sql(share, `create schema ${share.schema} authorization modest`);
    expect(await Promise.all(times(10, (n) => node.status('PUT', `/${n}`, 'x')))).toEqual(Array(10).fill(201));
    const claims = await Promise.all(times(10, (n) => node.backend.replayStore.claim('n', n + 1, Date.now() + 60_000)));
    expect(claims).toEqual(Array(10).fill('claimed'));
  });

  test('refuses a newer schema, also on a node that is running', async () => {
    const share = newShare();
    const running = openNode(share);
    await running.status('PUT', '/f', 'old');
    await sql(share, 'update @.cluster set version = 4');
    const refusal = { code: 'NEWER_FORMAT', message: expect.stringMatching(/version 4.*upgrade/) };
    await expect(openNode(share).backend.ready()).rejects.toMatchObject(refusal);
    expect([await running.status('PUT', '/f', 'new'), await running.status('GET', '/f')]).toEqual([503, 503]);
    await expect(running.backend.collect()).rejects.toMatchObject(refusal);
    await sql(share, 'update @.cluster set version = 3');
    expect(await running.text('/f')).toBe('old');
  });

  test('refuses a newer layout, and a bucket that belongs to another database', async () => {
    const share = newShare();
    await openNode(share).backend.ready();
    const elsewhere = openNode(share, { s3: { prefix: 'elsewhere' } });
    await expect(elsewhere.backend.ready()).rejects.toMatchObject({ code: 'WRONG_SETTING' });
    expect(await elsewhere.status('PUT', '/f', 'x')).toBe(503);
    await s3('PUT', `/files/${(await keysOf(share))[0]}`, '{"version":2}');
    await expect(openNode(share).backend.ready()).rejects.toMatchObject({ code: 'NEWER_FORMAT' });
  });

  test('a dump restores the share as it was, within the grace period', async () => {
    const share = newShare();
    const node = openNode(share);
    await node.status('PUT', '/f', 'backed up');
    const dump = await run('pg_dump', ['--schema', share.schema, share.postgres]);
    await node.status('PUT', '/f', 'later');
    for (const _ of [1, 2]) await node.backend.collect();
    await sql({}, 'create database restored');
    const postgres = urlWith({ pathname: '/restored' });
    expect((await run('psql', ['-X', '--set=ON_ERROR_STOP=1', postgres], { input: dump.stdout })).code).toBe(0);
    const restored = openNode(share, { postgres });
    expect([await restored.text('/f'), await restored.status('PUT', '/g', 'x')]).toEqual(['backed up', 201]);
  });

  test('takes keys from a function', async () => {
    const { accessKeyId, secretAccessKey } = services.ceph.s3;
    const credentials = async () => ({ accessKeyId, secretAccessKey });
    const node = openNode(newShare({ s3: { accessKeyId: undefined, secretAccessKey: undefined, credentials } }));
    expect([await node.status('PUT', '/f', 'x'), await node.text('/f')]).toEqual([201, 'x']);
  });
}
