import { pointerSegments } from '@hyperjump/json-pointer';
import type { ErrorObject } from 'ajv';
import { type Problem, pathTo } from '../../errors.js';
import { isFields, isList, own } from '../../values.js';
import type { JsonSchema } from './json-schema.js';

type ErrorsOf = (schema: JsonSchema, value: unknown) => ErrorObject[];

const NOUNS = new Map(
  Object.entries({
    string: 'a string',
    integer: 'an integer',
    number: 'a number',
    boolean: 'true or false',
    object: 'an object',
    array: 'an array',
  }),
);

const isMismatch = ({ keyword, instancePath }: ErrorObject): boolean => keyword === 'type' && instancePath === '';

const atTop = (errors: readonly ErrorObject[]): number =>
  errors.filter(({ instancePath }) => instancePath === '').length;

/** A branch that has the value's own keys is the one that was meant, however much is wrong inside them. */
const byNearness = (one: ErrorObject[], other: ErrorObject[]): number =>
  atTop(one) - atTop(other) || one.length - other.length;

/** What stands for a failed `oneOf` or `anyOf`, given the errors of each branch. */
function summarize(choice: ErrorObject, branches: ErrorObject[][], errorsOf: ErrorsOf): ErrorObject[] {
  if (choice.params.passingSchemas) return [{ ...choice, message: 'must fit only one of its alternatives' }];
  const each = branches.map((errors) => pruned(errors, errorsOf));
  const near = each.filter((errors) => !errors.some(isMismatch)).sort(byNearness);
  if (!near[0]) {
    const type = each.flatMap((errors) => errors.find(isMismatch)?.params.type);
    return [{ ...choice, keyword: 'type', params: { type } }];
  }
  const nearest = near[0].map((error) => ({
    ...error,
    instancePath: choice.instancePath + error.instancePath,
  }));
  return near.length === 1 ? nearest : [{ ...choice, message: 'must fit one of its alternatives' }, ...nearest];
}

/** The validator lists the errors of every branch before that of the choice. Only the nearest branch's are of use. */
function pruned(errors: readonly ErrorObject[], errorsOf: ErrorsOf): ErrorObject[] {
  const groups: ErrorObject[][] = [];
  for (let index = errors.length - 1; index >= 0; index--) {
    const error = errors[index];
    if (!error || error.keyword === 'if') continue;
    if ((error.keyword === 'oneOf' || error.keyword === 'anyOf') && Array.isArray(error.schema)) {
      // It stops at the second branch that fits.
      const tried: JsonSchema[] = error.schema.slice(0, error.params.passingSchemas?.[1]);
      const branches = tried.map((branch) => errorsOf(branch, error.data));
      index -= branches.flat().length;
      groups.push(summarize(error, branches, errorsOf));
    } else groups.push([error]);
  }
  return groups.reverse().flat();
}

function wordsFor({ keyword, params, message = 'is wrong' }: ErrorObject): string {
  if (keyword === 'required') return 'is required';
  if (/^(?:additional|unevaluated)Properties$/.test(keyword)) return 'is not a known property';
  if (keyword === 'binary') return 'must be text, bytes, a file or a stream';
  if (keyword === 'false schema' || keyword === 'not') return 'is not allowed';
  if (keyword === 'type')
    return `must be ${[...new Set([params.type].flat())].map((type) => NOUNS.get(type) ?? type).join(' or ')}`;
  if (keyword === 'enum')
    return `must be one of ${params.allowedValues.map((one: unknown) => JSON.stringify(one)).join(', ')}`;
  return message.replace('NOT', 'not').replace('be >=', 'be at least').replace('be <=', 'be at most');
}

/** The validator's errors in our words, each once. */
export function problemsOf(errors: readonly ErrorObject[], root: unknown, errorsOf: ErrorsOf): Problem[] {
  const problems = pruned(errors, errorsOf).map((error) => {
    let [path, value] = ['', root];
    for (const key of pointerSegments(error.instancePath)) {
      path = pathTo(path, isList(value) ? Number(key) : key);
      value = isList(value) ? value[Number(key)] : isFields(value) ? own(value, key) : undefined;
    }
    const { missingProperty, additionalProperty, unevaluatedProperty } = error.params;
    const key = error.keyword === 'required' ? missingProperty : (additionalProperty ?? unevaluatedProperty);
    return { path: key === undefined ? path : pathTo(path, key), message: wordsFor(error) };
  });
  return [...new Map(problems.map((problem) => [`${problem.path} ${problem.message}`, problem])).values()];
}
