// A name has one identity, however it is spelled.

import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diskOf, LOCK, label, range, to } from './disk.test-support.js';

/** The status of each way to change or destroy what is at the path. */
const attacks = async ({ status }, path) => [
  await status('PUT', path, {}, 'lost'),
  await status('PATCH', path, range('append'), 'lost'),
  await status('PROPPATCH', path, {}, label('lost')),
  await status('COPY', '/other', to(path)),
  await status('MOVE', '/other', to(path)),
  await status('MOVE', path, to('/loot')),
  await status('LOCK', path, {}, LOCK),
  await status('DELETE', path),
];

describe.each([
  ['exFAT', []],
  ['exFAT', ['--no-blocking']],
  ['NTFS that ignores case', []],
])('on %s %j', (kind, args) => {
  test('locks, properties, quota and rules hold under every spelling', async () => {
    const disk = await diskOf(kind);
    for (const folder of ['inbox', 'secret', 'homes']) mkdirSync(disk.inShare(folder));
    writeFileSync(disk.inShare('secret/f'), 'secret');
    const rules = [
      { path: '/', access: 'write' },
      { path: '/secret', access: 'none' },
    ];
    const server = await disk.serve({ quota: [{ path: '/inbox', bytes: 100 }], rules }, { args });
    const { status, read, labelOf } = server;
    await status('PUT', '/other', {}, 'other');
    await status('MKCOL', '/Café');
    await status('PUT', '/CAFÉ/Été.txt', {}, 'mine');
    await status('PROPPATCH', '/café/ÉTÉ.TXT', {}, label('kept'));
    expect(await status('LOCK', '/Café/été.txt', {}, LOCK)).toBe(200);
    for (const path of ['/CAFÉ/ÉTÉ.TXT', '/café/Été.txt', '/CAFE\u0301/e\u0301te\u0301.txt']) {
      expect(await attacks(server, path), path).toEqual(Array(8).fill(423));
      expect([await read(path), await labelOf(path)]).toEqual(['mine', 'kept']);
    }
    expect([await status('DELETE', '/CAFÉ'), await status('MOVE', '/CAFÉ', to('/cAFÉ'))]).toEqual([423, 423]);

    expect(await status('LOCK', '/New.Doc', {}, LOCK)).toBe(201);
    expect([await status('PUT', '/New.Doc', {}, 'x'), await status('PUT', '/new.DOC', {}, 'x')]).toEqual([423, 423]);

    await status('PUT', '/big', {}, 'x'.repeat(60));
    expect([
      await status('PUT', '/INBOX/a', {}, 'x'.repeat(60)),
      await status('PUT', '/Inbox/A', {}, 'x'.repeat(70)),
      await status('PUT', '/inboX/b', {}, 'x'.repeat(60)),
      await status('PATCH', '/INBOX/A', range('append'), 'x'.repeat(60)),
      await status('COPY', '/BIG', to('/INBOX/b')),
      await status('MOVE', '/BIG', to('/INBOX/b')),
      await status('GET', '/SECRET/F'),
    ]).toEqual([201, 204, 507, 507, 507, 507, 403]);
  });

  test('a copy or move whose ends are one folder loses nothing', async () => {
    const disk = await diskOf(kind);
    mkdirSync(disk.inShare('docs/old'), { recursive: true });
    writeFileSync(disk.inShare('docs/report'), 'the only copy');
    const { status, read } = await disk.serve({}, { args });
    const statuses = [
      await status('COPY', '/docs', to('/DOCS', { Depth: '0' })),
      await status('COPY', '/docs', to('/DOCS')),
      await status('COPY', '/docs/report', to('/Docs/REPORT')),
      await status('MOVE', '/docs/report', to('/DOCS/report')),
    ];
    for (const method of ['COPY', 'MOVE']) {
      statuses.push(await status(method, '/docs/old', to('/DOCS')), await status(method, '/DOCS', to('/docs/OLD')));
      statuses.push(await status(method, '/docs/report', to('/DOCS')));
    }
    expect([statuses, await read('/docs/report')]).toEqual([statuses.map(() => 403), 'the only copy']);
  });

  test('a name is free again at once under another spelling, and one that the disk cannot store is refused', async () => {
    const { status, send, read } = await (await diskOf(kind)).serve({}, { args });
    await status('PUT', '/a.txt', {}, 'one');
    expect([await read('/A.TXT'), await status('PUT', '/a.txt', {}, 'longer'), await read('/A.TXT')]).toEqual([
      'one',
      204,
      'longer',
    ]);
    expect([await status('DELETE', '/a.txt'), await status('GET', '/A.TXT'), await status('MKCOL', '/A.TXT')]).toEqual([
      204, 404, 201,
    ]);
    await status('MKCOL', '/dir');
    expect([
      await status('PUT', '/DIR/f', {}, 'x'),
      await status('DELETE', '/dir'),
      await status('MKCOL', '/DIR'),
      await status('DELETE', '/Dir'),
      await status('PUT', '/dir', {}, 'x'),
    ]).toEqual([201, 204, 201, 204, 201]);
    const refused = await send('PUT', '/what%3F', {}, 'x');
    expect([refused.status, await refused.text()]).toEqual([400, expect.stringContaining('does not allow')]);
    expect([await status('MKCOL', '/a:b'), await status('MOVE', '/A.TXT', to('/a*'))]).toEqual([400, 400]);
  });
});

