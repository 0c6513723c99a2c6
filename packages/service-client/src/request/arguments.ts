import { ConfigError } from '@sabrewing/client';
import type { Operation } from '../description/operations.js';
import { type Node, plainNode } from '../description/schemas.js';
import { type Problem, pathTo, ServiceError } from '../errors.js';
import { type Fields, isFields, isList, own } from '../values.js';
import { Check, type Claim, settle } from './check.js';
import { carrierOf, withMediaType } from './media.js';
import { misplaced } from './rules.js';

/** An argument that has passed. Its value has its defaults, formats and filters applied, and wire names as keys. */
export interface Argument extends Claim {
  name: string;
  wireName: string;
  node: Node;
}

const BODY_KINDS = new Map(
  Object.entries({ json: 'json', xml: 'xml', body: 'body', form: 'form', multipart: 'form', postFile: 'form' }),
);
const PLACES = ['uri', 'query', 'header', 'json', 'form', 'multipart', 'xml', 'body'];

/** Has each custom location turn its arguments into arguments of the built-in ones, which are checked as any other. */
function placeCustom(operation: Operation, passed: readonly Argument[], problems: Problem[]): Argument[] {
  return passed.flatMap((argument) => {
    const { custom } = argument.node;
    if (!custom) return argument;
    const all = passed.filter(({ node }) => node.custom?.name === custom.name);
    if (argument !== all[0]) return [];
    const located = all.map(({ name, wireName, value, node }) => {
      return { operation: operation.name, name, wireName, value, schema: node.schema };
    });
    const placement: unknown = custom.hooks.request ? custom.hooks.request(located) : {};
    const places = Object.entries(isFields(placement) ? placement : {}).filter(([, values]) => values !== undefined);
    const isPlace = ([place, values]: [string, unknown]): boolean =>
      PLACES.includes(place) && (place === 'body' || isFields(values));
    if (!isFields(placement) || !places.every(isPlace)) {
      const rule = `must give, at once, an object of values by name for some of ${PLACES.join(', ')}`;
      throw new ConfigError('INVALID_OPTION', `locations.${custom.name}.request ${rule}`);
    }
    return places.flatMap(([location, values]) => {
      const node = plainNode(location, argument.node.path);
      return Object.entries(location !== 'body' && isFields(values) ? values : { body: values }).flatMap(
        ([name, raw]) => {
          const path = pathTo(custom.name, name);
          const value = new Check(operation, location, problems).value(undefined, raw, path);
          if (value === undefined) return [];
          const placed = { name, wireName: name, node, value, path, isDefault: false };
          problems.push(...misplaced(placed, path));
          return placed;
        },
      );
    });
  });
}

/** A query, multipart and XML can repeat a name. The other locations would keep only the last value. */
function withoutRivals(passed: readonly Argument[], problems: Problem[]): Argument[] {
  const winners = new Map<unknown, Argument>();
  for (const argument of passed) {
    const { node, wireName, value } = argument;
    const isSingle =
      /^(?:json|uri|form)$/.test(node.location ?? '') || (node.location === 'header' && !isFields(value));
    const key = isSingle
      ? `${node.location} ${node.location === 'header' ? wireName.toLowerCase() : wireName}`
      : argument;
    winners.set(key, settle(winners.get(key), argument, problems));
  }
  return [...winners.values()];
}

/** Checks every argument, and throws one error that lists all that are wrong. `contentType` is the call's own header. */
export function checkArguments(
  operation: Operation,
  given: unknown,
  defaults: Fields,
  contentType?: string,
): Argument[] {
  const problems: Problem[] = isFields(given) ? [] : [{ path: '', message: 'must be an object of arguments by name' }];
  const values = isFields(given) ? given : {};
  const { parameters, additional } = operation;
  const taken = Array.from(parameters, ([name, { sentAs = name, location }]) => `${location} ${sentAs}`.toLowerCase());
  const passed: Argument[] = [];
  for (const name of new Set([...parameters.keys(), ...Object.keys(values)])) {
    const [path, declared] = [pathTo('', name), parameters.get(name)];
    let node = declared ?? additional;
    let raw = own(values, name);
    if (raw === undefined && !declared) continue;
    const isStray = node?.location === 'uri' && !operation.variables.has(name);
    if (!node || (!declared && (isStray || taken.includes(`${node.location} ${name}`.toLowerCase())))) {
      problems.push({ path, message: 'is not a parameter of this operation' });
      continue;
    }
    const isDefault = (raw ?? undefined) === undefined;
    if (raw === undefined && !node.static) raw = own(defaults, name);
    node = withMediaType(node, raw, node.location === 'body' ? contentType : undefined);
    const value =
      node.location === 'saveTo'
        ? (raw ?? node.default)
        : new Check(operation, carrierOf(node), problems).value(node, raw, path);
    const wireName = declared?.sentAs ?? name;
    if (value !== undefined) problems.push(...misplaced({ wireName, node, value }, path));
    // `DELETE users/{id}` must not become `DELETE users/`.
    const isEmpty =
      value === '' ||
      value === null ||
      (isList(value) && value.length === 0) ||
      (!!node.style && isFields(value) && Object.keys(value).length === 0);
    if (isEmpty && node.location === 'uri' && node.required) problems.push({ path, message: 'cannot be empty' });
    if (value !== undefined) passed.push({ name, wireName, node, value, path, isDefault });
  }
  const placed = withoutRivals(problems.length === 0 ? placeCustom(operation, passed, problems) : passed, problems);
  const [first, ...others] = placed.filter(({ node }) => BODY_KINDS.has(node.location ?? ''));
  const kind = BODY_KINDS.get(first?.node.location ?? '');
  for (const { path, node } of others) {
    if (kind !== 'body' && BODY_KINDS.get(node.location ?? '') === kind) continue;
    problems.push({ path, message: `cannot share a body with ${first?.name}` });
  }
  if (problems.length === 0) return placed;
  throw new ServiceError('INVALID_ARGUMENTS', 'these arguments are wrong:', { operation: operation.name, problems });
}
