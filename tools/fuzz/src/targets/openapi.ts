import assert from 'node:assert/strict';
import { isServiceError } from '@sabrewing/service-client';
import { loadOpenApi, openApiTypes } from '@sabrewing/service-client/openapi';
import type { Target } from '../target.js';

const YAML = `openapi: 3.1.0
x: &n {type: [integer, "null"], minimum: 1}
paths:
  /a/{b}:
    put:
      summary: "*/ a"
      parameters: [{name: b, in: path, style: label, schema: *n}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/A"}}}}
      responses: {200: {$ref: "#/x"}}
components:
  schemas:
    A: {oneOf: [{<<: *n}, {required: [a], properties: {a: {$ref: "#/components/schemas/A"}}}]}
`;
const SWAGGER =
  '{"swagger":"2.0","paths":{"/a":{"post":{"parameters":[{"name":"b","in":"formData","type":"array","collectionFormat":"ssv","items":{"pattern":"^a"}}],"responses":{"200":{"schema":{"$ref":"#/paths"}}}}}}}';

async function use(text: string, name: string): Promise<void> {
  const url = `http://127.0.0.1/${name}`;
  const fetch = async (asked: string): Promise<Response> => new Response(text, { status: asked === url ? 200 : 404 });
  const options = { fetch, onUnsupported() {} };
  const api = (await loadOpenApi(url, options)).createClient({ baseUrl: url });
  for (const method of Object.values(api).slice(0, 3)) {
    try {
      method.request({ b: 1, body: { a: {} } });
    } catch (error) {
      if (!isServiceError(error, 'INVALID_ARGUMENTS') && !isServiceError(error, 'UNSUPPORTED')) throw error;
    }
  }
  // Short inputs have the variety, and long ones would be read twice.
  if (text.length < 10_000) assert.doesNotMatch((await openApiTypes(url, options)).replaceAll('\n', ''), /\p{Cc}/u);
}

const isRefusal = (error: unknown): boolean => isServiceError(error, 'INVALID_DESCRIPTION');

export const openApiTargets: Target[] = [
  {
    name: 'OpenAPI in YAML',
    samples: [YAML],
    shapes: [
      ['', 'a-key-of-some-length-§: &a§ b\n'],
      ['', '- '],
      ['a: ', '['],
    ],
    run: (text) => use(text, 'a.yaml'),
    isRefusal,
  },
  {
    name: 'OpenAPI in JSON',
    samples: [SWAGGER],
    shapes: [
      ['{"swagger":"2.0","paths":{', '"/§":{"get":{"operationId":"the same name each time"}},', '"/":{}}}'],
      ['', '{"a":'],
    ],
    run: (text) => use(text, 'a.json'),
    isRefusal,
  },
];
