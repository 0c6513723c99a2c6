import { type CollectionsOptions, type CollectionsPlugin, createCollections } from '@sabrewing/dav-server/collections';
import { createElement } from '@sabrewing/xml-service';
import { cardRenderer } from './address-data.js';
import { addressbookQuery } from './addressbook-query.js';
import { admit, CARDDAV, parseCard, uidOf, VERSIONS } from './card.js';
import { joinCards, splitCards } from './whole-file.js';

/** Options of `carddav`. */
export type CarddavOptions = CollectionsOptions;

/**
 * Address books (RFC 6352) at `/addressbooks/USER/BOOK/`, as plain `.vcf` files. It needs `principals()` and a login.
 * With `syncCollection()`, clients fetch only what has changed.
 */
export function carddav(options: CarddavOptions = {}): CollectionsPlugin {
  const books = createCollections(
    {
      name: 'carddav',
      namespace: CARDDAV,
      root: 'addressbooks',
      firstCollection: 'contacts',
      type: 'addressbook',
      data: 'address-data',
      extension: '.vcf',
      mediaTypes: ['text/vcard', 'text/x-vcard', 'text/directory'],
      summaryVersion: 1,
      parse: parseCard,
      summarize: ({ root }) => ({ uid: uidOf(root) }),
      admit,
      renderer: cardRenderer,
      split: splitCards,
      join: joinCards,
    },
    options,
  );
  const { plugin } = books;
  const types = VERSIONS.map((version) =>
    createElement(`${CARDDAV}address-data-type`, [], { 'content-type': 'text/vcard', version }),
  );
  return {
    ...plugin,
    description: 'Address books (RFC 6352)',
    features: ['addressbook'],
    properties: [
      ...plugin.properties,
      { name: `${CARDDAV}supported-address-data`, appliesTo: books.isCollection, get: () => types },
    ],
    reports: [...plugin.reports, addressbookQuery(books)],
  };
}
