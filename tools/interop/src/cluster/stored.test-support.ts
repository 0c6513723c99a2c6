import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { history } from '@sabrewing/dav-server';
import { expect, onTestFinished, test } from 'vitest';
import { fixture } from '../../../workspace-checks/src/stored/fixtures.test-support.js';
import { run } from '../programs.js';
import { keysOf, newShare, openNode, patching, s3, sql } from './services.test-support.js';

const FAR = Date.parse('2200-01-01');
const LOCK = { token: 'urn:example:lock', path: 'copy', scope: 'exclusive', deep: false, expires: FAR };
const storedShare = () => newShare({ schema: 'stored', s3: { prefix: 'stored' } });

async function make(folder) {
  const share = storedShare();
  const plugin = history({ keep: FAR });
  const { backend, status, transfer } = openNode(share, {}, [plugin]);
  await status('MKCOL', '/f%C3%BCr');
  await status('PUT', '/f%C3%BCr/note', '0123456789');
  const set = '<set><prop><label xmlns="urn:example">Zoë &amp; Ann</label></prop></set>';
  await status('PROPPATCH', '/f%C3%BCr/note', `<propertyupdate xmlns="DAV:">${set}</propertyupdate>`);
  await transfer('COPY', '/f%C3%BCr/note', '/copy');
  await status('PATCH', '/f%C3%BCr/note', 'abc', patching('bytes=3-'));
  await backend.transaction(['copy'], ({ locks }) => locks.add(LOCK, Date.now()));
  await backend.replayStore.claim('nonce', 1, FAR);
  await backend.digestSecret();
  await backend.failureStore.add(['192.0.2.1'], 0, FAR);
  // A transaction that rolls back leaves its row, as one does that is open while a dump is made.
  const abandoned = backend.transaction(['new'], ({ reserve }) => reserve('', 80, 100).then(() => Promise.reject()));
  await abandoned.catch(() => {});
  await plugin.close();
  await backend.close();
  const { stdout } = await run('pg_dump', ['--schema=stored', '--no-owner', '--no-privileges', share.postgres]);
  // Without the lines that only some releases of PostgreSQL know, it loads into any.
  writeFileSync(join(folder, 'dump.sql'), stdout.replace(/^(?:--.*|\\(?:un)?restrict .*|SET \w+_timeout .*)\n+/gm, ''));
  for (const key of await keysOf(share)) {
    mkdirSync(dirname(join(folder, key)), { recursive: true });
    writeFileSync(join(folder, key), await s3('GET', `/files/${key}`));
    await s3('DELETE', `/files/${key}`);
  }
  await sql(share, 'drop schema stored cascade');
}

/** Loads a fixture, and removes it again after the test. */
async function load(name) {
  const [folder, share] = [await fixture(name, make, 'interop'), storedShare()];
  const { postgres } = share;
  const input = readFileSync(join(folder, 'dump.sql'));
  expect(await run('psql', ['-X', '--set=ON_ERROR_STOP=1', postgres], { input })).toMatchObject({ code: 0 });
  const [id] = readdirSync(join(folder, 'stored'));
  for (const name of readdirSync(join(folder, 'stored', id))) {
    await s3('PUT', `/files/stored/${id}/${name}`, readFileSync(join(folder, 'stored', id, name)));
  }
  onTestFinished(async () => {
    await run('psql', ['-Xc', 'drop schema stored cascade', postgres]);
    for (const key of await keysOf(share)) await s3('DELETE', `/files/${key}`);
  });
  return share;
}

async function expectWhole(share) {
  const [{ digest_secret: secret }] = await sql(share, 'select digest_secret from @.cluster');
  const { backend, send, status, text } = openNode(share);
  await backend.collect();
  expect([await text('/f%C3%BCr/note'), await text('/copy')]).toEqual(['012abc6789', '0123456789']);
  expect(await (await send('PROPFIND', '/copy', undefined, { Depth: '0' })).text()).toContain('>Zoë &amp; Ann<');
  expect(await backend.files.usage('für')).toBe(10);
  expect([await backend.reserve('', 80, 100), await backend.reserve('', 81, 100)]).toEqual([true, false]);
  expect(await backend.replayStore.claim('nonce', 1, FAR)).toBe('replayed');
  expect(Buffer.from(await backend.digestSecret())).toEqual(secret);
  expect(await status('PUT', '/copy', 'x')).toBe(423);
  expect(await status('PUT', '/copy', 'x', { If: `(<${LOCK.token}>)` })).toBe(204);
  expect(await sql(share, 'select version from @.cluster')).toEqual([{ version: 3 }]);
}

export function stored() {
  test('schema 1 and layout 1 open, with files, properties, locks, usage and nonces', async () => {
    await expectWhole(await load('cluster-1'));
  });

  test('schema 2 opens with its failed logins too, and keeps no room for a transaction in the dump', async () => {
    const share = await load('cluster-2');
    expect(await sql(share, 'select bytes from @.reservations')).toEqual([{ bytes: '80' }]);
    const { backend } = openNode(share);
    expect(await backend.transaction(['new'], ({ reserve }) => reserve('', 80, 100))).toBe(true);
    expect([...(await backend.failureStore.get(['192.0.2.1'], 0))]).toEqual([
      ['192.0.2.1', { failures: 1, until: FAR }],
    ]);
    await expectWhole(share);
  });

  test('schema 3 opens with its records, and what it has kept', async () => {
    const share = await load('cluster-3');
    const plugin = history({ keep: FAR });
    const { text } = openNode(share, {}, [plugin]);
    const folder = '/.sabrewing-history/f%C3%BCr/note/';
    expect(await text(folder + encodeURIComponent((await text(folder)).trim()))).toBe('0123456789');
    await plugin.close();
    await expectWhole(share);
  });

  test('shows no empty share where the release of schema 1 had passed over dbname', async () => {
    const share = await load('cluster-1');
    await sql({}, 'create database meant');
    const { backend } = openNode(share, { postgres: `${share.postgres}?dbname=meant` });
    const message = expect.stringContaining('tables in the database "postgres"');
    await expect(backend.ready()).rejects.toMatchObject({ code: 'WRONG_SETTING', message });
    await expectWhole(share);
  });
}
