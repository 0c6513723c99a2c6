import { childElement, childElements, textOf, type XmlElement } from '@sabrewing/xml-service';
import { DavError } from '../../errors.js';
import type { ContentLine } from './content-line.js';

/** Far above what a client sends. Each test may have to read all of every item. */
const MAX_FILTER_ELEMENTS = 500;

/** RFC 5051: each character in its simple title case, then decomposed. */
function unicodeCasemap(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text.toUpperCase();
  const upper = text.replace(/\p{Changes_When_Uppercased}/gu, (letter) => {
    const mapped = letter.toUpperCase();
    return mapped.length === letter.length ? mapped : letter;
  });
  // In pieces, since normalizing takes quadratic time on a long run of accents.
  return upper.replace(/\P{ASCII}{1,256}/gu, (run) => run.normalize('NFKD'));
}

/** RFC 4790 §9 and RFC 5051. */
export const COLLATIONS: ReadonlyMap<string, (text: string) => string> = new Map([
  ['i;ascii-casemap', (text) => text.replace(/[a-z]+/g, (run) => run.toUpperCase())],
  ['i;octet', (text) => text],
  ['i;unicode-casemap', unicodeCasemap],
]);

const MATCH_TYPES = new Map<string, (value: string, sought: string) => boolean>([
  ['contains', (value, sought) => value.includes(sought)],
  ['equals', (value, sought) => value === sought],
  ['starts-with', (value, sought) => value.startsWith(sought)],
  ['ends-with', (value, sought) => value.endsWith(sought)],
]);

const CARETS: Readonly<Record<string, string>> = { '^n': '\n', '^^': '^', "^'": '"' };

/** Reads the parts of a filter that CalDAV (RFC 4791 §9.7) and CardDAV (RFC 6352 §10.5) have in common. */
export class FilterReader {
  readonly #namespace: string;
  readonly #collation: string;
  #elements = 0;

  /** `namespace` is in its braces. */
  constructor(namespace: string, defaultCollation: string) {
    this.#namespace = namespace;
    this.#collation = defaultCollation;
  }

  /** The error for a filter that breaks the rules. */
  invalid(message: string): DavError {
    return new DavError(403, message, { condition: `${this.#namespace}valid-filter` });
  }

  /** The children of this name. It counts them against the limit of one filter. */
  children(parent: XmlElement, name: string): XmlElement[] {
    const children = childElements(parent, this.#namespace + name);
    this.#elements += children.length;
    if (this.#elements <= MAX_FILTER_ELEMENTS) return children;
    throw new DavError(403, `A filter is limited to ${MAX_FILTER_ELEMENTS} tests`, {
      condition: `${this.#namespace}supported-filter`,
    });
  }

  /** What a filter is about, in upper case, and whether that must be absent. */
  subject(filter: XmlElement): { name: string; absent: boolean } {
    const name = filter.attributes.get('name');
    if (!name) throw this.invalid('A filter needs a name');
    const absent = childElement(filter, `${this.#namespace}is-not-defined`) !== undefined;
    if (absent && childElements(filter).length > 1) throw this.invalid('is-not-defined must stand alone');
    return { name: name.toUpperCase(), absent };
  }

  /** A test of the values of one property or parameter. Negated, none of them may match. */
  textMatch(element: XmlElement): (values: readonly string[]) => boolean {
    const { attributes } = element;
    const asked = attributes.get('collation') ?? 'default';
    const collate = COLLATIONS.get(asked === 'default' ? this.#collation : asked);
    if (!collate) {
      throw new DavError(403, `The collations are ${[...COLLATIONS.keys()].join(', ')}`, {
        condition: `${this.#namespace}supported-collation`,
      });
    }
    const matches = MATCH_TYPES.get(attributes.get('match-type') ?? 'contains');
    if (!matches) throw this.invalid(`The match types are ${[...MATCH_TYPES.keys()].join(', ')}`);
    const sought = collate(textOf(element));
    const negated = attributes.get('negate-condition') === 'yes';
    return (values) => values.some((value) => matches(collate(value), sought)) !== negated;
  }

  /** A test for each `param-filter` of a `prop-filter`. */
  parameterTests(parent: XmlElement): ((line: ContentLine) => boolean)[] {
    return this.children(parent, 'param-filter').map((filter) => {
      const { name, absent } = this.subject(filter);
      const tests = this.children(filter, 'text-match').map((match) => this.textMatch(match));
      return ({ parameters }) => {
        const written = parameters.get(name);
        if (absent || !written) return absent && !written;
        // RFC 6350 §5.6 quotes a whole list of types. The carets are those of RFC 6868.
        const values = (name === 'TYPE' ? written.flatMap((value) => value.split(',')) : written).map((value) =>
          value.replace(/\^[n^']/g, (pair) => CARETS[pair] ?? pair),
        );
        return tests.every((test) => test(values));
      };
    });
  }
}
