import { HttpRequest } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { createDavServer, DavError, health, homes, memoryBackend, mountBackends } from '../index.js';
import { Driver } from '../testing/driver.js';

const down = () => new DavError(503, 'The storage is down');
const send = (backend, request, plugins = []) => createDavServer({ backend, plugins, onError() {} }).handle(request);

/** A backend with one file, `f`, whose bytes come from `read`. */
async function reading(read) {
  const backend = memoryBackend();
  await new Driver(backend).write('f', 'abcdef');
  const state = { closed: false };
  const open = async (path) => ({
    entry: await backend.files.stat(path),
    read,
    async close() {
      state.closed = true;
    },
  });
  return { backend: { ...backend, files: { ...backend.files, open } }, state };
}

test.each([undefined, 'bytes=1-2', 'bytes=0-0,4-5'])('a failed first read is a status (range %s)', async (range) => {
  const { backend, state } = await reading(async function* () {
    yield await Promise.reject(down());
  });
  const response = await send(backend, new HttpRequest('GET', '/f', { headers: { Range: range } }));
  expect([response.status, state.closed]).toEqual([503, true]);
});

test.each([undefined, 'bytes=0-1,4-5'])('an unread answer ends the read it began (range %s)', async (range) => {
  let active = 0;
  const { backend, state } = await reading(async function* () {
    active++;
    try {
      yield Buffer.from('a');
    } finally {
      active--;
    }
  });
  (await send(backend, new HttpRequest('GET', '/f', { headers: { Range: range } }))).body.release();
  await expect.poll(() => [active, state.closed]).toEqual([0, true]);
});

test('health asks every mount about its services', async () => {
  const failing = { ...memoryBackend(), check: () => Promise.reject(down()) };
  const backend = mountBackends({ '/': memoryBackend(), '/far': failing });
  expect((await send(backend, new HttpRequest('GET', '/.sabrewing-health'), [health()])).status).toBe(503);
});

test.each([
  ['a mount', async (backend) => backend, ''],
  ['a mount behind a view', (backend) => homes().backendFor(backend, { name: 'ada' }), 'ada/'],
])('a move to %s keeps its source unless the copy is durable', async (_, view, home) => {
  const inner = memoryBackend();
  const flush = () => Promise.reject(down());
  const far = { ...inner, transaction: (paths, work) => inner.transaction(paths, (all) => work({ ...all, flush })) };
  const near = memoryBackend();
  const backend = mountBackends({ '/': near, '/far': await view(far) });
  await new Driver(near).make('f');
  const response = await send(backend, new HttpRequest('MOVE', '/f', { headers: { Destination: '/far/f' } }));
  expect([response.status, await new Driver(near).tree()]).toEqual([503, { f: 'f' }]);
  expect(await new Driver(inner).read(`${home}f`)).toBe('f');
});
