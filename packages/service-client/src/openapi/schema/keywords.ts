import { compile } from '../../description/pattern.js';
import { kindOf } from '../../media-types.js';
import { type Fields, isFields, isList } from '../../values.js';
import type { Shape } from './shape.js';

const TYPES = new Set(['string', 'number', 'integer', 'boolean', 'object', 'array', 'null']);
const NUMBERS = new Set([
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'minLength', 'maxLength', 'minItems', 'maxItems'],
  ...['minProperties', 'maxProperties', 'minContains', 'maxContains'],
]);

/** Documents have patterns such as `[\w-.]`, which only the older syntax allows. */
export const patternOf = (source: string): RegExp | undefined => compile(source, 'u') ?? compile(source, '');

const namesIn = (list: readonly unknown[]): string[] => [
  ...new Set(list.filter((name) => typeof name !== 'object').map(String)),
];

function rulesOf(raw: Fields): Record<string, unknown> | undefined {
  const rules: Record<string, unknown> = {};
  for (const key in raw) if (NUMBERS.has(key) && Number.isFinite(raw[key])) rules[key] = raw[key];
  // Before 3.1 they are flags on the bounds.
  if (raw.exclusiveMinimum === true && 'minimum' in rules) rules.exclusiveMinimum = rules.minimum;
  if (raw.exclusiveMaximum === true && 'maximum' in rules) rules.exclusiveMaximum = rules.maximum;
  if (typeof raw.multipleOf === 'number' && raw.multipleOf > 0) rules.multipleOf = raw.multipleOf;
  if (raw.uniqueItems === true) rules.uniqueItems = true;
  if (typeof raw.pattern === 'string' && patternOf(raw.pattern)) rules.pattern = raw.pattern;
  if (isFields(raw.dependentRequired)) {
    const lists = Object.entries(raw.dependentRequired).map(([name, list]) => [name, namesIn([list].flat())]);
    rules.dependentRequired = Object.fromEntries(lists);
  }
  return Object.keys(rules).length > 0 ? rules : undefined;
}

/** The keywords that hold no other schema. One whose value makes no sense is left out. */
export function plainKeywords(raw: Fields): Shape {
  const shape: Shape = {};
  const named = isList(raw.type) ? raw.type.map(String) : [raw.type];
  const types = named.filter((type): type is string => typeof type === 'string' && TYPES.has(type));
  if (types.length > 0) shape.type = [...new Set(types)];
  // How 3.1 marks a file. A string of JSON or of plain text is still a string.
  const media =
    typeof raw.contentMediaType === 'string' && raw.contentEncoding === undefined
      ? kindOf(raw.contentMediaType)
      : undefined;
  const isRaw = types.length === 0 ? media !== undefined : media === 'bytes' && types.includes('string');
  if (raw.type === 'file' || isRaw || (raw.format === 'binary' && (types.length === 0 || types.includes('string'))))
    shape.isBinary = true;
  else if (typeof raw.format === 'string') shape.format = raw.format;
  const choices = raw.const !== undefined ? [raw.const] : isList(raw.enum) ? raw.enum : [];
  // YAML reads `enum: [1, true]` as other than text, even for a string.
  const isText = raw.type === 'string';
  if (choices.length > 0)
    shape.enum = choices.map((choice) => (isText && typeof choice !== 'object' ? String(choice) : choice));
  if (isList(raw.required)) shape.required = namesIn(raw.required);
  const rules = rulesOf(raw);
  if (rules) shape.rules = rules;
  return shape;
}

/** Adds what describes a value and rules none out, and `nullable`. */
export function annotated(given: Shape, raw: Fields): Shape {
  let shape = given;
  if (raw.nullable === true || raw['x-nullable'] === true) {
    if (shape.model || shape.allOf || shape.oneOf || shape.anyOf || shape.isBinary)
      shape = { anyOf: [shape, { type: ['null'] }] };
    if (shape.type && !shape.type.includes('null')) shape.type.push('null');
    if (shape.enum && !shape.enum.includes(null)) shape.enum = [...shape.enum, null];
  }
  if (typeof raw.description === 'string') shape.description = raw.description;
  if (raw.default !== undefined) shape.default = raw.default;
  for (const flag of ['deprecated', 'readOnly', 'writeOnly'] as const) if (raw[flag] === true) shape[flag] = true;
  return shape;
}
