// Tags, times, owners and renames, on disks that keep less than ext4 does.

import { chmodSync, chownSync, linkSync, mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diskOf, label, range, to } from './disk.test-support.js';

const THEN = { 'X-OC-Mtime': '1000000000' };

describe.each(['exFAT', "exFAT of somebody else's", 'NTFS', 'ext4 with whole seconds'])('on %s', (kind) => {
  test('no tag comes twice, and a remount changes none', async () => {
    const disk = await diskOf(kind);
    for (const folder of ['d', 'one', 'two']) {
      mkdirSync(disk.inShare(folder));
      writeFileSync(disk.inShare(folder, 'f'), folder[0]);
      utimesSync(disk.inShare(folder, 'f'), 1e9, 1e9);
    }
    let server = await disk.serve();
    const tags = [await server.etag('/d/f')];
    const after = async (...request) => {
      expect(await server.status(...request), request.join(' ')).toBeLessThan(300);
      tags.push(await server.etag('/d/f'));
    };
    await after('COPY', '/one', to('/d'));
    await after('MOVE', '/two', to('/d'));
    for (const text of '123') {
      await after('PUT', '/d/f', THEN, text);
      await after('PATCH', '/d/f', { ...THEN, ...range('bytes=0-0') }, 'p');
      await after('COPY', '/one/f', to('/d/f', THEN));
      await server.status('PUT', '/next', THEN, text);
      await after('MOVE', '/next', to('/d/f'));
      await server.status('DELETE', '/d/f');
      await after('PUT', '/d/f', THEN, text);
    }
    expect(new Set(tags).size).toBe(tags.length);
    expect(await (await server.send('PROPFIND', '/d', { Depth: '1' })).text()).toContain(tags.at(-1).slice(1, -1));

    const untouched = await server.etag('/one/f');
    const afterRemount = async (config) => {
      await server.stop('SIGKILL');
      await disk.remount();
      server = await disk.serve(config);
      return [await server.etag('/one/f'), await server.etag('/d/f')];
    };
    expect(await afterRemount({})).toEqual([untouched, tags.at(-1)]);
    expect(await afterRemount({ readOnly: true })).toEqual(await afterRemount({ readOnly: true }));
  });

  test('a download outlives whatever happens to its file, and leaves no name behind', async () => {
    const disk = await diskOf(kind);
    const { status, send, names } = await disk.serve({ fsync: false });
    const content = Buffer.alloc(24 * 2 ** 20, 'a');
    await status('MKCOL', '/d');
    const changes = [
      ['PUT', '/d/f', {}, 'new'],
      ['PATCH', '/d/f', range('bytes=20000000-'), 'new'],
      ['PROPPATCH', '/d/f', {}, label('').replace('<label></label>', '<d:lastmodified>1000000001</d:lastmodified>')],
      ['DELETE', '/d/f'],
      ['DELETE', '/d'],
    ];
    for (const change of changes) {
      await status('PUT', '/d/f', {}, content);
      const download = await send('GET', '/d/f');
      expect(await status(...change), change[0]).toBeLessThan(300);
      if (change[1] === '/d/f') expect(await names('/d')).toEqual(change[0] === 'DELETE' ? [] : ['f']);
      expect(content.equals(Buffer.from(await download.arrayBuffer())), change[0]).toBe(true);
    }
    await expect.poll(() => readdirSync(disk.inShare('.sabrewing/staging')), { timeout: 20_000 }).toEqual([]);
  });
});

