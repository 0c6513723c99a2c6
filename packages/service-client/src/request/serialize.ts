import { Writable } from 'node:stream';
import type { RequestOptions } from '@sabrewing/client';
import { createBody, fileBody, HttpHeaders, type PartInit } from '@sabrewing/http-messages';
import { Query, type QueryValue, type TemplateValue } from '@sabrewing/http-utils';
import { variableFor } from '../description/encodings.js';
import type { Operation } from '../description/operations.js';
import { isBinary, isFields, isList, textOf } from '../values.js';
import type { Argument } from './arguments.js';
import { asText, filePart, mediaBody } from './media.js';
import { cookiePairs, headerText, pathText, queryPairs } from './styles.js';
import { xmlBody } from './xml-body.js';

const mapValues = <T>(fields: object, map: (value: unknown) => T): Record<string, T> =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, map(value)]));

function queryValue(value: unknown): QueryValue {
  if (isList(value)) return value.map(queryValue);
  return isFields(value) ? mapValues(value, queryValue) : value === null ? null : textOf(value);
}

const pairsOf = (members: readonly Argument[]): [string, QueryValue][] =>
  members.map(({ wireName, value }) => [wireName, queryValue(value)]);

const contentOf = ({ node, value }: Argument): unknown => (node.mediaType ? asText(node.mediaType, value) : value);

function queryOf(members: readonly Argument[]): RequestOptions['query'] {
  if (!members.some(({ node }) => node.style)) return members.length > 0 ? pairsOf(members) : undefined;
  const pairs = members.flatMap((member) =>
    member.node.style
      ? queryPairs(member.wireName, contentOf(member), member.node.style)
      : String(new Query(pairsOf([member]))),
  );
  return pairs.join('&');
}

function templateValue(value: unknown): TemplateValue {
  if (isList(value)) return value.map(textOf);
  return isFields(value) ? mapValues(value, textOf) : value === null ? null : textOf(value);
}

function headersOf(members: readonly Argument[], cookies: readonly Argument[]): HttpHeaders {
  const headers = new HttpHeaders();
  const crumbs = cookies.flatMap((member) => cookiePairs(member.wireName, contentOf(member), member.node.style));
  if (crumbs.length > 0) headers.set('Cookie', crumbs.join('; '));
  for (const member of members) {
    const { wireName, node } = member;
    const value = node.style ? headerText(contentOf(member), node.style) : member.value;
    const pairs = isFields(value)
      ? Object.entries(value).map(([key, item]) => [(node.sentAs ?? '') + key, item] as const)
      : [[wireName, value] as const];
    for (const [name, item] of pairs) if (item !== null) headers.set(name, [item].flat().map(textOf).join(', '));
  }
  return headers;
}

/** Files repeat their name. Fields are nested as in a PHP form. */
function partsOf(name: string, value: unknown, isPath: boolean, isIndexed: boolean): PartInit[] {
  if (isFields(value))
    return Object.entries(value).flatMap(([key, item]) => partsOf(`${name}[${key}]`, item, isPath, isIndexed));
  if (isList(value))
    return value.flatMap((item, index) => partsOf(isIndexed ? `${name}[${index}]` : name, item, isPath, isIndexed));
  if (value === null || value === undefined) return [];
  if (!isBinary(value)) return [{ name, body: isPath ? fileBody(textOf(value).replace(/^@/, '')) : textOf(value) }];
  return [filePart(name, value)];
}

function bodyOf(operation: Operation, at: (...locations: string[]) => Argument[]): RequestOptions {
  const [whole] = at('body');
  if (whole) {
    const { value, node } = whole;
    if (node.mediaType) return { body: mediaBody(node.mediaType, value, node.encoding) };
    return isFields(value) || isList(value) ? { json: value } : { body: isBinary(value) ? value : textOf(value) };
  }
  if (at('json').length > 0)
    return { json: Object.fromEntries(at('json').map(({ wireName, value }) => [wireName, value])) };
  const hasFiles = at('multipart', 'postFile').length > 0;
  if (hasFiles) {
    const multipart = at('form', 'multipart', 'postFile').flatMap(({ wireName, value, node }) =>
      partsOf(wireName, value, node.location === 'postFile', operation.isGuzzle),
    );
    return { multipart };
  }
  if (at('form').length > 0) return { form: pairsOf(at('form')) };
  if (at('xml').length === 0 && !operation.xml.allowEmpty) return {};
  return { body: createBody(xmlBody(operation, at('xml')), { type: 'application/xml' }) };
}

/** The options of the HTTP call that carries the arguments. */
export function serialize(operation: Operation, passed: readonly Argument[]): RequestOptions {
  const at = (...locations: string[]): Argument[] =>
    passed.filter(({ node }) => locations.includes(node.location ?? ''));
  const variables = at('uri').flatMap((member) => {
    const { name, wireName, value, node } = member;
    if (node.style) return [[variableFor(wireName), pathText(wireName, contentOf(member), node.style)]];
    return [name, wireName].map((key) => [key, templateValue(value)]);
  });
  const saveTo = at('saveTo')[0]?.value;
  return {
    params: Object.fromEntries(variables),
    query: queryOf(at('query')),
    headers: headersOf(at('header'), at('cookies')),
    saveTo: saveTo === undefined || saveTo instanceof Writable || saveTo instanceof URL ? saveTo : String(saveTo),
    ...bodyOf(operation, at),
  };
}
