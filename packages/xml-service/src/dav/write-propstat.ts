import { STATUS_CODES } from 'node:http';
import { boundedCache } from '../bounded-cache.js';
import type { XmlElement } from '../element.js';
import { escapeText } from '../write/escape.js';
import { Markup, unwritable } from '../write/markup.js';
import type { XmlValue } from '../write/value.js';
import { Writer } from '../write/writer.js';
import { DAV_PREFIX, formatDocument } from './document.js';
import { errorContent } from './error.js';

/** A property to write: its whole element, or its name and content. */
export type Property = XmlElement | readonly [name: string, value: XmlValue];

/** Properties that share a status (RFC 4918 section 14.22). */
export interface PropStat {
  status: number;
  properties: Iterable<Property>;
  condition?: string | undefined;
  description?: string | undefined;
}

function createContentWriter(): Writer {
  return new Writer(new Markup({ illegalCharacters: 'replace', within: DAV_PREFIX }), { declaration: false });
}

const tagsOf = boundedCache((name) => {
  const writer = createContentWriter();
  writer.startElement(name);
  const start = writer.take();
  writer.write(' ');
  writer.take();
  writer.endElement();
  return { start: flat(start, '>'), empty: flat(start, '/>'), end: flat('', writer.take()) };
});

/** `+` gives a rope, which would be walked again in every response that holds it. */
function flat(...parts: string[]): string {
  return parts.join('');
}

const statusElements = new Map<number, string>();

export function formatStatus(status: number): string {
  let text = statusElements.get(status);
  if (text === undefined) {
    if (!Number.isInteger(status) || status < 100 || status > 999) throw unwritable(`${status} is no HTTP status`);
    text = flat(`<d:status>HTTP/1.1 ${status} `, STATUS_CODES[status] ?? 'Unknown', '</d:status>');
    statusElements.set(status, text);
  }
  return text;
}

/** Writes the parts of a response, for a document whose root binds `d` to `DAV:`. */
export class PropStatFormatter {
  #writer = createContentWriter();

  /** A response needs at least one DAV:propstat, so none gives an empty one (RFC 8144 section 2.1). */
  format(propStats: Iterable<PropStat>): string {
    let text = '';
    for (const { status, properties, condition, description } of propStats) {
      text += '<d:propstat><d:prop>';
      for (const property of properties) text += this.#property(property);
      text += `</d:prop>${formatStatus(status)}${this.explanation(condition, undefined, description)}</d:propstat>`;
    }
    return text || this.format([{ status: 200, properties: [] }]);
  }

  explanation(condition: string | undefined, hrefs: string[] | undefined, description: string | undefined): string {
    const error = condition === undefined ? '' : this.#property(['{DAV:}error', errorContent({ condition, hrefs })]);
    return description === undefined ? error : error + this.#property(['{DAV:}responsedescription', description]);
  }

  #property(property: Property): string {
    if (!('name' in property)) {
      const value = property[1];
      if (value === undefined || value === null || value === '') return tagsOf(property[0]).empty;
      if (typeof value === 'string' || typeof value === 'number') {
        const { start, end } = tagsOf(property[0]);
        return start + (typeof value === 'string' ? escapeText(value, 'replace') : value) + end;
      }
    }
    try {
      if ('name' in property) this.#writer.write(property);
      else this.#writer.element(property[0], property[1]);
      return this.#writer.take();
    } catch (error) {
      this.#writer = createContentWriter();
      throw error;
    }
  }
}

/** A DAV:prop document, as in the answer to a LOCK. Characters that XML cannot hold become U+FFFD. */
export function formatProp(properties: Iterable<Property>): string {
  const content = [...properties].map((property) => ('name' in property ? property : new Map([property])));
  return formatDocument('{DAV:}prop', content, 'replace');
}
