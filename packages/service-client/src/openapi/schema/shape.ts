import type { Fault, Spot } from '../document/spot.js';

/** A schema of any version of OpenAPI, in the words of JSON Schema 2020-12. */
export interface Shape {
  /** Its `$ref`. */
  model?: Model;
  type?: string[];
  enum?: readonly unknown[];
  format?: string;
  /** It is bytes, and no JSON value. */
  isBinary?: boolean;
  description?: string | undefined;
  deprecated?: boolean;
  default?: unknown;
  readOnly?: boolean;
  writeOnly?: boolean;
  required?: string[];
  properties?: Map<string, Shape>;
  patternProperties?: Map<string, Shape>;
  dependentSchemas?: Map<string, Shape>;
  allOf?: Shape[];
  oneOf?: Shape[];
  anyOf?: Shape[];
  prefixItems?: Shape[];
  /** Keywords that hold one schema, such as `items` and `not`. */
  parts?: Partial<Record<(typeof SINGLES)[number], Shape>>;
  /** Keywords that hold no schema and need no translation, such as `minimum`. */
  rules?: Record<string, unknown>;
  /** The property that tells the branches apart, and the values that the document maps to models. */
  discriminator?: { property: string; mapping: Map<string, Model> };
}

/** A schema that is referred to. Models make shapes a graph. */
export interface Model {
  id: number;
  name: string;
  spot: Spot;
  shape: Shape;
  /** The models that its shape refers to. */
  uses: Set<Model>;
  /** The first thing that is wrong in it, or in a model that it leads to. */
  fault?: Fault | undefined;
}

export type Direction = 'request' | 'response';

export const SINGLES = [
  'items',
  'additionalProperties',
  'not',
  'if',
  'then',
  'else',
  'contains',
  'propertyNames',
  'unevaluatedProperties',
  'unevaluatedItems',
] as const;

export const ANYTHING: Shape = {};
export const NOTHING: Shape = { parts: { not: ANYTHING } };

/** The shapes that a value of this one must fit as well. */
export const conjunctsOf = ({ model, allOf = [] }: Shape): Shape[] => (model ? [model.shape, ...allOf] : allOf);
export const branchesOf = ({ oneOf = [], anyOf = [] }: Shape): Shape[] => [...oneOf, ...anyOf];

/** These shapes, and all that describe the same value. Without `branches`, only those that always hold. */
export function flatten(shapes: readonly Shape[], branches = true): Shape[] {
  const all = new Set(shapes);
  for (const shape of all) {
    for (const next of conjunctsOf(shape)) all.add(next);
    if (branches) for (const next of branchesOf(shape)) all.add(next);
  }
  return [...all];
}

const hidden = {
  request: new WeakMap<Shape, ReadonlySet<string>>(),
  response: new WeakMap<Shape, ReadonlySet<string>>(),
};

/** The properties that do not travel this way: `readOnly` ones in a request, and `writeOnly` ones in a response. */
export function hiddenIn(shape: Shape, direction: Direction): ReadonlySet<string> {
  const known = hidden[direction].get(shape);
  if (known) return known;
  const flag = direction === 'request' ? 'readOnly' : 'writeOnly';
  const own = [...(shape.properties ?? [])].filter(([, property]) =>
    flatten([property], false).some((one) => one[flag]),
  );
  const branches = branchesOf(shape);
  const has = (branch: Shape, name: string): boolean =>
    flatten([branch]).some(({ properties }) => properties?.has(name));
  // What one branch hides, another may need.
  const agreed = [...new Set(branches.flatMap((branch) => [...hiddenIn(branch, direction)]))].filter((name) =>
    branches.every((branch) => hiddenIn(branch, direction).has(name) || !has(branch, name)),
  );
  const names = new Set([
    ...own.map(([name]) => name),
    ...conjunctsOf(shape).flatMap((one) => [...hiddenIn(one, direction)]),
    ...agreed,
  ]);
  hidden[direction].set(shape, names);
  return names;
}
