import type { OperationDescription, Schema } from '../../description/types.js';
import { kindOf } from '../../media-types.js';
import { isBinary, isFields, isList } from '../../values.js';
import { outgoing } from '../schema/outgoing.js';
import { flatten, type Model } from '../schema/shape.js';
import type { Validator } from '../schema/validator.js';
import { type Answer, type Endpoint, failuresOf, type Media, type Parameter } from './endpoint.js';
import { locationOf } from './parameters.js';
import { acceptOf, listOf, readAnswer } from './results.js';

/** Without one, values of that direction are not checked against their schemas. */
export interface Validators {
  request: Validator | undefined;
  response: Validator | undefined;
}

function rulesOf(model: Model, validator: Validator | undefined): Pick<Schema, 'filters' | 'check'> {
  return {
    filters: [(value: unknown) => outgoing([model.shape], value)],
    check: validator && ((value) => validator.check(model, value)),
  };
}

function parameterOf(parameter: Parameter, validator: Validator | undefined): Schema {
  const { wireName, place, required, encoding, model, mediaType } = parameter;
  const rules = rulesOf(model, validator);
  const common = { location: locationOf(place), sentAs: wireName, required, ...encoding };
  if (mediaType) return { ...common, content: { [mediaType]: rules } };
  const shapes = flatten([model.shape], false);
  // Pages are counted in text if the parameter is text.
  const isText =
    validator && shapes.some(({ type, format, isBinary }) => type?.join() === 'string' && !format && !isBinary);
  return {
    ...common,
    ...rules,
    ...(isText && { type: 'string' }),
    assumed: shapes.find((one) => 'default' in one)?.default,
  };
}

function mediaOf(
  { type, model, encoding }: Media,
  validator: Validator | undefined,
): NonNullable<Schema['content']>[string] {
  const [kind, rules] = [kindOf(type), rulesOf(model, validator)];
  if (kind === 'json') return rules;
  if (kind === 'form') return { ...rules, type: 'object', encoding };
  if (kind === 'multipart') {
    const files = flatten([model.shape])
      .flatMap(({ properties = [] }) => [...properties])
      .filter(([, shape]) => {
        return flatten([shape, shape.parts?.items ?? shape]).some((one) => one.isBinary);
      });
    const asFiles = files.map(([name]) => [
      name,
      { contentType: encoding?.[name]?.contentType ?? 'application/octet-stream, */*' },
    ]);
    return { ...rules, type: 'object', encoding: { ...encoding, ...Object.fromEntries(asFiles) } };
  }
  // The schema of any other media type describes what the text means, such as the elements of XML, and not the text.
  const isOpen = /^(?:\*|application)\/\*/.test(type);
  const isScalar = flatten([model.shape], false).some((one) =>
    one.type?.every((name) => name !== 'object' && name !== 'array'),
  );
  return {
    filters: rules.filters,
    check(value) {
      const isNested = isFields(value) || isList(value);
      if (isNested && !isOpen)
        return [{ path: '', message: `must be text, bytes, a file or a stream, to be sent as ${type}` }];
      return ((isNested || (isScalar && !isBinary(value))) && rules.check?.(value)) || [];
    },
  };
}

function errorOf({ status, description }: Answer): NonNullable<OperationDescription['errorResponses']>[number] {
  const [code, upTo] =
    status === 'default' ? [400, 599] : [Number(status.replace('XX', '00')), Number(status.replace('XX', '99'))];
  return {
    code,
    upTo,
    name: status,
    reason: description?.trim().split('\n', 1)[0]?.slice(0, 200).replace(/\p{C}/gu, ' '),
  };
}

/** An operation in the words of `defineService`. */
export function translate(endpoint: Endpoint, { request, response }: Validators): OperationDescription {
  const { method, template, body, summary, deprecated } = endpoint;
  if (endpoint.fault) return { httpMethod: method };
  const parameters = endpoint.parameters.map((one): [string, Schema] => [one.name, parameterOf(one, request)]);
  if (body) {
    const content = Object.fromEntries(body.media.map((media) => [media.type, mediaOf(media, request)]));
    parameters.push(['body', { location: 'body', required: body.required, content }]);
  }
  return {
    ...{ httpMethod: method, summary, deprecated },
    // It is added to the server's path, whatever it looks like.
    uri: template.replace(/^\/?/, './'),
    parameters: Object.fromEntries(parameters),
    accept: acceptOf(endpoint),
    read: (answer) => readAnswer(endpoint, answer, response),
    errorResponses: failuresOf(endpoint).map(errorOf),
    pagination: { items: listOf(endpoint)?.key },
  };
}
