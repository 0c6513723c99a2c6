import type { Operation } from '../description/operations.js';
import { refuse } from '../description/reader.js';
import { extraOf, type Node } from '../description/schemas.js';
import { typeProblem } from '../description/type-check.js';
import { messageOf, type Problem, pathTo, ServiceError } from '../errors.js';
import { type Fields, isBinary, isFields, isList, isNumeric, own } from '../values.js';
import { formatBoolean, formatDate } from './formats.js';
import { brokenRules, misplaced, unfit } from './rules.js';

/** An argument that has passed. Its value has its defaults, formats and filters applied, and wire names as keys. */
export interface Argument {
  name: string;
  wireName: string;
  node: Node;
  value: unknown;
}

const MAX_DEPTH = 100;
const BODY_KINDS = new Map(
  Object.entries({ json: 'json', xml: 'xml', body: 'body', form: 'form', multipart: 'form', postFile: 'form' }),
);

/** Checks the value of one argument, to any depth. */
class Check {
  readonly #operation: Operation;
  readonly #location: string | undefined;
  readonly #problems: Problem[];
  readonly #above = new Set<unknown>();

  constructor(operation: Operation, location: string | undefined, problems: Problem[]) {
    this.#operation = operation;
    this.#location = location;
    this.#problems = problems;
  }

  /** The value to send, or `undefined` for none. Without a node, anything that the location can carry passes. */
  value(node: Node | undefined, given: unknown, path: string): unknown {
    const { isGuzzle, name } = this.#operation;
    const isAbsent = given === undefined || (given === null && isGuzzle && node && !node.types.includes('null'));
    if (node?.static && !isAbsent && given !== node.default)
      return this.#complain(path, 'is fixed, and cannot be given');
    let value = isAbsent ? node?.default : given;
    if (value === undefined) return node?.required && !node.static ? this.#complain(path, 'is required') : undefined;
    if (node?.blocker) throw refuse(node.blocker, name);
    if (isFields(value) || value instanceof URL) value = typeof value.toJSON === 'function' ? value.toJSON() : value;

    const before = this.#problems.length;
    if (node) value = this.#typed(node, value, path);
    if (isList(value) || isFields(value)) value = this.#inside(node, value, path);
    if (this.#problems.length > before) return undefined;
    try {
      for (const filter of node?.filters ?? []) value = filter(value);
    } catch (error) {
      return this.#complain(path, `was refused by a filter: ${messageOf(error)}`);
    }
    const problem = unfit(this.#location, value, this.#above.size);
    if (problem) return this.#complain(path, problem);
    const isPhpFlag =
      isGuzzle && typeof value === 'boolean' && (this.#location === 'query' || this.#location === 'form');
    return isPhpFlag ? Number(value) : value;
  }

  #typed(node: Node, given: unknown, path: string): unknown {
    const { format } = node;
    if (format && format !== 'boolean-string' && given !== null) {
      return (
        formatDate(format, given) ?? this.#complain(path, 'must be a Date, seconds since 1970, or a date in ISO 8601')
      );
    }
    const [value, kind] = this.#operation.isGuzzle ? this.#asPhp(node, given) : [given, node];
    // A description's own constants need not fit its types.
    const problem = node.static ? undefined : typeProblem(kind, value);
    if (problem) return this.#complain(path, problem);
    for (const message of brokenRules(node, value)) this.#complain(path, message);
    return format === 'boolean-string' && value !== null ? formatBoolean(value) : value;
  }

  /** PHP has one type for lists and maps, takes a stream for a string, and converts between numbers and strings. */
  #asPhp(node: Node, value: unknown): [unknown, Pick<Node, 'types' | 'enum'>] {
    const { types } = node;
    const isMap = isFields(value) && types.includes('array');
    if (isMap || (isBinary(value) && (types.includes('string') || types.includes('object')))) {
      return [value, { types: [], enum: undefined }];
    }
    const isWanted = !typeProblem({ types, enum: undefined }, value);
    const choices = node.enum?.map((choice) => (String(choice) === String(value) ? value : choice));
    if (!isWanted && Number.isInteger(value) && types.includes('string'))
      return [String(value), { types, enum: choices?.map(String) }];
    return [value, { types: isNumeric(value) && types.includes('number') ? [] : types, enum: choices }];
  }

  #inside(node: Node | undefined, value: Fields | readonly unknown[], path: string): unknown {
    if (this.#above.has(value)) return this.#complain(path, 'holds itself');
    if (this.#above.size >= MAX_DEPTH) return this.#complain(path, `is more than ${MAX_DEPTH} levels deep`);
    this.#above.add(value);
    const result = isList(value)
      ? Array.from(value, (item, index) => this.value(node?.items, item ?? null, pathTo(path, index)))
      : this.#fields(node, value, path);
    this.#above.delete(value);
    return result;
  }

  #fields(node: Node | undefined, value: Fields, path: string): Fields {
    const wire = new Map<string, unknown>();
    for (const [name, child] of node?.properties ?? []) {
      wire.set(child.sentAs ?? name, this.value(child, own(value, name), pathTo(path, name)));
    }
    const extra = node ? extraOf(node) : true;
    for (const [name, item] of Object.entries(value)) {
      if (item === undefined || node?.properties.has(name)) continue;
      if (extra === false || wire.has(name)) this.#complain(pathTo(path, name), 'is not a known property');
      else wire.set(name, this.value(extra === true ? undefined : extra, item, pathTo(path, name)));
    }
    return Object.fromEntries([...wire].filter(([, item]) => item !== undefined));
  }

  #complain(path: string, message: string): undefined {
    this.#problems.push({ path, message });
  }
}

