import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { anyUser, backends, setting, share, tempFolder } from '../../harness.test-support.js';
import {
  accessRules,
  createDavServer,
  folderBackend,
  hide,
  homes,
  memoryBackend,
  mountBackends,
  syncCollection,
  temporaryFiles,
} from '../../index.js';
import { following, report, syncBody } from './sync.test-support.js';

const REFUSED = '{DAV:}valid-sync-token';
const TOKENS = '<d:sync-token/><getctag xmlns="http://calendarserver.org/ns/"/>';
const synced = (backend, ...more) => share({ backend, plugins: [syncCollection(), ...more] });
const onFolder = (folder, options) => synced(folderBackend(folder, { fsync: false, ...options }));

function stopClock() {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
}

describe.each(backends)('on %s', (_, open) => {
  test('a first sync lists all, and later ones each changed name once, at either level', async () => {
    const dav = synced(open());
    await dav.make('/d/', '/d/a', '/d/b', '/d/gone', '/d/sub/', '/d/sub/c', '/other');
    await dav.status('DELETE', '/d/gone');
    expect((await report(dav, '/d')).names).toEqual(['/d/a', '/d/b', '/d/sub/']);
    expect((await report(dav, '/d', { level: 'infinite' })).names).toEqual(['/d/a', '/d/b', '/d/sub/', '/d/sub/c']);
    const [near, deep] = [await following(dav, '/d'), await following(dav, '/d', 'infinite')];
    expect([await near(), await deep()]).toEqual([[], []]);

    for (const text of 'xy') await dav.status('PUT', '/d/a', {}, text);
    await dav.move('/d/b', '/d/sub/b%20%23');
    await dav.patch('/d/sub/c', 'append', '!');
    await dav.status('PUT', '/other', {}, 'x');
    expect([await near(), await deep()]).toEqual([
      ['-/d/b', '/d/a'],
      ['-/d/b', '/d/a', '/d/sub/b%20%23', '/d/sub/c'],
    ]);
    await dav.status('PROPPATCH', '/d/sub', {}, setting('<label>x</label>'));
    await dav.lock('/d/new');
    await dav.copy('/d/sub', '/d/twin');
    expect(await deep()).toEqual(['/d/new', '/d/sub/', '/d/twin/', '/d/twin/b%20%23', '/d/twin/c']);
    await dav.status('DELETE', '/d/twin/c');
    await dav.status('DELETE', '/d/twin');
    await dav.status('DELETE', '/d/sub');
    await dav.make('/d/sub/', '/d/sub/c');
    expect(await deep()).toEqual(['-/d/sub/b%20%23', '-/d/twin/', '/d/sub/', '/d/sub/c']);
  });

  test('what came and went is removed, and a folder that is another now has changed', async () => {
    const dav = synced(open());
    await dav.make('/again/', '/over/', '/other/');
    const [near, deep] = [await following(dav, '/'), await following(dav, '/', 'infinite')];
    await dav.make('/brief', '/new/', '/new/brief');
    for (const path of ['/brief', '/new/brief', '/again']) await dav.status('DELETE', path);
    await dav.make('/again/');
    await dav.move('/other', '/over');
    const names = ['-/brief', '-/other/', '/again/', '/new/', '/over/'];
    expect([await near(), await deep()]).toEqual([names, [...names, '-/new/brief'].sort()]);
  });

  test('pages have a 507 and a token for what was sent, whatever changes between them', async () => {
    const dav = synced(open());
    await dav.make('/a', '/b', '/c', '/d', '/e');
    const first = await report(dav, '/', { limit: 2 });
    expect([first.names.length, first.truncated]).toEqual([2, true]);
    const [sent] = first.names;
    await dav.status('DELETE', sent);
    const rest = await report(dav, '/', { token: first.token, limit: 4 });
    expect([[...first.names, ...rest.names].sort(), rest.truncated]).toEqual([
      [`-${sent}`, '/a', '/b', '/c', '/d', '/e'],
      false,
    ]);
    expect(await report(dav, '/', { token: rest.token, limit: 0 })).toMatchObject({
      names: [],
      truncated: false,
      token: rest.token,
    });
    expect(await report(dav, '/', { limit: 0 })).toMatchObject({ names: [], truncated: true });
  });

  test('the token is a property that changes with every write below, and only then', async () => {
    const dav = synced(open());
    await dav.make('/d/', '/d/sub/', '/d/f', '/e/');
    const before = await dav.properties('/d', TOKENS);
    expect(Object.values(before)).toEqual([(await report(dav, '/d')).token, expect.stringMatching(/^urn:/)]);
    await dav.make('/e/f', '/g');
    await dav.status('PUT', '/d/f', { 'If-Match': '"other"' }, 'x');
    await report(dav, '/', { level: 'infinite' });
    await dav.lock('/d/f');
    expect(await dav.properties('/d', TOKENS)).toEqual(before);
    await dav.make('/d/sub/f');
    expect((await dav.properties('/d', TOKENS))['sync-token']).not.toBe(before['sync-token']);
    expect((await report(dav, '/d', { token: before['sync-token'], level: 'infinite' })).names).toEqual(['/d/sub/f']);
    expect(Object.values(await dav.properties('/d/f', TOKENS))).toEqual([404, 404]);
    expect(await dav.properties('/d')).not.toHaveProperty('sync-token');
  });

  test('a token belongs to one life of one folder', async () => {
    const dav = synced(open());
    await dav.make('/a/', '/a/in/', '/b/', '/c/');
    const [a, inner, b, c] = await Promise.all(['/a', '/a/in', '/b', '/c'].map((path) => following(dav, path)));
    const { token } = await report(dav, '/a');
    for (const bad of [
      token,
      'urn:other',
      token.replace(/\w+$/, 'f00'),
      `${token}:-`,
      token.replace(/\.\d+/, '.99999'),
    ])
      expect(await report(dav, bad === token ? '/b' : '/a', { token: bad }), bad).toEqual({ refused: REFUSED });
    await dav.status('DELETE', '/a');
    await dav.make('/a/', '/a/in/');
    await dav.copy('/c', '/b');
    expect([await a(), await inner(), await b(), await c()]).toEqual([REFUSED, REFUSED, REFUSED, []]);
  });

  test('a token in an If header holds until the folder changes', async () => {
    const dav = synced(open());
    await dav.make('/d/', '/d/sub/', '/d/sub/f');
    const condition = { If: `</d/> (<${(await report(dav, '/d')).token}>)` };
    const puts = ['/d/a', '/d/b', '/d/c'].map((path) => dav.status('PUT', path, condition, 'x'));
    expect((await Promise.all(puts)).sort()).toEqual([201, 412, 412]);
  });

  test('only so many removals are remembered, and older tokens of their folders are refused', async () => {
    const dav = share({ backend: open(), plugins: [syncCollection({ maxRemoved: 2 })] });
    await dav.make('/busy/', '/busy/a', '/busy/b', '/busy/c', '/quiet/');
    const [old, keen, quiet, all] = [
      await following(dav, '/busy'),
      await following(dav, '/busy'),
      await following(dav, '/quiet'),
      await following(dav, '/', 'infinite'),
    ];
    for (const name of 'abc') {
      await dav.status('DELETE', `/busy/${name}`);
      expect(await keen()).toEqual([`-/busy/${name}`]);
    }
    expect([await old(), await all(), await quiet()]).toEqual([REFUSED, REFUSED, []]);
    expect(await dav.dav.backend.records.range('sync-1', { prefix: 'g', limit: 9 })).toHaveLength(2);
  });

  test('very long paths are told apart', async () => {
    const dav = synced(open());
    const long = `/${'x'.repeat(199)}`;
    const [a, b] = ['a', 'b'].map((end) => `${long}/${'y'.repeat(200)}${end}`);
    await dav.make(`${long}/`, `${a}/`, `${b}/`, `${a}/f`, `${b}/f`);
    const [all, other] = [await following(dav, '/', 'infinite'), await following(dav, b)];
    await dav.status('DELETE', a);
    expect([await all(), await other(), (await report(dav, b)).names]).toEqual([[`-${a}/`], [], [`${b}/f`]]);
  });
});

