import { expect, test } from 'vitest';
import { anyUser, share } from '../../harness.test-support.js';
import { accessRules } from '../../index.js';

const PUBLIC = { path: '/a/public', access: 'read' };
const OWN = { path: '/', users: ['ada'], access: 'write' };

async function sample(rules, options, login = [anyUser({ anonymous: 'read' })]) {
  const open = share();
  await open.make('/a/', '/a/public/', '/a/public/f', '/own/');
  return share({ backend: open.dav.backend, plugins: [...login, accessRules(rules, options)] });
}

test.each([
  ['a user has the root', [PUBLIC, OWN], undefined, [401, 401, 200]],
  [
    'users have a folder beside the way',
    [PUBLIC, { path: '/own', users: ['*'], access: 'read' }],
    undefined,
    [401, 200, 200],
  ],
  ['a user has a drop box', [PUBLIC, { path: '/own', users: ['ada'], access: 'add' }], undefined, [401, 200, 200]],
  ['a login shows no more', [PUBLIC, { ...OWN, path: '/a/public' }], undefined, [200, 200, 200]],
  ['the root is public', [{ path: '/', access: 'read' }, OWN], undefined, [200, 200, 200]],
  ['it is always asked for', [{ path: '/', access: 'read' }], 'always', [401, 401, 401]],
  ['it is never asked for', [PUBLIC, OWN], 'never', [200, 200, 200]],
])('an anonymous OPTIONS, where %s', async (_, rules, askLogin, expected) => {
  const { status, list, read, as } = await sample(rules, { askLogin });
  expect(await Promise.all(['/', '/a/', '/a/public/'].map((path) => status('OPTIONS', path)))).toEqual(expected);
  expect([await list('/'), await read('/a/public/f'), await as('ada').status('OPTIONS', '/')]).toEqual([
    expect.arrayContaining(['/a/']),
    '/a/public/f',
    200,
  ]);
});

test('Windows may probe the root on its way to a public folder', async () => {
  const { status, send } = await sample([PUBLIC, OWN]);
  for (const agent of ['Microsoft-WebDAV-MiniRedir/10.0.19045', 'DavClnt', 'Microsoft Office Protocol Discovery'])
    expect(await status('OPTIONS', '/', { 'User-Agent': agent })).toBe(200);
  expect((await send('OPTIONS', '/', { 'User-Agent': 'cadaver/0.24' })).headers.get('www-authenticate')).toMatch(
    /^Basic/,
  );
});

test('a server with no logins asks for none, and a mistyped setting is refused', async () => {
  expect(await (await sample([PUBLIC, OWN], { askLogin: 'always' }, [])).status('OPTIONS', '/')).toBe(200);
  expect(() => accessRules([], { askLogin: true })).toThrow(/auto, always or never/);
});
