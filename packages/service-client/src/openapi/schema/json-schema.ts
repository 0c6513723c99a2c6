import { branchesOf, type Direction, flatten, hiddenIn, type Model, NOTHING, type Shape } from './shape.js';

export type JsonSchema = boolean | Record<string, unknown>;

/** Gives the address of a model. `hidden` are properties that the shapes around it excuse from being required. */
export type Refer = (model: Model, hidden: readonly string[]) => string;

/** Formats that mean one thing. Documents give others, such as `uri`, to values that are none. */
export const FORMATS = ['date', 'date-time', 'uuid', 'email', 'ipv4', 'ipv6', 'int32'] as const;

/** The values of the discriminator that select a branch. */
export function tagsOf({ property, mapping }: NonNullable<Shape['discriminator']>, branch: Shape): unknown[] {
  const mapped = [...mapping].filter(([, model]) => model === branch.model).map(([value]) => value);
  if (mapped.length > 0) return mapped;
  const declared = flatten([branch], false).flatMap(({ properties }) => properties?.get(property) ?? []);
  const fixed = flatten(declared, false).find((one) => one.enum?.length === 1)?.enum;
  return fixed ? [...fixed] : branch.model ? [branch.model.name] : [];
}

/** A shape as the validator takes it, for one direction. */
export function toJsonSchema(
  shape: Shape,
  direction: Direction,
  refer: Refer,
  around: readonly string[] = [],
): JsonSchema {
  if (shape === NOTHING) return false;
  const hidden = [...new Set([...around, ...hiddenIn(shape, direction)])];
  const same = (other: Shape): JsonSchema => toJsonSchema(other, direction, refer, hidden);
  const part = (other: Shape): JsonSchema => toJsonSchema(other, direction, refer);
  const schema: Record<string, unknown> = { ...shape.rules };
  if (shape.model) schema.$ref = refer(shape.model, hidden);
  if (shape.isBinary) schema.binary = shape.type?.includes('null') ? 'or null' : 'only';
  else if (shape.type) schema.type = shape.type;
  if (shape.enum) schema.enum = shape.enum;
  if (FORMATS.some((format) => format === shape.format)) schema.format = shape.format;
  if (shape.required) schema.required = shape.required.filter((name) => !hidden.includes(name));
  if (shape.prefixItems) schema.prefixItems = shape.prefixItems.map(part);
  for (const key of ['properties', 'patternProperties', 'dependentSchemas'] as const) {
    const convert = key === 'dependentSchemas' ? same : part;
    if (shape[key]) schema[key] = Object.fromEntries([...shape[key]].map(([name, one]) => [name, convert(one)]));
  }
  for (const [key, one] of Object.entries(shape.parts ?? {}))
    schema[key] = key === 'then' || key === 'else' ? same(one) : part(one);

  let choice: Record<string, unknown> = {};
  for (const key of ['oneOf', 'anyOf'] as const) if (shape[key]) choice[key] = shape[key].map(same);
  const all = shape.allOf?.map(same) ?? [];
  const { discriminator } = shape;
  if (discriminator) {
    const { property } = discriminator;
    const branches = branchesOf(shape).map((branch) => ({ branch, tags: tagsOf(discriminator, branch) }));
    const tagged = branches.filter(({ tags }) => tags.length > 0);
    const having = (tags: unknown[]): JsonSchema => ({
      type: 'object',
      required: [property],
      properties: { [property]: { enum: tags } },
    });
    const tags = tagged.flatMap((one) => one.tags);
    // A value that names its branch is checked against that alone, though it might fit another too.
    if (tags.length > 0 && new Set(tags).size === tags.length) {
      for (const one of tagged) all.push({ if: { not: having(one.tags) }, else: same(one.branch) });
      all.push({ if: having(tags), else: choice });
      choice = {};
    }
  }
  return { ...schema, ...choice, ...(all.length > 0 && { allOf: all }) };
}