test('requests that the RFC rules out are refused, and those of real clients are taken', async () => {
  const dav = synced(memoryBackend());
  await dav.make('/d/', '/d/f');
  const draft = '<sync-collection xmlns="DAV:"><sync-token/><prop/></sync-collection>';
  expect([
    await dav.status('REPORT', '/', { Depth: '1' }, syncBody()),
    await dav.status('REPORT', '/', { Depth: 'infinity' }, syncBody()),
    await dav.status('REPORT', '/', {}, syncBody({ level: 2 })),
    await dav.status('REPORT', '/', {}, syncBody({ limit: -1 })),
    await dav.status('REPORT', '/', {}, '<sync-collection xmlns="DAV:"/>'),
    await dav.status('REPORT', '/d/f', {}, syncBody()),
  ]).toEqual([207, 400, 400, 400, 400, 403]);
  expect(await (await dav.send('REPORT', '/', { Depth: 'infinity' }, draft)).text()).toMatch(/\/d\/f<.*?200 OK/);
  expect(() =>
    createDavServer({ backend: { ...memoryBackend(), records: undefined }, plugins: [syncCollection()] }),
  ).toThrow('records');
});

test('with nothing changed, a sync reads no member', async () => {
  const backend = folderBackend(tempFolder(), { fsync: false });
  const dav = synced(backend);
  await dav.make('/d/', '/d/a', '/d/sub/', '/d/sub/b');
  const next = await following(dav, '/d', 'infinite');
  const [list, get] = [vi.spyOn(backend.files, 'list'), vi.spyOn(backend.records, 'get')];
  expect([
    await next(),
    list.mock.calls,
    get.mock.calls.flatMap(([, keys]) => keys.filter((key) => key[0] === 'e')),
  ]).toEqual([[], [], []]);
});

