import { expect, test } from 'vitest';
import { failure, mocked, problemsOf, single } from '../calls.test-support.js';
import { defineService } from '../index.js';
import { shop } from '../shop.test-support.js';

const api = shop.createClient();
const requestOf = (operation, args) =>
  single({ httpMethod: 'POST', ...operation })
    .createClient()
    .call.request(args);

test('fills the URI, the query and headers, with what it inherits and the defaults of the client', () => {
  const request = shop
    .createClient({ defaults: { key: 'k', other: 1 } })
    .getUser.request({ id: 7, fields: ['a b', 'c'] });
  expect([request.url, request.headers.get('x-key')]).toEqual([
    'https://shop.test/v1/users/7?fields=a%20b&fields=c',
    'k',
  ]);
  expect(api.search.request({ key: 'k', q: { a: 1 } }).url).toBe('https://shop.test/v1/users?q%5Ba%5D=1');
  const headers = requestOf(
    { parameters: { meta: { type: 'object', location: 'header', sentAs: 'X-M-' }, list: { location: 'header' } } },
    { meta: { a: 1 }, list: [1, 2] },
  ).headers;
  expect([headers.get('x-m-a'), headers.get('list')]).toEqual(['1', '1, 2']);
});

test('fills the base URL, and adds no slash to one that is the endpoint', () => {
  const service = defineService({ baseUrl: 'https://{site}.test/api.php', operations: { a: {}, b: { uri: '?x=1' } } });
  const { a, b } = service.createClient({ params: { site: 'eu' } });
  expect([a.request().url, b.request().url]).toEqual(['https://eu.test/api.php', 'https://eu.test/api.php?x=1']);
});

test('writes JSON with wire names, defaults and formats at any depth', async () => {
  const args = Object.freeze({
    name: 'Ada',
    born: new Date(0),
    age: null,
    homes: [Object.freeze({ zip: '1' }), { zip: '2' }],
  });
  const homes = ['1', '2'].map((zip) => ({ zip_code: zip, kind: 'flat' }));
  expect(await api.createUser.request(args).json()).toEqual({
    full_name: 'Ada',
    born: '1970-01-01',
    age: null,
    source: 'api',
    homes,
  });
});

test('writes forms, multipart and whole bodies', async () => {
  const parameters = { a: { location: 'form', sentAs: 'A' }, file: { type: 'binary', location: 'multipart' } };
  expect(await requestOf({ parameters }, { a: ['x y', true] }).text()).toBe('A=x+y&A=true');
  const text = await requestOf({ parameters }, { a: '@/etc/passwd', file: new File(['data'], 'a.txt') }).text();
  expect(text).toMatch(/name="A"\r\n\r\n@\/etc\/passwd\r\n.*name="file"; filename="a.txt".*\r\n\r\ndata\r\n/s);
  const whole = { parameters: { body: { location: 'body' } } };
  expect([...(await requestOf(whole, { body: Uint8Array.of(255) }).bytes())]).toEqual([255]);
  expect(await requestOf(whole, { body: [1] }).json()).toEqual([1]);
});

test('writes XML with attributes, namespaces and both kinds of list', async () => {
  const item = { sentAs: 'Item', properties: { text: { sentAs: 'x:Text' }, id: { data: { xmlAttribute: true } } } };
  const parameters = {
    items: { location: 'xml', sentAs: 'Items', items: item },
    tags: { location: 'xml', items: { sentAs: 'Tag' }, data: { xmlFlattened: true } },
    version: { location: 'xml', sentAs: 'v:n', data: { xmlAttribute: true, xmlNamespace: 'urn:v' } },
  };
  const operation = { parameters, data: { xmlRoot: { name: 'Order', namespaces: { '': 'urn:a', x: 'urn:x' } } } };
  const request = requestOf(operation, { items: [{ text: '<&>', id: 1 }], tags: ['a', 'b'], version: 2 });
  expect(request.headers.get('content-type')).toBe('application/xml');
  expect(await request.text()).toContain(
    '<Order xmlns:v="urn:v" xmlns="urn:a" xmlns:x="urn:x" v:n="2"><Items><Item id="1"><x:Text>&lt;&amp;&gt;</x:Text></Item></Items><Tag>a</Tag><Tag>b</Tag></Order>',
  );
  expect(await failure(() => requestOf(operation, { items: [{ 'a><b': 1 }] }))).toMatchObject({
    code: 'INVALID_ARGUMENTS',
  });
});

