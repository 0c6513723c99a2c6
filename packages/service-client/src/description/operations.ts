import type { ClientResponse } from '@sabrewing/client';
import { expandUriTemplate, isToken } from '@sabrewing/http-utils';
import { messageOf, pathTo } from '../errors.js';
import { type Fields, isFields, own } from '../values.js';
import { variableFor } from './encodings.js';
import type { Reader, Unsupported } from './reader.js';
import { blockerIn, type Node, Schemas } from './schemas.js';
import type { Pagination } from './types.js';

/** An answer that has a name. */
export interface ErrorRule {
  code: number | undefined;
  /** The last status of a range. */
  upTo: number | undefined;
  name: string | undefined;
  /** The reason phrase that it must have. */
  phrase: string | undefined;
  /** A description, or a reason phrase that sets it apart from other rules. */
  reason: string | undefined;
}

/** An operation that is ready to use. */
export interface Operation {
  name: string;
  isGuzzle: boolean;
  method: string;
  uri: string;
  /** The names in `uri`. */
  variables: ReadonlySet<string>;
  parameters: Map<string, Node>;
  additional: Node | undefined;
  result: Node | ((response: ClientResponse) => unknown) | undefined;
  accept: string | undefined;
  errors: ErrorRule[];
  pagination: Pagination;
  xml: { root: string; namespaces: Map<string, string>; allowEmpty: boolean };
  blocker: Unsupported | undefined;
}

const KEYS = [
  ...['extends', 'httpMethod', 'uri', 'parameters', 'additionalParameters', 'responseModel', 'errorResponses'],
  ...['pagination', 'summary', 'deprecated', 'data', 'accept', 'read'],
];
const STOCK_COMMAND = /^\\?Guzzle\\Service\\Command\\(?:Operation|Dynamic)Command$/;

/** Early versions of Guzzle doubled the braces. */
export const asTemplate = (text: string): string => text.replace(/\{\{ ?(\w+) ?\}\}/g, '{$1}');

/** Each operation's keys, with those that it inherits. */
function inherit(reader: Reader, all: Fields): Map<string, Fields> {
  const done = new Map<string, Fields>();
  const resolve = (name: string, through: readonly string[]): Fields => {
    const known = done.get(name);
    if (known) return known;
    const path = pathTo('operations', name);
    const raw = reader.fields(all[name], path, KEYS);
    let [keys, parameters]: [Fields, Fields] = [raw, {}];
    for (const parent of reader.list(raw, 'extends').map(String)) {
      const isCircle = [...through, name].includes(parent);
      if (isCircle || !Object.hasOwn(all, parent)) {
        reader.complain(
          pathTo(path, 'extends'),
          isCircle ? 'leads in a circle' : `names the unknown operation ${parent}`,
        );
        continue;
      }
      let base = resolve(parent, [...through, name]);
      // Two spellings of one key.
      if (keys.responseClass !== undefined) base = { ...base, responseModel: undefined };
      [keys, parameters] = [
        { ...base, ...keys },
        { ...parameters, ...reader.fields(base.parameters, path) },
      ];
    }
    const whole = {
      ...keys,
      parameters: { ...parameters, ...reader.fields(raw.parameters, pathTo(path, 'parameters')) },
    };
    done.set(name, whole);
    return whole;
  };
  return new Map(Object.keys(all).map((name) => [name, resolve(name, [])]));
}

