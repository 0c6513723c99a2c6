import { DavError, type DavReport } from '@sabrewing/dav-server';
import {
  answerReport,
  type Collections,
  type Component,
  type ContentLine,
  FilterReader,
  type ReportAnswer,
  type Summary,
  unescapeText,
} from '@sabrewing/dav-server/collections';
import { childElement, textOf, type XmlElement } from '@sabrewing/xml-service';
import { namesOf } from './address-data.js';
import { CARDDAV, type Card } from './card.js';

type Test<Subject> = (subject: Subject) => boolean;

/** RFC 6352 §10.5. With no tests, all match. */
function combined<Subject>(reader: FilterReader, { attributes }: XmlElement, tests: Test<Subject>[]): Test<Subject> {
  const how = attributes.get('test') ?? 'anyof';
  if (how !== 'anyof' && how !== 'allof') throw reader.invalid('The test of a filter is anyof or allof');
  return (subject) =>
    how === 'allof' || tests.length === 0 ? tests.every((test) => test(subject)) : tests.some((test) => test(subject));
}

function readPropertyFilter(reader: FilterReader, filter: XmlElement): Test<Component> {
  const { name, absent } = reader.subject(filter);
  const texts = reader.children(filter, 'text-match').map((element): Test<ContentLine> => {
    const matches = reader.textMatch(element);
    return ({ value }) => matches([unescapeText(value)]);
  });
  const test = combined(reader, filter, [...texts, ...reader.parameterTests(filter)]);
  return ({ lines }) => {
    const named = lines.filter((line) => namesOf(line).includes(name));
    return absent ? named.length === 0 : named.some(test);
  };
}

function readFilter(query: XmlElement): Test<Component> {
  const reader = new FilterReader(CARDDAV, 'i;unicode-casemap');
  // The RFC wants one, and some clients leave it out to get every card.
  const [filter] = reader.children(query, 'filter');
  if (!filter) return () => true;
  return combined(
    reader,
    filter,
    reader.children(filter, 'prop-filter').map((child) => readPropertyFilter(reader, child)),
  );
}

function readLimit(query: XmlElement): number {
  const limit = childElement(query, `${CARDDAV}limit`);
  if (!limit) return Number.POSITIVE_INFINITY;
  const count = textOf(childElement(limit, `${CARDDAV}nresults`) ?? limit).trim();
  if (!/^\d+$/.test(count)) throw new DavError(400, 'nresults must be a whole number');
  return Number(count);
}

/** RFC 6352 §8.6. */
export function addressbookQuery(books: Collections<Card, Summary>): DavReport {
  return {
    name: `${CARDDAV}addressbook-query`,
    appliesTo: books.isSearchable,
    async handle(context, body, depth) {
      const matches = readFilter(body);
      let room = readLimit(body);
      async function* answers(): AsyncGenerator<ReportAnswer> {
        for await (const { resource, item } of books.select(context, depth)) {
          if (!matches(item.parsed.root)) continue;
          // §8.6.2
          if (room-- === 0)
            return yield {
              href: context.href(context.target),
              status: 507,
              condition: '{DAV:}number-of-matches-within-limits',
            };
          yield { resource };
        }
      }
      return answerReport(context, body, answers());
    },
  };
}
