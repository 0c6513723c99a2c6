import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  anyUser,
  asking,
  backends,
  heldBody,
  lockInfo,
  PATCH_TYPE,
  propertiesOf,
  setting,
  share,
  tempFolder,
} from '../../harness.test-support.js';
import { accessRules, folderBackend, hide, homes, quota } from '../../index.js';

const RULES = [
  { path: '/', access: 'write' },
  { path: '/in/box', access: 'add' },
  { path: '/in/box/readme', access: 'read' },
  { path: '/in/box/readme', users: ['ada'], access: 'write' },
  { path: '/in/box', users: ['ada'], access: 'write' },
];
const FOLDER = { resourcetype: '{DAV:}collection' };

async function sample(backend, plugins = [], options = {}) {
  const dav = share({
    backend,
    depthInfinity: true,
    plugins: [
      anyUser({ anonymous: 'write' }),
      ...plugins,
      accessRules(RULES),
      quota({ limits: [{ path: '/in/box', bytes: 1e6 }] }),
    ],
    ...options,
  });
  const ada = dav.as('ada');
  await ada.make('/mine/', '/mine/f', '/in/', '/in/box/', '/in/box/secret', '/in/box/sub/', '/in/box/sub/secret');
  return { ...dav, ada, bob: dav.as('bob') };
}

describe.each(backends)('on %s', (_, open) => {
  test('files and folders can be added, also by COPY and MOVE and without a login', async () => {
    const { ada, bob, make } = await sample(open());
    await make('/in/box/a', '/in/box/new/', '/in/box/new/b', '/in/box/sub/c');
    expect([
      await bob.copy('/mine', '/in/box/d'),
      await bob.move('/mine/f', '/in/box/e'),
      await bob.status('MKCOL', '/in/box/sub'),
    ]).toEqual([201, 201, 405]);
    expect(await ada.tree('/in/box/')).toMatchObject({
      '/in/box/new/b': '/in/box/new/b',
      '/in/box/d/f': '/mine/f',
      '/in/box/e': '/mine/f',
    });
  });

  test('what is there is neither read nor changed', async () => {
    const { ada, bob } = await sample(open());
    const before = await ada.tree();
    const attempts = ['/in/box/secret', '/in/box/sub', '/in/box'].flatMap((path) => [
      bob.status('DELETE', path),
      bob.copy(path, '/out'),
      bob.copy(path, '/out', { Depth: 0 }),
      bob.move(path, '/in/box/renamed'),
      bob.copy('/mine/f', path),
      bob.move('/mine', path),
      bob.patch(path, 'append', 'x'),
      bob.status('PROPPATCH', path, {}, setting('<p/>')),
      bob.status('LOCK', path, {}, lockInfo()),
    ]);
    attempts.push(
      bob.status('GET', '/in/box/secret'),
      bob.status('PUT', '/in/box/secret', {}, 'x'),
      bob.status('LOCK', '/in/box/new', {}, lockInfo()),
      bob.copy('/in', '/out'),
      bob.move('/in', '/out'),
      bob.status('DELETE', '/in'),
    );
    expect(await Promise.all(attempts)).toEqual(attempts.map(() => 403));
    expect(await ada.tree()).toEqual(before);
  });

  test('no answer depends on the content, size, time, properties or locks of a file', async () => {
    const { ada, bob } = await sample(open());
    const path = '/in/box/secret';
    const { getetag: etag } = await ada.properties(path);
    const date = 'Sun, 09 Sep 2001 01:46:40 GMT';
    const conditions = [
      {},
      { 'If-Match': etag },
      { 'If-None-Match': etag },
      { 'If-Unmodified-Since': date },
      { If: `([${etag}])` },
    ];
    const requests = [
      ...['GET', 'HEAD', 'OPTIONS', 'PROPFIND', 'DELETE', 'MKCOL', 'PUT', 'REPORT'].map((method) => [method, path]),
      ['GET', path, { Range: 'bytes=5-' }],
      ['PUT', path, { 'Content-Range': 'bytes 0-0/5' }, 'x'],
      ['PUT', path, { 'Content-Range': 'bytes 1-1/*', 'OC-Checksum': 'ADLER32:1' }, 'x'],
      ['PATCH', path, { ...PATCH_TYPE, 'X-Update-Range': 'bytes=-5' }, 'x'],
      ['LOCK', path, {}, lockInfo()],
      ['UNLOCK', path, { 'Lock-Token': '<urn:x>' }],
      ['COPY', '/mine/f', { Destination: path, If: `<${path}> ([${etag}])` }],
      ['PROPFIND', '/in/box'],
      ['PROPFIND', '/in/box', {}, asking('<d:quota-used-bytes/><d:lockdiscovery/><p/>')],
      ['GET', '/in/box'],
    ];
    async function answers() {
      const all = [];
      for (const [method, url, headers, body] of requests) {
        for (const condition of conditions) {
          const response = await bob.send(method, url, { ...condition, ...headers }, body);
          all.push([method, response.status, response.headers.toJSON(), await response.text()]);
        }
      }
      return all;
    }
    const first = await answers();
    await ada.status('PUT', path, { 'X-OC-Mtime': 5 }, 'ab');
    await ada.make('/in/box/more/');
    for (const changed of [path, '/in/box'])
      await ada.status('PROPPATCH', changed, {}, setting('<p>x</p><d:displayname>y</d:displayname>'));
    await ada.lock(path);
    expect(await answers()).toEqual(first);
  });

  test('a box shows in its parent, and lists only what may be read', async () => {
    const { ada, bob, status } = await sample(open());
    await ada.make('/in/box/readme');
    const all = await propertiesOf(await bob.send('PROPFIND', '/in'));
    expect(Object.keys(all)).toEqual(['/in/', '/in/box/', '/in/box/readme']);
    expect([all['/in/box/'], await bob.properties('/in/box/sub')]).toEqual([
      { ...FOLDER, displayname: 'box' },
      { ...FOLDER, displayname: 'sub' },
    ]);
    expect(all['/in/box/readme'].getcontentlength).toBe('14');
    expect([
      await status('PROPFIND', '/in/box/secret'),
      await status('PROPFIND', '/in/box/none'),
      await bob.list('/in/box/sub'),
    ]).toEqual([404, 404, []]);
  });

  test('of racing uploads to one name, the first stays', async () => {
    const { ada, bob } = await sample(open());
    const bodies = ['a', 'b', 'c', 'd'].map((text) => heldBody(text, text));
    const racing = bodies.map(({ body }) => bob.status('PUT', '/in/box/race', {}, body));
    await Promise.all(bodies.map(({ started }) => started));
    for (const { release } of bodies) release();
    const statuses = await Promise.all(racing);
    expect([statuses.toSorted(), await ada.read('/in/box/race')]).toEqual([
      [201, 403, 403, 403],
      'abcd'[statuses.indexOf(201)].repeat(2),
    ]);
    const folders = await Promise.all([1, 2].map(() => bob.status('MKCOL', '/in/box/both')));
    expect(folders.sort()).toEqual([201, 405]);
  });
});