test('on exFAT, a change of case alone is a rename, and properties follow it', async () => {
  const disk = await diskOf('exFAT');
  const { status, read, labelOf, names } = await disk.serve({ quota: 1000 });
  await status('MKCOL', '/photos');
  for (const path of ['/photos/cat', '/readme']) {
    await status('PUT', path, {}, path);
    await status('PROPPATCH', path, {}, label(path));
  }
  expect([
    await status('MOVE', '/photos', to('/Photos')),
    await status('MOVE', '/readme', to('/README', { Overwrite: 'F' })),
    await names('/'),
  ]).toEqual([201, 201, ['Photos/', 'README']]);
  expect([await read('/photos/CAT'), await labelOf('/Photos/cat'), await labelOf('/readme')]).toEqual([
    '/photos/cat',
    '/photos/cat',
    '/readme',
  ]);
  expect(await status('PUT', '/rest', {}, 'x'.repeat(1000 - 18))).toBe(201);
  expect(await status('PUT', '/more', {}, 'x')).toBe(507);
  renameSync(disk.inShare('rest'), disk.inShare('Rest'));
  expect([await status('LOCK', '/Rest', {}, LOCK), await status('DELETE', '/rest')]).toEqual([200, 423]);
});

test('on exFAT, names that only look alike stay apart, and two logins do not share a home', async () => {
  const disk = await diskOf('exFAT');
  const { status, read } = await disk.serve({ users: { bob: 'pw', Bob: 'pw' }, homes: true });
  const as = (name) => ({ Authorization: `Basic ${btoa(`${name}:pw`)}` });
  for (const name of ['maße', 'masse']) expect(await status('PUT', `/${name}`, as('bob'), name)).toBe(201);
  expect([await read('/MAßE', as('bob')), await read('/MASSE', as('bob'))]).toEqual(['maße', 'masse']);
  expect(await status('GET', '/masse', as('Bob'))).toBe(403);
});

