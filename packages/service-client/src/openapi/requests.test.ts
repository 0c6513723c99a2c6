import { createBody } from '@sabrewing/http-messages';
import { describe, expect, test } from 'vitest';
import { failure, problemsOf } from '../calls.test-support.js';
import { defineService } from '../index.js';
import { clientOf, documentOf, json, oneCall } from './documents.test-support.js';

const VALUES = ['a b', ['x', 'y,z'], { R: 1, G: 2 }];

describe('styles', () => {
  test.each([
    ['path', 'simple', false, 'a%20b', 'x,y%2Cz', 'R,1,G,2'],
    ['path', 'simple', true, 'a%20b', 'x,y%2Cz', 'R=1,G=2'],
    ['path', 'label', false, '.a%20b', '.x,y%2Cz', '.R,1,G,2'],
    ['path', 'label', true, '.a%20b', '.x.y%2Cz', '.R=1.G=2'],
    ['path', 'matrix', false, ';c-c=a%20b', ';c-c=x,y%2Cz', ';c-c=R,1,G,2'],
    ['path', 'matrix', true, ';c-c=a%20b', ';c-c=x;c-c=y%2Cz', ';R=1;G=2'],
    ['query', 'form', false, 'c-c=a%20b', 'c-c=x,y%2Cz', 'c-c=R,1,G,2'],
    ['query', undefined, undefined, 'c-c=a%20b', 'c-c=x&c-c=y%2Cz', 'R=1&G=2'],
    ['query', 'spaceDelimited', false, 'c-c=a%20b', 'c-c=x%20y%2Cz', 'c-c=R%201%20G%202'],
    ['query', 'pipeDelimited', false, 'c-c=a%20b', 'c-c=x%7Cy%2Cz', 'c-c=R%7C1%7CG%7C2'],
    ['query', 'deepObject', true, 'c-c=a%20b', 'c-c%5B0%5D=x&c-c%5B1%5D=y%2Cz', 'c-c%5BR%5D=1&c-c%5BG%5D=2'],
    ['header', 'simple', false, 'a b', 'x,y,z', 'R,1,G,2'],
    ['header', 'simple', true, 'a b', 'x,y,z', 'R=1,G=2'],
    ['cookie', 'form', false, 'c-c=a%20b', 'c-c=x,y%2Cz', 'c-c=R,1,G,2'],
    ['cookie', 'form', true, 'c-c=a%20b', 'c-c=x; c-c=y%2Cz', 'R=1; G=2'],
  ])('in the %s, %s with explode %s', async (place, style, explode, ...expected) => {
    const get = { operationId: 'call', parameters: [{ name: 'c-c', in: place, style, explode, schema: {} }] };
    const { api, sent } = await clientOf(documentOf({ [place === 'path' ? '/x/{c-c}' : '/x']: { get } }));
    for (const value of VALUES) await api.call({ 'c-c': value });
    const read = ({ url, headers }) =>
      headers.get('c-c') ?? headers.get('cookie') ?? url.slice('https://api.test/v1/x/'.length);
    expect(sent.map(read)).toEqual(expected);
  });

  test('allowReserved, content, dates and long integers', async () => {
    const parameters = [
      { name: 'r', in: 'query', allowReserved: true },
      { name: 'j', in: 'query', ...json({ type: 'object' }) },
      { name: 'd', in: 'query', schema: { type: 'string', format: 'date' } },
      { name: 'n', in: 'query', schema: { type: 'integer' } },
      { name: 'unsent', in: 'query', schema: { default: 5 } },
      { name: 'h', in: 'header', ...json({}) },
      { name: 'c', in: 'cookie' },
    ];
    const { api, sent } = await oneCall({ parameters }, {}, { headers: { Cookie: 'own=1' } });
    await api.call({ r: 'a/b:c&d#', j: { a: [1] }, d: new Date(0), n: 2n ** 60n, h: { a: ['€\n'] }, c: ';' });
    expect(sent[0].url.split('?')[1]).toBe(
      'r=a/b:c%26d%23&j=%7B%22a%22%3A%5B1%5D%7D&d=1970-01-01&n=1152921504606846976',
    );
    expect([sent[0].headers.get('h'), sent[0].headers.get('cookie')]).toEqual(['{"a":["\\u20ac\\n"]}', 'c=%3B; own=1']);
  });

  test('a value stays in its place', async () => {
    const remove = {
      operationId: 'call',
      parameters: [
        { name: 'h', in: 'header' },
        { name: 'id', in: 'path' },
      ],
    };
    const { api, sent } = await clientOf(documentOf({ '/{id}:undo': { delete: remove } }));
    for (const args of [
      { id: '..' },
      { id: '' },
      { id: [] },
      { id: {} },
      { id: 1, h: 'a\r\nb: c' },
      { id: 1, h: { 'a\n': 1 } },
    ])
      expect((await failure(() => api.call(args))).code).toBe('INVALID_ARGUMENTS');
    await api.call({ id: '../a?b#%41' });
    expect(sent.map(({ url }) => url)).toEqual(['https://api.test/v1/..%2Fa%3Fb%23%2541:undo']);
  });

  test('defineService has them too', () => {
    const parameters = {
      ids: { location: 'query', style: 'pipeDelimited' },
      q: { location: 'query' },
      s: { location: 'cookies' },
    };
    const api = defineService({
      baseUrl: 'https://api.test',
      operations: { call: { uri: 'x', parameters } },
    }).createClient();
    const request = api.call.request({ ids: [1, 2], q: 'a b', s: 't' });
    expect([request.url, request.headers.get('cookie')]).toEqual(['https://api.test/x?ids=1%7C2&q=a%20b', 's=t']);
  });
});

