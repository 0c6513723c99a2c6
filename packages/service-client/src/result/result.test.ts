import { expect, test } from 'vitest';
import { failure, mocked, problemsOf, single } from '../calls.test-support.js';
import { shop } from '../shop.test-support.js';

const args = { id: 1, key: 'k' };
const typed = (type, body) => ({ headers: { 'Content-Type': type }, body });
const resultOf = (responseModel, reply) => mocked(single({ responseModel }), [reply]).api.call();

test('reads JSON by its model, and keeps what the model does not know', async () => {
  const json = JSON.parse(
    '{"id":1,"full_name":"A","__proto__":{"x":1},"boss":{"id":2,"full_name":"B","role":"admin","boss":null}}',
  );
  const user = await mocked(shop, [{ json }]).api.getUser(args);
  expect(JSON.stringify(user)).toBe(
    '{"id":1,"name":"A","role":"guest","boss":{"id":2,"name":"B","role":"admin"},"__proto__":{"x":1}}',
  );
  expect(await resultOf({ items: { type: 'integer', filters: [(n) => n * 2] } }, { json: [1, 2] })).toEqual([2, 4]);
  expect(await resultOf({ properties: { a: {} }, additionalProperties: false }, { json: { a: 1, b: 2 } })).toEqual({
    a: 1,
  });
});

test('never gives a result that breaks its type', async () => {
  const replies = [
    { json: { id: '1', boss: { id: 2 } } },
    { json: [] },
    { status: 204 },
    typed('text/html', '<p>Log in'),
  ];
  const { api } = mocked(shop, replies);
  expect(await problemsOf(() => api.getUser(args))).toEqual([
    'id must be an integer',
    'name is missing',
    'boss.name is missing',
  ]);
  for (const _ of replies.slice(1))
    expect(await failure(() => api.getUser(args))).toMatchObject({ code: 'INVALID_RESULT' });
});

test('reads the status, headers and the body', async () => {
  const properties = {
    status: { location: 'statusCode' },
    reason: { location: 'reasonPhrase' },
    left: { location: 'header', type: 'integer', sentAs: 'X-Left' },
    allow: { location: 'header', type: 'array' },
    meta: { location: 'header', type: 'object', sentAs: 'X-M-' },
    text: { location: 'body', type: 'string' },
    bytes: { location: 'body', type: 'binary' },
  };
  const reply = {
    status: 201,
    statusText: 'Made',
    headers: { 'X-Left': '5', Allow: 'GET, PUT', 'X-M-A': 'b' },
    body: 'é',
  };
  expect(await resultOf({ properties }, reply)).toEqual({
    ...{ status: 201, reason: 'Made', left: 5, allow: ['GET', 'PUT'], meta: { a: 'b' } },
    ...{ text: 'é', bytes: Buffer.from('é') },
  });
});

test('reads XML, where one item is still a list', async () => {
  const item = {
    sentAs: 'Item',
    properties: { id: { type: 'integer', data: { xmlAttribute: true } }, Code: { type: 'string' } },
  };
  const properties = {
    items: { sentAs: 'Items', items: item },
    none: { sentAs: 'None', items: item },
    tags: { sentAs: 'Tag', items: { type: 'string' }, data: { xmlFlattened: true } },
    ok: { type: 'boolean', sentAs: 'q:Ok', data: { xmlNamespace: 'urn:b' } },
    Big: { type: 'numeric' },
  };
  const body = `<R xmlns="urn:a" xmlns:b="urn:b"><Items><Item id="1"><Code>007</Code></Item></Items><None/><Tag>a</Tag>
    <b:Ok> true </b:Ok><Big>9007199254740993</Big><More a="1">x</More><More>y</More></R>`;
  expect(await resultOf({ location: 'xml', properties }, { body })).toEqual({
    ...{ items: [{ id: 1, Code: '007' }], none: [], tags: ['a'], ok: true, Big: '9007199254740993' },
    More: [{ '@attributes': { a: '1' }, value: 'x' }, 'y'],
  });
});

test.each([
  [typed('application/hal+json', '{"a":1}'), { a: 1 }],
  [typed('text/xml', '<r><a>1</a></r>'), { a: '1' }],
  [typed('text/plain', 'pong'), 'pong'],
  [typed('image/png', 'x'), Buffer.from('x')],
  [{ status: 204 }, undefined],
])('without a model, the body is read by its type', async (reply, expected) => {
  const { result, response } = await mocked(shop, [reply]).api.ping.withResponse();
  expect([result, response.ok]).toEqual([expected, true]);
});

test('errors have their names and their bodies', async () => {
  const replies = [
    { status: 404, json: { why: 1 } },
    { status: 404, statusText: 'Deleted' },
    { status: 500, ...typed('application/json', '{') },
  ];
  const { getUser } = mocked(shop, replies).api;
  const missing = await failure(() => getUser(args));
  expect([missing.message, missing.body]).toEqual(['getUser: the server answered 404 (Missing)', { why: 1 }]);
  expect([getUser.isError(missing, 'Missing'), getUser.isError(missing, 'Deleted')]).toEqual([true, false]);
  expect(await failure(() => getUser(args))).toMatchObject({ errorName: 'Deleted' });
  expect(await failure(() => getUser(args))).toMatchObject({
    code: 'ERROR_RESPONSE',
    status: 500,
    errorName: undefined,
    body: '{',
  });
});

const string = { type: 'string' };

test.each([
  [
    'the text and other attributes of an object',
    { properties: { P: { properties: { unit: { data: { xmlAttribute: true } } } } } },
    '<R><P unit="EUR" net="1">5</P></R>',
    { P: { unit: 'EUR', value: '5', '@attributes': { net: '1' } } },
  ],
  ['repeats of a property with no type', { properties: { a: {} } }, '<R><a>1</a><a>2</a></R>', { a: ['1', '2'] }],
  [
    'the items of a list apart when they have no name',
    { properties: { Tags: { items: string } } },
    '<R><Tags><Tag>a</Tag><Tag>b</Tag></Tags></R>',
    { Tags: ['a', 'b'] },
  ],
  [
    'only the named items of a list at the top',
    { items: { ...string, sentAs: 'I' } },
    '<R><N>1</N><I>a</I></R>',
    ['a'],
  ],
  [
    'names apart that differ only in their prefix',
    { properties: { title: string, media: { ...string, sentAs: 'm:title' } } },
    '<R xmlns:m="urn:m"><m:title>theirs</m:title><title>ours</title></R>',
    { title: 'ours', media: 'theirs' },
  ],
])('XML keeps %s', async (_, model, body, expected) => {
  expect(await resultOf({ location: 'xml', ...model }, { body })).toEqual(expected);
});
