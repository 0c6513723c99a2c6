import {
  accessRules,
  auth,
  createDavServer,
  DavError,
  hide,
  history,
  links,
  locks,
  memoryBackend,
} from '@sabrewing/dav-server';
import { createBasicAuthenticator, HttpRequest } from '@sabrewing/http-messages';
import { expect, test, vi } from 'vitest';
import { browser } from './index.js';

const HTML = { Accept: 'text/html,*/*;q=0.8' };

function share({ plugins = [], ...options } = {}) {
  const backend = memoryBackend();
  const dav = createDavServer({ backend, plugins: [browser(), ...plugins, locks()], ...options });
  const send = (path, headers = HTML, method = 'GET', body = undefined) =>
    dav.handle(new HttpRequest(method, `http://h${path}`, { headers, body }));
  const page = async (path) => (await send(path)).text();
  const hrefs = async (path) => Array.from((await page(path)).matchAll(/<tr data-href="(.*?)"/g), ([, href]) => href);
  const put = (path, body, time = 1) => send(path, { 'X-OC-Mtime': time }, 'PUT', body);
  return { backend, send, page, hrefs, put };
}

test('folders come first, numbers sort as numbers, and the filter ignores case and accents', async () => {
  const { send, put, hrefs } = share();
  await send('/z', {}, 'MKCOL');
  await Promise.all([put('/a10', 'x', 3), put('/a9', 'xxx', 1), put('/%C3%89t%C3%A9', 'xx', 2)]);
  expect(await hrefs('/')).toEqual(['/z/', '/a9', '/a10', '/%C3%89t%C3%A9']);
  expect(await hrefs('/?sort=size&order=desc')).toEqual(['/z/', '/a9', '/%C3%89t%C3%A9', '/a10']);
  expect(await hrefs('/?sort=date&page=junk')).toEqual(['/z/', '/a9', '/%C3%89t%C3%A9', '/a10']);
  expect(await hrefs('/?q=ete')).toEqual(['/%C3%89t%C3%A9']);
});

test('10,000 entries come in pages, with one query for locks', async () => {
  const { backend, hrefs, page } = share();
  for (let index = 0; index < 10_000; index++) await backend.files.makeFolder(String(index));
  const at = vi.spyOn(backend.locks, 'at');
  expect(await page('/?page=2')).toMatch(/Page 2 of 20.*10,000 items/s);
  expect(at).toHaveBeenCalledOnce();
  const last = await hrefs('/?page=99');
  expect([last.length, last[0], last.at(-1)]).toEqual([500, '/9500/', '/9999/']);
});

test('programs keep their files, lists and XML errors', async () => {
  const { send, put } = share();
  await put('/f', 'content');
  expect([await (await send('/f?v=1')).text(), await (await send('/', { Accept: 'text/plain' })).text()]).toEqual([
    'content',
    'f\n',
  ]);
  expect((await send('/missing', { Accept: '*/*' })).headers.get('content-type')).toMatch(/xml/);
});

test.each([
  ['/dav/a/b/c', '../../'],
  ['/dav/a/b/', '../../'],
  ['/dav/a', './'],
  ['/', '/dav/'],
])('the error page at %s leads back with %s', async (path, href) => {
  const response = await share({ prefix: '/dav' }).send(path);
  expect([response.status, await response.text()]).toEqual([
    404,
    expect.stringContaining(`href="${href}">Back to Files`),
  ]);
});

test('a refused login is a page that still challenges', async () => {
  const response = await share({
    plugins: [auth({ authenticators: [createBasicAuthenticator({ realm: 'r', verify: () => false })] })],
  }).send('/');
  expect([response.status, response.headers.get('www-authenticate'), await response.text()]).toEqual([
    401,
    expect.stringMatching(/^Basic/),
    expect.stringContaining('Log in to continue'),
  ]);
});

test('controls follow the rules, row by row', async () => {
  const { backend, page } = share({
    plugins: [
      accessRules([
        { path: '/', access: 'read' },
        { path: '/mine', access: 'write' },
      ]),
    ],
  });
  for (const path of ['mine', 'theirs']) await backend.files.makeFolder(path);
  const actions = async (path) =>
    Array.from((await page(path)).matchAll(/<button[^>]*data-action="(.*?)"/g), ([, action]) => action);
  expect([await actions('/'), await actions('/theirs'), await actions('/mine')]).toEqual([
    ['move', 'delete'],
    [],
    ['upload-files', 'upload-folder', 'new-folder'],
  ]);
});

test('details give the public URL', async () => {
  expect(await share({ publicUrl: 'https://files.example/dav' }).page('/?details')).toContain(
    'davs://files.example/dav/',
  );
});

test('a zip that breaks is cut off, and one that is given up closes its file', async () => {
  const { backend, send, put } = share();
  await put('/f', Buffer.alloc(5_000_000));
  const file = await backend.files.open('f');
  const close = vi.spyOn(file, 'close');
  vi.spyOn(backend.files, 'open').mockResolvedValue(file);
  let size = 0;
  for await (const chunk of (await send('/?zip')).body) {
    size += chunk.length;
    if (size > 10_000) break;
  }
  await vi.waitFor(() => expect(close).toHaveBeenCalled());
  vi.spyOn(file, 'read').mockImplementation(async function* () {
    yield Buffer.alloc(10);
    throw new Error('disk');
  });
  await expect((await send('/?zip')).bytes()).rejects.toThrow('disk');
});

test('a zip names what it could not include', async () => {
  const { backend, send } = share();
  await backend.files.makeFolder('closed');
  const list = backend.files.list;
  vi.spyOn(backend.files, 'list').mockImplementation((path) => {
    if (path === 'closed') throw new DavError(403, 'No permission');
    return list(path);
  });
  expect(await (await send('/?zip')).text()).toMatch(/FILES-NOT-INCLUDED.txt.*Files\/closed: No permission/s);
});

