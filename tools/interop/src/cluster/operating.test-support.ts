import { metrics } from '@sabrewing/dav-server';
import { expect, test } from 'vitest';
import { run } from '../programs.js';
import { commandFor } from './processes.test-support.js';
import { newShare, openNode, services, sql } from './services.test-support.js';

function check(share) {
  const { args, ...options } = commandFor(share);
  return run(process.execPath, [args[0], 'check', ...args.slice(2), '--port', '0'], options);
}

export function operating() {
  test('check asks both services, and makes no table', async () => {
    const share = newShare();
    expect(await check(share)).toMatchObject({ code: 0, stdout: expect.stringContaining('has no tables yet') });
    expect(await sql(share, `select from pg_namespace where nspname = '${share.schema}'`)).toEqual([]);
    expect(await check({ ...share, s3: { ...share.s3, bucket: 'none' } })).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^problem: .*bucket/i),
    });
    await openNode(share).backend.ready();
    expect(await check(share)).toMatchObject({ code: 0, stdout: 'No problem found\n' });
    expect((await check({ ...share, s3: { ...share.s3, prefix: 'other' } })).stdout).toContain("not this database's");
  });

  test('the metrics tell which service is down', async () => {
    const { text } = openNode(newShare(), {}, [metrics()]);
    const states = async () => (await text('/.sabrewing-metrics')).match(/^sabrewing_\w+_up.*/gm).sort();
    const expected = (up) => [
      `sabrewing_service_up{service="postgres"} ${up}`,
      'sabrewing_service_up{service="s3"} 1',
      `sabrewing_storage_up ${up}`,
    ];
    expect(await states()).toEqual(expected(1));
    await services.postgres.crash(async () => expect(await states()).toEqual(expected(0)));
  });
}
