import { type ClientResponse, ConfigError } from '@sabrewing/client';
import type { Fields, GivenFields } from '../values.js';

/** A parameter, or a property of a model, that has a location of your own. */
export interface LocatedParameter {
  operation: string;
  name: string;
  /** Its `sentAs`, or else its name. */
  wireName: string;
  /** Its keys in the description, such as `data` and `items`. */
  schema: Fields;
}

/** Values for the built-in locations, by their names on the wire. `body` is the whole body. */
export type Placement = {
  [Location in 'uri' | 'query' | 'header' | 'json' | 'form' | 'multipart' | 'xml']?: GivenFields | undefined;
} & { body?: unknown };

/** A `location` of your own, for requests, results or both. */
export interface CustomLocation {
  /** Gets all of a call's arguments that have this location, checked and filtered, and says where they go. */
  request?(args: readonly (LocatedParameter & { value: unknown })[]): Placement;
  /** Gives the value of a property, or a promise of it. */
  result?(response: ClientResponse, property: LocatedParameter): unknown;
}

const BUILT_IN = ['uri', 'query', 'header', 'json', 'form', 'multipart', 'xml', 'body', 'statusCode', 'reasonPhrase'];
const GUZZLE_SPELLINGS = new Map([
  ['postField', 'form'],
  ['formParam', 'form'],
  ['postFile', 'postFile'],
  ['responseBody', 'saveTo'],
  ['response_body', 'saveTo'],
]);

/** The one name of a built-in location. */
export function builtInLocation(name: string, isGuzzle: boolean): string | undefined {
  if (name === 'cookies' && !isGuzzle) return name;
  return BUILT_IN.includes(name) ? name : isGuzzle ? GUZZLE_SPELLINGS.get(name) : undefined;
}

export function checkLocations(locations: Readonly<Record<string, CustomLocation>> = {}): void {
  for (const [name, location] of Object.entries(locations)) {
    if (builtInLocation(name, true)) throw new ConfigError('INVALID_OPTION', `locations cannot replace ${name}`);
    const hooks = [typeof location?.request, typeof location?.result];
    if (hooks.includes('function') && hooks.every((type) => type === 'function' || type === 'undefined')) continue;
    throw new ConfigError('INVALID_OPTION', `locations.${name} must have a function request, result or both`);
  }
}
