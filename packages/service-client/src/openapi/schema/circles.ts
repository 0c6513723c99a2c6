import { LIMITS } from '../document/limits.js';
import { Fault } from '../document/spot.js';
import { ANYTHING, branchesOf, flatten, type Model, type Shape } from './shape.js';

/** The references in a shape that describe the very same value, and no part of it. */
function referencesIn(root: Shape): Shape[] {
  const all = [root];
  for (const shape of all) {
    const { not, if: condition, then, else: otherwise } = shape.parts ?? {};
    for (const next of [
      shape.allOf ?? [],
      branchesOf(shape),
      [...(shape.dependentSchemas?.values() ?? [])],
      not,
      condition,
      then,
      otherwise,
    ].flat())
      if (next) all.push(next);
  }
  return all.filter(({ model }) => model);
}

/** `Pet` is one of `Cat` and `Dog`, which each extend `Pet`. They mean what `Pet` has besides that choice. */
function extendWithoutChoice(parent: Model): void {
  if (branchesOf(parent.shape).length === 0) return;
  const { oneOf: _oneOf, anyOf: _anyOf, discriminator: _discriminator, ...common } = parent.shape;
  for (const shape of flatten(branchesOf(parent.shape), false)) {
    if (shape.allOf) shape.allOf = shape.allOf.map((base) => (base.model === parent ? common : base));
  }
}

/** Ends every circle of references that never steps into a property or an item, since no check of one would end. */
export function breakCircles(models: ReadonlySet<Model>): void {
  for (const model of models) extendWithoutChoice(model);
  const heights = new Map<Model, number>();
  function visit(model: Model, depth: number): number {
    const known = heights.get(model);
    if (known !== undefined) return known;
    heights.set(model, Infinity);
    const below = (next: Model | undefined): number =>
      next && depth < LIMITS.hops ? visit(next, depth + 1) + 1 : Infinity;
    let height = referencesIn(model.shape).reduce((most, shape) => Math.max(most, below(shape.model)), 0);
    if (height > LIMITS.hops) {
      model.fault ??= new Fault(model.spot, `leads in a circle, or through more than ${LIMITS.hops} references`);
      [model.shape, height] = [ANYTHING, 0];
    }
    heights.set(model, height);
    return height;
  }
  for (const model of models) visit(model, 0);
}
