import { readDocument } from '@sabrewing/xml-service';
import { readMkcolResponse } from '@sabrewing/xml-service/dav';
import { expect, test } from 'vitest';
import { share } from '../harness.test-support.js';

const XML = { 'Content-Type': 'application/xml' };
const mkcol = (types, more = '') =>
  `<mkcol xmlns="DAV:"><set><prop><resourcetype>${types}</resourcetype><displayname>Nice</displayname>${more}</prop></set></mkcol>`;

test('an extended MKCOL stores its properties', async () => {
  const { status, properties } = share();
  expect(await status('MKCOL', '/d', XML, mkcol('<collection/>'))).toBe(201);
  expect(await properties('/d')).toMatchObject({ displayname: 'Nice', resourcetype: '{DAV:}collection' });
});

test.each([
  [mkcol('<collection/><calendar xmlns="c"/>'), 'resourcetype', '{DAV:}valid-resourcetype'],
  [mkcol('<collection/>', '<getetag>x</getetag>'), 'getetag', '{DAV:}cannot-modify-protected-property'],
])('one that cannot be met makes nothing', async (body, name, condition) => {
  const { send, list } = share();
  const response = await send('MKCOL', '/d', XML, body);
  const outcomes = readMkcolResponse(await readDocument(response.body));
  expect([response.status, outcomes.map(({ status }) => status).sort(), await list('/')]).toEqual([
    403,
    [403, 424],
    [],
  ]);
  expect(outcomes.find(({ properties }) => properties.has(`{DAV:}${name}`))).toMatchObject({ status: 403, condition });
});

test('other bodies are refused, and an empty chunked one is none', async () => {
  const { status } = share();
  expect([
    await status('MKCOL', '/d', XML, '<a/>'),
    await status('MKCOL', '/d', { 'Content-Type': 'a/b' }, 'x'),
    await status('MKCOL', '/d', XML, '<a'),
  ]).toEqual([415, 415, 400]);
  expect(await status('MKCOL', '/d', {}, async function* () {})).toBe(201);
});
