import { isToken } from '@sabrewing/http-utils';
import { STYLES } from '../../description/encodings.js';
import type { Encoding, Style } from '../../description/types.js';
import { Fault, Spot } from '../document/spot.js';
import type { Context, Parameter } from './endpoint.js';
import { Names } from './names.js';

const PLACES = ['path', 'query', 'header', 'cookie'] as const;
const COLLECTIONS = new Map<string, Style>([
  ['ssv', 'spaceDelimited'],
  ['tsv', 'tabDelimited'],
  ['pipes', 'pipeDelimited'],
]);

export const locationOf = (place: Parameter['place']): 'uri' | 'query' | 'header' | 'cookies' =>
  place === 'path' ? 'uri' : place === 'cookie' ? 'cookies' : place;

/** The style of a parameter, or of a field of a form, which has those of a query. */
export function styleOf(spot: Spot, place: Parameter['place'], isSwagger: boolean): Encoding {
  const styles = STYLES.get(locationOf(place)) ?? [];
  // GitHub's mark for a value that has slashes of its own.
  const allowReserved = place === 'path' ? spot.flag('x-multi-segment') : spot.flag('allowReserved');
  if (isSwagger) {
    const format = spot.text('collectionFormat') ?? 'csv';
    if (!COLLECTIONS.has(format) && format !== 'csv' && format !== 'multi')
      throw new Fault(spot.at('collectionFormat'), 'is not one of csv, ssv, tsv, pipes, multi');
    return { style: COLLECTIONS.get(format) ?? styles[0], explode: format === 'multi', allowReserved };
  }
  const style = styles.find((known) => known === (spot.get('style') ?? known));
  if (!style) throw new Fault(spot.at('style'), `is not a style of the ${place}`);
  return { style, explode: spot.at('explode').exists ? spot.flag('explode') : style === 'form', allowReserved };
}

/** The parameters of a path, with those of its operation in place of their namesakes. */
export function declaredParameters({ references }: Context, owners: readonly Spot[]): Spot[] {
  const byKey = new Map<string, Spot>();
  for (const given of owners.flatMap((owner) => owner.at('parameters').items())) {
    const spot = references.follow(given);
    const [name, place] = [spot.text('name'), spot.text('in')];
    if (!name && place !== 'body') throw new Fault(spot.at('name'), 'is missing');
    byKey.set(place === 'body' ? place : `${place} ${place === 'header' ? name?.toLowerCase() : name}`, spot);
  }
  return [...byKey.values()];
}

function parameterOf({ isSwagger, models, references }: Context, spot: Spot): Parameter {
  const wireName = spot.text('name') ?? '';
  const place = PLACES.find((known) => known === spot.get('in'));
  if (!place) throw new Fault(spot.at('in'), `is not one of ${PLACES.join(', ')}`);
  if (place === 'header' && !isToken(wireName)) throw new Fault(spot.at('name'), 'cannot be the name of a header');
  const [mediaType, media] = spot.at('content').entries()[0] ?? [];
  const schema = (media ? references.follow(media) : spot).at('schema');
  return {
    name: wireName,
    wireName,
    place,
    mediaType,
    required: place === 'path' || spot.flag('required'),
    encoding: styleOf(spot, place, isSwagger),
    // Swagger has the keywords of the schema on the parameter itself.
    model: models.at(schema.exists || !spot.at('type').exists ? schema : spot),
    description: spot.text('description'),
    deprecated: spot.flag('deprecated'),
  };
}

/** The parameters outside the body, each with a name of its own. */
export function parametersOf(
  context: Context,
  declared: readonly Spot[],
  template: string,
  hasBody: boolean,
): Parameter[] {
  const variables = new Set(Array.from(template.matchAll(/\{([^{}]*)\}/g), ([, name]) => name));
  const spots = declared.filter((spot) => {
    const [name = '', place] = [spot.text('name'), spot.text('in')];
    if (place === 'path') return variables.delete(name);
    // OpenAPI 3 has these ignored: other parts of the document decide them.
    if (place === 'header') return context.isSwagger || !/^(?:accept|content-type|authorization)$/i.test(name);
    return !context.isSwagger || (place !== 'body' && place !== 'formData');
  });
  // The path's variables that the document forgot to declare.
  for (const name of variables)
    spots.push(new Spot({ name, in: 'path', type: ['string', 'number'] }, context.root.file));
  const parameters = spots.map((spot) => parameterOf(context, spot));
  const names = new Names(hasBody ? ['body'] : []);
  const rivals: Parameter[] = [];
  for (const parameter of PLACES.flatMap((place) => parameters.filter((one) => one.place === place))) {
    if (names.has(parameter.name)) rivals.push(parameter);
    else names.claim(parameter.name);
  }
  for (const parameter of rivals) parameter.name = names.claim(`${parameter.name}_${parameter.place}`);
  return parameters;
}
