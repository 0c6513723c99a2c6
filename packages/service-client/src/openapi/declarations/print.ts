import { kindOf } from '../../media-types.js';
import {
  type Answer,
  type Endpoint,
  failuresOf,
  type Media,
  type Parameter,
  successesOf,
} from '../operations/endpoint.js';
import type { Api } from '../operations/read-api.js';
import { formOf, listOf, offered } from '../operations/results.js';
import { flatten } from '../schema/shape.js';
import { ShapeTypes } from './shape-types.js';
import { block, comment, literal, member, NEVER, type Type, UNKNOWN, union } from './syntax.js';

const HEAD = `// Printed by \`sabrewing types\`. Use it as loadOpenApi<Api>(document).

/** Text, bytes, a file or a stream. */
export type Binary = string | Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array>;`;

function parameterType(
  types: ShapeTypes,
  { name, model, mediaType, required, description, deprecated }: Parameter,
): string {
  const isLong =
    !mediaType &&
    flatten([model.shape], false).some((one) => one.format === 'int64' && one.type?.includes('integer') && !one.enum);
  const type = union([
    types.of(model.shape, 'request'),
    isLong ? { text: 'bigint' } : NEVER,
    required ? NEVER : { text: 'undefined' },
  ]);
  return member(name, type, required, comment(description, deprecated));
}

function bodyType(types: ShapeTypes, media: Media): Type {
  const kind = kindOf(media.type);
  const isValue = (kind !== 'text' && kind !== 'bytes') || formOf(media) === 'json';
  if (isValue) return types.of(media.model.shape, 'request');
  const isNumber = flatten([media.model.shape], false).some(({ type }) =>
    type?.some((name) => /^(?:number|integer|boolean)$/.test(name)),
  );
  return isNumber ? types.of(media.model.shape, 'request') : { text: 'Binary' };
}

function answerType(types: ShapeTypes, { media, status }: Answer, isError: boolean): Type {
  if (media.length === 0 || status === '204') return isError ? UNKNOWN : { text: 'undefined' };
  return union(
    offered(media).map((one) => {
      const form = formOf(one);
      if (form === 'json') return types.of(one.model.shape, 'response');
      return isError || form === 'unknown' ? UNKNOWN : { text: form === 'text' ? 'string' : 'Uint8Array' };
    }),
  );
}

function operationType(types: ShapeTypes, endpoint: Endpoint): string {
  const { name, method, template, summary, deprecated, body, fault } = endpoint;
  const args = endpoint.parameters.map((parameter) => parameterType(types, parameter));
  if (body)
    args.push(
      member(
        'body',
        union(body.media.map((media) => bodyType(types, media))),
        body.required,
        comment(body.description),
      ),
    );
  const results = successesOf(endpoint).map((answer) =>
    method === 'head' ? { text: 'undefined' } : answerType(types, answer, false),
  );
  const item = listOf(endpoint)?.item;
  const members = [
    member('args', block(args)),
    member('result', results.length > 0 ? union(results) : UNKNOWN),
    member('item', item ? types.of(item, 'response') : UNKNOWN),
    member(
      'errors',
      block(failuresOf(endpoint).map((answer) => member(answer.status, answerType(types, answer, true)))),
    ),
  ];
  const note = [summary, `${method.toUpperCase()} ${template}`, fault && `Unsupported: ${fault.path} ${fault.message}`];
  return member(name, block(members), true, comment(note.filter(Boolean).join('\n\n'), deprecated));
}

export function printDeclarations({ endpoints, schemes }: Api): string {
  const types = new ShapeTypes();
  const operations = block(endpoints.map((endpoint) => operationType(types, endpoint)));
  const api = block([
    member('operations', { text: 'Operations' }),
    member('schemes', union([...schemes.keys()].map(literal))),
  ]);
  const parts = [
    HEAD,
    `export type Api = ${api.text};`,
    `export type Operations = ${operations.text};`,
    ...types.declarations(),
  ];
  return `${parts.join('\n\n')}\n`;
}
