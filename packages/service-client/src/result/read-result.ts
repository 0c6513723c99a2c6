import type { ClientResponse } from '@sabrewing/client';
import { getHeaderValues, parseMimeType } from '@sabrewing/http-utils';
import { parseElement } from '@sabrewing/xml-service';
import type { ErrorRule, Operation } from '../description/operations.js';
import type { Node } from '../description/schemas.js';
import { messageOf, ServiceError } from '../errors.js';
import { isFields, isList } from '../values.js';
import { fromText, fromXml, plainXml } from './from-xml.js';
import { Shaper } from './shape.js';

type Syntax = 'json' | 'xml';

function syntaxOf({ headers }: ClientResponse): Syntax | undefined {
  const essence = parseMimeType(headers.get('content-type'))?.essence ?? '';
  return (['json', 'xml'] as const).find((syntax) => essence.endsWith(syntax));
}

async function parse(response: ClientResponse, syntax: Syntax, model?: Node): Promise<unknown> {
  const bytes = await response.bytes();
  if (bytes.length === 0) return undefined;
  if (syntax === 'json') return response.json();
  const root = parseElement(bytes, {
    encoding: parseMimeType(response.headers.get('content-type'))?.parameters.get('charset'),
  });
  return model ? fromXml(model, root) : plainXml(root);
}

/** The body by its own type: parsed, text or bytes. */
async function plainBody(response: ClientResponse): Promise<unknown> {
  const [syntax, bytes] = [syntaxOf(response), await response.bytes()];
  if (syntax || bytes.length === 0) return parse(response, syntax ?? 'json');
  return /^text\//i.test(response.headers.get('content-type') ?? '') ? response.text() : bytes;
}

function headerValue({ headers }: ClientResponse, name: string, node: Node): unknown {
  const wireName = (node.sentAs ?? name).toLowerCase();
  if (node.types.includes('object')) {
    const prefix = node.sentAs?.toLowerCase() ?? '';
    const keys = Array.from(headers, ([key]) => key.toLowerCase()).filter((key) => key.startsWith(prefix));
    const read = (text = ''): unknown => (typeof node.additional === 'object' ? fromText(node.additional, text) : text);
    return Object.fromEntries(keys.map((key) => [key.slice(prefix.length), read(headers.get(key))]));
  }
  const text = headers.get(wireName);
  if (text === undefined || !node.types.includes('array')) return text === undefined ? text : fromText(node, text);
  const values = wireName === 'set-cookie' ? headers.getAll(wireName) : getHeaderValues(text);
  return values.map((value) => (node.items ? fromText(node.items, value) : value));
}

/** The syntax that the model reads the body in, if it reads it at all. */
function syntaxFor(model: Node, response: ClientResponse, isGuzzle: boolean): Syntax | undefined {
  const parts = [...model.properties.values(), model.additional, model.items].filter(
    (part) => typeof part === 'object',
  );
  const locations = parts.length > 0 ? parts.map(({ location }) => location ?? model.location) : [model.location];
  const named = (['json', 'xml'] as const).find((syntax) => locations.includes(syntax));
  if (named || !locations.includes(undefined)) return named;
  // Among properties with a location, Guzzle leaves one without to the application: it is no sign of JSON.
  return syntaxOf(response) ?? (isGuzzle && locations.some(Boolean) ? undefined : 'json');
}

const isOutsideSyntax = ({ location = '' }: Node): boolean =>
  /^(?:header|body|statusCode|reasonPhrase|custom)$/.test(location);

/** What custom locations read, by the property's name. A model without properties is read under the empty name. */
async function readCustom(operation: string, model: Node, response: ClientResponse): Promise<Map<string, unknown>> {
  const values = new Map<string, unknown>();
  for (const [name, node] of model.properties.size > 0 ? model.properties : [['', model] as const]) {
    const hooks = (node.location === undefined ? model : node).custom?.hooks;
    if (!hooks?.result) continue;
    const property = { operation, name, wireName: node.sentAs ?? name, schema: node.schema };
    values.set(name, await hooks.result(response, property));
  }
  return values;
}