/** Checks every argument, and throws one error that lists all that are wrong. */
export function checkArguments(operation: Operation, given: unknown, defaults: Fields): Argument[] {
  const problems: Problem[] = isFields(given) ? [] : [{ path: '', message: 'must be an object of arguments by name' }];
  const values = isFields(given) ? given : {};
  const { parameters, additional } = operation;
  const taken = Array.from(parameters, ([name, { sentAs = name, location }]) => `${location} ${sentAs}`.toLowerCase());
  const passed: Argument[] = [];
  for (const name of new Set([...parameters.keys(), ...Object.keys(values)])) {
    const [path, declared] = [pathTo('', name), parameters.get(name)];
    const node = declared ?? additional;
    let raw = own(values, name);
    if (raw === undefined && !declared) continue;
    const isStray = node?.location === 'uri' && !operation.variables.has(name);
    if (!node || (!declared && (isStray || taken.includes(`${node.location} ${name}`.toLowerCase())))) {
      problems.push({ path, message: 'is not a parameter of this operation' });
      continue;
    }
    if (raw === undefined && !node.static) raw = own(defaults, name);
    const value =
      node.location === 'saveTo'
        ? (raw ?? node.default)
        : new Check(operation, node.location, problems).value(node, raw, path);
    const wireName = declared?.sentAs ?? name;
    if (value !== undefined) problems.push(...misplaced({ wireName, node, value }, path));
    // `DELETE users/{id}` must not become `DELETE users/`.
    const isEmpty = value === '' || value === null || (isList(value) && value.length === 0);
    if (isEmpty && node.location === 'uri' && node.required) problems.push({ path, message: 'cannot be empty' });
    if (value !== undefined) passed.push({ name, wireName, node, value });
  }
  const [first, ...others] = passed.filter(({ node }) => BODY_KINDS.has(node.location ?? ''));
  const kind = BODY_KINDS.get(first?.node.location ?? '');
  for (const { name, node } of others) {
    if (kind !== 'body' && BODY_KINDS.get(node.location ?? '') === kind) continue;
    problems.push({ path: pathTo('', name), message: `cannot share a body with ${first?.name}` });
  }
  if (problems.length === 0) return passed;
  throw new ServiceError('INVALID_ARGUMENTS', 'these arguments are wrong:', { operation: operation.name, problems });
}
