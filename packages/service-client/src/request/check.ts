import { isDeepStrictEqual } from 'node:util';
import type { Operation } from '../description/operations.js';
import { refuse } from '../description/reader.js';
import { extraOf, type Node } from '../description/schemas.js';
import { typeProblem } from '../description/type-check.js';
import { messageOf, type Problem, pathTo } from '../errors.js';
import { type Fields, isBinary, isFields, isList, isNumeric, own } from '../values.js';
import { formatBoolean, formatDate } from './formats.js';
import { brokenRules, unfit } from './rules.js';

const MAX_DEPTH = 100;

/** A value that wants a name on the wire. */
export interface Claim {
  path: string;
  value: unknown;
  isDefault: boolean;
}

/** Which of two values gets a name that has room for one. A default gives way, and two that differ are a problem. */
export function settle<T extends Claim>(earlier: T | undefined, later: T, problems: Problem[]): T {
  if (!earlier || earlier.isDefault) return later;
  if (!later.isDefault && !isDeepStrictEqual(earlier.value, later.value)) {
    problems.push({
      path: later.path,
      message: `is sent under the same name as ${earlier.path}, so only one can be given`,
    });
  }
  return earlier;
}

/** Checks the value of one argument, to any depth. */
export class Check {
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
    for (const fault of node?.check?.(value) ?? [])
      this.#complain(path + (/^[^[]/.test(fault.path) ? '.' : '') + fault.path, fault.message);
    if (this.#problems.length > before) return undefined;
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
    const claims = new Map<string, Claim>();
    for (const [name, child] of node?.properties ?? []) {
      const [given, at] = [own(value, name), pathTo(path, name)];
      const key = (this.#location === 'xml' && node?.xmlKeys.get(name)) || (child.sentAs ?? name);
      const claim = { path: at, value: this.value(child, given, at), isDefault: (given ?? undefined) === undefined };
      if (claim.value !== undefined) claims.set(key, settle(claims.get(key), claim, this.#problems));
      wire.set(key, claims.get(key)?.value);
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