test.each([
  ['date-time', '2020-01-02T05:04:05.9+02:00', '2020-01-02T03:04:05Z'],
  ['date-time-http', '2020-01-02 03:04', 'Thu, 02 Jan 2020 03:04:00 GMT'],
  ['time', 61, '00:01:01'],
  ['timestamp', 'Thu, 01 Jan 1970 00:00:09 GMT', 9],
  ['boolean-string', false, 'false'],
])('formats %s', async (format, a, expected) => {
  expect(await requestOf({ parameters: { a: { location: 'json', format } } }, { a }).json()).toEqual({ a: expected });
});

test('lists every bad argument by its path, and sends nothing', async () => {
  const { api, sent } = mocked(shop);
  const homes = [{ zip: 's3cret' }, { kind: 'tent', pool: true }];
  const call = () => api.createUser({ name: '😀', born: '2021-02-30', age: -1, source: 'x', homes, nmae: 1 });
  expect(await problemsOf(call)).toEqual([
    'name must have at least 2 characters',
    'born must be a Date, seconds since 1970, or a date in ISO 8601',
    'age must be at least 0',
    'source is fixed, and cannot be given',
    'homes[0].zip must match /^\\d+$/',
    'homes[1].zip is required',
    'homes[1].kind must be one of "flat", "house"',
    'homes[1].pool is not a known property',
    'nmae is not a parameter of this operation',
  ]);
  expect((await failure(call)).message).toMatch(/^createUser: .*\n {2}name must/);
  expect(await problemsOf(() => api.createUser({ name: 'Ada', homes: [{ zip: '1' }, {}, null] }))).toEqual([
    'homes must have at most 2 items',
    'homes[1].zip is required',
    'homes[2] must be an object',
  ]);
  expect(await problemsOf(() => api.getUser({ id: 1.5, key: 'a\r\nb' }))).toEqual([
    'key holds a character that a header cannot',
    'id must be an integer',
  ]);
  expect(sent).toEqual([]);
});

test('refuses what would reach another resource, or be lost on the way', async () => {
  const parameters = {
    id: { required: true },
    a: { location: 'json' },
    b: { location: 'form' },
    c: { location: 'query', sentAs: 'd' },
  };
  const problems = (args) =>
    problemsOf(() => requestOf({ uri: 'u/{id}', parameters, additionalParameters: { location: 'query' } }, args));
  const circle = {};
  Object.assign(circle, { x: circle });
  expect(await problems({ id: '' })).toEqual(['id cannot be empty']);
  expect(await problems({ id: null })).toEqual(['id cannot be empty']);
  expect(await problems({ id: '..', d: 1 })).toEqual([
    'id would lead to another path',
    'd is not a parameter of this operation',
  ]);
  expect(await problems({ id: 1, a: 1, b: 2 })).toEqual(['b cannot share a body with a']);
  expect(await problems({ id: 1, a: [new Map(), Number.NaN, circle] })).toEqual([
    'a[0] must be a plain value, object or array',
    'a[1] must be a finite number',
    'a[2].x holds itself',
  ]);
});

test('names every slip in a description', async () => {
  const operations = {
    a: { method: 'POST', uri: '{', extends: 'none', responseModel: 'None' },
    b: { extends: 'b', parameters: { x: { type: 'text' }, y: { location: 'uri' } }, pagination: { page: 'p' } },
  };
  const { code, problems } = await failure(() => defineService({ operations }));
  expect([code, ...problems.map(({ path }) => path.replace('operations.', '')).sort()]).toEqual([
    'INVALID_DESCRIPTION',
    ...['a.extends', 'a.method', 'a.responseModel', 'a.uri', 'b.extends', 'b.pagination'],
    ...['b.parameters.x', 'b.parameters.x.type', 'b.parameters.y'],
  ]);
});

test('refuses an extra argument that its location cannot carry', async () => {
  const problems = (location, args) =>
    problemsOf(() => requestOf({ uri: 'u/{id}', additionalParameters: { location } }, args));
  expect(await problems('uri', { id: 1, di: 2 })).toEqual(['di is not a parameter of this operation']);
  expect(await problems('header', { 'a b': 1, m: { 'c:': 1 } })).toEqual([
    '["a b"] cannot be the name of a header',
    'm["c:"] cannot be the name of a header',
  ]);
  expect(await problems('body', { a: { b: 1n } })).toEqual(['a.b is a bigint, which JSON cannot hold']);
});
