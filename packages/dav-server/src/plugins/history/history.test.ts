import { appendFileSync, linkSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { anyUser, backends, setting, share, tempFolder } from '../../harness.test-support.js';
import {
  accessRules,
  createDavServer,
  DavError,
  folderBackend,
  hide,
  history,
  homes,
  memoryBackend,
  mountBackends,
  quota,
  temporaryFiles,
} from '../../index.js';

const H = '/.sabrewing-history';
const DAY = 86_400_000;
const FACTS = ['original', 'kept-at', 'kept-by', 'kept-for'].map((name) => `<${name} xmlns="urn:sabrewing"/>`).join('');

/** A server whose clock moves only when it is told to. */
function sample(backend, options = {}, ...more) {
  const clock = { time: Date.now() };
  const plugin = history(options);
  const dav = share({ backend, plugins: [...more, plugin], now: () => clock.time });
  /** Gives a time after all changes so far, and before all later ones. */
  const moment = () => {
    clock.time += 10;
    return new Date(clock.time - 5).toISOString();
  };
  return { ...dav, clock, moment, plugin };
}

/** The contents of all kept files by their original path, oldest first. */
async function kept(client, prefix = '') {
  const found = {};
  for (const [href, content] of Object.entries(await client.tree(prefix + H))) {
    const path = decodeURIComponent(href.slice(prefix.length + H.length)).replace(/\/\d{4}-[\d-]+T[\d.]+Z [^/]+/, '');
    if (!href.endsWith('/')) found[path] = [...(found[path] ?? []), content];
  }
  return found;
}

const command = (client, path, body) =>
  client.send('POST', path, { 'Content-Type': 'application/vnd.sabrewing.history+json' }, JSON.stringify(body));

async function restore(client, path, at, dryRun = false) {
  const response = await command(client, path, { action: 'restore', at, dryRun });
  if (!response.ok) return response.status;
  const steps = (await response.text()).trim().split('\n').map(JSON.parse);
  expect(steps.pop()).toMatchObject({ done: true });
  return steps.map(({ action, path, error }) => `${action} ${path}${error ? ' failed' : ''}`).sort();
}

describe.each(backends)('on %s', (_, open) => {
  test('what each method destroys is kept, with its properties, its time and who did it', async () => {
    const dav = sample(open(), {}, anyUser());
    const ada = dav.as('ada');
    await ada.make('/f', '/g', '/h', '/d/', '/d/a', '/d/sub/', '/d/sub/b', '/e/', '/e/c', '/new/');
    await ada.status('PROPPATCH', '/f', {}, setting('<label>first</label>'));
    await ada.status('PUT', '/f', { 'X-OC-Mtime': '1000000000' }, 'second');
    await ada.patch('/f', 'bytes=0-0', 'S');
    await ada.copy('/f', '/g');
    await ada.move('/g', '/h');
    await ada.move('/new', '/e');
    await ada.status('DELETE', '/d');
    await ada.patch('/f', 'bytes=1-1', 'E');
    expect(await kept(ada)).toEqual({
      '/f': ['/f', 'second', 'Second'],
      '/g': ['/g'],
      '/h': ['/h'],
      '/e/c': ['/e/c'],
      '/d/a': ['/d/a'],
      '/d/sub/b': ['/d/sub/b'],
    });
    const [first, second] = await ada.list(`${H}/f`);
    expect(await ada.properties(first, `${FACTS}<label/>`)).toEqual({
      '{urn:sabrewing}original': '/f',
      '{urn:sabrewing}kept-at': new Date(dav.clock.time).toISOString(),
      '{urn:sabrewing}kept-by': 'ada',
      '{urn:sabrewing}kept-for': 'write',
      '{}label': 'first',
    });
    expect((await ada.properties(second)).getlastmodified).toContain('2001');
    expect(await ada.list('/')).toEqual(['/e/', '/f', '/h']);
  });

  test('a COPY out of it restores a file or a folder, and can be undone in turn', async () => {
    const dav = sample(open());
    await dav.make('/d/', '/d/f.txt', '/d/sub/', '/d/sub/g');
    await dav.status('PROPPATCH', '/d/sub/g', {}, setting('<label>kept</label>'));
    const before = await dav.tree();
    await dav.status('DELETE', '/d');
    const [folder] = await dav.list(`${H}/d`);
    expect([await dav.copy(folder, '/d'), await dav.tree(), (await dav.properties('/d/sub/g'))['{}label']]).toEqual([
      201,
      before,
      'kept',
    ]);
    await dav.status('PUT', '/d/f.txt', {}, 'mistake');
    const [version] = await dav.list(`${H}/d/f.txt`);
    expect((await dav.send('HEAD', version)).headers.get('content-type')).toContain('text/plain');
    expect([await dav.copy(version, '/d/f.txt'), await dav.read('/d/f.txt')]).toEqual([204, '/d/f.txt']);
    expect(await Promise.all((await dav.list(`${H}/d/f.txt`)).map(dav.read))).toEqual(['/d/f.txt', 'mistake']);
    await dav.lock('/d/f.txt');
    expect(await dav.copy(version, '/d/f.txt')).toBe(423);
  });

  test('a client cannot change it, or reach where it is stored', async () => {
    const dav = sample(open());
    await dav.make('/f', '/g');
    await dav.status('DELETE', '/f');
    const [version] = await dav.list(`${H}/f`);
    const statuses = [
      await dav.status('PUT', version, {}, 'x'),
      await dav.patch(version, 'append', 'x'),
      await dav.status('PROPPATCH', version, {}, setting('<a/>')),
      await dav.status('MKCOL', `${H}/new`),
      await dav.move(version, '/f'),
      await dav.copy('/g', version),
      await dav.status('DELETE', version),
      await dav.status('DELETE', H),
      (await command(dav, '/f', { action: 'purge' })).status,
      await dav.status('PROPFIND', '/.sabrewing-kept', { Depth: 1 }),
      await dav.status('GET', `${H}/.sabrewing-kept`),
    ];
    expect([statuses, await kept(dav)]).toEqual([statuses.map(() => 403), { '/f': ['/f'] }]);
  });

  test('a save by swapping gives one version of the document, and litter and chunks give none', async () => {
    const dav = sample(open());
    await dav.make('/a.docx', '/b.xlsx', '/c.txt', '/data.tmp');
    for (const [name, next, old] of [
      ['/a.docx', '/~WRD0001.tmp', '/~WRL0002.tmp'],
      ['/b.xlsx', '/5F3A1C00', '/9B7D2E41.tmp'],
      ['/c.txt', '/.goutputstream-AB12CD', '/c.txt~'],
    ]) {
      await dav.make(`/~$${name.slice(1)}`, '/.c.txt.swp');
      for (const text of ['', 'new']) await dav.status('PUT', next, {}, text);
      await dav.move(name, old);
      await dav.move(next, name);
      for (const path of [old, `/~$${name.slice(1)}`, '/.c.txt.swp']) await dav.status('DELETE', path);
    }
    const part = '/v1-0123-abcd.sabrewing-upload';
    await dav.status('PUT', part, {}, 'ab');
    await dav.patch(part, 'bytes=1-2', 'BC');
    await dav.move(part, '/upload');
    await dav.patch('/upload', 'append', 'D');
    for (const text of ['', 'whole']) await dav.status('PUT', '/finder', {}, text);
    await dav.status('DELETE', '/data.tmp');
    expect(await kept(dav)).toEqual(
      Object.fromEntries(['/a.docx', '/b.xlsx', '/c.txt', '/data.tmp'].map((path) => [path, [path]])),
    );
  });

  test.each([[[]], [[temporaryFiles]]])('a file cannot be got rid of by way of a temporary name', async (more) => {
    const dav = sample(open(), {}, ...more.map((plugin) => plugin()));
    await dav.make('/f');
    await dav.move('/f', '/~$f');
    await dav.status('DELETE', '/~$f');
    expect(await kept(dav)).toEqual({ '/f': ['/f'] });
  });

  test('the oldest goes first, by age and by size, and none counts against a quota', async () => {
    const dav = sample(open(), { maxBytes: 25 }, quota({ limits: [{ path: '/', bytes: 40 }] }));
    for (const digit of '12345') {
      expect(await dav.status('PUT', '/f', {}, digit.repeat(10))).toBeLessThan(300);
      dav.clock.time += DAY;
    }
    expect(await dav.status('PUT', '/big', {}, 'x'.repeat(30))).toBe(201);
    await dav.status('DELETE', '/big');
    expect(await kept(dav)).toEqual({ '/f': ['3333333333', '4444444444'] });
    dav.clock.time += 28.5 * DAY;
    expect(await kept(dav)).toEqual({ '/f': ['4444444444'] });
    dav.clock.time += 30 * DAY;
    expect([await kept(dav), await dav.dav.backend.records.range('history-1', { limit: 9 })]).toEqual([
      {},
      [['h', expect.stringContaining('"bytes":0')]],
    ]);
    expect((await dav.dav.backend.files.list('.sabrewing-kept').next()).value).toBeUndefined();
  });

  test('an operator purges a path, also from inside a deleted folder', async () => {
    const dav = sample(open(), { mayPurge: (user) => user.name === 'root' }, anyUser());
    const [ada, root] = [dav.as('ada'), dav.as('root')];
    await ada.make('/d/', '/d/secret', '/d/other', '/a', '/b');
    for (const path of ['/d/secret', '/a', '/a', '/b']) await ada.status('PUT', path, {}, 'new');
    await ada.status('DELETE', '/d');
    const [older] = await ada.list(`${H}/a`);
    expect([
      await ada.status('DELETE', `${H}/d/secret`),
      await root.status('DELETE', older),
      await dav.plugin.purge('/b'),
    ]).toEqual([403, 204, 1]);
    expect(await (await command(root, '/d/secret', { action: 'purge' })).json()).toEqual({ purged: 2 });
    expect([await kept(ada), await root.status('DELETE', `${H}/b`)]).toEqual([
      { '/a': ['new'], '/d/other': ['/d/other'] },
      404,
    ]);
  });

  test('a folder goes back to how it was, after a dry run that changes nothing, and forth again', async () => {
    const dav = sample(open());
    await dav.make(
      '/d/',
      '/d/same',
      '/d/changed',
      '/d/log',
      '/d/gone',
      '/d/a',
      '/d/b',
      '/d/kind',
      '/d/sub/',
      '/d/sub/x',
      '/d/left',
      '/outside',
    );
    await dav.status('PROPPATCH', '/d/gone', {}, setting('<label>back</label>'));
    const [then, before] = [dav.moment(), await dav.tree('/d')];
    for (const path of ['/d/changed', '/d/new', '/outside']) await dav.status('PUT', path, {}, 'new');
    await dav.patch('/d/log', 'append', ' more');
    for (const path of ['/d/gone', '/d/kind']) await dav.status('DELETE', path);
    await dav.make('/d/kind/', '/d/kind/in');
    for (const [from, to] of ['a t', 'b a', 't b', 'sub renamed', 'left ../left'].map((pair) => pair.split(' ')))
      await dav.move(`/d/${from}`, to.startsWith('..') ? to.slice(2) : `/d/${to}`);
    await dav.status('PUT', '/d/renamed/x', {}, 'new');
    const [later, after] = [dav.moment(), await dav.tree('/d')];
    const steps = [
      ...['gone', 'left'].map((path) => `create ${path}`),
      'delete new',
      'move sub',
      ...['a', 'b', 'changed', 'kind', 'log', 'sub/x'].map((path) => `replace ${path}`),
    ];
    expect([await restore(dav, '/d', then, true), await dav.tree('/d')]).toEqual([steps, after]);
    expect([await restore(dav, '/d', then), await dav.tree('/d'), await dav.read('/outside')]).toEqual([
      steps,
      before,
      'new',
    ]);
    expect([(await dav.properties('/d/gone'))['{}label'], await restore(dav, '/d', then, true)]).toEqual(['back', []]);
    await restore(dav, '/d', later);
    expect(await dav.tree('/d')).toEqual(after);
  });

  test('a restore does not push out the versions that it needs, or destroy what could not be kept', async () => {
    const dav = sample(open(), { maxBytes: 45 }, { name: 'slow', afterChange: () => kept(dav) });
    await dav.make('/d/', '/e/');
    for (const name of 'abcd') await dav.status('PUT', `/d/${name}`, {}, name.repeat(10));
    const [then, before] = [dav.moment(), await dav.tree('/d')];
    for (const name of 'abcd') await dav.status('PUT', `/d/${name}`, {}, 'x'.repeat(10));
    await dav.status('PUT', '/e/big', {}, 'x'.repeat(46));
    expect([await restore(dav, '/e', then), (await dav.read('/e/big')).length]).toEqual([['delete big failed'], 46]);
    await restore(dav, '/d', then);
    expect(await dav.tree('/d')).toEqual(before);
  });

  test('a restore renames back within a tight quota, and keeps a name in either Unicode form', async () => {
    const dav = sample(open(), {}, quota({ limits: [{ path: '/', bytes: 100 }] }));
    await dav.make('/d/', '/caf%C3%A9', '/20301224');
    await dav.status('PUT', '/d/big', {}, 'x'.repeat(60));
    const then = dav.moment();
    await dav.move('/d', '/e');
    for (const path of ['/caf%C3%A9', '/20301224']) await dav.status('DELETE', path);
    await dav.status('PUT', '/cafe%CC%81', {}, 'other');
    expect(await restore(dav, '/', then)).toEqual(['create 20301224', 'move d', 'replace café']);
    expect([await dav.read('/caf%C3%A9'), await dav.list('/d')]).toEqual(['/caf%C3%A9', ['/d/big']]);
  });

  test('a restore says what it cannot bring back, and deletes nothing after a failure', async () => {
    const dav = sample(open());
    await dav.make('/purged', '/locked');
    const then = dav.moment();
    await dav.status('DELETE', '/purged');
    await dav.plugin.purge('purged');
    await dav.status('PUT', '/locked', {}, 'new');
    await dav.make('/new');
    await dav.lock('/locked', { Timeout: 'Second-600' });
    expect(await restore(dav, '/', then)).toEqual(['delete new failed', 'lost purged', 'replace locked failed']);
    dav.clock.time += 31 * DAY;
    await kept(dav);
    expect([await restore(dav, '/', then), await restore(dav, '/', 'yesterday')]).toEqual([409, 400]);
  });
});

test("a user sees only what today's rules let them read", async () => {
  const backend = memoryBackend();
  const open = sample(backend, {}, anyUser());
  const ada = open.as('ada');
  await ada.make('/d/', '/d/open', '/d/a.key', '/d/secret/', '/d/secret/f', '/box/', '/box/f');
  const then = open.moment();
  for (const path of ['/d/secret/f', '/box/f']) await ada.status('PUT', path, {}, 'new');
  await ada.status('DELETE', '/d');
  const [folder, secret] = await ada.list(`${H}/d`);
  const rules = accessRules([
    { path: '/', access: 'write' },
    { path: '/d/secret', access: 'none' },
    { path: '/box', access: 'add' },
  ]);
  const bob = sample(backend, {}, anyUser(), rules, hide(['*.key'])).as('bob');
  expect([await kept(bob), await bob.list(H), await restore(bob, '/', then, true)]).toEqual([
    { '/d/open': ['/d/open'] },
    [`${H}/d/`],
    ['create d', 'create d/open'],
  ]);
  const paths = [secret, `${folder}secret/f`, `${folder}a.key`, `${folder}secret/never`, `${H}/box/f`];
  for (const path of paths) expect([await bob.read(path), await bob.copy(path, '/loot')], path).toEqual([403, 403]);
  expect([await bob.copy(folder, '/back'), await bob.list('/back')]).toEqual([201, ['/back/open']]);
});

test('neither a purge, a name on the way to a rule nor a temporary name gets round the rules', async () => {
  const rules = accessRules([
    { path: '/', access: 'write' },
    ...['/t/secret', '/w'].map((path) => ({ path, users: ['bob'], access: 'none' })),
    ...['/t/fixed', '/w/x/open'].map((path) => ({ path, users: ['bob'], access: 'read' })),
  ]);
  const dav = sample(memoryBackend(), { mayPurge: () => true }, anyUser(), rules);
  const [ada, bob] = [dav.as('ada'), dav.as('bob')];
  await ada.make('/t/', '/t/secret', '/t/fixed', '/t/free', '/w/', '/w/x', '/form');
  for (const path of ['/t/secret', '/t/fixed', '/t/free']) await ada.status('PUT', path, {}, 'new');
  await ada.move('/form', '/w/form.tmp');
  for (const path of ['/t', '/w/x', '/w/form.tmp']) await ada.status('DELETE', path);
  const [folder] = await ada.list(`${H}/t`);
  expect([await (await command(bob, '/t', { action: 'purge' })).json(), await bob.status('DELETE', folder)]).toEqual([
    { purged: 1 },
    403,
  ]);
  expect([await kept(bob), await bob.read((await ada.list(`${H}/w/x`))[0])]).toEqual([
    { '/t/fixed': ['new', '/t/fixed'], '/t/free': ['new'] },
    404,
  ]);
});

test('homes, shared folders, mounts and a prefix each show their own history', async () => {
  const backend = mountBackends({ '/': memoryBackend(), '/usb': folderBackend(tempFolder(), { fsync: false }) });
  const dav = share({ backend, prefix: '/dav', plugins: [anyUser(), history(), homes({ shared: ['/usb'] })] });
  const [ada, bob] = [dav.as('ada'), dav.as('bob')];
  await ada.make('/dav/mine', '/dav/moved', '/dav/usb/f');
  await ada.status('DELETE', '/dav/mine');
  await ada.move('/dav/moved', '/dav/usb/f');
  const shared = { '/usb/f': ['/dav/usb/f'] };
  expect([await kept(ada, '/dav'), await kept(bob, '/dav')]).toEqual([
    { '/mine': ['/dav/mine'], '/moved': ['/dav/moved'], ...shared },
    shared,
  ]);
});

test('names that look like versions, are very long or come in another Unicode form have their history', async () => {
  const dav = sample(memoryBackend());
  const long = `/${'x'.repeat(250)}`;
  const odd = `/${encodeURIComponent('2030-01-02T03.04.05.678Z a')}`;
  await dav.make(`${long}/`, `${long}/f`, `${long}y`, odd, '/caf%C3%A9');
  for (const path of [`${long}/f`, `${long}y`, odd, '/caf%C3%A9']) await dav.status('DELETE', path);
  expect(
    Object.values(await kept(dav))
      .flat()
      .sort(),
  ).toEqual([odd, '/caf%C3%A9', `${long}/f`, `${long}y`].sort());
  expect(await dav.read((await dav.list(`${H}/cafe%CC%81`))[0])).toBe('/caf%C3%A9');
});

test('a folder with many versions below one name lists each name once', async () => {
  const dav = sample(memoryBackend());
  for (const [path, saves] of Object.entries({ '/a': 2, '/b': 450, '/b!': 2, '/b0': 2 }))
    for (let count = 0; count < saves; count++) await dav.status('PUT', path, {}, 'x');
  expect([(await dav.list(H)).map(decodeURIComponent), (await dav.list(`${H}/b`)).length]).toEqual([
    ['a', 'b!', 'b', 'b0'].map((name) => `${H}/${name}/`),
    449,
  ]);
});

describe('when the storage is full', () => {
  test('history gives way to uploads and copies, and as little as it must', async () => {
    const dav = sample(memoryBackend({ maxBytes: 1000 }));
    for (let count = 0; count < 30; count++)
      expect(await dav.status('PUT', '/f', {}, String(count % 10).repeat(100))).toBeLessThan(300);
    expect((await kept(dav))['/f'].map((text) => text[0]).join('')).toMatch(/^3?45678$/);
    expect([await dav.status('PUT', '/big', {}, 'x'.repeat(400)), await dav.copy('/big', '/twin')]).toEqual([201, 201]);
    expect([await dav.status('PUT', '/f', {}, 'y'.repeat(100)), await dav.status('DELETE', '/twin')]).toEqual([
      204, 204,
    ]);
  });

  test('a version does not give way to its own copy', async () => {
    const dav = sample(memoryBackend({ maxBytes: 1000 }));
    await dav.status('PUT', '/big', {}, 'x'.repeat(600));
    const then = dav.moment();
    await dav.status('DELETE', '/big');
    const [version] = await dav.list(`${H}/big`);
    expect([await dav.copy(version, '/big'), await restore(dav, '/', then), (await dav.read(version)).length]).toEqual([
      507,
      ['create big failed'],
      600,
    ]);
  });

  test('a change that could never fit costs no history', async () => {
    const dav = sample(memoryBackend({ maxBytes: 1000 }));
    await dav.status('PUT', '/big', {}, 'x'.repeat(600));
    await dav.make('/f');
    await dav.status('DELETE', '/f');
    expect([
      await dav.copy('/big', '/twin'),
      await dav.status('PUT', '/huge', {}, 'x'.repeat(500)),
      await kept(dav),
    ]).toEqual([507, 507, { '/f': ['/f'] }]);
  });
});

describe('in a folder', () => {
  test('a version is the old file itself, unless another name could still change that', async () => {
    const folder = tempFolder();
    const dav = sample(folderBackend(folder, { fsync: false }));
    await dav.make('/plain', '/linked');
    linkSync(join(folder, 'linked'), join(folder, 'twin'));
    const { ino } = statSync(join(folder, 'plain'));
    await dav.status('PUT', '/plain', {}, 'new');
    await dav.status('DELETE', '/linked');
    for (const name of ['plain', 'twin']) appendFileSync(join(folder, name), ' changed');
    const stored = readdirSync(join(folder, '.sabrewing-kept')).map((name) =>
      statSync(join(folder, '.sabrewing-kept', name)),
    );
    expect([stored[0].ino, await kept(dav)]).toEqual([ino, { '/plain': ['/plain'], '/linked': ['/linked'] }]);
  });

  test.skipIf(process.platform === 'win32')(
    'a link in a deleted folder leads nowhere, for reading or purging',
    async () => {
      const folder = tempFolder();
      for (const name of ['d', 'live']) mkdirSync(join(folder, name));
      writeFileSync(join(folder, 'live/f'), 'live');
      symlinkSync(join(folder, 'live'), join(folder, 'd/link'));
      const dav = sample(folderBackend(folder, { fsync: false }));
      await dav.status('DELETE', '/d');
      const [version] = await dav.list(`${H}/d`);
      expect([
        await dav.list(version),
        await dav.read(`${version}link/f`),
        await dav.plugin.purge('d/link/f'),
        await dav.read('/live/f'),
      ]).toEqual([[], 404, 0, 'live']);
    },
  );

  test.skipIf(process.platform === 'win32')('a restore opens up no permissions', async () => {
    const folder = tempFolder();
    mkdirSync(join(folder, 'd'), { mode: 0o700 });
    writeFileSync(join(folder, 'd/f'), 'f', { mode: 0o700 });
    const dav = sample(folderBackend(folder, { fsync: false }));
    const then = dav.moment();
    await dav.status('DELETE', '/d');
    await restore(dav, '/', then);
    expect(['d', 'd/f'].map((name) => statSync(join(folder, name)).mode & 0o777)).toEqual([0o700, 0o700]);
  });

  test('versions expire also after the state has been lost', async () => {
    const folder = tempFolder();
    const first = sample(folderBackend(folder, { fsync: false }));
    await first.make('/f');
    await first.status('DELETE', '/f');
    const next = sample(folderBackend(folder, { fsync: false, stateDir: tempFolder() }));
    const left = () => kept(next).then(() => readdirSync(join(folder, '.sabrewing-kept')).length);
    expect(await left()).toBe(1);
    next.clock.time += 31 * DAY;
    expect(await left()).toBe(0);
  });

  test('a change that fails leaves no version, and a restart loses none', async () => {
    const folder = tempFolder();
    const failing = { name: 'failing', aroundChange: vi.fn((...given) => given[3]()) };
    const dav = share({ backend: folderBackend(folder), plugins: [history(), failing] });
    await dav.make('/f');
    failing.aroundChange.mockRejectedValueOnce(new DavError(409, 'No'));
    expect([await dav.status('PUT', '/f', {}, 'x'), await kept(dav), await dav.status('DELETE', '/f')]).toEqual([
      409,
      {},
      204,
    ]);
    await dav.dav.close();
    await folderBackend(folder).close();
    expect(await kept(sample(folderBackend(folder, { readOnly: true })))).toEqual({ '/f': ['/f'] });
  });
});

test('without the plugin its URL stays reserved, and a backend that cannot keep is named at once', async () => {
  expect(await share().status('PROPFIND', H, { Depth: 0 })).toBe(403);
  const backend = mountBackends({ '/': memoryBackend(), '/old': { ...memoryBackend(), keep: undefined } });
  expect(() => createDavServer({ backend, plugins: [history()] })).toThrow('records and keep');
});
