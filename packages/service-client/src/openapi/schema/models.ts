import { percentDecode } from '@sabrewing/http-utils';
import { type Fields, isFields, isList } from '../../values.js';
import { LIMITS } from '../document/limits.js';
import type { References } from '../document/references.js';
import { Fault, type Spot } from '../document/spot.js';
import { breakCircles } from './circles.js';
import { annotated, patternOf, plainKeywords } from './keywords.js';
import { ANYTHING, type Model, NOTHING, type Shape, SINGLES } from './shape.js';

const LISTS = ['allOf', 'oneOf', 'anyOf', 'prefixItems'] as const;
const MAPS = ['properties', 'patternProperties', 'dependentSchemas'] as const;

function nameOf({ key, file, parent }: Spot): string {
  return parent
    ? String(key)
    : percentDecode(file.url.replace(/\?.*/s, '').split('/').at(-1) ?? '').replace(/\.\w+$/, '');
}

/** Turns the schemas of one document into shapes, each once. */
export class Models {
  readonly #references: References;
  /** Before 3.1, the keywords beside a `$ref` do not count. */
  readonly #hasSiblings: boolean;
  readonly #models = new Map<unknown, Model>();
  readonly #all: Model[] = [];
  readonly #seen = new Set<unknown>();
  readonly #referred = new Set<Model>();

  constructor(references: References, hasSiblings: boolean) {
    this.#references = references;
    this.#hasSiblings = hasSiblings;
  }

  /** The model of the schema at a spot. It has its shape after `finish`. */
  at(spot: Spot): Model {
    const known = isFields(spot.value) ? this.#models.get(spot.value) : undefined;
    if (known) return known;
    const model: Model = {
      id: this.#all.length,
      name: nameOf(spot),
      spot,
      shape: ANYTHING,
      uses: new Set(),
      fault: undefined,
    };
    this.#models.set(spot.value, model);
    this.#all.push(model);
    return model;
  }

  /** Reads every model, with those that they lead to. */
  finish(): void {
    for (const model of this.#all) model.shape = this.#shape(model.spot, model, 0);
    breakCircles(this.#referred);
    const faulty = this.#all.filter(({ fault }) => fault);
    const users = faulty.length > 0 ? usersOf(this.#all) : undefined;
    for (const model of faulty) {
      for (const user of users?.get(model) ?? []) {
        if (!user.fault) faulty.push(user);
        user.fault ??= model.fault;
      }
    }
  }

  #refer(spot: Spot, owner: Model): Model {
    const model = this.at(spot);
    owner.uses.add(model);
    this.#referred.add(model);
    return model;
  }

  #shape(spot: Spot, owner: Model, depth: number): Shape {
    const raw = spot.value;
    if (raw === false) return NOTHING;
    if (raw === true || !spot.exists) return ANYTHING;
    try {
      if (!isFields(raw)) throw new Fault(spot, 'must be a schema');
      if (depth > LIMITS.depth) throw new Fault(spot, `is nested more than ${LIMITS.depth} levels deep`);
      // An alias, or a document whose references were replaced, has one object in many places or inside itself.
      if (depth > 0 && this.#seen.has(raw)) return { model: this.#refer(spot, owner) };
      const key = raw.$ref === undefined ? '$dynamicRef' : '$ref';
      const model = raw[key] === undefined ? undefined : this.#refer(this.#references.target(spot.at(key)), owner);
      const shape = model && !this.#hasSiblings ? {} : this.#keywords(spot, raw, owner, depth);
      if (model) shape.model = model;
      return annotated(shape, raw);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      owner.fault ??= error;
      return ANYTHING;
    }
  }

  #keywords(spot: Spot, raw: Fields, owner: Model, depth: number): Shape {
    const shape = plainKeywords(raw);
    const inner = (child: Spot): Shape => {
      this.#seen.add(raw);
      return this.#shape(child, owner, depth + 1);
    };
    for (const key of LISTS) {
      const list = raw[key] === undefined ? [] : spot.at(key).items();
      if (list.length > 0) shape[key] = list.map(inner);
    }
    for (const key of MAPS) {
      if (raw[key] === undefined) continue;
      const entries = spot
        .at(key)
        .entries()
        .filter(([name]) => key !== 'patternProperties' || patternOf(name));
      // Text in place of a property's schema is a keyword that was indented too far.
      shape[key] = new Map(
        entries.map(([name, child]) => [
          name,
          isFields(child.value) || child.value === false ? inner(child) : ANYTHING,
        ]),
      );
    }
    for (const key of SINGLES) {
      if (raw[key] === undefined || raw[key] === null) continue;
      if (key === 'items' && isList(raw.items)) shape.prefixItems = spot.at(key).items().map(inner);
      else shape.parts = { ...shape.parts, [key]: inner(spot.at(key)) };
    }
    if (shape.prefixItems?.length === 0) delete shape.prefixItems;
    if (isFields(raw.discriminator) && (shape.oneOf || shape.anyOf))
      this.#discriminate(shape, spot.at('discriminator'), owner);
    return shape;
  }

  #discriminate(shape: Shape, spot: Spot, owner: Model): void {
    const property = spot.text('propertyName');
    if (property === undefined) return;
    const branches = [...(shape.oneOf ?? []), ...(shape.anyOf ?? [])].flatMap(({ model }) => model ?? []);
    const mapping = new Map<string, Model>();
    for (const [value, target] of spot.at('mapping').entries()) {
      try {
        mapping.set(
          value,
          branches.find(({ name }) => name === target.value) ?? this.#refer(this.#references.target(target), owner),
        );
      } catch (error) {
        // A discriminator is only a short cut: the branches decide without it.
        if (!(error instanceof Fault)) throw error;
      }
    }
    shape.discriminator = { property, mapping };
  }
}

/** For each model, those of `models` that refer to it. */
function usersOf(models: Iterable<Model>): Map<Model, Model[]> {
  const users = new Map<Model, Model[]>();
  for (const model of models) {
    for (const used of model.uses) if (!users.get(used)?.push(model)) users.set(used, [model]);
  }
  return users;
}
