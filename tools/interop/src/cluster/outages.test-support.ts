import { expect, test } from 'vitest';
import { postgresRelay, s3Relay } from './relays.test-support.js';
import { eventually, newShare, openNode, services, sql } from './services.test-support.js';

async function behindRelays() {
  const [database, bucket] = [await postgresRelay(), await s3Relay()];
  const node = openNode(newShare({ timeout: 1500 }), { postgres: database.url, s3: { endpoint: bucket.url } });
  const failing = (intercept) => () => Object.assign(bucket, { intercept });
  const faults = {
    'PostgreSQL is down': () => database.set('down'),
    'PostgreSQL is silent': () => database.set('silent'),
    'S3 is down': failing(({ response }) => response.destroy()),
    'S3 is silent': failing(() => true),
    'S3 is overloaded': failing(({ response }) => response.writeHead(503).end('<Error><Code>SlowDown</Code></Error>')),
  };
  const mend = () => {
    database.set('up');
    bucket.intercept = undefined;
  };
  return { node, faults, mend };
}

export function outages() {
  test.each(['PostgreSQL is down', 'PostgreSQL is silent', 'S3 is down', 'S3 is silent', 'S3 is overloaded'])(
    'answers 503 while %s, and recovers',
    async (fault) => {
      const { node, faults, mend } = await behindRelays();
      await eventually(() => node.status('PUT', '/f', 'old')).toBeLessThan(300);
      faults[fault]();
      const answers = await Promise.all([
        node.send('GET', '/f'),
        node.send('GET', '/f', undefined, { Range: 'bytes=0-0,2-2' }),
        node.send('PUT', '/f', 'new'),
        node.send('GET', '/.sabrewing-health'),
      ]);
      expect(answers.map(({ status }) => status)).toEqual([503, 503, 503, 503]);
      expect(answers[0].headers.get('retry-after')).toBe('5');
      expect(await answers[0].text()).not.toContain('127.0.0.1');
      expect(node.errors[0].cause).toMatchObject({
        code: 'UNAVAILABLE',
        message: expect.stringContaining(fault.split(' ')[0]),
      });
      mend();
      await eventually(() => node.text('/f')).toBe('old');
      await eventually(() => node.status('PUT', '/f', 'new')).toBe(204);
      await eventually(() => node.status('GET', '/.sabrewing-health')).toBe(200);
    },
  );

  test.each(['PostgreSQL is down', 'S3 is down'])('a node that starts while %s joins later', async (fault) => {
    const { node, faults, mend } = await behindRelays();
    faults[fault]();
    await expect(node.backend.ready()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    expect(await node.status('MKCOL', '/d')).toBe(503);
    mend();
    await eventually(() => node.status('MKCOL', '/d')).toBe(201);
  });

  test('leaves connections that cannot write, as after a failover', async () => {
    await sql({}, `create role standby superuser login password 'pw'`);
    const share = newShare();
    await openNode(share).backend.ready();
    await sql({}, 'alter role standby set default_transaction_read_only = on');
    const postgres = Object.assign(new URL(services.postgres.url), { username: 'standby', password: 'pw' });
    const node = openNode(share, { postgres });
    expect([await node.status('MKCOL', '/d'), await node.status('GET', '/.sabrewing-health')]).toEqual([503, 503]);
    await sql({}, 'alter role standby reset default_transaction_read_only');
    await eventually(() => node.status('PUT', '/f', 'x')).toBe(201);
  });
}
