import { syncCollection } from '@sabrewing/dav-server';
import { expect, test } from 'vitest';
import { connected, ourServer } from './dav-server.test-support.js';
import { answering, bare, failure, file, multistatus } from './server.test-support.js';

const paths = ({ changed }) => changed.map(({ path }) => path).sort();
const page = (token, ...responses) => multistatus(...responses, `<sync-token>${token}</sync-token>`);
const refusal = (status, condition) => ({
  status,
  headers: { 'Content-Type': 'application/xml' },
  body: `<error xmlns="DAV:"><${condition}/></error>`,
});

test('tells what has changed, through all pages', async () => {
  let reports = 0;
  const count = (request, next) => {
    reports++;
    return next(request);
  };
  const { plain, remote } = connected(count, ourServer(syncCollection()));
  await plain.mkdir('photos/old', { recursive: true });
  for (const name of ['a', 'b #%é', 'c', 'old/d']) await plain.write(`photos/${name}`, name);
  const first = await remote.changes('photos', { pageSize: 2, recursive: true });
  expect([paths(first), first.removed, reports]).toEqual([
    ['a', 'b #%é', 'c', 'old', 'old/d'].map((name) => `photos/${name}`),
    [],
    3,
  ]);
  await plain.delete('photos/old');
  await plain.move('photos/a', 'photos/e');
  const next = await remote.changes('photos', { since: first.token, pageSize: 1, properties: ['{DAV:}displayname'] });
  expect([next.changed, next.removed.sort()]).toEqual([
    [{ ...(await plain.stat('photos/e')), properties: new Map([['{DAV:}displayname', 'e']]) }],
    ['photos/a', 'photos/old'],
  ]);
  expect(await remote.changes('photos', { since: next.token })).toEqual({
    changed: [],
    removed: [],
    token: next.token,
  });
  expect(await failure(remote.changes('', { since: next.token }))).toMatchObject({
    code: 'INVALID_SYNC_TOKEN',
    status: 403,
  });
  expect(await failure(remote.changes('none'))).toMatchObject({ code: 'NOT_FOUND' });
});

test('a later page has the last word, and a folder that was made anew is removed first', async () => {
  const pages = [
    page('1', file('/dav/a'), file('/dav/d/x'), bare('/dav/b', 404), bare('/dav/e/', 404), bare('/dav/', 507)),
    page('2', bare('/dav/a', 404), bare('/dav/d/', 404), file('/dav/b'), file('/dav/e/')),
  ];
  const found = await answering(() => ({ body: pages.shift() })).changes('', { since: '0', recursive: true });
  expect([paths(found), found.removed.sort(), found.token]).toEqual([['b', 'e'], ['a', 'd', 'e'], '2']);
});

test('a server that cannot page is asked for all at once', async () => {
  const remote = answering(async (request) =>
    (await request.text()).includes('nresults')
      ? refusal(507, 'number-of-matches-within-limits')
      : { body: page('1', file('/dav/a')) },
  );
  expect(paths(await remote.changes())).toEqual(['a']);
});

test.each([
  ['UNSUPPORTED', { status: 405 }],
  ['UNSUPPORTED', { status: 501 }],
  ['UNSUPPORTED', refusal(403, 'supported-report')],
  ['UNSUPPORTED', { body: multistatus(file('/dav/a')) }],
  ['FORBIDDEN', refusal(403, 'need-privileges')],
  ['BAD_RESPONSE', { body: page('same', bare('/dav/', 507)) }],
  ['BAD_RESPONSE', { body: page('1', file('/elsewhere/a')) }],
  ['BAD_RESPONSE', { body: page('1', file('/dav/a%2Fb')) }],
  ['BAD_RESPONSE', { body: page('1', file('/dav/a')).slice(0, -5) }],
  ['MULTI_STATUS', { body: page('1', bare('/dav/a', 500)) }],
])('%s for %j', async (code, answer) => {
  expect(await failure(answering(() => answer).changes())).toMatchObject({ code });
});

test('our own server without sync is UNSUPPORTED', async () => {
  expect(await failure(connected().remote.changes())).toMatchObject({ code: 'UNSUPPORTED' });
});