test('with one fixed owner, every change works, and a time that cannot be set is not said to be', async () => {
  const { status, send, read, output } = await (await diskOf("exFAT of somebody else's")).serve();
  const put = await send('PUT', '/f', THEN, 'one');
  expect([put.status, put.headers.get('x-oc-mtime')]).toEqual([201, null]);
  expect([
    await status('MKCOL', '/d', THEN),
    await status('PUT', '/d/big', {}, 'x'.repeat(3_000_000)),
    await status('PATCH', '/f', range('append'), ' two'),
    await status('MOVE', '/f', to('/d/f', THEN)),
    await status('COPY', '/d', to('/e', THEN)),
    await read('/e/f'),
    (await read('/e/big')).length,
  ]).toEqual([201, 201, 204, 201, 201, 'one two', 3_000_000]);
  const setting = async (property) =>
    (await send('PROPPATCH', '/e/f', {}, label('').replace('<label></label>', property))).text();
  const date = 'Sat, 01 Jan 2000 00:00:00 GMT';
  const windows = `<Win32LastModifiedTime xmlns="urn:schemas-microsoft-com:">${date}</Win32LastModifiedTime>`;
  expect(await setting(windows)).toContain('200 OK');
  expect(await setting(`<d:getlastmodified>${date}</d:getlastmodified>`)).toMatch(/403.*does not let the server set/s);
  for (const words of ['no journal', 'does not let this user set times', 'to the second', 'refuses names with'])
    expect(output()).toContain(words);
});

test.each(['an ordinary disk', 'NTFS', 'overlayfs'])('of %s, serve has nothing to warn', async (kind) => {
  const { output, stop } = await (await diskOf(kind)).serve();
  await stop();
  expect(output()).not.toContain('sabrewing:');
});

test("a folder in a container's image can be deleted, moved and replaced, also on a full disk", async () => {
  const disk = await diskOf('overlayfs', (cwd) => {
    for (const name of 'abcdefg') {
      mkdirSync(join(cwd, 'lower/share', name, 'inner'), { recursive: true, mode: 0o750 });
      writeFileSync(join(cwd, 'lower/share', name, 'inner/f'), name === 'g' ? Buffer.alloc(2 ** 24) : name);
      utimesSync(join(cwd, 'lower/share', name, 'inner/f'), 1e9, 1e9);
    }
  });
  const { status, read, labelOf, names } = await disk.serve();
  await status('PROPPATCH', '/b/inner/f', {}, label('kept'));
  await status('PUT', '/c/new', {}, 'x');
  expect([
    await status('DELETE', '/a'),
    await status('MOVE', '/b', to('/moved')),
    await status('MOVE', '/c', to('/d')),
    await status('COPY', '/moved', to('/e')),
    await status('MOVE', '/f/inner', to('/f/renamed')),
  ]).toEqual([204, 201, 204, 204, 201]);
  expect([await read('/moved/inner/f'), await labelOf('/e/inner/f'), await names('/d'), await names('/f')]).toEqual([
    'b',
    'kept',
    ['inner/', 'new'],
    ['renamed/'],
  ]);
  expect([statSync(disk.inShare('moved/inner/f')).mtimeMs, statSync(disk.inShare('moved')).mode & 0o777]).toEqual([
    1e12, 0o750,
  ]);
  await disk.sh('fallocate -l 1G layers/full || true; truncate -s -4M layers/full');
  expect([await status('MOVE', '/g', to('/h')), await names('/g'), await status('DELETE', '/g')]).toEqual([
    507,
    ['inner/'],
    204,
  ]);
  expect([await names('/'), readdirSync(disk.inShare('.sabrewing/staging'))]).toEqual([
    ['d/', 'e/', 'f/', 'moved/'],
    [],
  ]);
});

test.each([[[]], [['--state-dir', 'state']]])(
  'with %j, what arrives gets the ACL and group of its folder',
  async (args) => {
    const disk = await diskOf('ext4 with whole seconds');
    await disk.sh(`cd disk/share; mkdir -p team draft/notes; echo x > draft/notes/a
    chgrp 4242 team; chmod 2775 team; setfacl -d -m u:4243:rw team
    echo x > team/local; cp -r draft team/copied; cp draft/notes/a team/single`);
    const { status, read } = await disk.serve({}, { args });
    await status('PUT', '/team/small', {}, 'x');
    await status('PUT', '/team/large', {}, 'x'.repeat(100_000));
    await status('COPY', '/draft', to('/team/tree'));
    await status('COPY', '/draft/notes/a', to('/team/one'));
    const rights = (path) => disk.sh(`getfacl -np disk/share/team/${path} | tail -n +2`);
    expect(await rights('local')).toMatch(/group: 4242.*user:4243:rw/s);
    const twins = { small: 'local', large: 'local', one: 'single', tree: 'copied', 'tree/notes': 'copied/notes' };
    for (const [ours, theirs] of Object.entries({ ...twins, 'tree/notes/a': 'copied/notes/a' }))
      expect(await rights(ours), ours).toBe(await rights(theirs));
    expect([await status('PATCH', '/team/small', range('bytes=0-0'), 'y'), await read('/team/small')]).toEqual([
      204,
      'y',
    ]);
  },
);