describe('what other programs change', () => {
  function sample() {
    const folder = tempFolder();
    mkdirSync(join(folder, 'top/d/sub'), { recursive: true });
    for (const name of ['a', 'b', 'sub/c']) writeFileSync(join(folder, 'top/d', name), name);
    return { folder, at: (name) => join(folder, 'top/d', name) };
  }

  test.each(['watched', 'not watched'])('shows in a folder that is %s', async (kind) => {
    stopClock();
    const { folder, at } = sample();
    const backend = folderBackend(folder, { fsync: false });
    if (kind !== 'watched') vi.spyOn(backend.files, 'watch').mockResolvedValue(undefined);
    const dav = synced(backend);
    const later = (ms) => (kind !== 'watched' || process.platform !== 'linux') && vi.advanceTimersByTime(ms);
    const [near, deep] = [await following(dav, '/top/d'), await following(dav, '/top/d', 'infinite')];
    writeFileSync(at('a'), 'new');
    renameSync(at('b'), at('sub/b'));
    later(3000);
    expect(await near()).toEqual(['-/top/d/b', '/top/d/a']);
    later(30_000);
    expect(await deep()).toEqual(['-/top/d/b', '/top/d/a', '/top/d/sub/b']);

    renameSync(join(folder, 'top'), join(folder, 'old'));
    mkdirSync(at('sub'), { recursive: true });
    writeFileSync(at('sub/e'), 'e');
    later(30_000);
    expect(await deep()).toEqual(['-/top/d/a', '-/top/d/sub/b', '-/top/d/sub/c', '/top/d/sub/e']);
  });

  test('shows after more changes at once than the system can tell', async () => {
    stopClock();
    const { folder, at } = sample();
    const next = await following(onFolder(folder), '/top/d');
    for (let count = 0; count < 4500; count++) {
      renameSync(at('a'), at('z'));
      renameSync(at('z'), at('a'));
    }
    writeFileSync(at('last'), '');
    if (process.platform !== 'linux') vi.advanceTimersByTime(3000);
    expect(await next()).toContain('/top/d/last');
  });

  test.skipIf(process.platform === 'win32')('shows through a link', async () => {
    stopClock();
    const { folder, at } = sample();
    symlinkSync('../a', at('sub/link'));
    const next = await following(onFolder(folder), '/top/d/sub');
    writeFileSync(at('a'), 'new');
    vi.advanceTimersByTime(3000);
    expect(await next()).toEqual(['/top/d/sub/link']);
  });

  test('shows after a restart, with the same token', async () => {
    const { folder, at } = sample();
    const first = onFolder(folder);
    await first.make('/again/');
    const [next, again] = [await following(first, '/top', 'infinite'), await following(first, '/again')];
    await first.status('PUT', '/top/d/a', {}, 'new');
    await first.status('DELETE', '/again');
    await first.make('/again/');
    await first.dav.close();
    rmSync(at('sub'), { recursive: true });
    const second = onFolder(folder);
    expect([await next(second), await again(second)]).toEqual([['-/top/d/sub/', '/top/d/a'], REFUSED]);
  });

  test('shows on a read-only server', async () => {
    stopClock();
    const { folder, at } = sample();
    const next = await following(onFolder(folder, { readOnly: true }), '/top/d');
    rmSync(at('a'));
    vi.advanceTimersByTime(3000);
    expect(await next()).toEqual(['-/top/d/a']);
  });
});

