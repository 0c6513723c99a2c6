import type { XmlElement } from '@sabrewing/xml-service';
import type { DavContext } from '../core/plugin.js';
import type { Resource } from '../core/resource.js';
import type { DavError } from '../errors.js';

/** What the index keeps of an item. It must survive JSON. */
export interface Summary {
  /** Empty for an item that another program has stored without one. */
  readonly uid: string;
}

/** An item that has been read. */
export interface Item<Parsed> {
  /** The stored text. */
  readonly text: string;
  readonly parsed: Parsed;
}

/** One item of a file that is imported: its text, or else why it cannot be taken. `label` names it for people. */
export type ImportPiece = { readonly label: string } & ({ readonly text: string } | { readonly fault: string });

/** Makes the value of the data property for one item of a collection. */
export type Renderer<Parsed> = (item: Item<Parsed>, resource: Resource) => string | Promise<string>;

/** What differs between calendars and address books. Conditions and elements are named without their namespace. */
export interface ItemFormat<Parsed, Summed extends Summary> {
  /** Of the plugin, of its records, and below `/.well-known/`. */
  readonly name: string;
  /** In its braces. */
  readonly namespace: string;
  /** The folder at the top of the share. */
  readonly root: string;
  /** The collection that each user starts with. */
  readonly firstCollection: string;
  /** `calendar` also gives `calendar-home-set`, `calendar-multiget` and `calendar-collection-location-ok`. */
  readonly type: string;
  /** `calendar-data` also gives `valid-calendar-data` and `supported-calendar-data`. */
  readonly data: string;
  /** With its dot. */
  readonly extension: string;
  /** The one that is sent comes first. */
  readonly mediaTypes: readonly [string, ...string[]];
  /** Privileges that come with reading a collection, in Clark notation. */
  readonly readPrivileges?: readonly string[];
  /** Raise it when `summarize` changes, so that indexes are made anew. */
  readonly summaryVersion: number;
  /** Takes whatever can be made sense of, as another program may have stored it. Otherwise it throws a `DavError`. */
  parse(text: string): Parsed;
  summarize(parsed: Parsed): Summed;
  /** Throws a `DavError` unless a client may store it in a collection that has these dead properties. */
  admit(parsed: Parsed, properties: ReadonlyMap<string, string>): void;
  /** Reads the data element of a report. A `DavError` from the renderer is that of its item alone. */
  renderer(request: XmlElement, context: DavContext, report: XmlElement): Renderer<Parsed>;
  /** The items of a whole file. It throws a `DavError` if the file is of another kind. */
  split(text: string): Iterable<ImportPiece>;
  /** The items as one file. It may go through them more than once. */
  join(
    items: () => AsyncIterable<Item<Parsed>>,
    collection: { name: string; properties: ReadonlyMap<string, string> },
  ): AsyncIterable<string>;
}

/** Lets other users see one collection. */
export interface CollectionShare {
  /** `OWNER/COLLECTION`, as in its URL. It is made if it is missing. */
  collection: string;
  /** Logins, or `*` for all. */
  users: readonly string[];
  access: 'read' | 'write';
}

/** The options that `caldav` and `carddav` have in common. */
export interface CollectionsOptions {
  shares?: readonly CollectionShare[] | undefined;
  /** The size of one item. 10 MiB. */
  maxItemBytes?: number | undefined;
  /** The size of a file that is imported. 100 MiB. */
  maxImportBytes?: number | undefined;
}

/** A file in a collection is an item, or else there is a reason why not. */
export type Reading<Parsed> = Item<Parsed> | DavError;
