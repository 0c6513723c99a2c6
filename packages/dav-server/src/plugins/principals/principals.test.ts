import { expect, test } from 'vitest';
import { anyUser, refusal, table, users, xml } from '../../collections/users.test-support.js';
import { accessRules, homes } from '../../index.js';

const directory = () => [
  { name: 'ada', displayName: 'Ada Lovelace' },
  { name: 'émile', displayName: 'Émile Borel' },
];

test.each([[[]], [[homes()]]])('every resource names the principal, which only its user sees', async (plugins) => {
  const { ada, bob } = users(plugins, { prefix: 'dav' });
  await ada.make('/dav/f');
  expect(await ada.props('/dav/f', '<d:current-user-principal/><d:principal-collection-set/><d:owner/>')).toEqual({
    'current-user-principal': '/dav/principals/ada/',
    'principal-collection-set': '/dav/principals/',
    owner: '',
  });
  expect(await ada.props('/dav/principals/ada/', '<d:resourcetype/><d:principal-URL/><d:displayname/>')).toEqual({
    resourcetype: 'collection principal',
    'principal-URL': '/dav/principals/ada/',
    displayname: 'ada',
  });
  expect(await ada.list('/dav/')).toEqual(['/dav/f']);
  expect(await bob.list('/dav/principals/')).toEqual(['/dav/principals/bob/']);
  expect(await bob.status('PROPFIND', '/dav/principals/ada/', { Depth: 0 })).toBe(404);
  expect(await ada.status('PUT', '/dav/principals/ada/f', {}, 'x')).toBe(403);
});

test('a caller with no login is told so, and is asked for one at the principals', async () => {
  const server = users([], { login: anyUser({ anonymous: 'read' }) });
  expect(await server.props('/', '<d:current-user-principal/>')).toEqual({
    'current-user-principal': 'unauthenticated',
  });
  expect(await server.status('PROPFIND', '/principals/', { Depth: 0 })).toBe(401);
});

test('privileges are those of the rules, and cannot be forged', async () => {
  const { ada, bob } = users([
    accessRules([
      { path: '/', access: 'read' },
      { path: '/', users: ['ada'], access: 'write' },
    ]),
  ]);
  await ada.make('/d/', '/d/f');
  const of = async (client, path) =>
    (await client.props(path, '<d:current-user-privilege-set/>'))['current-user-privilege-set'];
  expect(await of(bob, '/d/')).toBe('read read-current-user-privilege-set');
  expect(await of(ada, '/d/')).toBe(
    'read read-current-user-privilege-set write write-properties write-content bind unbind unlock',
  );
  expect(await of(ada, '/d/f')).toBe(
    'read read-current-user-privilege-set write write-properties write-content unlock',
  );
  expect(
    await ada.set('/d/', '<d:owner>x</d:owner><d:acl/><d:principal-URL/><d:displayname>D</d:displayname>'),
  ).toEqual({ owner: 403, acl: 403, 'principal-URL': 403, displayname: 424 });
  expect((await ada.send('OPTIONS', '/')).headers.get('dav')).not.toContain('access-control');
});

test('principals are searched by name, without regard to case', async () => {
  const { ada } = users([], { directory });
  const search = (text) =>
    `<d:property-search><d:prop><d:displayname/></d:prop><d:match>${text}</d:match></d:property-search>`;
  const found = (content, attributes) =>
    table(
      ada.report('/', xml('d:principal-property-search', `${content}<d:prop><d:displayname/></d:prop>`, attributes), 0),
    );
  expect(await found(search('éMILE'))).toEqual({ '/principals/%C3%A9mile/': { displayname: 'Émile Borel' } });
  expect(await found(search('ada') + search('borel'))).toEqual({});
  expect(Object.keys(await found(search('ada') + search('borel'), 'test="anyof"'))).toHaveLength(2);
  expect(await (await ada.report('/principals/', xml('d:principal-search-property-set'), 0)).text()).toContain(
    'displayname',
  );
  expect(await table(ada.report('/principals/', xml('d:principal-match', '<d:self/>'), 0))).toEqual({
    '/principals/ada/': 200,
  });
});

test('expand-property follows hrefs, within a limit', async () => {
  const { ada } = users([], { directory });
  const expand = (content) => ada.report('/', xml('d:expand-property', content), 0);
  const text = await (
    await expand('<d:property name="current-user-principal"><d:property name="displayname"/></d:property>')
  ).text();
  expect(text).toMatch(/current-user-principal><d:response><d:href>\/principals\/ada\/<.*Ada Lovelace/);
  expect(
    await refusal(expand('<d:property name="current-user-principal">'.repeat(20) + '</d:property>'.repeat(20))),
  ).toBe('507 number-of-matches-within-limits');
  expect(await refusal(expand('<d:property name="a b"/>'))).toBe('400');
});
