import { createDavServer, folderBackend, locks, memoryBackend } from '@sabrewing/dav-server';
import { serve } from '@sabrewing/http-messages/node';
import { expect, onTestFinished, test } from 'vitest';
import { runLitmus } from '../litmus.js';
import { scratchFolder } from '../programs.js';
import { served, workspace } from './share.test-support.js';

test.each([
  ['memoryBackend', () => memoryBackend()],
  ['folderBackend', (path) => folderBackend(path)],
])('litmus passes on %s with no warning', async (_, open) => {
  const folder = scratchFolder();
  const dav = createDavServer({ backend: open(folder.path), plugins: [locks()] });
  const server = await serve(dav.handle);
  onTestFinished(() => server.close().then(dav.close).then(folder.remove));
  expect(await runLitmus(`${server.url}/`)).toEqual({ ran: 104, passed: 104, problems: [] });
});

test.each(['basic', 'digest'])('litmus passes on serve with %s logins, under a prefix', async (scheme) => {
  const { url } = await served(workspace(), ['--user', 'ada:secret', '--auth', scheme, '--prefix', '/dav']);
  expect(await runLitmus(`${url}/dav/`, ['ada', 'secret'])).toEqual({ ran: 104, passed: 104, problems: [] });
});

test('litmus passes with sync and history', async () => {
  const { url } = await served(workspace(), ['--sync', '--history']);
  expect(await runLitmus(`${url}/`)).toEqual({ ran: 104, passed: 104, problems: [] });
});
