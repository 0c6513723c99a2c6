import { HttpSyntaxError } from './errors.js';
import { percentEncode } from './percent-encoding.js';
import { classOf, type PlainObject } from './plain-object.js';

type Scalar = string | number | bigint | boolean;
type Member = Scalar | null | undefined;

/** A template variable: a scalar, a list, or key-value pairs. `null` and `undefined` count as not defined. */
export type TemplateValue = Member | readonly Member[] | ReadonlyMap<string, Member> | Readonly<Record<string, Member>>;

/** The variables of a template, by name. */
export type TemplateVariables = Readonly<Record<string, TemplateValue>> | PlainObject;

interface Operator {
  first: string;
  separator: string;
  /** What follows the name of an empty value. It is absent for operators that write no names. */
  ifEmpty?: string;
  encode(text: string): string;
}

/** Leaves reserved characters and existing escapes as they are. */
function encodeKeepingReserved(text: string): string {
  return text.replace(/[^A-Za-z0-9._~:/?#[\]@!$&'()*+,;=%-]+|%(?![0-9A-Fa-f]{2})/g, percentEncode);
}

// RFC 6570 appendix A
const SIMPLE: Operator = { first: '', separator: ',', encode: percentEncode };
const OPERATORS = new Map<string, Operator>([
  ['+', { first: '', separator: ',', encode: encodeKeepingReserved }],
  ['#', { first: '#', separator: ',', encode: encodeKeepingReserved }],
  ['.', { first: '.', separator: '.', encode: percentEncode }],
  ['/', { first: '/', separator: '/', encode: percentEncode }],
  [';', { first: ';', separator: ';', ifEmpty: '', encode: percentEncode }],
  ['?', { first: '?', separator: '&', ifEmpty: '=', encode: percentEncode }],
  ['&', { first: '&', separator: '&', ifEmpty: '=', encode: percentEncode }],
]);

const VARSPEC = /^([\w.%]+)(?::([1-9]\d{0,3})|(\*))?$/;
const BAD_NAME = /^\.|\.\.|\.$|%(?![0-9A-Fa-f]{2})/;

function malformed(problem: string): HttpSyntaxError {
  return new HttpSyntaxError('INVALID_TEMPLATE', `Malformed URI template: ${problem}`);
}

function textOf(name: string, member: unknown): string {
  if (typeof member !== 'object' && typeof member !== 'function') return String(member);
  throw new HttpSyntaxError('INVALID_VALUE', `The template variable "${name}" must be a scalar, a list or flat pairs`);
}

function pairsOf(name: string, value: object): [unknown, unknown][] {
  if (Array.isArray(value)) return value.map((member) => [undefined, member]);
  if (classOf(value) === 'Map') return [...(value as Map<unknown, unknown>)];
  // A Date or a URL has no entries, and would vanish from the URL without a word.
  if (classOf(value) !== 'Object') textOf(name, value);
  return Object.entries(value);
}

function expandVariable(varspec: string, operator: Operator, variables: TemplateVariables): string[] {
  const [, name, prefix, explode] = VARSPEC.exec(varspec) ?? [];
  if (name === undefined || BAD_NAME.test(name)) throw malformed(`${JSON.stringify(varspec)} is not a variable`);
  const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
  if (value === undefined || value === null) return [];

  const { encode, ifEmpty } = operator;
  const pair = (key: string, text: string): string => (text === '' ? key + (ifEmpty ?? '=') : `${key}=${text}`);
  const named = (text: string): string => (ifEmpty === undefined ? text : pair(name, text));
  if (typeof value !== 'object') {
    const text = textOf(name, value);
    return [named(encode(prefix ? [...text.slice(0, 2 * Number(prefix))].slice(0, Number(prefix)).join('') : text))];
  }
  if (prefix) throw malformed(`the prefix in "${varspec}" cannot apply to a list or to pairs`);

  const members = pairsOf(name, value)
    .filter(([, member]) => member !== undefined && member !== null)
    .map(([key, member]) => ({
      key: key === undefined ? undefined : encode(String(key)),
      text: encode(textOf(name, member)),
    }));
  if (explode) return members.map(({ key, text }) => (key === undefined ? named(text) : pair(key, text)));
  if (members.length === 0) return [];
  return [named(members.map(({ key, text }) => (key === undefined ? text : `${key},${text}`)).join(','))];
}

function expandExpression(expression: string, variables: TemplateVariables): string {
  const operator = OPERATORS.get(expression.charAt(0)) ?? SIMPLE;
  const varspecs = (operator === SIMPLE ? expression : expression.slice(1)).split(',');
  const parts = varspecs.flatMap((varspec) => expandVariable(varspec, operator, variables));
  return parts.length === 0 ? '' : operator.first + parts.join(operator.separator);
}

/** Expands a URI template of any level of RFC 6570. A malformed template throws `HttpSyntaxError`. */
export function expandUriTemplate(template: string, variables: TemplateVariables = {}): string {
  return template.replace(/\{([^{}]*)\}|([^{}]+)|[{}]/g, (brace, expression?: string, literal?: string, at = 0) => {
    if (expression !== undefined) return expandExpression(expression, variables);
    if (literal !== undefined) return encodeKeepingReserved(literal);
    throw malformed(`the "${brace}" at position ${at} has no partner`);
  });
}
