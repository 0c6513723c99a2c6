// What desktop and mobile clients are known to send. The requests are replayed: the clients themselves are not run.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { createBearerAuthenticator, createBody } from '@sabrewing/http-messages';
import { expect, test, vi } from 'vitest';
import {
  anyUser,
  elementsOf,
  heldBody,
  lockInfo,
  propertiesOf,
  setting,
  share,
  tempFolder,
} from './harness.test-support.js';
import { accessRules, auth, cors, folderBackend, quota } from './index.js';

function server(options = {}) {
  const folder = tempFolder();
  const dav = share({ backend: folderBackend(folder), ...options });
  return { ...dav, modified: (name) => statSync(join(folder, name)).mtime.toISOString() };
}
const chunked = (text) => () => createBody(text);

test('macOS Finder', async () => {
  const dav = server({ plugins: [quota()] });
  expect((await dav.send('OPTIONS', '/')).headers.get('dav').split(', ')).toContain('2');
  const space = await dav.properties('/', '<d:quota-available-bytes/><d:quota-used-bytes/><d:quota/>');
  expect([Number(space['quota-available-bytes']) > 0, Number(space['quota-used-bytes']) >= 0, space.quota]).toEqual([
    true,
    true,
    404,
  ]);

  const [decomposed, composed] = ['/cafe%CC%81.txt', '/caf%C3%A9.txt'];
  expect(await dav.status('PUT', decomposed, { 'Content-Length': 0 })).toBe(201);
  const headers = {
    If: `(${await dav.lock(decomposed, { Depth: 0, Timeout: 'Second-600' })})`,
    'X-Expected-Entity-Length': 10,
  };
  expect(await dav.status('PUT', decomposed, headers, chunked('0123456789'))).toBe(204);
  for (const body of [chunked('01234'), chunked(''), undefined])
    expect(await dav.status('PUT', decomposed, headers, body)).toBe(400);
  expect([await dav.list('/'), await dav.status('PUT', composed)]).toEqual([[decomposed], 423]);
  const parts = await Promise.all(
    ['0-3', '4-7', '8-'].map(async (range) => (await dav.send('GET', composed, { Range: `bytes=${range}` })).text()),
  );
  expect(parts).toEqual(['0123', '4567', '89']);
});

test('Windows Explorer', async () => {
  const dav = server({ prefix: '/files/dav', plugins: [anyUser()] });
  const user = dav.as('OFFICE\\ada');
  for (const path of ['/', '/files'])
    expect((await user.send('OPTIONS', path, { Translate: 'f' })).headers.get('dav')).toMatch(/^1, 2/);
  await user.make('/files/dav/docs/');
  expect(
    Object.keys(await elementsOf(await user.send('PROPFIND', '/files/dav/docs', { Depth: 1, 'Content-Length': 0 }))),
  ).toEqual(['/files/dav/docs/']);

  const file = '/files/dav/docs/a.txt';
  await user.status('PUT', file);
  const token = await user.lock(file, { Timeout: 'Second-3600' });
  const time = 'Tue, 02 Mar 2021 10:20:30 GMT';
  const win32 = Object.entries({
    CreationTime: time,
    LastAccessTime: time,
    LastModifiedTime: time,
    FileAttributes: '00000020',
  });
  const body = setting(
    win32
      .map(([name, value]) => `<z:Win32${name} xmlns:z="urn:schemas-microsoft-com:">${value}</z:Win32${name}>`)
      .join(''),
  );
  expect(
    Object.values((await propertiesOf(await user.send('PROPPATCH', file, { If: `(${token})` }, body)))[file]),
  ).toEqual(['', '', '', '']);
  expect(await dav.as('ada').status('UNLOCK', file, { 'Lock-Token': token.slice(1, -1) })).toBe(204);
  expect(await user.properties(file)).toMatchObject(
    Object.fromEntries(win32.map(([name, value]) => [`{urn:schemas-microsoft-com:}Win32${name}`, value])),
  );
  expect(dav.modified('docs/a.txt')).toBe('2021-03-02T10:20:30.000Z');
});

