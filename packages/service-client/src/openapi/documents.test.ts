import { symlinkSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, problemsOf, written } from '../calls.test-support.js';
import { clientOf, documentOf, json, ref } from './documents.test-support.js';
import { loadOpenApi } from './index.js';

const YAML = `# A comment
openapi: 3.0
x-base: &base
  operationId: café€
paths:
  /a:
    get:
      <<: *base
      responses:
        200: {description: fine}
`;
const JSON_TEXT = JSON.stringify(documentOf({ '/a': { get: { operationId: 'café€' } } }), null, '\t');
const posting = (schema) => ({ post: { requestBody: json(schema) } });
const reasonsOf = ({ unsupported }) => unsupported.map(({ name, reason }) => `${name}: ${reason}`);

describe.each([
  ['a.yaml', YAML],
  ['a.json', JSON_TEXT],
])('%s', (name, text) => {
  test.each(
    Object.entries({
      'a byte order mark and CRLF': `\ufeff${text.replaceAll('\n', '\r\n')}`,
      CR: text.replaceAll('\n', '\r'),
      'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'UTF-16BE': Buffer.from(text, 'utf16le').swap16(),
      'UTF-32': Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer),
      'Windows-1252': Buffer.from(text.replace('€', '\x80'), 'latin1'),
      'comments and trailing commas': text.replace(/^\{/, '// note\n{').replace(/\n\}$/, ',}'),
    }),
  )('with %s', async (_, content) => {
    expect(Object.keys((await loadOpenApi(written({ [name]: content }))).createClient())).toEqual(['café€']);
  });
});

const laughs = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`).join('\n');

test.each([
  ['a.yaml', 'openapi: 3.0.0\npaths:\n  a: 1\n b: 2', /a\.yaml, line 4, column \d: this is not YAML/],
  ['a.yaml', 'a: 1\na: 2', /line 2, column 1: this key is there twice/],
  ['a.yaml', 'a: &a [*a]', /line 1, column 8: this alias has no anchor/],
  ['a.yaml', `a0: &a0 x\n${laughs}`, /line 8, .*aliases stand for more than 1000000/],
  ['a.yaml', `a: ${'['.repeat(9999)}`, /line 1, column 203: .*200 levels/],
  ['a.json', `${'['.repeat(9999)}${']'.repeat(9999)}`, /line 1, column 201: .*200 levels/],
  ['a.json', '{\n"a" 1}', /line 2, column 5: this is not JSON/],
  ['a.yaml', '', /the whole must be an object/],
  ['a.yaml', 'openapi: 4.0.0', /openapi names another version/],
  ['a.yaml', 'openapi: 3.0.0\npaths: 1', /paths must be an object/],
  ['a.yaml', 'openapi: 3.1.0\nservers: [{}]', /servers\[0\]\.url is missing/],
])('a broken document is refused with its place (%#)', async (name, text, message) => {
  await expect(loadOpenApi(written({ [name]: text }))).rejects.toMatchObject({
    code: 'INVALID_DESCRIPTION',
    message: expect.stringMatching(message),
  });
});

test('a file past the limit is refused', async () => {
  const file = written({ 'a.json': '' });
  truncateSync(file, 129 * 1024 * 1024);
  await expect(loadOpenApi(file)).rejects.toThrow('larger than 128 MiB');
});

test('what cannot be supported spoils nothing else', async () => {
  const paths = {
    '/a': posting(ref('Outer')),
    '/b': { get: { parameters: [{ name: 'a', in: 'query', style: 'matrix' }] } },
    '/c': posting(ref('Loop')),
    '/d': { get: { responses: { 200: json(ref('Missing')) } } },
    '/e': { $ref: '#/paths/~1e' },
    '/f': { get: { 'x-example': { $ref: 'nothing.yaml' } } },
  };
  const schemas = { Outer: { items: ref('Inner') }, Inner: { items: ref('constructor') }, Loop: ref('Loop') };
  const { service, api, sent } = await clientOf(documentOf(paths, { components: { schemas } }));
  expect(service.unsupported.map(({ kind, name, path }) => `${kind} ${name} ${path}`)).toEqual([
    'operation postA components.schemas.Inner.items.$ref',
    'operation getB paths["/b"].get.parameters[0].style',
    'operation postC components.schemas.Loop',
    'model getD paths["/d"].get.responses.200.content["application/json"].schema.$ref',
    'operation /e paths["/e"].$ref',
  ]);
  expect(await failure(api.postA)).toMatchObject({
    code: 'UNSUPPORTED',
    message: expect.stringContaining('leads nowhere'),
  });
  await Promise.all([api.getD(), api.getF()]);
  expect(sent).toHaveLength(2);
});

describe('references', () => {
  test('lead into other files and back, each from its own folder', async () => {
    const { api } = await clientOf(
      written({
        'api.json': documentOf(
          { '/a': { $ref: 'my%20paths/a.json' } },
          { components: { schemas: { 'a/N': { type: 'integer' } } } },
        ),
        'my paths/a.json': posting({ $ref: 'node.yaml' }),
        'my paths/node.yaml': "properties: {next: {$ref: '#'}, n: {$ref: '../api.json#/components/schemas/a~1N'}}",
      }),
    );
    expect(await problemsOf(() => api.postA({ body: { next: { n: 'x' } } }))).toEqual([
      'body.next.n must be an integer',
    ]);
  });

  test('pass through other references', async () => {
    const document = documentOf(
      { '/a': posting(ref('N')), '/b': posting({ $ref: '#/x/y' }) },
      { components: { $ref: 'parts.yaml' }, x: { $ref: '#/x/y' } },
    );
    const { api, service } = await clientOf(
      written({ 'api.json': document, 'parts.yaml': 'schemas: {N: {type: integer}}' }),
    );
    expect(await problemsOf(() => api.postA({ body: 'x' }))).toEqual(['body must be an integer']);
    expect(reasonsOf(service)).toEqual(['postB: "#/x/y" leads nowhere']);
  });

  test('stay in the folder and off the network, unless asked', async () => {
    const paths = {
      '/a': posting({ $ref: '../out.json' }),
      '/b': posting({ $ref: 'link/out.json' }),
      '/c': posting({ $ref: 'http://127.0.0.1:1/c' }),
    };
    const file = written({ 'in/api.json': documentOf(paths), 'out.json': { type: 'string' } });
    const folder = dirname(dirname(file));
    symlinkSync(folder, join(folder, 'in/link'), 'junction');
    expect(reasonsOf((await clientOf(file)).service)).toEqual(
      ["leaves the document's folder", "leaves the document's folder", 'needs the option fetch'].map((words) =>
        expect.stringContaining(words),
      ),
    );
    expect(reasonsOf((await clientOf(documentOf(paths))).service)[1]).toContain('needs the option folder');
    expect(
      reasonsOf((await clientOf(file, { load: { folder, fetch: async () => Response.json({}) } })).service),
    ).toEqual([]);
  });

  test('of a document from the network lead to no local file', async () => {
    const url = 'http://127.0.0.1:1/docs/api.json';
    await expect(loadOpenApi(url)).rejects.toThrow('needs the option fetch');
    const document = documentOf(
      { '/a': { get: {}, ...posting({ $ref: import.meta.url }) } },
      { servers: [{ url: '/v3' }] },
    );
    const { service, api } = await clientOf(url, { load: { folder: '/', fetch: async () => Response.json(document) } });
    expect([reasonsOf(service), api.getA.request().url]).toEqual([
      [expect.stringContaining('to a local file')],
      'http://127.0.0.1:1/v3/a',
    ]);
  });
});
