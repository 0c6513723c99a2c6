import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDavServer, folderBackend, links } from '@sabrewing/dav-server';
import { HttpRequest } from '@sabrewing/http-messages';
import { expect, onTestFinished, test } from 'vitest';
import { fixture, MADE_AT, stopClock, tempFolder } from './fixtures.test-support.js';

const DAY = 86_400_000;

async function open(folder) {
  const plugin = links();
  const dav = createDavServer({ backend: folderBackend(folder), plugins: [plugin] });
  return { dav, plugin, ada: await dav.open({ user: { name: 'ada' } }) };
}

async function make(target) {
  const folder = tempFolder();
  const { dav, plugin, ada } = await open(folder);
  await ada.tree.makeFolder('docs');
  await ada.tree.write('docs/Zoë.txt', 'shared');
  const file = await plugin.create(ada, 'docs/Zoë.txt', { password: 'sesame', duration: DAY });
  const inbox = await plugin.create(ada, 'docs', { upload: true });
  await dav.close();
  cpSync(folder, join(target, 'share'), {
    recursive: true,
    filter: (path) => !/(?:-shm|owner\.lock|\.gitignore)$/.test(path),
  });
  writeFileSync(join(target, 'urls.txt'), `${file.url}\n${inbox.url}\n`);
}

test('links, format 1: they open, keep their terms, and follow a move', async () => {
  stopClock();
  const folder = await fixture('links-1', make);
  const [file, inbox] = readFileSync(join(folder, 'urls.txt'), 'utf8').split(/\r?\n/);
  const { dav, plugin, ada } = await open(join(folder, 'share'));
  onTestFinished(() => dav.close());
  const send = (method, url, init) => dav.handle(new HttpRequest(method, url, init));
  await ada.tree.move('docs', 'moved');

  expect((await send('GET', file)).status).toBe(401);
  expect(await (await send('GET', file, { headers: { Authorization: `Basic ${btoa(':sesame')}` } })).text()).toBe(
    'shared',
  );
  expect((await send('PUT', `${inbox}new`, { body: 'sent' })).status).toBe(201);
  expect(readFileSync(join(folder, 'share/moved/new'), 'utf8')).toBe('sent');
  expect((await plugin.list(ada)).sort((a, b) => a.upload - b.upload)).toMatchObject([
    { href: '/moved/Zo%C3%AB.txt', hasPassword: true, expires: MADE_AT.getTime() + DAY },
    { href: '/moved/', upload: true, created: MADE_AT.getTime(), expires: undefined },
  ]);
});
