import { once } from 'node:events';
import { expect, test } from 'vitest';
import { failure, mocked, problemsOf, written } from '../calls.test-support.js';
import { fromPcre } from '../description/pattern.js';
import { loadService } from '../index.js';

const baseUrl = 'https://api.test/v1/';
const json = { location: 'json' };
const quiet = { onUnsupported() {} };

test.each([
  ['Guzzle 3', 'baseUrl', 'postField', 'responseClass'],
  ['guzzle-services', 'baseUri', 'formParam', 'responseModel'],
])('loads the spelling of %s', async (_, base, form, model) => {
  const parameters = {
    id: { location: 'uri', type: 'string', required: true },
    tags: { location: 'query', type: 'array' },
    extra: { location: form, type: 'array' },
    on: { location: form, type: 'boolean' },
    skip: { location: form, type: 'string', anything: 'is allowed' },
  };
  const service = await loadService({
    [base]: baseUrl,
    operations: {
      Save: { httpMethod: 'POST', uri: 'notes/{id}', parameters, [model]: 'Notes' },
      Bare: { parameters: [] },
    },
    models: {
      Notes: {
        type: 'object',
        additionalProperties: { location: 'json', properties: { n: { sentAs: 'N', type: 'string' } } },
      },
    },
  });
  const { api, sent } = mocked(service, [{ json: [{ N: 1 }] }]);
  expect(await api.Save({ id: 7, tags: ['a'], extra: { k: 'v' }, on: false, skip: null })).toEqual([{ n: 1 }]);
  expect(decodeURI(`${sent[0].url} ${await sent[0].text()}`)).toBe(`${baseUrl}notes/7?tags[0]=a extra[k]=v&on=0`);
  expect(service.unsupported).toEqual([]);
});

test('postFile takes a path, and body follows its dialect', async () => {
  const operations = {
    up: { httpMethod: 'POST', parameters: { a: { location: 'postField' }, f: { location: 'postFile' } } },
    raw: { httpMethod: 'PUT', parameters: { b: { location: 'body', type: 'string' } } },
  };
  const { up, raw } = (await loadService({ baseUrl, operations })).createClient();
  expect(await up.request({ a: 1, f: `@${written({ 'n.txt': 'note' })}` }).text()).toMatch(
    /name="a".*filename="n.txt".*note/s,
  );
  expect(await raw.request({ b: Buffer.from('x') }).text()).toBe('x');
  expect(
    await (await loadService({ baseUri: baseUrl, operations })).createClient().raw.request({ b: 'x' }).text(),
  ).toBe('b=x');
});

const php = {
  baseUrl,
  operations: {
    custom: { class: 'App\\Command' },
    typed: { responseClass: 'App\\User' },
    modelled: { responseClass: 'Out', class: 'Guzzle\\Service\\Command\\OperationCommand' },
    filtered: {
      errorResponses: [{ code: '404', reason: 'No such thing', class: 'App\\NotFound' }],
      parameters: {
        a: { location: 'query', filters: ['App::trim', { method: 'App::pad', args: ['-', '@value'] }] },
        b: { location: 'aws.query', instanceOf: 'App\\Thing' },
      },
    },
  },
  models: { Out: { properties: { x: { location: 'json', filters: ['App::trim'] } } } },
};

test('reports by name what only PHP could run, and makes no call that needs it', async () => {
  const warned = once(process, 'warning');
  const service = await loadService({ ...php, includes: ['more.php'] });
  const names = [
    'more.php',
    'App::trim',
    'App\\Command',
    'App\\User',
    'App::trim',
    'App::pad',
    'aws.query',
    'App\\Thing',
    'App\\NotFound',
  ];
  expect(service.unsupported.map(({ name }) => name)).toEqual(names);
  expect(service.unsupported[2]).toEqual({ kind: 'class', name: 'App\\Command', path: 'operations.custom.class' });
  const [{ message }] = await warned;
  for (const name of names) expect(message).toContain(name);
  const { api, sent } = mocked(service, [{ status: 404 }]);
  const calls = {
    'App\\Command': api.custom,
    'App\\User': api.typed,
    'App::trim': api.modelled,
    'aws.query': () => api.filtered({ b: 1 }),
  };
  for (const [name, call] of Object.entries(calls)) {
    expect(await failure(call)).toMatchObject({ code: 'UNSUPPORTED', message: expect.stringContaining(name) });
  }
  expect(sent).toEqual([]);
  expect(await failure(api.filtered)).toMatchObject({ errorName: 'NotFound' });
});