test('a token from after a backup is refused by the restored server, however far that has got', async () => {
  const [folder, backup] = [tempFolder(), tempFolder()];
  let dav = onFolder(folder);
  await dav.make('/a');
  const early = await following(dav, '/');
  await dav.dav.close();
  cpSync(folder, backup, { recursive: true });
  dav = onFolder(folder);
  await dav.make('/lost');
  const late = await following(dav, '/');
  const restored = onFolder(backup);
  for (const name of 'bcd') {
    await restored.make(`/${name}`);
    await report(restored, '/');
    expect(await late(restored)).toBe(REFUSED);
  }
  expect(await early(restored)).toEqual(['/a', '/b', '/c', '/d']);
});

describe('access', () => {
  const rules = (secret) =>
    accessRules([
      { path: '/', access: 'write' },
      { path: '/secret', users: ['bob'], access: secret },
      { path: '/box', users: ['bob'], access: 'add' },
    ]);

  test('a user hears nothing of names that they may not read, and new rules end the token', async () => {
    const backend = memoryBackend();
    const dav = synced(backend, anyUser(), rules('none'), hide(['*.key']), temporaryFiles());
    const [ada, bob] = [dav.as('ada'), dav.as('bob')];
    await ada.make('/secret/', '/secret/old', '/box/', '/box/old');
    expect((await report(bob, '/', { level: 'infinite' })).names).toEqual(['/box/']);
    const next = await following(bob, '/', 'infinite');
    await ada.make('/secret/new', '/box/new', '/open', '/.DS_Store');
    for (const path of ['/secret/old', '/box/old']) await ada.status('DELETE', path);
    await backend.transaction(['a.key'], ({ files }) => files.makeFolder('a.key'));
    expect(await next()).toEqual(['/open']);
    for (const path of ['/secret', '/box'])
      expect(await report(bob, path)).toEqual({ refused: '{DAV:}need-privileges' });
    expect(await next(ada)).toBe(REFUSED);
    const again = (secret) => synced(backend, anyUser(), rules(secret), hide(['*.key'])).as('bob');
    expect([await next(again('none')), await next(again('read'))]).toEqual([[], REFUSED]);
  });

  test.skipIf(process.platform === 'win32')('a link counts by what it leads to, also when it is gone', async () => {
    stopClock();
    const folder = tempFolder();
    for (const name of ['secret', 'open']) writeFileSync(join(folder, name), name);
    for (const [name, target] of Object.entries({ hidden: 'secret', seen: 'open', turned: 'open' }))
      symlinkSync(target, join(folder, name));
    const next = await following(synced(folderBackend(folder), anyUser(), rules('none')).as('bob'), '/');
    for (const name of ['hidden', 'seen', 'turned']) rmSync(join(folder, name));
    symlinkSync('secret', join(folder, 'turned'));
    vi.advanceTimersByTime(3000);
    expect(await next()).toEqual(['-/seen', '-/turned']);
  });

  test('a plugin that changes its mind without saying so ends the token too', async () => {
    let closed = 'b';
    const dav = synced(memoryBackend(), {
      name: 'moody',
      access: (operation, path) => operation !== 'read' || path !== closed,
    });
    closed = '-';
    await dav.make('/a', '/b');
    closed = 'b';
    const next = await following(dav, '/');
    await dav.make('/c');
    expect([await next(), await next()]).toEqual([['/c'], []]);
    for (closed of ['-', 'a']) expect(await next()).toBe(REFUSED);
  });
});

test('homes, shared folders, mounts and a prefix are one tree', async () => {
  const main = memoryBackend();
  await main.files.makeFolder('team');
  const backend = mountBackends({
    '/': main,
    '/team/disks/usb': folderBackend(tempFolder(), { fsync: false }),
  });
  const dav = share({ backend, prefix: '/dav', plugins: [anyUser(), homes({ shared: ['/team'] }), syncCollection()] });
  const [ada, bob] = [dav.as('ada'), dav.as('bob')];
  await ada.make('/dav/mine', '/dav/team/disks/usb/photo');
  expect((await report(ada, '/dav/')).names).toEqual(['/dav/mine', '/dav/team/']);
  const names = [];
  for (let page = { truncated: true }; page.truncated; names.push(...page.names))
    page = await report(ada, '/dav/', { level: 'infinite', limit: 1, token: page.token });
  expect(names.sort()).toEqual(
    ['mine', 'team/', 'team/disks/', 'team/disks/usb/', 'team/disks/usb/photo'].map((name) => `/dav/${name}`),
  );
  const next = await following(ada, '/dav/', 'infinite');
  await bob.make('/dav/his');
  await bob.move('/dav/team/disks/usb/photo', '/dav/team/photo');
  expect(await next()).toEqual(['-/dav/team/disks/usb/photo', '/dav/team/photo']);
});
