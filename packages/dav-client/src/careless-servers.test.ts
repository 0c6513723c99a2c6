import { createElement } from '@sabrewing/xml-service';
import { resourceTypeElement } from '@sabrewing/xml-service/dav';
import { expect, test } from 'vitest';
import { connected } from './dav-server.test-support.js';
import { answering, bare, failure, file, folder, multistatus, propstat, response } from './server.test-support.js';

const named = (href, name) => response(href, propstat(`<resourcetype/><displayname>${name}</displayname>`));
const around = (odd) => Buffer.from(multistatus(folder('/dav/'), file('/dav/a'), odd, file('/dav/z')), 'latin1');

test.each([
  ['R&D', 'R&D'],
  ['x&nbsp;y', 'x&nbsp;y'],
  ['1 < 2', '1 < 2'],
  ['a\x07b&#1;', 'a\uFFFDb\uFFFD'],
  ['caf\xE9', 'caf\uFFFD'],
])('a member whose display name is written as %j is listed with the rest', async (written, shown) => {
  const entries = await answering(around(named('/dav/odd', written))).list('', { properties: ['{DAV:}displayname'] });
  expect(entries.map(({ name }) => name)).toEqual(['a', 'odd', 'z']);
  expect(entries[1].properties.get('{DAV:}displayname')).toBe(shown);
});

test('a bare & in an href is part of the name', async () => {
  const remote = answering(around(file('/dav/R&D')));
  expect((await remote.list())[1]).toMatchObject({ name: 'R&D', url: 'http://dav.test/dav/R%26D' });
  expect([...(await remote.propFind('', 'allprop', { depth: 1 })).keys()]).toEqual(['', 'a', 'R&D', 'z']);
});

test.each(['x&nbsp;y', 'caf\xE9', 'a\x07'])('the href %j could be several names, so it is reported', async (name) => {
  const [remote, errors] = [answering(around(file(`/dav/${name}`))), []];
  expect(await remote.list('', { onError: (error) => errors.push(error) })).toMatchObject([
    { name: 'a' },
    { name: 'z' },
  ]);
  expect([...errors, await failure(remote.list())]).toMatchObject([{ code: 'BAD_RESPONSE' }, { code: 'BAD_RESPONSE' }]);
});

test('propFind gives up no character, and a mended listing that is cut off still fails', async () => {
  const garbled = answering(around(named('/dav/odd', 'caf\xE9')));
  expect(await failure(garbled.propFind('', 'allprop', { depth: 1 }))).toMatchObject({ code: 'BAD_RESPONSE' });
  const cut = answering(around(named('/dav/odd', 'R&D')).subarray(0, -20));
  expect(await failure(cut.list('', { onError() {} }))).toMatchObject({ code: 'BAD_RESPONSE' });
});

test('a failure is reported although its href is not escaped', async () => {
  const error = await failure(answering(multistatus(bare('/dav/a/R&D', 423))).delete('a'));
  expect(error).toMatchObject({ code: 'MULTI_STATUS', failures: [{ path: 'a/R&D', status: 423 }] });
});

const lacking = (props, head) =>
  answering(({ method, url }) =>
    method === 'HEAD' ? { status: head } : { body: multistatus(response(new URL(url).pathname, propstat(props, 404))) },
  );

test.each([
  ['no property', ''],
  ['every property', '<resourcetype/><getetag/>'],
])('what has only a 404 that names %s is missing', async (_, props) => {
  const remote = lacking(props, 404);
  expect(await remote.exists('gone')).toBe(false);
  for (const call of [remote.stat, remote.list])
    expect(await failure(call('gone'))).toMatchObject({ code: 'NOT_FOUND' });
});

test('what only lacks properties is there', async () => {
  const remote = lacking('<resourcetype/>', 200);
  expect([await remote.exists('a'), await remote.list('a')]).toEqual([true, []]);
  expect(await remote.propFind('a', ['{DAV:}resourcetype'])).toEqual(new Map());
  expect(await failure(lacking('', 404).propFind('a', ['{DAV:}getetag']))).toMatchObject({ code: 'NOT_FOUND' });
});

test.each([{ status: 400 }, { status: 404 }, { body: multistatus(bare('/dav/a/', 404)) }])(
  'a file is no folder, also where its name with a slash gets %j',
  async (refusal) => {
    const remote = answering(({ url }) => (url.endsWith('/a') ? { body: multistatus(file('/dav/a')) } : refusal));
    expect(await failure(remote.list('a'))).toMatchObject({ code: 'NOT_A_FOLDER' });
    expect(await failure(remote.walk('a/').next())).toMatchObject({ code: 'NOT_A_FOLDER' });
  },
);

test('propPatch takes what propFind gave, an entry written by hand, and a property as its element', async () => {
  const { remote } = connected();
  for (const name of ['a', 'b']) await remote.write(name, '');
  await remote.propPatch('a', {
    '{urn:x}tags': [{ name: '{urn:x}tag', attributes: { colour: 'red' }, value: 'urgent' }],
    '{urn:x}note': createElement('{urn:x}note', 'Hello'),
  });
  const names = ['{urn:x}tags', '{urn:x}note'];
  await remote.propPatch('b', await remote.propFind('a', names));
  expect(Object.fromEntries(await remote.propFind('b', names))).toEqual({
    '{urn:x}tags': [{ name: '{urn:x}tag', attributes: new Map([['colour', 'red']]), value: 'urgent' }],
    '{urn:x}note': 'Hello',
  });
});

test.each([[['{DAV:}collection']], [resourceTypeElement(['{DAV:}collection'])]])(
  'propPatch writes the resourcetype %j as one',
  async (value) => {
    const remote = answering(() => ({ status: 204 }));
    await remote.propPatch('a', { '{DAV:}resourcetype': value });
    expect(await remote.requests[0].text()).toContain(
      '<d:prop><d:resourcetype><d:collection/></d:resourcetype></d:prop>',
    );
  },
);
