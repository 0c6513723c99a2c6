import { cpSync, readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { createDavServer, folderBackend, locks, partialUpdate } from '@sabrewing/dav-server';
import { HttpRequest } from '@sabrewing/http-messages';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../../../packages/dav-server/src/backend/state/sqlite.js';
import { SqliteState } from '../../../../packages/dav-server/src/backend/state/sqlite-state.js';
import { fixture, MADE_AT, stopClock, tempFolder } from './fixtures.test-support.js';

function open(folder) {
  const backend = folderBackend(folder);
  const dav = createDavServer({ backend, plugins: [locks(), partialUpdate()] });
  const send = (method, path, body, headers) => dav.handle(new HttpRequest(method, path, { body, headers }));
  return { backend, send, remote: createDavClient({ baseUrl: 'http://localhost/', transport: dav.handle }) };
}

/** A share as a crash leaves it, just before a MOVE and a PATCH would have been recorded as done. */
async function makeCrashed(target) {
  const folder = tempFolder();
  const opening = vi.spyOn(SqliteState.prototype, 'unsettled');
  const { backend, send } = open(folder);
  const [state] = opening.mock.contexts;
  for (const name of ['locked', 'moved', 'replaced', 'patched']) await send('PUT', `/${name}`, `was ${name}`);
  for (const name of ['locked', 'moved']) {
    const set = `<set><prop><label xmlns="urn:example">Zoë &amp; ${name}</label></prop></set>`;
    await send('PROPPATCH', `/${name}`, `<propertyupdate xmlns="DAV:">${set}</propertyupdate>`);
  }
  const info = '<lockscope><exclusive/></lockscope><locktype><write/></locktype><owner>Ann</owner>';
  await send('LOCK', '/locked', `<lockinfo xmlns="DAV:">${info}</lockinfo>`, { Depth: '0', Timeout: 'Second-600' });
  state.creationTimes.set('locked', 1e12);
  state.versions.set('locked', Number.parseInt('zz', 36));
  const settle = vi.spyOn(SqliteState.prototype, 'settle').mockReturnValue(new Promise(() => {}));
  send('MOVE', '/moved', undefined, { Destination: '/replaced' });
  send('PATCH', '/patched', 'half of a patch', {
    'Content-Type': 'application/x-sabredav-partialupdate',
    'X-Update-Range': 'bytes=4-',
  });
  await expect.poll(() => settle.mock.calls, { timeout: 10_000 }).toHaveLength(2);
  settle.mockRestore();
  cpSync(folder, target, { recursive: true, filter: (path) => !/(?:-shm|owner\.lock|\.gitignore)$/.test(path) });
  void backend.close();
}

/** An intent knows its file by inode and time, and git keeps neither. */
function restoreIdentities(folder) {
  const database = openDatabase(join(folder, '.sabrewing/state.db'));
  for (const [kind, name] of Object.entries({ install: 'replaced', patch: 'patched' })) {
    const sql = `UPDATE intents SET intent = json_set(intent, '$.ino', ?) WHERE intent ->> 'kind' = ?`;
    database.run(sql, statSync(join(folder, name)).ino, kind);
    utimesSync(join(folder, name), MADE_AT, MADE_AT);
  }
  database.close();
}

test.each([1, 2, 3])(
  'state.db, format %d: properties and locks hold, a move is finished and a patch is undone',
  async (format) => {
    stopClock();
    const folder = await fixture(`folder-state-${format}`, makeCrashed);
    expect(readFileSync(join(folder, 'patched'), 'utf8')).toBe('was half of a patch');
    restoreIdentities(folder);
    const { backend, send, remote } = open(folder);
    onTestFinished(() => backend.close());
    const ask = '<propfind xmlns="DAV:"><prop><label xmlns="urn:example"/><lockdiscovery/></prop></propfind>';
    const describe = async (path) => (await send('PROPFIND', path, ask, { Depth: '0' })).text();

    expect((await remote.list()).map(({ name }) => name).sort()).toEqual(['locked', 'patched', 'replaced']);
    expect([await remote.readText('replaced'), await remote.readText('patched')]).toEqual(['was moved', 'was patched']);
    expect(await describe('/replaced')).toContain('>Zoë &amp; moved<');
    expect(readdirSync(join(folder, '.sabrewing/staging'))).toEqual([]);

    if (format >= 2) {
      const { created, etag } = await backend.files.stat('locked');
      expect([created, etag]).toEqual([1e12, expect.stringMatching(/-zz"$/)]);
    }

    const locked = await describe('/locked');
    for (const text of ['>Zoë &amp; locked<', 'exclusive', '>Ann<', 'depth>0<']) expect(locked).toContain(text);
    const [token] = /(?:urn:uuid|opaquelocktoken):[\w-]+/.exec(locked);
    expect((await send('PUT', '/locked', 'x')).status).toBe(423);
    expect((await send('PUT', '/locked', 'x', { If: `(<${token}>)` })).status).toBe(204);
  },
);
