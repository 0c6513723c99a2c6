import { type Problem, pathTo } from '../errors.js';
import { type Fields, isFields, isList, own } from '../values.js';
import { type FieldEncoding, readEncodings, readStyle, type Styling } from './encodings.js';
import { builtInLocation, type CustomLocation } from './locations.js';
import { compile, fromPcre } from './pattern.js';
import { phpFilter } from './php-filters.js';
import { Reader, type Unsupported } from './reader.js';
import type { TypeName } from './types.js';

export const BOUNDS = ['minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems'] as const;

/** A schema that is ready to use. Models that refer to themselves make it a graph. */
export interface Node {
  path: string;
  /** Empty for any. */
  types: readonly TypeName[];
  location: string | undefined;
  /** Where `location` is `custom`. */
  custom: { name: string; hooks: CustomLocation } | undefined;
  /** Its keys in the description. */
  schema: Fields;
  sentAs: string | undefined;
  /** Of an XML list's items, when they have no `sentAs`. */
  name: string | undefined;
  required: boolean;
  static: boolean;
  default: unknown;
  enum: readonly unknown[] | undefined;
  pattern: RegExp | undefined;
  bounds: Partial<Record<(typeof BOUNDS)[number], number | undefined>>;
  format: string | undefined;
  filters: ((value: unknown) => unknown)[];
  check: ((value: unknown) => readonly Problem[]) | undefined;
  style: Styling | undefined;
  /** By media type. */
  content: Map<string, Node> | undefined;
  /** The one of `content` that a call has chosen. */
  mediaType?: string;
  encoding: Map<string, FieldEncoding> | undefined;
  properties: Map<string, Node>;
  /** XML lets properties share a name on the wire. Each of those has a key here that tells it from the others. */
  xmlKeys: Map<string, string>;
  additional: boolean | Node;
  items: Node | undefined;
  xml: { attribute: boolean; flattened: boolean; namespace: string | undefined };
  /** In PHP it would be an object of some class, such as a stream. */
  isInstance: boolean;
  /** What keeps it from being used. */
  blocker: Unsupported | undefined;
}

const TYPES: readonly TypeName[] = [
  'string',
  'integer',
  'number',
  'numeric',
  'boolean',
  'object',
  'array',
  'null',
  'binary',
  'any',
];
const FORMATS = ['date-time', 'date-time-http', 'date', 'time', 'timestamp', 'boolean-string'];
const KEYS = [
  ...['type', 'location', 'sentAs', 'required', 'default', 'static', 'enum', 'pattern', 'format', 'filters', ...BOUNDS],
  ...['properties', 'additionalProperties', 'items', '$ref', 'extends', 'description', 'data'],
  ...['style', 'explode', 'allowReserved', 'content', 'encoding', 'check', 'assumed'],
];

/** Turns the schemas of one description into nodes, each once. */
export class Schemas {
  readonly #reader: Reader;
  readonly #models: Fields;
  readonly #nodes = new Map<unknown, Node>();

  constructor(reader: Reader, models: Fields) {
    this.#reader = reader;
    this.#models = models;
    // First, so that a fault in a model is reported where it stands.
    for (const name of Object.keys(models)) this.model(name);
  }

