import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { fixture } from '../../../workspace-checks/src/stored/fixtures.test-support.js';
import { run } from '../programs.js';
import { keysOf, newShare, openNode, patching, s3, sql } from './services.test-support.js';

const FAR = Date.parse('2200-01-01');
const LOCK = { token: 'urn:example:lock', path: 'copy', scope: 'exclusive', deep: false, expires: FAR };
const storedShare = () => newShare({ schema: 'stored', s3: { prefix: 'stored' } });

async function make(folder) {
  const share = storedShare();
  const { backend, status, transfer } = openNode(share);
  await status('MKCOL', '/f%C3%BCr');
  await status('PUT', '/f%C3%BCr/note', '0123456789');
  const set = '<set><prop><label xmlns="urn:example">Zoë &amp; Ann</label></prop></set>';
  await status('PROPPATCH', '/f%C3%BCr/note', `<propertyupdate xmlns="DAV:">${set}</propertyupdate>`);
  await transfer('COPY', '/f%C3%BCr/note', '/copy');
  await status('PATCH', '/f%C3%BCr/note', 'abc', patching('bytes=3-'));
  await backend.transaction(['copy'], ({ locks }) => locks.add(LOCK, Date.now()));
  await backend.replayStore.claim('nonce', 1, FAR);
  await backend.digestSecret();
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

export function stored() {
  test('schema 1 and layout 1 open, with files, properties, locks, usage and nonces', async () => {
    const [folder, share] = [await fixture('cluster-1', make, 'interop'), storedShare()];
    const input = readFileSync(join(folder, 'dump.sql'));
    expect(await run('psql', ['-X', '--set=ON_ERROR_STOP=1', share.postgres], { input })).toMatchObject({ code: 0 });
    const [id] = readdirSync(join(folder, 'stored'));
    for (const name of readdirSync(join(folder, 'stored', id))) {
      await s3('PUT', `/files/stored/${id}/${name}`, readFileSync(join(folder, 'stored', id, name)));
    }
    const [{ digest_secret: secret }] = await sql(share, 'select digest_secret from @.cluster');

    const { backend, send, status, text } = openNode(share);
    await backend.collect();
    expect([await text('/f%C3%BCr/note'), await text('/copy')]).toEqual(['012abc6789', '0123456789']);
    expect(await (await send('PROPFIND', '/copy', undefined, { Depth: '0' })).text()).toContain('>Zoë &amp; Ann<');
    expect(await backend.files.usage('für')).toBe(10);
    expect(await backend.replayStore.claim('nonce', 1, FAR)).toBe('replayed');
    expect(Buffer.from(await backend.digestSecret())).toEqual(secret);
    expect(await status('PUT', '/copy', 'x')).toBe(423);
    expect(await status('PUT', '/copy', 'x', { If: `(<${LOCK.token}>)` })).toBe(204);
  });
}
