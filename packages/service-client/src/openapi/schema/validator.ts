import { Ajv2020, type ErrorObject } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { messageOf, type Problem, ServiceError } from '../../errors.js';
import { isBinary, isFields, isList } from '../../values.js';
import { FORMATS, type JsonSchema, type Refer, toJsonSchema } from './json-schema.js';
import { patternOf } from './keywords.js';
import { problemsOf } from './problems.js';
import { type Direction, flatten, hiddenIn, type Model } from './shape.js';

/** Stands for bytes while a value is checked. */
const BYTES = '\0bytes';

function asJson(value: unknown): unknown {
  if (typeof value === 'bigint') return Number(value);
  if (isBinary(value)) return BYTES;
  if (isList(value)) return value.map(asJson);
  return isFields(value) ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asJson(item)])) : value;
}

function createAjv(): Ajv2020 {
  const regExp = Object.assign((source: string) => patternOf(source) ?? /(?:)/, { code: 'patternOf' });
  const ajv = new Ajv2020({
    // The schemas are of our own making.
    ...{ meta: false, validateSchema: false, strict: false, logger: false },
    ...{ allErrors: true, verbose: true, ownProperties: true, inlineRefs: false, multipleOfPrecision: 8 },
    code: { regExp, optimize: false },
  });
  formats.default(ajv, [...FORMATS]);
  const validate = (mode: string, value: unknown): boolean =>
    typeof value === 'string' || (value === null && mode !== 'only');
  return ajv.addKeyword({ keyword: 'binary', validate, errors: false });
}

/** Checks values against models. Nothing is compiled before a call needs it. */
export class Validator {
  readonly #direction: Direction;
  readonly #added = new Set<string>();
  #ajv: Ajv2020 | undefined;

  constructor(direction: Direction) {
    this.#direction = direction;
  }

  check(model: Model, given: unknown): Problem[] {
    this.#ajv ??= createAjv();
    const ajv = this.#ajv;
    const errorsOf = (schema: JsonSchema, value: unknown): ErrorObject[] => {
      const validate = ajv.compile(schema);
      return validate(value) ? [] : (validate.errors ?? []);
    };
    let validate: ReturnType<Ajv2020['getSchema']>;
    try {
      validate = ajv.getSchema(this.#add(ajv, model));
    } catch (cause) {
      throw new ServiceError('UNSUPPORTED', `The schema at ${model.spot.path} cannot be used: ${messageOf(cause)}`, {
        cause,
      });
    }
    const value = this.#direction === 'request' ? asJson(given) : given;
    try {
      return !validate || validate(value) ? [] : problemsOf(validate.errors ?? [], value, errorsOf);
    } catch (error) {
      if (error instanceof RangeError) return [{ path: '', message: 'is nested too deeply to be checked' }];
      throw error;
    }
  }

  /** Tells the validator of a model and of all that it leads to, and gives its address. */
  #add(ajv: Ajv2020, root: Model): string {
    const direction = this.#direction;
    const queue: { key: string; model: Model; hidden: string[] }[] = [];
    const refer: Refer = (model, around) => {
      const needs = (name: string): boolean => flatten([model.shape]).some(({ required }) => required?.includes(name));
      const hidden = around.filter((name) => !hiddenIn(model.shape, direction).has(name) && needs(name)).sort();
      const key = `m${model.id}-${Buffer.from(hidden.join('\0')).toString('hex')}`;
      if (!this.#added.has(key)) queue.push({ key, model, hidden });
      this.#added.add(key);
      return key;
    };
    const address = refer(root, []);
    for (const { key, model, hidden } of queue)
      ajv.addSchema({ allOf: [toJsonSchema(model.shape, direction, refer, hidden)] }, key);
    return address;
  }
}
