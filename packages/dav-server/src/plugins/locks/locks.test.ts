import { readDocument, textOf } from '@sabrewing/xml-service';
import { readLockDiscovery } from '@sabrewing/xml-service/dav';
import { describe, expect, test } from 'vitest';
import { anyUser, backends, elementsOf, errorOf, lockInfo, setting, share } from '../../harness.test-support.js';
import { locks } from '../../index.js';

const granted = async (response) => readLockDiscovery(await readDocument(response.body))[0];
const discovered = async (dav, path) =>
  readLockDiscovery(Object.values(await elementsOf(await dav.send('PROPFIND', path, { Depth: 0 })))[0].lockdiscovery);

describe.each(backends)('on %s', (_, open) => {
  test('a lock is described, inherited, refreshed from below, and expires', async () => {
    let now = 0;
    const dav = share({ backend: open(), now: () => now });
    await dav.make('/d/', '/d/f');
    const lock = await granted(
      await dav.send(
        'LOCK',
        '/d',
        { Timeout: 'Extended-1, Second-60' },
        lockInfo('exclusive', '<owner>&lt;ada&gt;</owner>'),
      ),
    );
    expect([lock, textOf(lock.owner)]).toMatchObject([
      { scope: 'exclusive', depth: 'infinity', timeout: 60, root: '/d/' },
      '<ada>',
    ]);
    now = 50_000;
    expect(await discovered(dav, '/d/f')).toMatchObject([{ token: lock.token, timeout: 10, root: '/d/' }]);
    expect(
      await granted(await dav.send('LOCK', '/d/f', { If: `(<${lock.token}>)`, Timeout: 'Second-100' })),
    ).toMatchObject({ timeout: 100, root: '/d/' });
    now = 149_999;
    expect(await errorOf(await dav.send('PUT', '/d/f'))).toMatchObject({
      status: 423,
      condition: '{DAV:}lock-token-submitted',
      hrefs: ['/d'],
    });
    now = 150_000;
    expect([
      await dav.status('LOCK', '/d', { If: `(<${lock.token}>)` }),
      await dav.status('PUT', '/d/f'),
      await discovered(dav, '/d'),
    ]).toEqual([412, 204, []]);
  });

  test("a shallow lock guards a folder's members, but not their content", async () => {
    const { make, lock, status, move } = share({ backend: open() });
    await make('/d/', '/d/f', '/g');
    const If = `</d> (${await lock('/d', { Depth: 0 })})`;
    expect([await status('PUT', '/d/f'), await status('PROPPATCH', '/d/f', {}, setting('<p/>'))]).toEqual([204, 207]);
    const refused = [
      status('PUT', '/d/new'),
      status('MKCOL', '/d/new'),
      status('DELETE', '/d/f'),
      move('/g', '/d/g'),
      move('/d/f', '/f'),
      status('LOCK', '/d/new', {}, lockInfo()),
    ];
    expect(await Promise.all(refused)).toEqual(Array(6).fill(423));
    expect(await move('/g', '/d/g', { If })).toBe(201);
  });

  test('a lock below guards against a delete, move, overwrite or deep lock from above', async () => {
    const { make, lock, status, send, move, copy, list } = share({ backend: open() });
    await make('/d/', '/d/e/', '/d/e/f', '/g');
    const If = `</d/e/f> (${await lock('/d/e/f')})`;
    expect([
      await status('DELETE', '/d'),
      await move('/d', '/x'),
      await copy('/g', '/d'),
      await copy('/d', '/c'),
    ]).toEqual([423, 423, 423, 201]);
    expect(await elementsOf(await send('LOCK', '/d', {}, lockInfo('shared')))).toEqual({ '/d/e/f': 423, '/d/': 424 });
    expect(await status('DELETE', '/d', { If })).toBe(204);
    await make('/d/', '/d/e/', '/d/e/f');
    expect(await list('/d/e')).toEqual(['/d/e/f']);
  });

  test('any one shared lock will do, as far as it reaches', async () => {
    const { make, lock, status, send } = share({ backend: open() });
    await make('/d/', '/d/f');
    const [deep, shallow, own] = [
      await lock('/d', {}, 'shared'),
      await lock('/d', { Depth: 0 }, 'shared'),
      await lock('/d/f', {}, 'shared'),
    ];
    expect(await errorOf(await send('LOCK', '/d/f', {}, lockInfo()))).toMatchObject({
      status: 423,
      condition: '{DAV:}no-conflicting-lock',
    });
    expect([
      await status('PUT', '/d/f'),
      await status('PUT', '/d/f', { If: `(${own})` }),
      await status('PUT', '/d/f', { If: `(${deep})` }),
    ]).toEqual([423, 204, 204]);
    expect([
      await status('DELETE', '/d', { If: `(${shallow})` }),
      await status('DELETE', '/d', { If: `(${deep})` }),
    ]).toEqual([423, 204]);
  });

  test('a lock belongs to the user who took it', async () => {
    const dav = share({ backend: open(), plugins: [anyUser()] });
    const [ada, bob] = [dav.as('ada'), dav.as('bob')];
    const token = await ada.lock('/f');
    expect(await discovered(bob, '/f')).toMatchObject([{ token: undefined }]);
    const attempts = (user) => [
      () => user.status('PUT', '/f', { If: `(${token})` }),
      () => user.status('LOCK', '/f', { If: `(${token})` }),
      () => user.status('UNLOCK', '/f', { 'Lock-Token': token }),
    ];
    const statuses = [];
    for (const attempt of [...attempts(bob), ...attempts(ada)]) statuses.push(await attempt());
    expect(statuses).toEqual([423, 403, 403, 204, 200, 204]);
  });
});