test('takes stand-ins for it', async () => {
  const service = await loadService(php, {
    filters: { 'App::trim': (text) => text.trim(), 'App::pad': (mark, text) => mark + text },
    responseClasses: { 'App\\User': (response) => response.status },
    ignore: ['App\\Command', 'aws.query', 'App\\Thing', 'App\\NotFound'],
  });
  const { api } = mocked(service, [{ status: 202 }, { json: { x: ' y ' } }, { json: 1 }]);
  expect([service.unsupported, await api.typed(), await api.modelled(), await api.custom()]).toEqual([
    [],
    202,
    { x: 'y' },
    1,
  ]);
  expect(api.filtered.request({ a: ' x ' }).target).toBe('/v1/?a=-x');
});

test.each([
  ['/^[[:alnum:]]+$/', 'a1', 'a]'],
  ['#\\Aa\\-b\\z#i', 'A-B', 'Aa-bz'],
  ['{^(?P<n>\\p{L}\\:\\x{e9})$}u', 'ü:é', '1:é'],
])('reads the PCRE pattern %s', (pattern, good, bad) => {
  expect([fromPcre(pattern).test(good), fromPcre(pattern).test(bad)]).toEqual([true, false]);
});

test.each(['/a++/', '/a b/x', '/\\h/', '/[[:^alpha:]]/', 'abc'])('reports the pattern %s', async (pattern) => {
  const { unsupported } = await loadService({ operations: { a: { parameters: { b: { ...json, pattern } } } } }, quiet);
  expect(unsupported).toMatchObject([{ kind: 'pattern', name: pattern }]);
});

test('merges includes, also those that go in a circle', async () => {
  const file = written({
    'main.json': { baseUrl, includes: ['sub\\a.json'], operations: { child: { extends: 'base', uri: 'child' } } },
    'sub/a.json': {
      baseUrl: 'https://old.test',
      includes: ['../main.json'],
      operations: { base: { httpMethod: 'PUT' } },
    },
  });
  expect((await loadService(file)).createClient().child.request()).toMatchObject({
    method: 'PUT',
    url: `${baseUrl}child`,
  });
});

const TEXT = '{\r\n  "name": "é", // why not\r\n  "operations": {},\r\n}';

