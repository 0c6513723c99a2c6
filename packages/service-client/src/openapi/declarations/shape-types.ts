import { Names, pascalCase } from '../operations/names.js';
import { tagsOf } from '../schema/json-schema.js';
import { conjunctsOf, type Direction, flatten, hiddenIn, type Model, NOTHING, type Shape } from '../schema/shape.js';
import { arrayOf, block, comment, intersection, literal, member, NEVER, type Type, UNKNOWN, union } from './syntax.js';

/** The names that the declarations use themselves. */
const RESERVED = [
  'Api',
  'Operations',
  'Binary',
  'Omit',
  'Record',
  'Date',
  'Blob',
  'Uint8Array',
  'ArrayBuffer',
  'AsyncIterable',
];

/** Writes shapes as types, and gathers the named ones that they need. */
export class ShapeTypes {
  readonly #names = new Names(RESERVED);
  readonly #named = new Map<string, { name: string; model: Model; direction: Direction }>();

  /** `around` are the properties that the shapes beside this one hide. */
  of(shape: Shape, direction: Direction, around: ReadonlySet<string> = new Set()): Type {
    if (shape === NOTHING) return NEVER;
    const hidden = new Set([...around, ...hiddenIn(shape, direction)]);
    const same = (other: Shape): Type => this.of(other, direction, hidden);
    const { model, discriminator } = shape;
    const branch = (one: Shape): Type => {
      const tags =
        discriminator && [...discriminator.mapping.values()].some((mapped) => mapped === one.model)
          ? tagsOf(discriminator, one)
          : [];
      const isText = flatten(
        flatten([one], false).flatMap(({ properties }) => properties?.get(discriminator?.property ?? '') ?? []),
        false,
      ).every(({ type, enum: choices }) => !choices && (!type || type.includes('string')));
      if (!discriminator || tags.length === 0 || !isText) return same(one);
      return intersection([same(one), block([member(discriminator.property, union(tags.map(literal)))])]);
    };
    return intersection([
      model ? this.#reference(model, direction, hidden) : UNKNOWN,
      ...(shape.allOf ?? []).map(same),
      this.#own(shape, direction, hidden),
      ...[shape.oneOf, shape.anyOf].map((branches) => (branches ? union(branches.map(branch)) : UNKNOWN)),
    ]);
  }

  /** The declarations of all models that have been named, and of those that they name. */
  declarations(): string[] {
    const all: string[] = [];
    for (const { name, model, direction } of this.#named.values()) {
      const { shape } = model;
      all.push(
        `${comment(shape.description, shape.deprecated)}export type ${name} = ${this.of(shape, direction).text};`,
      );
    }
    return all;
  }

  #reference(model: Model, direction: Direction, hidden: ReadonlySet<string>): Type {
    const key = `${model.id} ${direction}`;
    // ASCII, since compilers differ in which other letters they know.
    const stem = pascalCase(
      model.name
        .normalize('NFD')
        .replace(/\p{M}/gu, '')
        .replace(/[^a-z\d]/gi, ' '),
    ).replace(/^(?=\d|$)/, 'Model');
    const named = this.#named.get(key) ?? {
      name: this.#names.claim(direction === 'request' ? `${stem}Input` : stem),
      model,
      direction,
    };
    this.#named.set(key, named);
    const own = hiddenIn(model.shape, direction);
    const omitted = [...hidden].filter(
      (name) => !own.has(name) && flatten([model.shape], false).some(({ required }) => required?.includes(name)),
    );
    return { text: omitted.length > 0 ? `Omit<${named.name}, ${union(omitted.map(literal)).text}>` : named.name };
  }

  #own(shape: Shape, direction: Direction, hidden: ReadonlySet<string>): Type {
    const { properties, patternProperties, required, parts, prefixItems, format } = shape;
    const isRequest = direction === 'request';
    if (shape.enum) return union(shape.enum.map(literal));
    // Inside JSON, it can only be text.
    if (shape.isBinary)
      return union([{ text: isRequest ? 'Binary' : 'string' }, shape.type?.includes('null') ? literal(null) : NEVER]);
    const isObject = properties ?? patternProperties ?? required ?? parts?.additionalProperties;
    const types = shape.type ?? (isObject ? ['object'] : (parts?.items ?? prefixItems) ? ['array'] : undefined);
    const typeOf = (type: string): Type => {
      if (type === 'object') return this.#object(shape, direction, hidden);
      if (type === 'array') return { text: (isRequest ? 'readonly ' : '') + this.#array(shape, direction) };
      if (type === 'string' && isRequest && (format === 'date' || format === 'date-time'))
        return { text: 'string | Date', operator: '|' };
      return { text: type === 'integer' ? 'number' : type };
    };
    return types ? union(types.map(typeOf)) : UNKNOWN;
  }

  #array({ parts, prefixItems, rules }: Shape, direction: Direction): string {
    const rest = arrayOf(parts?.items ? this.of(parts.items, direction) : UNKNOWN);
    if (!prefixItems) return rest;
    const least = Number(rules?.minItems ?? 0);
    const first = prefixItems.map((item, index) => `(${this.of(item, direction).text})${index < least ? '' : '?'}`);
    return `[${[...first, ...(parts?.items === NOTHING ? [] : [`...${rest}`])].join(', ')}]`;
  }

  #object(shape: Shape, direction: Direction, hidden: ReadonlySet<string>): Type {
    const { properties = new Map<string, Shape>(), patternProperties, required = [], parts } = shape;
    const needed = new Set(required);
    const members = [...new Set([...properties.keys(), ...required])]
      .filter((name) => !hidden.has(name))
      .map((name) => {
        const one = properties.get(name);
        if (one)
          return member(name, this.of(one, direction), needed.has(name), comment(one.description, one.deprecated));
        // Another shape says what it is.
        return member(name, UNKNOWN);
      });
    const extra = parts?.additionalProperties;
    const others = [...(patternProperties?.values() ?? []), ...(extra && extra !== NOTHING ? [extra] : [])];
    if (others.length > 0) {
      // An index signature must cover the named properties too.
      const type = members.length > 0 ? UNKNOWN : union(others.map((one) => this.of(one, direction)));
      return block([...members, `[key: string]: ${type.text};`]);
    }
    if (members.length > 0) return block(members);
    const isDescribed = conjunctsOf(shape).length > 0 || shape.oneOf || shape.anyOf;
    return {
      text: isDescribed || properties.size > 0 ? 'object' : `{ [key: string]: ${extra ? 'never' : 'unknown'} }`,
    };
  }
}
