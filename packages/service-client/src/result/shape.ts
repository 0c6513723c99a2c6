import { extraOf, type Node } from '../description/schemas.js';
import { typeProblem } from '../description/type-check.js';
import { type Problem, pathTo } from '../errors.js';
import { formatBoolean, formatDate } from '../request/formats.js';
import { type Fields, isFields, isList, own } from '../values.js';

const MAX_DEPTH = 256;

/** Gives a parsed response the names, defaults and filters of its model. */
export class Shaper {
  readonly problems: Problem[] = [];
  /** Inferred types are a promise, so they are checked. Guzzle never checked a model, and files rely on that. */
  readonly #checks: boolean;

  constructor(checks: boolean) {
    this.#checks = checks;
  }

  value(node: Node, given: unknown, path: string, depth = 0): unknown {
    const isAbsent = given === undefined || (this.#checks && given === null && typeProblem(node, null) !== undefined);
    let value = isAbsent ? structuredClone(node.default) : given;
    let problem = value === undefined ? node.required && 'is missing' : typeProblem(node, value);
    if (!this.#checks) problem = undefined;
    if (depth > MAX_DEPTH) problem = `is more than ${MAX_DEPTH} levels deep`;
    if (problem) this.problems.push({ path, message: problem });
    if (problem || value === undefined || isAbsent) return value;
    if (isList(value)) {
      // In Guzzle 3, a list at the top is described as an object with additional properties.
      const items = node.items ?? node.additional;
      if (typeof items === 'object')
        value = value.map((item, index) => this.#member(items, item, pathTo(path, index), depth));
    } else if (isFields(value)) {
      value = this.fields(node, value, path, depth);
    }
    // Guzzle formats results too. In code, the inferred type is that of the wire.
    if (!this.#checks && node.format && value !== null) {
      value = node.format === 'boolean-string' ? formatBoolean(value) : (formatDate(node.format, value) ?? value);
    }
    return value === null ? value : node.filters.reduce<unknown>((passed, filter) => filter(passed), value);
  }

  /** `pick` gives the value of a property that is not in `wire`. */
  fields(
    node: Node,
    wire: Fields,
    path: string,
    depth = 0,
    pick?: (name: string, child: Node) => [unknown] | undefined,
  ): Fields {
    const rest = new Set(Object.keys(wire));
    const entries: [string, unknown][] = [];
    for (const [name, child] of node.properties) {
      const picked = pick?.(name, child);
      const xmlKey = node.xmlKeys.get(name);
      const key = xmlKey !== undefined && Object.hasOwn(wire, xmlKey) ? xmlKey : (child.sentAs ?? name);
      const value = this.value(child, picked ? picked[0] : own(wire, key), pathTo(path, name), depth + 1);
      if (value !== undefined) entries.push([name, value]);
      if (!picked) rest.delete(key);
      rest.delete(name);
    }
    const additional = extraOf(node);
    for (const key of additional ? rest : []) {
      entries.push([
        key,
        typeof additional === 'object' ? this.#member(additional, wire[key], pathTo(path, key), depth) : wire[key],
      ]);
    }
    return Object.fromEntries(entries);
  }

  /** A member of a list or a map cannot be absent. */
  #member(node: Node, given: unknown, path: string, depth: number): unknown {
    return this.value(
      given === null || given === undefined ? { ...node, required: true } : node,
      given,
      path,
      depth + 1,
    );
  }
}