describe('bodies', () => {
  const object = { schema: { type: 'object' } };

  test('the media type follows the value, or the header of the call', async () => {
    const types = ['image/*', 'multipart/form-data', 'application/x-www-form-urlencoded', 'application/json'];
    const { api, sent } = await oneCall({
      requestBody: { content: Object.fromEntries(types.map((type) => [type, {}])) },
    });
    await api.call({ body: null });
    await api.call({ body: { a: 1 } }, { headers: { 'content-type': types[2] } });
    await api.call({ body: createBody('png', { type: 'image/png' }) });
    await api.call({ body: { a: Buffer.from('x') } });
    await api.call({ body: { a: 1 } }, { headers: { 'content-type': types[1] } });
    const multipart = expect.stringMatching(/^multipart\/form-data; boundary=/);
    expect(sent.map(({ headers }) => headers.get('content-type'))).toEqual([
      types[3],
      types[2],
      'image/png',
      multipart,
      multipart,
    ]);
    expect(sent.slice(0, 3).map(({ content }) => content)).toEqual(['null', 'a=1', 'png']);
  });

  test('a form, with its encodings', async () => {
    const encoding = { deep: { style: 'deepObject' }, csv: { explode: false } };
    const { api, sent } = await oneCall({
      requestBody: { content: { 'application/x-www-form-urlencoded': { ...object, encoding } } },
    });
    await api.call({ body: { deep: { a: [{ b: 1 }] }, csv: [1, 2], many: [1, 2], object: { a: 1 }, none: null } });
    expect(decodeURIComponent(sent[0].content)).toBe('deep[a][0][b]=1&csv=1,2&many=1&many=2&object={"a":1}');
  });

  test('multipart, with files, JSON and lists', async () => {
    const schema = {
      properties: {
        text: { type: 'string', contentMediaType: 'application/octet-stream' },
        files: { items: { format: 'binary' } },
      },
    };
    const encoding = { files: { contentType: 'image/png, image/gif' } };
    const { api, sent } = await oneCall({ requestBody: { content: { 'multipart/form-data': { schema, encoding } } } });
    const files = [Buffer.from('1'), new File(['2'], 'b.gif', { type: 'image/gif' })];
    await api.call({ body: { text: 'hi', files, meta: { a: 1 }, n: [1, 2] } });
    const form = await new Response(sent[0].content, { headers: [...sent[0].headers] }).formData();
    expect([...form].map(([name, part]) => `${name} ${part.name ? `${part.name} ${part.type}` : part}`)).toEqual([
      'text text application/octet-stream',
      'files files image/png',
      'files b.gif image/gif',
      'meta {"a":1}',
      'n 1',
      'n 2',
    ]);
  });

  test('XML is given as text', async () => {
    const { api, sent } = await oneCall({ requestBody: { required: true, content: { 'application/xml': object } } });
    await api.call({ body: '<a/>' });
    expect([sent[0].content, sent[0].headers.get('content-type')]).toEqual(['<a/>', 'application/xml']);
    expect(await problemsOf(() => api.call({ body: {} }))).toEqual([expect.stringContaining('body must be text')]);
    expect(await problemsOf(() => api.call())).toEqual(['body is required']);
  });
});