function resultOf(reader: Reader, schemas: Schemas, raw: Fields, path: string): Pick<Operation, 'result' | 'blocker'> {
  const read = reader.code(raw, 'read', path);
  if (read) return { result: read, blocker: undefined };
  const key = raw.responseModel ? 'responseModel' : 'responseClass';
  const given = raw[key] ?? '';
  const model = typeof given === 'string' ? schemas.model(given) : schemas.node(given, pathTo(path, key));
  if (model) return { result: model, blocker: blockerIn(model) };
  const name = String(given);
  const isPrimitive =
    /^(?:array|boolean|string|integer)$/.test(name) || /^(?:primitive|documentation)$/.test(`${raw.responseType}`);
  if (name === '' || (reader.isGuzzle && isPrimitive)) return { result: undefined, blocker: undefined };
  const make = own(reader.options.responseClasses ?? {}, name);
  if (typeof make === 'function') return { result: (response) => make(response), blocker: undefined };
  // Guzzle 3 gives the parsed body when a model is missing.
  const isModel = key === 'responseModel' || raw.responseType === 'model';
  const found = reader.report(isModel ? 'model' : 'responseClass', name, pathTo(path, key));
  return { result: undefined, blocker: isModel ? undefined : found };
}

function errorsOf(reader: Reader, raw: Fields, path: string): ErrorRule[] {
  const rules = reader.members(raw, 'errorResponses', (one) => 'code' in one);
  return rules.map((given, index) => {
    const at = pathTo(pathTo(path, 'errorResponses'), index);
    const rule = reader.fields(given, at, ['code', 'upTo', 'name', 'phrase', 'reason']);
    const [name, phpClass, phrase, reason] = ['name', 'class', 'phrase', 'reason'].map((key) =>
      reader.text(rule, key, at),
    );
    if (phpClass) reader.report('errorClass', phpClass, pathTo(at, 'class'));
    const upTo = reader.isGuzzle ? undefined : reader.number(rule, 'upTo', at);
    return { code: reader.number(rule, 'code', at), upTo, name: name ?? phpClass?.split('\\').at(-1), phrase, reason };
  });
}

function paginationOf(reader: Reader, given: unknown, path: string, isArgument: (name: string) => boolean): Pagination {
  const names = ['items', 'page', 'offset', 'nextUrl', 'more'];
  const raw = reader.fields(given, path, [...names, 'cursor']);
  const [items, page, offset, nextUrl, more] = names.map((key) => reader.text(raw, key, path));
  const pairs = Object.entries(reader.fields(raw.cursor, pathTo(path, 'cursor'))).map(
    ([key, at]) => [key, String(at)] as const,
  );
  for (const name of [page, offset, ...pairs.map(([key]) => key)]) {
    if (name !== undefined && !isArgument(name)) reader.complain(path, `names the unknown parameter ${name}`);
  }
  return { items, page, offset, nextUrl, more, cursor: pairs.length > 0 ? Object.fromEntries(pairs) : undefined };
}

function xmlOf(reader: Reader, given: unknown, path: string): Operation['xml'] {
  const data = reader.fields(given, path, ['xmlRoot', 'xmlAllowEmpty']);
  const root = reader.fields(data.xmlRoot, pathTo(path, 'xmlRoot'), ['name', 'namespaces']);
  const pairs = Object.entries(isFields(root.namespaces) ? root.namespaces : { ...reader.list(root, 'namespaces') });
  return {
    root: reader.text(root, 'name', pathTo(path, 'xmlRoot')) ?? 'Request',
    namespaces: new Map(pairs.map(([prefix, uri]) => [/^\d+$/.test(prefix) ? '' : prefix, String(uri)])),
    allowEmpty: reader.flag(data, 'xmlAllowEmpty', path),
  };
}

