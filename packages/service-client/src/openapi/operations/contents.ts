import { essenceOf, kindOf } from '../../media-types.js';
import { Fault, Spot } from '../document/spot.js';
import type { Answer, Body, Context, Media } from './endpoint.js';
import { styleOf } from './parameters.js';

const ORDER = ['json', 'form', 'multipart', 'text', 'bytes'];
const isMediaType = (type: string): boolean => /^[\w!#$&^.+*-]+\/[\w!#$&^.+*-]+ *(?:;[ -~]*)?$/.test(type);

const rankOf = ({ type }: Media): number => (essenceOf(type) === 'application/json' ? -1 : ORDER.indexOf(kindOf(type)));
const ranked = (media: Media[]): Media[] => media.sort((one, other) => rankOf(one) - rankOf(other));

function encodingsOf(media: Spot): Media['encoding'] {
  const fields = media
    .at('encoding')
    .entries()
    .map(([name, spot]) => {
      const isStyled = ['style', 'explode', 'allowReserved'].some((key) => spot.at(key).exists);
      const contentType = spot.text('contentType');
      if (contentType?.split(',').some((type) => !isMediaType(type.trim())))
        throw new Fault(spot.at('contentType'), 'is not a media type');
      return [name, { ...(isStyled && styleOf(spot, 'query', false)), contentType }];
    });
  return Object.fromEntries(fields);
}

function contentOf({ models, references }: Context, owner: Spot, isRequest: boolean): Media[] {
  const entries = owner.at('content').entries();
  const usable = entries.filter(([type]) => isMediaType(type));
  if (entries[0] && usable.length === 0) throw new Fault(entries[0][1], 'is not a media type');
  return ranked(
    usable.map(([type, given]) => {
      const spot = references.follow(given);
      return { type, model: models.at(spot.at('schema')), encoding: isRequest ? encodingsOf(spot) : undefined };
    }),
  );
}

/** Swagger's `consumes` or `produces`. */
function typesOf({ root }: Context, operation: Spot, key: string): string[] {
  return [operation.get(key) ?? root.get(key)]
    .flat()
    .filter((type) => typeof type === 'string')
    .filter(isMediaType);
}

function swaggerMedia(context: Context, types: readonly string[], schema: Spot): Media[] {
  const model = context.models.at(schema);
  const isBytes = schema.get('type') === 'file' || schema.get('format') === 'binary';
  const usable = types.filter((type) => !isBytes || kindOf(type) !== 'json');
  const fallback = isBytes ? 'application/octet-stream' : 'application/json';
  return ranked((usable.length > 0 ? usable : [fallback]).map((type) => ({ type, model })));
}

function swaggerBody(context: Context, operation: Spot, declared: readonly Spot[]): Body | undefined {
  const types = typesOf(context, operation, 'consumes');
  const whole = declared.find((spot) => spot.get('in') === 'body');
  const fields = declared.filter((spot) => spot.get('in') === 'formData');
  if (whole && fields[0]) throw new Fault(fields[0], 'is a field of a form, beside a body');
  if (whole) {
    const media = swaggerMedia(context, types, whole.at('schema'));
    return { required: whole.flag('required'), description: whole.text('description'), media };
  }
  if (fields.length === 0) return undefined;
  const byName = <T>(read: (spot: Spot) => T): Record<string, T> =>
    Object.fromEntries(fields.map((spot) => [spot.text('name'), read(spot)]));
  const required = fields.filter((spot) => spot.flag('required')).map((spot) => spot.text('name'));
  const schema = { type: 'object', required, properties: byName(({ value }) => value) };
  const model = context.models.at(new Spot(schema, operation.file, operation, 'parameters'));
  const encoding = byName((spot) => (spot.get('type') === 'array' ? styleOf(spot, 'query', true) : {}));
  const hasFile = fields.some((spot) => (spot.at('items').get('type') ?? spot.get('type')) === 'file');
  const forms = types.filter((type) => kindOf(type) === 'multipart' || (kindOf(type) === 'form' && !hasFile));
  if (forms.length === 0) forms.push(hasFile ? 'multipart/form-data' : 'application/x-www-form-urlencoded');
  return {
    required: required.length > 0,
    description: undefined,
    media: ranked(forms.map((type) => ({ type, model, encoding }))),
  };
}

export function bodyOf(context: Context, operation: Spot, declared: readonly Spot[]): Body | undefined {
  if (context.isSwagger) return swaggerBody(context, operation, declared);
  const spot = context.references.follow(operation.at('requestBody'));
  const media = contentOf(context, spot, true);
  return media.length > 0
    ? { required: spot.flag('required'), description: spot.text('description'), media }
    : undefined;
}

export function answersOf(context: Context, operation: Spot): Answer[] {
  const given = operation
    .at('responses')
    .entries()
    .filter(([status]) => /^(?:[1-5](?:\d\d|xx)|default)$/i.test(status));
  const answers = given.map(([key, reference]): Answer => {
    const status = key.length > 3 ? 'default' : key.toUpperCase();
    try {
      const spot = context.references.follow(reference);
      const schema = spot.at('schema');
      const media =
        context.isSwagger && schema.exists
          ? swaggerMedia(context, typesOf(context, operation, 'produces'), schema)
          : contentOf(context, spot, false);
      return { status, description: spot.text('description'), media };
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      const anything = context.models.at(new Spot(true, reference.file));
      return { status, description: undefined, media: [{ type: '*/*', model: anything }], fault };
    }
  });
  const breadth = ({ status }: Answer): number => status.replace(/\d/g, '').length;
  return answers.sort((one, other) => breadth(one) - breadth(other));
}