test('Swagger 2.0: the host, collection formats, forms and bodies', async () => {
  const list = (name, collectionFormat, place = 'query') => ({
    name,
    in: place,
    type: 'array',
    items: { type: 'integer' },
    collectionFormat,
  });
  const { api, sent } = await clientOf({
    ...{ swagger: '2.0', host: 'api.test', basePath: '/v2', schemes: ['http', 'https'] },
    definitions: { Pet: { required: ['name'], properties: { name: { type: 'string', 'x-nullable': true } } } },
    paths: {
      '/x': {
        get: { parameters: [list('a'), list('b', 'ssv'), list('c', 'tsv'), list('d', 'pipes'), list('e', 'multi')] },
        put: { parameters: [{ name: 'pet', in: 'body', schema: { $ref: '#/definitions/Pet' } }] },
        post: { parameters: [list('a', 'csv', 'formData')] },
        patch: { parameters: [{ name: 'f', in: 'formData', type: 'file', required: true }] },
      },
    },
  });
  await api.getX({ a: [1, 2], b: [1, 2], c: [1, 2], d: [1, 2], e: [1, 2] });
  await api.putX({ body: { name: null } });
  await api.postX({ body: { a: [1, 2] } });
  await api.patchX({ body: { f: Buffer.from('x') } });
  expect(sent[0].url).toBe('https://api.test/v2/x?a=1,2&b=1%202&c=1%092&d=1%7C2&e=1&e=2');
  expect(sent.slice(1).map(({ content }) => content)).toEqual([
    '{"name":null}',
    'a=1,2',
    expect.stringContaining('filename="f"'),
  ]);
  expect(await problemsOf(() => api.getX({ a: ['1'] }))).toEqual(['a[0] must be an integer']);
});

test('names are predictable', async () => {
  const parameters = ['header', 'query', 'path'].map((place) => ({ name: 'id', in: place }));
  const post = { parameters: [{ name: 'body', in: 'query' }], requestBody: json({}) };
  const { api, sent } = await clientOf(
    documentOf({
      '/pets/{id}': { parameters, post, put: { operationId: 'a/b' }, patch: { operationId: 'a/b' } },
      '/x': { get: {}, put: { operationId: 'getX' }, post: { operationId: '__proto__' } },
    }),
  );
  expect(Object.keys(api)).toEqual(['postPetsById', 'a/b', 'a/b_2', 'getX_2', 'getX', '__proto__']);
  await api.postPetsById({ id: 1, id_query: 2, id_header: 3, body_query: 4, body: 5 });
  expect([sent[0].url, sent[0].headers.get('id'), sent[0].content]).toEqual([
    'https://api.test/v1/pets/1?id=2&body=4',
    '3',
    '5',
  ]);
});

test('servers and their variables', async () => {
  const variables = { region: { default: 'eu', enum: ['eu', 'us'] }, team: { default: 'a' } };
  const servers = [{ url: 'https://{team}.{region}.api.test' }, { url: '/relative' }];
  servers[0].variables = variables;
  const paths = { '/a': { get: {} }, '/b': { servers: [{ url: 'https://files.test/b/' }], get: {} } };
  const { service } = await clientOf(documentOf(paths, { servers }));
  const urls = (options) => Object.values(service.createClient(options)).map((method) => method.request().url);
  expect(urls()).toEqual(['https://a.eu.api.test/a', 'https://files.test/b/b']);
  expect(urls({ serverVariables: { region: 'us' } })[0]).toBe('https://a.us.api.test/a');
  expect(urls({ baseUrl: 'http://127.0.0.1/c' })).toEqual(['http://127.0.0.1/c/a', 'http://127.0.0.1/c/b']);
  expect(() => urls({ serverVariables: { region: 'x' } })).toThrow('must be one of eu, us');
  expect(() => urls({ serverVariables: { team: 'other.test/' } })).toThrow('cannot hold');
  expect(() => urls({ serverVariables: { regoin: 'x' } })).toThrow('is not in the URL');
  expect(() => urls({ server: 1 })).toThrow('Give the client a baseUrl');
  expect(() => urls({ server: 2 })).toThrow('index');
});