test.each([
  [undefined, 3600],
  ['Infinite, Second-4100000000', 86_400],
  [`Second-${'9'.repeat(400)}`, 86_400],
  ['second-0', 1],
])('Timeout %s gets %i seconds', async (Timeout, timeout) => {
  expect(await granted(await share({ now: () => 0 }).send('LOCK', '/f', { Timeout }, lockInfo()))).toMatchObject({
    timeout,
  });
});

test('bad requests make neither a lock nor a file', async () => {
  const { status, list } = share();
  const statuses = [
    await status('LOCK', '/f', { Depth: 1 }, lockInfo()),
    await status('LOCK', '/f', { Timeout: 'soon' }, lockInfo()),
    await status('LOCK', '/f', {}, lockInfo('odd')),
    await status('LOCK', '/f', {}, lockInfo('shared', `<owner>${'x'.repeat(5000)}</owner>`)),
    await status('LOCK', '/no/f', {}, lockInfo()),
    await status('LOCK', '/f'),
    await status('UNLOCK', '/'),
    await status('UNLOCK', '/', { 'Lock-Token': '<urn:x>' }),
  ];
  expect([statuses, await list('/')]).toEqual([[400, 400, 400, 413, 409, 400, 400, 409], []]);
});

test('a program can lock, list and unlock', async () => {
  const plugin = locks();
  const dav = share({ plugins: [plugin] });
  const lock = await plugin.lock('/', { owner: 'backup' });
  expect([
    await dav.status('PUT', '/f'),
    await plugin.list('f'),
    textOf((await discovered(dav, '/'))[0].owner),
  ]).toEqual([423, [lock], 'backup']);
  await expect(plugin.lock('f')).rejects.toMatchObject({ status: 423 });
  await plugin.unlock('/', lock.token);
  expect(await dav.status('PUT', '/f')).toBe(201);
});

test("a program's lock takes a depth and a duration, as the client's does", async () => {
  const plugin = locks({ maxDuration: 5000 });
  const dav = share({ plugins: [plugin], now: () => 1000 });
  expect(await plugin.lock('/', { depth: 0, duration: 2000, scope: 'shared' })).toMatchObject({
    deep: false,
    expires: 3000,
  });
  expect(await plugin.lock('/', { duration: 9000, scope: 'shared' })).toMatchObject({ deep: true, expires: 6000 });
  expect(await dav.status('PUT', '/f')).toBe(423);
});

test("a lock on a missing folder's URL does not put a file in its place", async () => {
  const dav = share();
  expect([await dav.status('LOCK', '/new/', {}, lockInfo()), await dav.status('MKCOL', '/new/')]).toEqual([405, 201]);
});