test('a taken name is refused before the body is read, and with 412 where the client asked', async () => {
  const { bob, status, copy } = await sample();
  const body = vi.fn(async function* () {});
  expect([
    await bob.status('PUT', '/in/box/secret', {}, body),
    await status('PUT', '/in/box/secret', { 'If-None-Match': '*' }, body),
    await copy('/mine/f', '/in/box/secret', { Overwrite: 'F' }),
    await status('PUT', '/in/box/v1-ab-cd-01.sabrewing-upload', {}, body),
  ]).toEqual([403, 412, 412, 405]);
  expect(body).not.toHaveBeenCalled();
});

test('rclone hears the size of its own upload, once and soon after', async () => {
  const clock = { now: 0 };
  const { bob, as } = await sample(undefined, [], { now: () => clock.now });
  const rclone = { 'User-Agent': 'rclone/v1' };
  for (const name of ['a', 'b']) await bob.status('PUT', `/in/box/${name}`, rclone, 'four');
  const others = [await as('eve').status('PROPFIND', '/in/box/a', rclone), await bob.status('PROPFIND', '/in/box/a')];
  expect(await propertiesOf(await bob.send('PROPFIND', '/in/box/a', rclone))).toMatchObject({
    '/in/box/a': { getcontentlength: '4' },
  });
  others.push(
    await bob.status('PROPFIND', '/in/box/a', rclone),
    await bob.status('PROPFIND', '/in/box/secret', rclone),
  );
  clock.now = 60_000;
  expect([...others, await bob.status('PROPFIND', '/in/box/b', rclone)]).toEqual([404, 404, 404, 404, 404]);
});

test("another plugin's refusal to read still closes a path, and its methods never get a dropped file", async () => {
  const handle = vi.fn((_, next) => next());
  const older = {
    name: 'older',
    access: (operation, path) => operation !== 'read' || !path.endsWith('.exe'),
    methods: { GET: { on: ['file'], handle } },
  };
  const { dav, bob } = await sample(undefined, [older, hide(['*.key'])]);
  expect([
    await bob.status('PUT', '/in/box/a.exe'),
    await bob.status('PUT', '/in/box/a.key'),
    await bob.read('/in/box/secret'),
  ]).toEqual([403, 403, 403]);
  expect(handle).not.toHaveBeenCalled();
  const { tree } = await dav.open({ user: { name: 'bob' } });
  const apply = vi.fn();
  await expect(tree.commit([{ address: 'in/box/secret' }], () => ({ changes: [], apply }))).rejects.toMatchObject({
    status: 403,
  });
  await expect(tree.open(await tree.find('in/box/secret'))).rejects.toMatchObject({ status: 403 });
  expect(apply).not.toHaveBeenCalled();
});

test('a link or another case is no way in', async () => {
  const folder = tempFolder();
  const { bob, ada } = await sample(folderBackend(folder, { fsync: false }));
  symlinkSync(join(folder, 'in', 'box'), join(folder, 'mine', 'door'), 'junction');
  expect([await bob.read('/mine/door/secret'), await bob.read('/in/BOX/secret'), await bob.list('/mine/door')]).toEqual(
    [403, 403, []],
  );
  expect([
    await bob.status('PUT', '/mine/door/secret'),
    await bob.status('PUT', '/mine/door/new', {}, 'x'),
    await ada.read('/in/box/new'),
  ]).toEqual([403, 201, 'x']);
});

test('a shared folder beside the homes can be a box', async () => {
  const rules = [RULES[0], { path: '/box', access: 'add' }, { path: '/box', users: ['ada'], access: 'read' }];
  const { as } = share({ plugins: [anyUser(), homes({ shared: ['/box'] }), accessRules(rules)] });
  await as('bob').make('/box/f');
  expect([await as('bob').tree(), await as('ada').tree()]).toEqual([
    { '/box/': '' },
    { '/box/': '', '/box/f': '/box/f' },
  ]);
});
