import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { createDavServer, folderBackend, history, syncCollection } from '@sabrewing/dav-server';
import { expect, onTestFinished, test } from 'vitest';
import { fixture, MADE_AT, tempFolder } from './fixtures.test-support.js';

function open(folder, clock) {
  const dav = createDavServer({
    backend: folderBackend(folder),
    plugins: [syncCollection(), history()],
    now: () => clock.time,
  });
  onTestFinished(() => dav.close());
  return { dav, remote: createDavClient({ baseUrl: 'http://localhost/', transport: dav.handle }) };
}

async function make(target) {
  const [folder, clock] = [tempFolder(), { time: Number(MADE_AT) }];
  const { dav, remote } = open(folder, clock);
  await remote.mkdir('docs');
  for (const name of ['docs/a', 'b']) await remote.write(name, `was ${name}`);
  await remote.propPatch('docs/a', { '{urn:example}label': 'Zoë' });
  const { token } = await remote.changes('');
  clock.time += 1000;
  await remote.delete('docs');
  await remote.move('b', 'c');
  await remote.list('.sabrewing-history');
  await remote.write('c', 'new');
  await remote.changes('');
  await dav.close();
  cpSync(folder, join(target, 'share'), {
    recursive: true,
    filter: (path) => !/(?:-shm|-wal|owner\.lock|staging)$/.test(path),
  });
  writeFileSync(join(target, 'token'), token);
}

test('the history and the sync index, format 1: a token holds, and the share goes back in time', async () => {
  const folder = await fixture('history-1', make);
  const { remote } = open(join(folder, 'share'), { time: Number(MADE_AT) + 2000 });
  const { changed, removed } = await remote.changes('', { since: readFileSync(join(folder, 'token'), 'utf8') });
  expect([changed.map(({ path }) => path), removed.sort()]).toEqual([['c'], ['b', 'docs']]);
  const body = JSON.stringify({ action: 'restore', at: new Date(MADE_AT).toISOString(), dryRun: false });
  await remote.request('POST', '', { body, headers: { 'Content-Type': 'application/vnd.sabrewing.history+json' } });
  expect([await remote.readText('b'), await remote.readText('docs/a'), await remote.exists('c')]).toEqual([
    'was b',
    'was docs/a',
    false,
  ]);
  expect([...(await remote.propFind('docs/a', ['{urn:example}label'])).values()]).toEqual(['Zoë']);
});
