import { isBinary, isFields, isList, isNumeric } from '../values.js';
import type { Node } from './schemas.js';
import type { TypeName } from './types.js';

const TYPES: Record<TypeName, [noun: string, test: (value: unknown) => boolean]> = {
  string: ['a string', (value) => typeof value === 'string'],
  integer: ['an integer', Number.isInteger],
  number: ['a number', Number.isFinite],
  numeric: ['a number', (value) => Number.isFinite(value) || isNumeric(value)],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  object: ['an object', isFields],
  array: ['an array', isList],
  null: ['null', (value) => value === null],
  binary: ['text, bytes, a file or a stream', (value) => typeof value === 'string' || isBinary(value)],
  any: ['anything', () => true],
};

/** What is wrong with the kind of a value, if anything. */
export function typeProblem(
  { types, enum: choices }: Pick<Node, 'types' | 'enum'>,
  value: unknown,
): string | undefined {
  if (types.length > 0 && !types.some((type) => TYPES[type][1](value))) {
    return `must be ${types.map((type) => TYPES[type][0]).join(' or ')}`;
  }
  if (!choices || choices.includes(value)) return undefined;
  return `must be one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`;
}