test.each([
  ['a byte order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
])('reads a file with %s', async (_, bytes) => {
  expect((await loadService(written({ 'a.json': bytes }))).description).toEqual({ name: 'é', operations: {} });
});

test.each([
  [Buffer.from(TEXT, 'latin1'), /a\.json, line 2, column 12: .*Save the file as UTF-8/],
  ['{\n"password": s3cret}', /a\.json, line 2, column 13: this is not JSON \(invalid symbol\)$/],
  ['', /line 1, column 1/],
  ['[]', /must hold a JSON object/],
  ['['.repeat(100_000), /nested too deeply/],
  ['<?php return [];', /is PHP/],
  ['{"includes": ["none.json"]}', /Cannot read .*none\.json/],
  ['{"services": {}}', /operations is missing/],
])('names the fault in a bad file', async (content, message) => {
  const error = await failure(() => loadService(written({ 'a.json': content })));
  expect(error).toMatchObject({ code: 'INVALID_DESCRIPTION', message: expect.stringMatching(message) });
});

test('names the faults in a description', async () => {
  const description = {
    operations: { a: { parameters: { b: 'text', c: { minimum: 'low' } } } },
    models: { M: { extends: 'M' } },
  };
  expect(await problemsOf(() => loadService(description))).toEqual([
    'models.M.extends leads in a circle',
    'operations.a.parameters.b must be an object',
    'operations.a.parameters.c.minimum must be a number',
  ]);
});

const loaded = async (operation, models = {}, replies = []) => {
  const service = await loadService({ baseUrl, operations: { call: operation }, models }, quiet);
  return { ...mocked(service, replies), service };
};

test('reports a parameter that would go nowhere', async () => {
  const parameters = {
    id: {},
    a: {},
    b: { location: 'uri' },
    c: { location: 'statusCode' },
    site: { location: 'uri' },
  };
  const operations = { call: { uri: 'x/{id}', parameters, additionalParameters: { type: 'string' } } };
  const { unsupported } = await loadService({ baseUrl: 'https://{{site}}.test/', operations }, quiet);
  expect(unsupported.map(({ kind, name }) => `${kind} ${name}`)).toEqual(
    ['a', 'b', 'c', 'additionalParameters'].map((name) => `parameter ${name}`),
  );
});

test('reads a list that PHP wrote with keys, and an empty sentAs', async () => {
  const a = { location: 'query', sentAs: '', enum: { 0: 'x', 2: 'y' } };
  const errorResponses = { missing: { code: 404, class: 'App\\Gone' } };
  const { api } = await loaded({ parameters: { a }, errorResponses }, {}, [{ status: 404 }]);
  expect(await problemsOf(() => api.call({ a: 'z' }))).toEqual(['a must be one of "x", "y"']);
  expect(api.call.request({ a: 'y' }).target).toBe('/v1/?a=y');
  expect(await failure(api.call)).toMatchObject({ errorName: 'Gone' });
});

test("an operation's own model wins over an inherited one in the other spelling", async () => {
  const model = (name) => ({ properties: { [name]: { location: 'statusCode' } } });
  const operations = { a: { responseModel: 'A' }, b: { extends: 'a', responseClass: 'B' } };
  const service = await loadService({ baseUrl, operations, models: { A: model('a'), B: model('b') } });
  expect(await mocked(service, [{ status: 200 }]).api.b()).toEqual({ b: 200 });
});

test.each([
  [
    'the status beside a list',
    { properties: { status: { location: 'statusCode' } }, additionalProperties: json },
    { json: ['a'] },
    { status: 200, 0: 'a' },
  ],
  [
    'the items of an array with keys',
    { properties: { a: { ...json, type: 'array', items: { properties: { n: { sentAs: 'N' } } } } } },
    { json: { a: { k: { N: 1 } } } },
    { a: { k: { n: 1 } } },
  ],
  [
    'formats',
    { properties: { a: { ...json, format: 'date' }, b: { ...json, format: 'date' } } },
    { json: { a: 86_400, b: 'soon' } },
    { a: '1970-01-02', b: 'soon' },
  ],
  [
    'a body that is no JSON beside a property with no location',
    { properties: { text: { location: 'body', type: 'string' }, url: { type: 'string' } } },
    { body: 'plain' },
    { text: 'plain' },
  ],
])('a result keeps %s', async (_, model, reply, expected) => {
  const { api } = await loaded({ responseModel: 'M' }, { M: { type: 'object', ...model } }, [reply]);
  expect(await api.call()).toEqual(expected);
});

test('responseBody takes a path or a stream, and nothing else', async () => {
  const { api } = await loaded({ parameters: { to: { location: 'responseBody' } } });
  expect(await problemsOf(() => api.call.request({ to: {} }))).toEqual(['to must be a path or a writable stream']);
});

test("PHP's common functions are built in, unless they are replaced, ignored or given flags", async () => {
  const sent = async (filter, options) => {
    const find = { parameters: { q: { location: 'query', filters: [filter] } } };
    const service = await loadService({ baseUrl, operations: { find } }, { ...options, onUnsupported() {} });
    return service.unsupported[0]?.name ?? service.createClient().find.request({ q: ' Éa/B ' }).query.get('q');
  };
  expect(await sent('strtolower')).toBe(' Éa/b ');
  expect(await sent('\\trim')).toBe('Éa/B');
  expect(await sent({ method: 'rtrim', args: ['@value', ' A..Z'] })).toBe(' Éa/');
  expect(await sent('json_encode')).toBe('" \\u00c9a\\/B "');
  expect(await sent('trim', { filters: { trim: () => 'mine' } })).toBe('mine');
  expect(await sent('trim', { ignore: ['trim'] })).toBe(' Éa/B ');
  expect(await sent({ method: 'json_encode', args: ['@value', 128] })).toBe('json_encode');
});