  model(name: string): Node | undefined {
    return Object.hasOwn(this.#models, name) ? this.node(this.#models[name], pathTo('models', name)) : undefined;
  }

  node(given: unknown, path: string): Node {
    const known = this.#nodes.get(given);
    if (known) return known;
    const reader = this.#reader;
    const raw = this.#resolve(reader.fields(given, path, KEYS), path, []);
    const node = this.#leaf(raw, path);
    this.#nodes.set(given, node);
    const at = pathTo(path, 'properties');
    for (const [name, child] of Object.entries(reader.fields(raw.properties, at))) {
      node.properties.set(name, this.node(child, pathTo(at, name)));
    }
    const owners = new Map<string, string>();
    for (const [name, { sentAs = name }] of node.properties) {
      const first = owners.get(sentAs);
      if (first === undefined) owners.set(sentAs, name);
      // No XML name holds a space.
      else for (const sharer of [first, name]) node.xmlKeys.set(sharer, `${sentAs} ${sharer}`);
    }
    if (raw.content !== undefined && !reader.isGuzzle) {
      const where = pathTo(path, 'content');
      const media = Object.entries(reader.fields(raw.content, where));
      node.content = new Map(media.map(([type, one]) => [type, this.node(one, pathTo(where, type))]));
    }
    if (isFields(raw.items)) node.items = this.node(raw.items, pathTo(path, 'items'));
    const extra = raw.additionalProperties;
    node.additional = isFields(extra) ? this.node(extra, pathTo(path, 'additionalProperties')) : extra !== false;
    return node;
  }

  #resolve(raw: Fields, path: string, through: readonly string[]): Fields {
    const key = raw.$ref === undefined ? 'extends' : '$ref';
    const name = this.#reader.text(raw, key, path);
    if (name === undefined) return raw;
    const model = own(this.#models, name);
    if (model === undefined) this.#reader.report('model', name, pathTo(path, key));
    else if (through.includes(name)) this.#reader.complain(pathTo(path, key), 'leads in a circle');
    else if (isFields(model)) {
      const base = this.#resolve(model, pathTo('models', name), [...through, name]);
      return key === '$ref' ? { ...raw, ...base, name: raw.name ?? base.name ?? name } : { ...base, ...raw };
    }
    return raw;
  }

  #leaf(raw: Fields, path: string): Node {
    const reader = this.#reader;
    const blockers: (Unsupported | undefined)[] = [];
    const block = (kind: Unsupported['kind'], name: string, key: string): undefined =>
      void blockers.push(reader.report(kind, name, pathTo(path, key)));
    const [location, format, instanceOf] = ['location', 'format', 'instanceOf'].map((key) =>
      reader.text(raw, key, path),
    );
    const { locations = {} } = reader.options;
    const hooks = location !== undefined && Object.hasOwn(locations, location) ? locations[location] : undefined;
    const place = hooks ? 'custom' : builtInLocation(location ?? '', reader.isGuzzle);
    if (location !== undefined && !place) block('location', location, 'location');
    if (instanceOf !== undefined) reader.report('instanceOf', instanceOf, pathTo(path, 'instanceOf'));
    if (format && !reader.isGuzzle && !FORMATS.includes(format)) {
      reader.complain(pathTo(path, 'format'), `is not one of ${FORMATS.join(', ')}`);
    }
    const at = pathTo(path, 'data');
    const data = reader.fields(raw.data, at, ['xmlAttribute', 'xmlFlattened', 'xmlNamespace']);
    const choices = reader.members(raw, 'enum');
    const filters = reader.members(raw, 'filters', (one) => 'method' in one);
    return {
      path,
      types: this.#types(raw, path),
      location: location === undefined ? undefined : (place ?? 'nowhere'),
      custom: hooks && { name: String(location), hooks },
      schema: raw,
      sentAs: reader.text(raw, 'sentAs', path) || undefined,
      name: typeof raw.name === 'string' ? raw.name : undefined,
      required: reader.flag(raw, 'required', path),
      static: reader.flag(raw, 'static', path),
      default: reader.isGuzzle ? (raw.default ?? undefined) : raw.default,
      enum: choices.length > 0 ? choices : undefined,
      pattern: raw.pattern
        ? (this.#pattern(raw.pattern) ?? block('pattern', String(raw.pattern), 'pattern'))
        : undefined,
      bounds: Object.fromEntries(BOUNDS.map((key) => [key, reader.number(raw, key, path)])),
      format: FORMATS.find((known) => known === format),
      filters: filters.flatMap((filter) => this.#filter(filter, raw, block) ?? []),
      check: reader.code(raw, 'check', path),
      style: readStyle(reader, raw, path, place),
      content: undefined,
      encoding: readEncodings(reader, raw, path),
      properties: new Map(),
      xmlKeys: new Map(),
      additional: true,
      items: undefined,
      xml: {
        attribute: reader.flag(data, 'xmlAttribute', at),
        flattened: reader.flag(data, 'xmlFlattened', at),
        namespace: reader.text(data, 'xmlNamespace', at),
      },
      isInstance: instanceOf !== undefined,
      blocker: blockers.find(Boolean),
    };
  }

  #types(raw: Fields, path: string): TypeName[] {
    const names = this.#reader.list(raw, 'type');
    if (names.length === 0) return raw.properties ? ['object'] : raw.items ? ['array'] : [];
    const types = names.map((name) => {
      const type = TYPES.find((known) => known === name);
      if (!type)
        this.#reader.report('type', typeof name === 'string' ? name : JSON.stringify(name), pathTo(path, 'type'));
      return type ?? 'any';
    });
    return types.includes('any') ? [] : types;
  }

  #pattern(pattern: unknown): RegExp | undefined {
    if (pattern instanceof RegExp) return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
    return this.#reader.isGuzzle ? fromPcre(String(pattern)) : compile(String(pattern), 'u');
  }

  #filter(given: unknown, raw: Fields, block: (kind: 'filter', name: string, key: string) => undefined) {
    const name = String(isFields(given) ? given.method : given);
    const args = isFields(given) && isList(given.args) ? given.args : ['@value'];
    const { filters = {}, ignore } = this.#reader.options;
    const builtIn = this.#reader.isGuzzle && !ignore?.includes(name) ? phpFilter(name, args.length) : undefined;
    const run = typeof given === 'function' ? given : (own(filters, name) ?? builtIn);
    if (typeof run !== 'function') return block('filter', name, 'filters');
    return (value: unknown): unknown =>
      run(...args.map((arg) => (arg === '@value' ? value : arg === '@api' ? raw : arg)));
  }
}

/** A schema that says nothing but the location. */
export function plainNode(location: string, path: string): Node {
  return new Schemas(new Reader({}, false), {}).node({ location }, path);
}

/** The schema of an object's other members. A PHP array with keys has items too. */
export function extraOf({ types, items, additional }: Node): boolean | Node {
  return types.includes('array') && items ? items : additional;
}

/** The first thing, at any depth, that keeps a model from being used. */
export function blockerIn(root: Node): Unsupported | undefined {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.blocker) return node.blocker;
    for (const child of [...node.properties.values(), node.items, node.additional]) {
      if (typeof child === 'object') nodes.add(child);
    }
  }
  return undefined;
}
