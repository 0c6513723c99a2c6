import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { written } from '../calls.test-support.js';
import { documentOf, json, ref } from './documents.test-support.js';
import { openApiTypes } from './index.js';

const HOSTILE = '*/ export const run = 1; /* @ts-nocheck "\\\u2028\u202e\x1b`\n// @ts-ignore\n**/';
const schemas = {
  Pet: {
    type: 'object',
    required: ['id', 'name'],
    properties: {
      id: { type: 'integer', readOnly: true },
      name: { type: 'string' },
      secret: { type: 'string', writeOnly: true },
      parent: { allOf: [ref('Pet')], nullable: true },
    },
  },
  Shape: { oneOf: [ref('Date'), ref('1')], discriminator: { propertyName: 'kind', mapping: { d: 'Date', o: '1' } } },
  Date: { allOf: [ref('Shape'), { properties: { d: { type: 'array', prefixItems: [{ const: 1 }], items: false } } }] },
  1: {
    description: HOSTILE,
    properties: { [HOSTILE]: { enum: [HOSTILE], description: HOSTILE } },
    additionalProperties: { type: 'integer' },
  },
};
const document = documentOf(
  {
    '/pets/{id}': {
      parameters: [{ name: 'id', in: 'path', schema: { type: 'integer' } }],
      put: {
        operationId: 'putPet',
        requestBody: { required: true, ...json(ref('Pet')) },
        responses: { 200: json(ref('Pet')), 404: json(ref('Shape')) },
      },
      get: { operationId: 'list', responses: { 200: json({ type: 'array', items: ref('Pet') }) } },
      post: { operationId: HOSTILE, summary: HOSTILE },
    },
  },
  { components: { schemas, securitySchemes: { key: { type: 'http', scheme: 'bearer' } } } },
);

const USE = `
import { loadOpenApi } from ${JSON.stringify(fileURLToPath(new URL('index.js', import.meta.url)))};
import type { Api } from './api.mjs';
const service = await loadOpenApi<Api>('api.yaml');
const api = service.createClient({ credentials: { key: 'a' } });
const pet = await api.putPet({ id: 1, body: { name: 'a', secret: 'b', parent: null } });
export const id: number = pet.id;
for await (const { name } of service.createClient({ defaults: { id: 1 } }).list.items()) name.trim();
export const kind = (error: unknown): 'd' | 'o' | false => api.putPet.isError(error, '404') && error.body.kind;
// @ts-expect-error
pet.secret;
// @ts-expect-error
api.putPet({ id: 1, body: {} });
// @ts-expect-error
api.list({ id: '1' });
// @ts-expect-error
api.list();
// @ts-expect-error
api.putPet.isError(0, '500');
// @ts-expect-error
service.createClient({ credentials: { other: 'a' } });
`;

test('the declarations type a client, and the text of a document stays text', async () => {
  const text = await openApiTypes(document);
  const use = written({ 'use.mts': USE, 'api.d.mts': text });
  const program = ts.createProgram([use], {
    ...{
      strict: true,
      noEmit: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      lib: ['lib.es2023.d.ts'],
    },
    ...{ customConditions: ['@sabrewing/source'], types: ['node'] },
  });
  const files = [use, use.replace('use.mts', 'api.d.mts')].map((name) => program.getSourceFile(name));
  const faults = files.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]);
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  expect(files[1].statements.every(ts.isTypeAliasDeclaration)).toBe(true);
  expect(files[1].commentDirectives).toBeUndefined();
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{C}\u2028]/u);
}, 120_000);