test('members follow a folder that gets another name in the zip', async () => {
  const { send, put } = share();
  await put('/a_b', '');
  await send('/a:b', {}, 'MKCOL');
  await put('/a:b/x', '');
  const zip = await (await send('/?zip')).text();
  expect([...new Set(zip.match(/Files\/a[_b]+(?:\/x?)?/g))]).toEqual(['Files/a_b', 'Files/a_b_/', 'Files/a_b_/x']);
});

test('where a login is optional, the page offers one', async () => {
  const authenticators = [createBasicAuthenticator({ realm: 'r', verify: () => true })];
  const { send, page } = share({ prefix: '/dav', plugins: [auth({ authenticators, anonymous: 'read' })] });
  expect(await page('/dav/')).toContain('href="/dav/?login"');
  expect((await send('/dav/?login')).headers.get('www-authenticate')).toMatch(/^Basic/);
  const inside = await (await send('/dav/?login', { Authorization: `Basic ${btoa('ada:pw')}` })).text();
  expect([inside.includes('<bdi>ada</bdi>'), inside.includes('?login')]).toEqual([true, false]);
  expect(await share().page('/?login')).toMatch(/^(?!.*\?login).*This folder is empty/s);
});

test('a time before 1970 shows in the page, and in both extra fields of the zip', async () => {
  const { put, page, send } = share();
  const time = Date.parse('1965-03-04T05:06:07Z');
  await put('/f', 'x', time / 1000);
  for (const path of ['/', '/f?details']) expect(await page(path)).toContain('1965-03-04 05:06 UTC');
  const zip = Buffer.from(await (await send('/?zip')).bytes());
  for (const name of [zip.indexOf('Files/f'), zip.lastIndexOf('Files/f')]) {
    const extra = zip.subarray(name + 'Files/f'.length);
    expect([extra.toString('latin1', 0, 2), extra.readInt32LE(5) * 1000]).toEqual(['UT', time]);
    expect([extra.readUInt16LE(9), Number(extra.readBigUInt64LE(21) / 10_000n) + Date.UTC(1601, 0)]).toEqual([
      10,
      time,
    ]);
  }
});

test('no page or zip shows what is in a drop box, or hidden', async () => {
  const rules = [
    { path: '/', access: 'write' },
    { path: '/box', access: 'add' },
  ];
  const { backend, send, page, put, hrefs } = share({ plugins: [accessRules(rules), hide(['.git'])] });
  for (const path of ['box', 'box/secret-folder', '.git']) await backend.files.makeFolder(path);
  await backend.files.setModified('box', Date.UTC(2001, 0, 5));
  expect((await put('/box/secret', 'secret')).status).toBe(201);
  expect(await page('/box/')).toMatch(/Add only.*upload-files.*This is a drop box/s);
  expect(await hrefs('/')).toEqual(['/box/']);
  for (const path of ['/', '/?zip', '/box/', '/box/?zip', '/box/?details', '/box/?q=s'])
    expect(await page(path), path).not.toMatch(/secret|\.git|2001-01|1970-01/);
  expect(await page('/?zip')).toContain('Files/box: This is a drop box');
  expect((await send('/box/secret?details')).status).toBe(403);
});

test('a search is sent as it finds, stops when its reader leaves, and is bounded', async () => {
  const { backend, send, page, hrefs } = share();
  for (const path of ['hit', 'hit/deep', 'hit/deep/hit']) await backend.files.makeFolder(path);
  const list = vi.spyOn(backend.files, 'list');
  for await (const chunk of (await send('/?search=hit')).body) if (Buffer.from(chunk).includes('<tr data-href')) break;
  expect(list.mock.calls.map(([path]) => path)).toEqual(['']);

  for (let index = 0; index < 498; index++) await backend.files.makeFolder(`hit ${index}`);
  expect(await page('/?search=HIT')).toContain('500 matches. </p>');
  await backend.files.makeFolder('hit again');
  expect([(await hrefs('/?search=hit')).length, await page('/?search=hit')]).toEqual([
    500,
    expect.stringContaining('the first 500'),
  ]);
  expect((await send(`/?search=${'x'.repeat(257)}`)).status).toBe(400);

  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
  expect(await page('/?search=none').finally(() => clock.mockRestore())).toContain('stopped after 20 seconds');
});

test('history, links and the editor are offered only where they work', async () => {
  const authenticators = [createBasicAuthenticator({ realm: 'r', verify: () => true })];
  const plugins = [auth({ authenticators, anonymous: 'read' }), links(), history()];
  const [{ send }, plain] = [share({ plugins }), share()];
  const ada = { ...HTML, Authorization: `Basic ${btoa('ada:pw')}` };
  for (const text of ['old', 'new']) await Promise.all([send('/a.txt', ada, 'PUT', text), plain.put('/a.txt', text)]);
  const offers = async (response) => {
    const [, body] = (await (await response).text()).split('<body>');
    return [...new Set(body.match(/(?<=action="|\?)(?:edit|share|links|versions|deleted|restore)/g))].sort().join();
  };
  expect([await offers(send('/', ada)), await offers(send('/')), await offers(plain.send('/'))]).toEqual([
    'deleted,edit,links,share,versions',
    'deleted,versions',
    'edit',
  ]);
  expect([await offers(send('/a.txt?versions', ada)), await offers(send('/a.txt?versions'))]).toEqual([
    'links,restore',
    '',
  ]);
  expect(await offers(send('/.sabrewing-history/a.txt/', ada))).toBe('links');
  expect([await plain.page('/a.txt?versions'), (await send('/?links')).status]).toEqual(['new', 401]);
});