function variablesOf(template: string): Set<string> {
  const expressions = [...asTemplate(template).matchAll(/\{[+#./;?&]?([^{}]*)\}/g)];
  return new Set(expressions.flatMap(([, list = '']) => list.split(/[*,]|:\d+/)));
}

/** A parameter with a style is written by us, and its name need not be one that a template allows. */
function withStyles(template: string, parameters: ReadonlyMap<string, Node>): string {
  const styled = [...parameters].filter(([, { style, location }]) => style && location === 'uri');
  const names = new Set(styled.map(([name, { sentAs = name }]) => sentAs));
  return template.replace(/\{([^{}]*)\}/g, (whole, name) => (names.has(name) ? `{+${variableFor(name)}}` : whole));
}

const isForRequests = ({ location, custom }: Node): boolean =>
  custom ? custom.hooks.request !== undefined : !!location && !/^(?:statusCode|reasonPhrase)$/.test(location);

/** Settles where each parameter goes. One that would go nowhere is a slip in code, and in a file was left to PHP. */
function place(
  reader: Reader,
  parameters: Map<string, Node>,
  variables: Record<'own' | 'base', ReadonlySet<string>>,
  bodyIsForm: boolean,
): void {
  for (const [name, given] of parameters) {
    const isIn = (names: ReadonlySet<string>): boolean => names.has(name) || names.has(given.sentAs ?? name);
    const isInUri = isIn(variables.own) || (!!given.style && variables.own.has(variableFor(given.sentAs ?? name)));
    const location = given.location ?? (isInUri ? 'uri' : undefined);
    const node = { ...given, location: bodyIsForm && location === 'body' ? 'form' : location };
    parameters.set(name, node);
    const isStray = location === 'uri' && !isInUri && !(reader.isGuzzle && isIn(variables.base));
    if (isForRequests(node) && !isStray) continue;
    if (reader.isGuzzle) reader.report('parameter', name, node.path);
    else reader.complain(node.path, isStray ? 'is not in the URI template' : 'needs a location in the request');
  }
}

export function compileOperations(reader: Reader, description: Fields, baseUrl = ''): Operation[] {
  const schemas = new Schemas(reader, reader.fields(description.models, 'models'));
  return Array.from(inherit(reader, reader.fields(description.operations, 'operations')), ([name, raw]) => {
    const path = pathTo('operations', name);
    const method = (reader.text(raw, 'httpMethod', path) || 'GET').toUpperCase();
    if (!isToken(method)) reader.complain(pathTo(path, 'httpMethod'), 'is not a method');
    const at = pathTo(path, 'parameters');
    const parameters = new Map(
      Object.entries(reader.fields(raw.parameters, at)).map(([key, one]) => [key, schemas.node(one, pathTo(at, key))]),
    );
    const uri = withStyles(asTemplate(reader.text(raw, 'uri', path) ?? ''), parameters);
    try {
      expandUriTemplate(uri, {});
    } catch (error) {
      reader.complain(pathTo(path, 'uri'), `is not a URI template: ${messageOf(error)}`);
    }
    // Since guzzle-services 1.0, which is known by `baseUri`, the body is a list of name=value.
    const bodies = [...parameters.values()].filter(({ location }) => location === 'body').length;
    const variables = { own: variablesOf(uri), base: variablesOf(baseUrl) };
    place(reader, parameters, variables, reader.isGuzzle && (bodies > 1 || description.baseUri !== undefined));
    const extra = raw.additionalParameters;
    const additional = isFields(extra) ? schemas.node(extra, pathTo(path, 'additionalParameters')) : undefined;
    if (additional && !isForRequests(additional)) {
      if (reader.isGuzzle) reader.report('parameter', 'additionalParameters', additional.path);
      else reader.complain(additional.path, 'needs a location');
    }
    const command = reader.text(raw, 'class', path);
    const ownCommand =
      command && !STOCK_COMMAND.test(command) ? reader.report('class', command, pathTo(path, 'class')) : undefined;
    const { result, blocker } = resultOf(reader, schemas, raw, path);
    const isArgument = (key: string): boolean => parameters.has(key) || additional !== undefined;
    return {
      ...{
        name,
        isGuzzle: reader.isGuzzle,
        method,
        uri,
        variables: variables.own,
        parameters,
        additional,
        result,
        blocker: ownCommand ?? blocker,
      },
      accept: reader.isGuzzle ? undefined : reader.text(raw, 'accept', path),
      errors: errorsOf(reader, raw, path),
      pagination: paginationOf(reader, raw.pagination, pathTo(path, 'pagination'), isArgument),
      xml: xmlOf(reader, raw.data, pathTo(path, 'data')),
    };
  });
}
