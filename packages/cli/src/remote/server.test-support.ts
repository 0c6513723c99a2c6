import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { createDavServer, memoryBackend, partialUpdate } from '@sabrewing/dav-server';
import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { onTestFinished } from 'vitest';
import { launch } from '../command.test-support.js';

export const run = (cwd, args, options = {}) =>
  launch(cwd, args, { ...options, env: { NO_PROXY: '*', ...options.env } }).ended;

/** Serves a handler on loopback until the end of the test, and gives its URL with no slash at the end. */
export async function listening(handler) {
  const server = await serve(handler, { port: 0, host: '127.0.0.1' });
  onTestFinished(() => server.close());
  return server.url.replace(/\/$/, '');
}

/** A share with these files behind `middleware`. `remote` reaches it directly. */
export async function share(files = {}, middleware = (request, next) => next(request)) {
  const dav = createDavServer({ backend: memoryBackend(), plugins: [partialUpdate()] });
  const remote = createDavClient({ baseUrl: 'http://dav.test', transport: dav.handle });
  for (const [path, content] of Object.entries(files)) {
    await remote.mkdir(path.replace(/[^/]*$/, ''), { recursive: true });
    if (!path.endsWith('/')) await remote.write(path, content, { modified: new Date('2020-02-03T04:05:06Z') });
  }
  return { remote, url: await listening((request) => middleware(request, dav.handle)) };
}

/** A server on which every folder lists these hrefs, and every file holds "data". */
export function listingOnly(hrefs) {
  const item = (href) =>
    `<response><href>${href}</href><propstat><prop><resourcetype>${href.endsWith('/') ? '<collection/>' : ''}</resourcetype></prop>` +
    '<status>HTTP/1.1 200 OK</status></propstat></response>';
  return listening(async ({ method, headers }) => {
    const items = ['./', ...(headers.get('depth') === '1' ? hrefs : [])].map(item).join('');
    return method === 'GET'
      ? new HttpResponse(200, { body: 'data' })
      : new HttpResponse(207, { body: `<multistatus xmlns="DAV:">${items}</multistatus>` });
  });
}

/** The text of every file below a folder, by path. */
export function filesIn(folder, root = folder) {
  const pairs = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return Object.entries(filesIn(path, root));
    return entry.isFile() ? [[relative(root, path).replaceAll('\\', '/'), readFileSync(path, 'utf8')]] : [];
  });
  return Object.fromEntries(pairs);
}