test.each(['exFAT', 'NTFS that ignores case'])('on %s, a home belongs to the login that made it', async (kind) => {
  const disk = await diskOf(kind);
  const users = Object.fromEntries(
    ['bob', 'Bob', 'Alice', 'alice'].map((name) => [name, { password: 'pw', home: `/users/${name}/files` }]),
  );
  const as = (name) => ({ Authorization: `Basic ${btoa(`${name}:pw`)}` });
  const first = await disk.serve({ users });
  const made = ['bob', 'Alice', 'Alice'].map((name, index) => first.status('PUT', `/f${index}`, as(name), name));
  expect(await Promise.all(made)).toEqual([201, 201, 201]);
  await first.stop();
  const { read } = await disk.serve({ users });
  const refusal = expect.stringContaining('spelled for another user');
  const answers = [];
  for (const name of ['Bob', 'alice', 'bob', 'Alice'])
    answers.push(await read(/^b/i.test(name) ? '/f0' : '/f1', as(name)));
  expect(answers).toEqual([refusal, refusal, 'bob', 'Alice']);
});

test.each(['NTFS', 'NTFS that ignores case'])('on %s, a short name reaches nothing', async (kind) => {
  const disk = await diskOf('NTFS');
  mkdirSync(disk.inShare('secret-plans'));
  const aliases = { 'secret-plans': 'SECRET~1', 'long-name.text': 'CHOSEN.TXT', 'passwords.list': 'PASSWO~1.LIS' };
  for (const name of ['secret-plans/plan', 'long-name.text', 'draft~1.txt', 'README', 'other'])
    writeFileSync(disk.inShare(name), name);
  writeFileSync(disk.inShare('passwords.list'), 'ada:{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=\n');
  for (const [name, alias] of Object.entries(aliases))
    await disk.sh(`setfattr -h -n system.ntfs_dos_name -v ${alias} disk/share/${name}`);
  await disk.remount(kind);
  const server = await disk.serve({ htpasswd: 'disk/share/passwords.list', anonymous: 'write', hide: ['secret-*'] });
  for (const path of ['/SECRET~1/plan', '/secret~1/plan', '/CHOSEN.TXT', '/PASSWO~1.LIS']) {
    const statuses = [await server.status('GET', path), await server.status('COPY', path, to('/loot'))];
    statuses.push(...(await attacks(server, path)));
    expect(statuses.join(' '), path).toMatch(/^(?:4\d\d ?)+$/);
  }
  expect([await server.read('/draft~1.txt'), await server.read('/README')]).toEqual(['draft~1.txt', 'README']);
  expect([readdirSync(disk.inShare('secret-plans')), readFileSync(disk.inShare('long-name.text'), 'utf8')]).toEqual([
    ['plan'],
    'long-name.text',
  ]);
});

test('exFAT that is mounted inside an ordinary folder is known for what it is', async () => {
  const disk = await diskOf('exFAT');
  await disk.sh('mkdir -p outer/usb outer/d/e outer/links; mount --bind disk outer/usb; ln -s ../d outer/links/l');
  await disk.sh('echo 1 > outer/d/a; echo 2 > outer/d/A; echo 3 > outer/d/e/f');
  const { status, send, read, output, stop } = await disk.serve({}, { folder: 'outer' });
  await expect.poll(output).toMatch(/The disk of \S+outer\/usb looks like FAT/);
  await status('PUT', '/usb/f', {}, 'mine');
  await status('LOCK', '/usb/f', {}, LOCK);
  await status('LOCK', '/d/a', {}, LOCK);
  expect([await status('PUT', '/usb/F', {}, 'x'), await status('PUT', '/d/A', {}, 'x')]).toEqual([423, 204]);
  expect(await (await send('COPY', '/d', to('/usb/d'))).text()).toContain('Two names in the source are one');
  expect(await (await send('MOVE', '/links', to('/usb/links'))).text()).toContain('holds a symbolic link');
  expect([await status('MOVE', '/d/e', to('/usb/e')), await read('/usb/E/F'), await read('/d/a')]).toEqual([
    201,
    '3\n',
    '1\n',
  ]);
  await stop();
  expect(readdirSync(disk.at()).sort()).toEqual(['e', 'f', 'share']);
  await disk.sh('umount outer/usb');
});
