import { once } from 'node:events';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { connected, ourServer } from './dav-server.test-support.js';
import { createDavClient } from './index.js';
import { failure } from './server.test-support.js';

const isRefresh = ({ method, headers }) => method === 'LOCK' && !headers.has('depth');

test('withLock refreshes, also after a passing failure', async () => {
  let refreshes = 0;
  const { remote, plain } = connected(async (request, next) =>
    isRefresh(request) && ++refreshes === 1 ? new HttpResponse(503) : next(request),
  );
  const work = async (locked) => {
    await expect.poll(() => refreshes, { timeout: 20_000 }).toBeGreaterThan(2);
    expect(await failure(plain.write('a', 'x'))).toMatchObject({
      code: 'LOCKED',
      condition: '{DAV:}lock-token-submitted',
    });
    await locked.write('a', 'mine');
    return 7;
  };
  expect(await remote.withLock('a', work, { duration: 4000, owner: 'Ada' })).toBe(7);
  await plain.write('a', 'free');
});

test('withLock refreshes a lock whose duration the server does not tell', async () => {
  let refreshes = 0;
  const { remote } = connected(async (request, next) => {
    const response = await next(request);
    if (request.method !== 'LOCK') return response;
    if (isRefresh(request)) refreshes++;
    const body = (await response.text()).replace(/<d:timeout>.*?<\/d:timeout>/, '');
    return new HttpResponse(200, { headers: { 'Lock-Token': response.headers.get('lock-token') }, body });
  });
  const work = async (_, lock) => {
    expect(lock.duration).toBe(Infinity);
    await expect.poll(() => refreshes, { timeout: 20_000 }).toBeGreaterThan(0);
  };
  await remote.withLock('a', work, { duration: 2000 });
});

test('a lost lock stops the work', async () => {
  const { remote, plain } = connected();
  const work = async (locked, lock) => {
    await plain.unlock(lock);
    await once(lock.signal, 'abort');
    await locked.write('b', 'x');
  };
  expect(await failure(remote.withLock('a', work, { duration: 1000 }))).toMatchObject({ code: 'LOCK_LOST' });
  expect(await plain.exists('b')).toBe(false);
});

test('an abort still releases the lock', async () => {
  const stop = new AbortController();
  const options = { baseUrl: 'http://dav.test/', transport: ourServer().handle };
  const work = (locked, lock) => {
    stop.abort();
    expect(lock.signal.aborted).toBe(true);
    return locked.write('a', 'x');
  };
  const error = await failure(createDavClient({ ...options, signal: stop.signal }).withLock('a', work));
  expect(error.code).toBe('ABORTED');
  await createDavClient(options).write('a', 'free');
});

test('sends each token where it is needed', async () => {
  const { remote } = connected();
  for (const path of ['from', 'to']) await remote.mkdir(path);
  await remote.write('from/a', 'a');
  const held = [await remote.lock('from/a'), await remote.lock('to', { depth: 0 })];
  expect(await failure(remote.lock('from'))).toMatchObject({
    code: 'MULTI_STATUS',
    hrefs: expect.arrayContaining(['/from/a']),
  });
  expect(await failure(remote.holding(held[0]).move('from', 'to/from'))).toMatchObject({ code: 'LOCKED' });
  const locked = remote.holding(...JSON.parse(JSON.stringify(held)));
  await locked.move('from', 'to/from');
  await locked.mkdir('from');
  await locked.write('from/a', 'a lock that went with its file is not sent');
});
