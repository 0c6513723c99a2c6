import { isToken } from '@sabrewing/http-utils';
import { Fault, Spot } from '../document/spot.js';
import type { Context } from '../operations/endpoint.js';

/** A way of logging in. `other` needs a middleware. */
export type Scheme =
  | { kind: 'apiKey'; place: 'header' | 'query' | 'cookie'; name: string }
  | { kind: 'oauth2'; tokenUrl: string | undefined }
  | { kind: 'basic' | 'digest' | 'bearer' | 'other' };

function schemeOf(spot: Spot): Scheme {
  const type = spot.text('type');
  const place = (['header', 'query', 'cookie'] as const).find((known) => known === spot.get('in'));
  const name = spot.text('name');
  if (type === 'apiKey' && place && name && (place === 'query' || isToken(name))) return { kind: type, place, name };
  if (type === 'oauth2' || type === 'openIdConnect') {
    const flow = spot.get('flow') === 'application' ? spot : spot.at('flows').at('clientCredentials');
    return { kind: 'oauth2', tokenUrl: flow.text('tokenUrl') };
  }
  const word = type === 'http' ? spot.text('scheme')?.toLowerCase() : type;
  return { kind: (['basic', 'digest', 'bearer'] as const).find((known) => known === word) ?? 'other' };
}

export function schemesOf({ root, isSwagger, references }: Context): Map<string, Scheme> {
  // A broken scheme can still be served by a middleware, and its operations by the client's `auth`.
  const follow = (spot: Spot): Spot => {
    try {
      return references.follow(spot);
    } catch (error) {
      if (error instanceof Fault) return new Spot(undefined, spot.file);
      throw error;
    }
  };
  const all = isSwagger ? root.at('securityDefinitions') : follow(root.at('components')).at('securitySchemes');
  return new Map(
    follow(all)
      .entries()
      .map(([name, spot]) => [name, schemeOf(follow(spot))]),
  );
}
