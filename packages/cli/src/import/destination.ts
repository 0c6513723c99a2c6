import type { Client } from '@sabrewing/client';
import type { HttpResponse } from '@sabrewing/http-messages';
import { childElement, childElements, readDocument, textOf, type XmlElement } from '@sabrewing/xml-service';
import { formatMkcol, formatPropFind, readError, readMultiStatus } from '@sabrewing/xml-service/dav';
import { CommandError } from '../errors.js';

/** Calendars or address books. */
export interface Kind {
  readonly noun: string;
  readonly flag: string;
  readonly mediaType: string;
  /** Its `resourcetype`, which also starts the name of its home set. */
  readonly type: string;
  /** The collection that each user starts with. */
  readonly first: string;
}

type Listing = { url: URL; properties: ReadonlyMap<string, XmlElement> }[];

const XML = { 'Content-Type': 'application/xml; charset=utf-8' };
const RESOURCE_TYPE = '{DAV:}resourcetype';
const PRINCIPAL = '{DAV:}current-user-principal';

/** The server's refusal, in its own words if it has any. */
export async function refusalOf(response: HttpResponse): Promise<CommandError> {
  if (response.status === 401)
    return new CommandError('The server wants a login, or refused this one (401). See --user');
  const message = await readDocument(response.body)
    .then(readError)
    .then(
      (error) => error.message,
      () => undefined,
    );
  return new CommandError(`${message ?? 'The server refused the request'} (${response.status})`);
}

/** It is empty if nothing is there. */
async function list(client: Client, url: URL, names: string[], depth: 0 | 1): Promise<Listing> {
  const response = await client.request('PROPFIND', url, {
    headers: { ...XML, Depth: depth },
    body: formatPropFind({ type: 'prop', names }),
  });
  if (response.status === 404) return [];
  if (response.status !== 207) throw await refusalOf(response);
  const listing: Listing = [];
  for await (const { href, propStats } of readMultiStatus(response.body))
    listing.push({
      url: new URL(href, url),
      properties: new Map(propStats.flatMap(({ status, properties }) => (status === 200 ? [...properties] : []))),
    });
  return listing;
}

/** The URL of the collection to import into. `url` is that, or one to make, or any other on the server. */
export async function destinationOf(client: Client, url: URL, kind: Kind): Promise<URL> {
  const hasType = (entry: Listing[number], type: RegExp | string): boolean => {
    const types = entry.properties.get(RESOURCE_TYPE);
    return (
      types !== undefined &&
      childElements(types).some(({ name }) => (typeof type === 'string' ? name === type : type.test(name)))
    );
  };
  const hrefIn = (entry: Listing[number] | undefined, name: string): URL => {
    const property = entry?.properties.get(name);
    const href = property && childElement(property, '{DAV:}href');
    if (!href)
      throw new CommandError(
        `The server has no ${kind.noun} for this login. It needs ${kind.flag}, and this command --user`,
      );
    return new URL(textOf(href).trim(), url);
  };

  const [there] = await list(client, url, [RESOURCE_TYPE, PRINCIPAL], 0);
  if (!there) {
    const body = formatMkcol({ resourceType: ['{DAV:}collection', kind.type] });
    const response = await client.request('MKCOL', url, { headers: XML, body });
    if (!response.ok)
      throw new CommandError(`No ${kind.noun} is at this URL, and none can be made there (${response.status})`);
    return url;
  }
  if (hasType(there, kind.type)) return url;
  if (hasType(there, /\}(?:calendar|addressbook)$/))
    throw new CommandError(`The URL is no ${kind.noun}, as the file is`);

  const homeSet = `${kind.type}-home-set`;
  const home = hrefIn((await list(client, hrefIn(there, PRINCIPAL), [homeSet], 0))[0], homeSet);
  const urls = (await list(client, home, [RESOURCE_TYPE], 1))
    .filter((entry) => hasType(entry, kind.type))
    .map((entry) => entry.url);
  const chosen = urls.find(({ pathname }) => pathname === `${home.pathname}${kind.first}/`);
  if (chosen) return chosen;
  throw new CommandError(`Give the URL of one ${kind.noun}: ${[...urls, new URL('NEW-NAME/', home)].join(' or ')}`);
}
