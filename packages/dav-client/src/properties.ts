import { getHeaderValues } from '@sabrewing/http-utils';
import { formatElement, type XmlElement } from '@sabrewing/xml-service';
import { formatPropFind } from '@sabrewing/xml-service/dav';
import { countOf } from './entry.js';
import { codeOfStatus, DavClientError, isDavClientError } from './errors.js';
import { ownResult } from './listing.js';
import {
  type DavMultiStatus,
  type DavProperties,
  type DavResult,
  isSuccess,
  readingOf,
  unreadable,
} from './multistatus.js';
import type { DavCallOptions } from './options.js';
import type { Place } from './paths.js';
import { describeStatus } from './refusals.js';
import { type Abilities, change, type Session, send, XML_TYPE } from './session.js';

/** Names in Clark notation, or all properties, or only their names. */
export type PropertyNames = readonly string[] | 'allprop' | 'propname';

/** The options of `propFind`, `propFindUnfiltered` and `report`. */
export interface DepthOptions<Depth = 0 | 1 | 'infinity'> extends DavCallOptions {
  /** 0 by default. */
  depth?: Depth | undefined;
}

/** In bytes. What the server does not know is `undefined`. */
export interface DavQuota {
  used: number | undefined;
  available: number | undefined;
}

export async function query(
  session: Session,
  method: 'PROPFIND' | 'REPORT',
  place: Place,
  body: string | XmlElement,
  options: DepthOptions,
): Promise<DavMultiStatus> {
  const response = await send(session, method, place, options, {
    headers: { Depth: String(options.depth ?? 0), 'Content-Type': XML_TYPE },
    body: typeof body === 'string' ? body : formatElement(body),
  });
  try {
    const reading = { contextUri: response.url, ...readingOf(response) };
    return session.xml.expectSync('{DAV:}multistatus', await response.bytes(), reading);
  } catch (error) {
    throw unreadable(error, place.path, response);
  }
}

/** What `pick` makes of the resource at depth 0, and otherwise of each resource, by path. */
export async function propFind<T>(
  session: Session,
  place: Place,
  names: PropertyNames,
  options: DepthOptions,
  pick: (properties: DavResult['properties']) => T,
): Promise<T | Map<string, T>> {
  const wanted =
    typeof names === 'string' ? { type: names, include: [] } : { type: 'prop' as const, names: [...names] };
  const { responses } = await query(session, 'PROPFIND', place, formatPropFind(wanted), options);
  const own = options.depth ? responses.find(({ path }) => path === place.path) : ownResult(responses, place.url);
  // Of a resource that is there, the 404 would name the properties that it lacks.
  const isMissing = own?.properties.size === 1 && own.properties.get(404)?.size === 0 && names.length > 0;
  const status = isMissing ? 404 : own?.status;
  if (own && status !== undefined && !isSuccess(status)) {
    const { condition, href } = own;
    const reason = `the server lists it as ${describeStatus(status)}`;
    throw new DavClientError(codeOfStatus(status), place.path, reason, { status, condition, hrefs: [href] });
  }
  if (!options.depth) return pick(own?.properties ?? new Map());
  const byPath = new Map<string, T>();
  for (const { path, href, status, properties } of responses) {
    const groups = properties.size === 0 && status !== undefined ? new Map([[status, new Map()]]) : properties;
    byPath.set(path ?? href, pick(groups));
  }
  return byPath;
}

export function successful(groups: DavResult['properties']): DavProperties {
  return new Map([...groups].flatMap(([status, group]) => (isSuccess(status) ? [...group] : [])));
}

/** The property's element itself, and not something to go inside it. */
const isOwnElement = (name: string, value: unknown): boolean =>
  typeof value === 'object' && value !== null && 'children' in value && 'name' in value && value.name === name;

export async function propPatch(
  session: Session,
  place: Place,
  changes: object,
  options: DavCallOptions,
): Promise<void> {
  const steps = (changes instanceof Map ? [...changes] : Object.entries(changes))
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ({
      [value === null ? '{DAV:}remove' : '{DAV:}set']: {
        '{DAV:}prop': isOwnElement(name, value) ? value : new Map([[name, value]]),
      },
    }));
  if (steps.length === 0) return;
  const body = session.xml.write('{DAV:}propertyupdate', steps);
  await change(session, 'PROPPATCH', place, options, { headers: { 'Content-Type': XML_TYPE }, body });
}

export async function quota(session: Session, place: Place, options: DavCallOptions): Promise<DavQuota> {
  const names = ['{DAV:}quota-used-bytes', '{DAV:}quota-available-bytes'];
  const values = await propFind(session, place, names, { ...options, depth: 0 }, successful);
  const [used, available] = names.map((name) => countOf(String(values.get(name)).trim()));
  return { used, available };
}

/** mod_dav_fs, the one server without PATCH that is known to apply `Content-Range`. */
const APACHE_FS = '<http://apache.org/dav/propset/fs/1>';

export async function abilitiesOf(session: Session, place: Place, options: DavCallOptions): Promise<Abilities> {
  const { headers } = await send(session, 'OPTIONS', place, options);
  const features = getHeaderValues(headers.getAll('dav'));
  const byRange = features.includes(APACHE_FS) ? 'content-range' : undefined;
  const partial = features.includes('sabredav-partialupdate') ? 'patch' : byRange;
  return { features, partial, isNginx: /^(?:nginx|openresty)/i.test(headers.get('server') ?? '') };
}

/** Asks once for each client. A server that refuses OPTIONS is taken to have no extras, and is asked again next time. */
export async function knownAbilities(session: Session, place: Place, options: DavCallOptions): Promise<Abilities> {
  const { learned } = session;
  // Another call's abort is not ours.
  const known = await learned.abilities?.catch(() => undefined);
  if (known) return known;
  learned.abilities = abilitiesOf(session, place, options);
  return learned.abilities.catch((error: unknown) => {
    if (!isDavClientError(error) || error.code === 'UNAUTHORIZED') throw error;
    return { features: [], partial: undefined, isNginx: false };
  });
}