test('Microsoft Office', async () => {
  const bare = { Authorization: 'Bearer' };
  const guarded = server({
    plugins: [auth({ authenticators: [createBearerAuthenticator({ realm: 'r', verify: () => undefined })] })],
  });
  const refusal = await guarded.send('OPTIONS', '/', bare);
  expect([refusal.status, refusal.headers.get('www-authenticate')]).toEqual([401, 'Bearer realm="r"']);

  const dav = server();
  expect((await dav.send('OPTIONS', '/', bare)).headers.get('ms-author-via')).toBe('DAV');
  await dav.make('/d/', '/d/a.docx', '/d/1.tmp', '/d/2.tmp');
  expect(await dav.status('HEAD', '/d', bare)).toBe(200);
  const token = await dav.lock('/d/a.docx');
  expect([
    await dav.move('/d/1.tmp', '/d/a.docx'),
    await dav.move('/d/1.tmp', '/d/a.docx', { If: `(${token})` }),
  ]).toEqual([423, 204]);
  expect(await dav.move('/d/2.tmp', '/d/a.docx', { If: `<http://localhost/d/a.docx> (${token})` })).toBe(204);
  expect([
    await dav.move('/d/a.docx', '/d/b.docx', { If: `(${token})` }),
    await dav.status('PUT', '/d/b.docx'),
  ]).toEqual([201, 204]);
});

test('LibreOffice', async () => {
  const dav = server({
    plugins: [
      anyUser(),
      accessRules([
        { path: '/', access: 'read' },
        { path: '/', users: ['ada'], access: 'write' },
      ]),
    ],
  });
  await dav.as('ada').make('/a.odt', '/.~lock.a.odt%23');
  expect(await dav.as('bob').list('/')).toEqual(['/.~lock.a.odt%23', '/a.odt']);
  const ask = (name) =>
    dav.as(name).properties('/a.odt', '<d:supportedlock/><IsReadOnly xmlns="http://ucb.openoffice.org/dav/props/"/>');
  expect(Object.values(await ask('ada'))).toEqual(['{DAV:}lockentry,{DAV:}lockentry', 404]);
  expect(Object.values(await ask('bob'))).toEqual(['', 404]);
});

test('davfs2 and neon', async () => {
  const dav = server();
  expect((await dav.send('OPTIONS', '/')).headers.get('dav').split(', ')).toContain('1');
  const locked = await dav.send('LOCK', '/f', { Depth: 0 }, lockInfo());
  expect([locked.status, await dav.read('/f')]).toEqual([201, '']);
  const If = `<http://localhost/f> (${locked.headers.get('lock-token')})`;
  const tags = [(await dav.send('HEAD', '/f')).headers.get('etag')];
  for (const text of 'aab')
    tags.unshift((await dav.send('PUT', '/f', { If, 'If-Match': tags[0] }, text)).headers.get('etag'));
  expect(new Set(tags.filter((tag) => tag.startsWith('"'))).size).toBe(4);
  expect(await dav.status('LOCK', '/f', { If, Timeout: 'Second-1800' })).toBe(200);
});

test('gvfs', async () => {
  const dav = server({ plugins: [cors({ origins: ['*'] })] });
  for (const headers of [{}, { Origin: 'https://app.example' }])
    expect((await dav.send('OPTIONS', '/', headers)).headers.get('dav')).toMatch(/^1/);
  expect([await dav.status('PUT', '/f'), await dav.read('/f')]).toEqual([201, '']);
});

test('rclone', async () => {
  const dav = server();
  expect([
    await dav.status('MKCOL', '/d/'),
    await dav.status('MKCOL', '/d/'),
    await dav.status('MKCOL', '/x/y/'),
  ]).toEqual([201, 405, 409]);
  const name = process.platform === 'win32' ? '/d/%EF%BF%BE' : '/d/a%01%1B';
  const response = await dav.send('PUT', name, { 'X-OC-Mtime': '1500000000' }, 'x');
  expect([response.headers.get('x-oc-mtime'), dav.modified(decodeURIComponent(name))]).toEqual([
    'accepted',
    '2017-07-14T02:40:00.000Z',
  ]);
  expect(await dav.list('/d')).toEqual([name]);
});

