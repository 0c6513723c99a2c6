import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { collectLater } from './collector.test-support.js';
import { s3Relay } from './relays.test-support.js';
import { MIB, newShare, objectsOf, openNode, patching, s3, sql, times } from './services.test-support.js';

const refuse = (response, status, code) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);

async function appendTo(node, path) {
  for (let count = 0; count < 33; count++) await node.status('PATCH', path, 'a', patching('append'));
}

let buckets = 0;

/** A node on a bucket of its own that has versioning, with a file of one part and one of two that have been deleted. */
async function versioned({ status = 'Enabled', denied = () => false } = {}) {
  const [bucket, relay, warnings] = [`versioned${++buckets}`, await s3Relay(), []];
  const setVersioning = (to) =>
    s3('PUT', `/${bucket}?versioning`, `<VersioningConfiguration><Status>${to}</Status></VersioningConfiguration>`);
  await s3('PUT', `/${bucket}`);
  await setVersioning('Enabled');
  const share = newShare({ s3: { bucket, endpoint: relay.url }, onWarning: (message) => warnings.push(message) });
  const node = openNode(share);
  await node.status('PUT', '/kept', 'kept');
  await node.status('PUT', '/small', 'secret');
  await node.status('PUT', '/large', randomBytes(9 * MIB));
  for (const path of ['/small', '/large']) expect(await node.status('DELETE', path)).toBe(204);
  await setVersioning(status);
  relay.intercept = ({ request, response }) => denied(request) && refuse(response, 403, 'AccessDenied');
  const removed = await collectLater(share, node);
  const listing = await s3('GET', `/${bucket}?versions`);
  const count = (tag) => listing.split(`<${tag}>`).length - 1;
  expect([await node.text('/kept'), await sql(share, 'select from @.doomed')]).toEqual(['kept', []]);
  return { removed, versions: count('Version'), markers: count('DeleteMarker'), warnings };
}

export function upkeep() {
  test.each([
    [403, 'AccessDenied', 'ACCESS_DENIED'],
    [500, 'InternalError', 'UNAVAILABLE'],
  ])(
    'goes on past an object whose removal gets %i, names it, and tries it less and less often',
    async (status, error, code) => {
      const [share, relay] = [newShare(), await s3Relay()];
      const node = openNode(share, { s3: { endpoint: relay.url } });
      await node.status('MKCOL', '/d');
      await node.status('PUT', '/d/evidence', 'x');
      const [held] = await objectsOf(share);
      await Promise.all(times(40, (n) => node.status('PUT', `/d/${n}`, 'x')));
      await node.status('DELETE', '/d');
      await node.backend.collect();
      await appendTo(node, '/log');
      await sql(share, `update @.holds set since = since - interval '25 hours'`);
      relay.intercept = ({ request, response }) => request.url.endsWith(held) && refuse(response, status, error);
      const failure = { code, message: expect.stringContaining(held) };
      await expect(node.backend.collect()).rejects.toMatchObject(failure);
      expect(
        await sql(share, 'select (select count(*) from @.doomed) as doomed, count(*) as extents from @.extents'),
      ).toEqual([{ doomed: '1', extents: '1' }]);
      await expect(node.backend.collect()).rejects.toMatchObject(failure);
      expect(await node.backend.collect()).toEqual({ removed: 0, merged: 0 });
      relay.intercept = undefined;
      await sql(share, `update @.doomed set due = due - interval '1 minute'`);
      expect([(await node.backend.collect()).removed, await objectsOf(share)]).toEqual([
        1,
        expect.not.arrayContaining([held]),
      ]);
    },
  );

  test('merges the other files when some have lost an object', async () => {
    const share = newShare();
    const node = openNode(share);
    for (const n of [1, 2, 3, 4]) {
      await node.status('PUT', `/damaged${n}`, 'x');
      const [{ object }] = await sql(share, 'select object from @.extents order by entry desc limit 1');
      await s3('DELETE', `/files/${(await objectsOf(share)).find((key) => key.endsWith(object))}`);
      await node.status('PATCH', `/damaged${n}`, 'a', patching('append'));
    }
    await sql(share, 'update @.entries set patches = 32 where id > 0');
    await appendTo(node, '/log');
    await expect(node.backend.collect()).rejects.toThrow(/3 more failed.*has lost the object/);
    expect(await sql(share, `select patches from @.entries where name = 'log'`)).toEqual([{ patches: 0 }]);
    expect(await node.text('/log')).toBe('a'.repeat(33));
  });

  test('does not try every object while S3 is down', async () => {
    const [share, relay] = [newShare(), await s3Relay()];
    const node = openNode(share, { s3: { endpoint: relay.url } });
    await node.backend.ready();
    await sql(share, 'insert into @.doomed (id) select gen_random_uuid() from generate_series(1, 200)');
    relay.intercept = ({ response }) => response.destroy();
    await expect(node.backend.collect()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    expect(await sql(share, 'select from @.doomed where tries = 0')).toHaveLength(152);
    relay.intercept = undefined;
    expect((await node.backend.collect()).removed).toBe(200);
  });

  test.each([
    ['is on', {}],
    ['has been suspended', { status: 'Suspended' }],
    ['is on, and versions may not be listed', { denied: ({ url }) => url.includes('versions') }],
  ])('removes the bytes from a bucket whose versioning %s', async (_, options) => {
    expect(await versioned(options)).toEqual({ removed: 2, versions: 2, markers: 0, warnings: [] });
  });

  test('warns once where versions may not be deleted, and leaves them to a lifecycle rule', async () => {
    const warnings = [expect.stringMatching(/versioning.*s3:DeleteObjectVersion/)];
    const result = await versioned({ denied: ({ url }) => url.includes('versionId') });
    expect(result).toEqual({ removed: 2, versions: 4, markers: 2, warnings });
  });

  test('works in a database that is published for logical replication', async () => {
    await sql({}, 'create publication everything for all tables');
    onTestFinished(() => sql({}, 'drop publication everything'));
    const share = newShare();
    const node = openNode(share);
    expect([
      await node.status('PUT', '/f', 'a'),
      await node.status('PUT', '/f', 'b'),
      await node.status('DELETE', '/f'),
    ]).toEqual([201, 204, 204]);
    expect(await collectLater(share, node)).toBe(2);
    const keyless = `select relname from pg_class where relnamespace = '${share.schema}'::regnamespace and relkind = 'r'
      and not exists (select from pg_index where indrelid = pg_class.oid and indisprimary)`;
    expect(await sql(share, keyless)).toEqual([]);
  });
}