test('a read-only disk inside the folder is named, served, and costs no file', async () => {
  const disk = await diskOf('exFAT');
  await disk.sh('mkdir -p outer/cd; echo x > disk/share/f; mount --bind disk/share outer/cd');
  await disk.sh('mount -o remount,bind,ro outer/cd; echo y > outer/mine');
  const { status, read, output, stop } = await disk.serve({}, { folder: 'outer' });
  await expect.poll(output).toMatch(/outer\/cd is read-only/);
  const refused = [
    await status('PUT', '/cd/new', {}, 'x'),
    await status('PATCH', '/cd/f', range('append'), 'x'),
    await status('MKCOL', '/cd/d'),
    await status('DELETE', '/cd/f'),
    await status('MOVE', '/cd/f', to('/mine')),
    await status('MOVE', '/mine', to('/cd/f')),
  ];
  expect(refused).toEqual(refused.map(() => 403));
  expect([await status('COPY', '/cd/F', to('/copy')), await read('/copy'), await read('/mine')]).toEqual([
    201,
    'x\n',
    'y\n',
  ]);
  await stop();
  await disk.sh('umount outer/cd');
});

test.each(['exFAT', 'NTFS'])(
  'on %s, readers of a file that is saved find it, and each tag has one content',
  async (kind) => {
    const { status, send } = await (await diskOf(kind)).serve({ fsync: false });
    await status('PUT', '/f', THEN, '0000');
    const seen = new Map();
    const statuses = new Set();
    let saving = true;
    const readers = Array.from({ length: 4 }, async () => {
      while (saving) {
        const response = await send('GET', '/f');
        const tag = response.headers.get('etag');
        statuses.add(response.status);
        seen.set(tag, (seen.get(tag) ?? new Set()).add(await response.text()));
      }
    });
    for (let count = 1; count <= 300; count++) await status('PUT', '/f', THEN, String(count).padStart(4, '0'));
    saving = false;
    await Promise.all(readers);
    expect([[...statuses], [...seen].filter(([, contents]) => contents.size > 1)]).toEqual([[200], []]);
  },
);

test("a folder in a container's image keeps its owners, modes and links when moved, and its files when it cannot go", async () => {
  const disk = await diskOf('overlayfs', (cwd) => {
    const at = (name) => join(cwd, 'lower/share', name);
    for (const folder of ['app/closed', 'held', 'pipes']) mkdirSync(at(folder), { recursive: true });
    for (const file of ['app/closed/key', 'app/tool', 'held/a', 'held/m', 'held/z']) writeFileSync(at(file), file);
    linkSync(at('app/tool'), at('app/alias'));
    for (const [name, mode] of Object.entries({ 'app/closed/key': 0o400, 'app/closed': 0o2550, 'app/tool': 0o4775 })) {
      chownSync(at(name), 4242, 4243);
      chmodSync(at(name), mode);
    }
  });
  await disk.sh('touch other; mount --bind other disk/share/held/m; mkfifo disk/share/pipes/p');
  const { status, names } = await disk.serve();
  const rights = (name) =>
    disk.sh(`cd disk/share/${name}; stat -c '%n %a %u %g %h' closed/key tool alias; stat -c '%a %u' closed`);
  const before = await rights('app');
  expect([await status('MOVE', '/app', to('/moved')), await rights('moved')]).toEqual([201, before]);
  expect([await status('DELETE', '/held'), await names('/held'), await status('DELETE', '/pipes')]).toEqual([
    403,
    ['a', 'm', 'z'],
    204,
  ]);
});