test('Cyberduck', async () => {
  const dav = server({ plugins: [anyUser()] });
  const body = vi.fn();
  expect([await dav.status('PUT', '/f', { Expect: '100-continue' }, body), body.mock.calls]).toEqual([401, []]);
  const user = dav.as('ada');
  await user.status('PUT', "/[1]%20(a)'", {}, 'first ');
  expect(await user.status('PUT', "/[1]%20(a)'", { 'Content-Range': 'bytes 6-11/12' }, 'second')).toBe(204);
  expect(await user.tree()).toEqual({ '/%5B1%5D%20%28a%29%27': 'first second' });
});

test('WinSCP', async () => {
  const dav = server();
  await dav.make('/f');
  const response = await dav.send(
    'PROPPATCH',
    '/f',
    {},
    setting('<d:getlastmodified>Tue, 2 Mar 2021 10:20:30 GMT</d:getlastmodified>'),
  );
  expect([await propertiesOf(response), dav.modified('f')]).toEqual([
    { '/f': { getlastmodified: '' } },
    '2021-03-02T10:20:30.000Z',
  ]);
});

test('Joplin', async () => {
  const dav = server();
  const headers = { 'If-None-Match': 'JoplinIgnore-41812', Depth: 0 };
  const statuses = [];
  for (const method of ['PUT', 'PUT', 'GET', 'PROPFIND', 'DELETE', 'MKCOL'])
    statuses.push(await dav.status(method, '/f', headers));
  expect(statuses).toEqual([201, 204, 200, 207, 204, 201]);
});

test('Zotero', async () => {
  const dav = server();
  await dav.make('/zotero/');
  expect([
    await dav.status('OPTIONS', '/zotero/'),
    await dav.status('GET', '/zotero/'),
    await dav.status('GET', '/zotero/none.prop'),
  ]).toEqual([200, 200, 404]);
});

test('KeePass apps', async () => {
  const dav = server();
  await dav.make('/db.kdbx');
  const upload = heldBody();
  const putting = dav.status('PUT', '/db.kdbx', {}, upload.body);
  await upload.started;
  expect(await dav.read('/db.kdbx')).toBe('/db.kdbx');
  upload.release();
  await putting;

  await dav.status('PROPPATCH', '/db.kdbx', {}, setting('<p/>'));
  await dav.status('PUT', '/.db.kdbx', {}, 'moved');
  const seen = new Set();
  let status = 0;
  dav.move('/.db.kdbx', '/db.kdbx').then((result) => {
    status = result;
  });
  for (; status === 0; await new Promise(setImmediate)) seen.add(await dav.read('/db.kdbx'));
  expect([status, [...seen.add(await dav.read('/db.kdbx'))]]).toEqual([204, ['firstrest', 'moved']]);
});

test('browser apps', async () => {
  const dav = server({ plugins: [cors({ origins: ['https://app.example'] }), anyUser()] });
  const asked = {
    Origin: 'https://app.example',
    'Access-Control-Request-Method': 'PROPFIND',
    'Access-Control-Request-Headers': 'authorization,depth',
  };
  const response = await dav.send('OPTIONS', '/', asked);
  expect([response.status, response.headers.toJSON()]).toMatchObject([
    204,
    {
      'access-control-allow-origin': asked.Origin,
      'access-control-allow-methods': 'PROPFIND',
      'access-control-allow-headers': 'authorization,depth',
    },
  ]);
});

test('reverse proxies', async () => {
  const dav = server({ prefix: '/inner', publicUrl: 'https://files.example/outer' });
  await dav.make('/inner/a');
  const If = `<https://files.example/outer/a> (${await dav.lock('/inner/a')})`;
  const statuses = [
    await dav.move('/inner/a', 'https://files.example/outer/b', { If }),
    await dav.copy('/inner/b', '/outer/c'),
    await dav.copy('/inner/b', 'https://files.example/inner/d'),
  ];
  expect([statuses, await dav.list('/inner')]).toEqual([
    [201, 201, 403],
    ['/outer/b', '/outer/c'],
  ]);
});
