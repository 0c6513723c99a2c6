import { type DavContext, type Existing, joinPath, nameOf } from '@sabrewing/dav-server';
import { childElements, textOf, type XmlElement } from '@sabrewing/xml-service';
import { propertiesOf, propertiesOfAll, textIn } from './facts.js';

/** Calendars and address books differ only in this. */
export interface CollectionType {
  plugin: string;
  title: string;
  /** The heading of all of them, and what one is called. */
  plural: string;
  noun: string;
  icon: 'calendar' | 'contacts';
  namespace: string;
  element: string;
  extension: string;
  mediaType: string;
}

const TYPES: readonly CollectionType[] = [
  {
    plugin: 'caldav',
    title: 'Calendars',
    plural: 'Calendars',
    noun: 'calendar',
    icon: 'calendar',
    namespace: 'urn:ietf:params:xml:ns:caldav',
    element: 'calendar',
    extension: '.ics',
    mediaType: 'text/calendar',
  },
  {
    plugin: 'carddav',
    title: 'Contacts',
    plural: 'Address books',
    noun: 'address book',
    icon: 'contacts',
    namespace: 'urn:ietf:params:xml:ns:carddav',
    element: 'addressbook',
    extension: '.vcf',
    mediaType: 'text/vcard',
  },
];

export interface Collection {
  resource: Existing;
  name: string;
  /** Set if that is somebody else. */
  owner: string | undefined;
  mayRename: boolean;
  mayImport: boolean;
  mayDelete: boolean;
}

/** A user's collections of one type. */
export interface Home {
  type: CollectionType;
  resource: Existing;
  mayCreate: boolean;
  collections: Collection[];
}

const typesOn = ({ server, user }: DavContext): CollectionType[] =>
  TYPES.filter(({ plugin }) => user && server.plugin(plugin));

/** What the page of collections is called, if this user has any. */
export function collectionsTitle(context: DavContext): string | undefined {
  const [first, second] = typesOn(context);
  return second ? `${first?.title} and ${second.title.toLowerCase()}` : first?.title;
}

function pathIn(context: DavContext, property: XmlElement | undefined): string | undefined {
  const [href] = property ? childElements(property, '{DAV:}href') : [];
  return href && context.pathOf(textOf(href).trim());
}

/** The resource that a property leads to. */
async function follow(context: DavContext, from: Existing, name: string): Promise<Existing | undefined> {
  const path = pathIn(context, (await propertiesOf(context, from, { type: 'prop', names: [name] })).get(name));
  const found = path === undefined ? undefined : await context.tree.find(path);
  return found?.entry && found;
}

const mayAddTo = ({ tree }: DavContext, { address, path }: Existing, name: string): Promise<boolean> =>
  tree.can('create', { address: joinPath(address, name), path: joinPath(path, name) });

async function collectionsIn(context: DavContext, home: Existing, type: CollectionType): Promise<Collection[]> {
  const { tree, user } = context;
  const names = ['{DAV:}resourcetype', '{DAV:}displayname', '{DAV:}owner'];
  const collections: Collection[] = [];
  for await (const batch of tree.list(home)) {
    const facts = await propertiesOfAll(context, batch, { type: 'prop', names });
    for (const [index, resource] of batch.entries()) {
      const resourceType = facts[index]?.get('{DAV:}resourcetype');
      if (!resourceType || childElements(resourceType, `{${type.namespace}}${type.element}`).length === 0) continue;
      const owner = nameOf(pathIn(context, facts[index]?.get('{DAV:}owner')) ?? '') || undefined;
      collections.push({
        resource,
        name: textIn(facts[index], '{DAV:}displayname') || nameOf(resource.address),
        owner: owner === user?.name ? undefined : owner,
        mayRename: await tree.can('write', resource),
        mayImport: await mayAddTo(context, resource, `new${type.extension}`),
        mayDelete: await tree.can('delete', resource),
      });
    }
  }
  return collections.sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** It finds them as a client would (RFC 6764 §6), so it needs no calendar code. */
export async function homesOf(context: DavContext, start: Existing): Promise<Home[]> {
  const principal = await follow(context, start, '{DAV:}current-user-principal');
  const homes: Home[] = [];
  for (const type of typesOn(context)) {
    const resource = principal && (await follow(context, principal, `{${type.namespace}}${type.element}-home-set`));
    if (!resource) continue;
    const mayCreate = await mayAddTo(context, resource, 'new');
    homes.push({ type, resource, mayCreate, collections: await collectionsIn(context, resource, type) });
  }
  return homes;
}