async function modelled({ isGuzzle, name }: Operation, model: Node, response: ClientResponse): Promise<unknown> {
  const syntax = syntaxFor(model, response, isGuzzle);
  let parsed = syntax && (await parse(response, syntax, model));
  // As in PHP, a list's indices become keys when the status or a header has to go beside them.
  if (isGuzzle && isList(parsed) && [...model.properties.values()].some(isOutsideSyntax)) parsed = { ...parsed };
  const wantsText = (node: Node): boolean => node.types.includes('string') && !node.isInstance;
  const bytes = await response.bytes();
  const text =
    [model, ...model.properties.values()].some((node) => node.location === 'body' && wantsText(node)) &&
    (await response.text());
  const custom = await readCustom(name, model, response);
  if (model.properties.size === 0 && custom.has('')) parsed = custom.get('');
  const pick = (key: string, node: Node): [unknown] | undefined => {
    if (custom.has(key)) return [custom.get(key)];
    const location = node.location ?? model.location;
    if (location === 'header') return [headerValue(response, key, node)];
    if (location === 'body') return [wantsText(node) ? text : bytes];
    if (location === 'statusCode') return [response.status];
    return location === 'reasonPhrase' ? [response.statusText] : undefined;
  };
  const shaper = new Shaper(!isGuzzle);
  const isObject = model.types.includes('object') && (parsed === undefined || isFields(parsed));
  const whole = model.location === 'body' ? pick('', model)?.[0] : parsed;
  const result = isObject
    ? model.filters.reduce<unknown>(
        (value, filter) => filter(value),
        shaper.fields(model, isFields(parsed) ? parsed : {}, '', 0, pick),
      )
    : shaper.value({ ...model, required: true }, whole, '');
  const { problems } = shaper;
  if (problems.length === 0) return result;
  throw new ServiceError('INVALID_RESULT', 'the response does not fit its model:', {
    operation: name,
    problems,
    response,
  });
}

function ruleFor(rules: readonly ErrorRule[], { status, statusText }: ClientResponse): ErrorRule | undefined {
  const fitting = rules.filter(
    ({ code = 0, upTo = code, phrase = statusText }) => code <= status && status <= upTo && phrase === statusText,
  );
  // Without a name, a rule for a success is only documentation.
  const rule =
    fitting.find(({ phrase, reason, upTo }) => upTo === fitting[0]?.upTo && (phrase ?? reason) === statusText) ??
    fitting[0];
  return rule?.name !== undefined || status >= 400 ? rule : undefined;
}

/** The result of a call, or the error that its response stands for. */
export async function readResult(operation: Operation, response: ClientResponse): Promise<unknown> {
  const { name, result, errors } = operation;
  const rule = ruleFor(errors, response);
  if (rule || response.status >= 400) {
    const body = await plainBody(response).catch(() => response.text().catch(() => undefined));
    const meaning = [rule?.name, rule?.reason].filter((text) => text && text !== String(response.status)).join(': ');
    const summary = `the server answered ${response.status}${meaning && ` (${meaning})`}`;
    throw new ServiceError('ERROR_RESPONSE', summary, { operation: name, response, body, errorName: rule?.name });
  }
  if (typeof result === 'function' && operation.isGuzzle) return result(response);
  try {
    if (typeof result === 'function') return await result(response);
    return await (result ? modelled(operation, result, response) : plainBody(response));
  } catch (cause) {
    const isUnreadable = cause instanceof Error && ['XmlError', 'HttpMessageError'].includes(cause.name);
    if (!isUnreadable) throw cause;
    throw new ServiceError('INVALID_RESULT', `the response cannot be read: ${messageOf(cause)}`, {
      operation: name,
      response,
      cause,
    });
  }
}
