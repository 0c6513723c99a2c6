import type { XmlElement } from '../element.js';
import { XmlError } from '../errors.js';
import { XML_NAMESPACE } from '../names.js';
import { inheritedNamespaces } from '../write/inherited-namespaces.js';

const XML_LANG = `{${XML_NAMESPACE}}lang`;
const MAX_INHERITED = 4 * 1024 * 1024;

/** Hands the properties of one request what they inherit, and refuses a request that this would blow up. */
export class Inheritance {
  #size = 0;

  /** The element with the `xml:lang` in force on it (RFC 4918 section 4.3). Ancestors go from the nearest outwards. */
  detach(element: XmlElement, ancestors: readonly XmlElement[]): XmlElement {
    for (const [prefix, namespace] of inheritedNamespaces(element))
      this.#charge(prefix.length + namespace.length, element);
    if (element.attributes.has(XML_LANG)) return element;
    const language = ancestors.find(({ attributes }) => attributes.has(XML_LANG))?.attributes.get(XML_LANG);
    if (!language) return element;
    this.#charge(language.length, element);
    return { ...element, attributes: new Map(element.attributes).set(XML_LANG, language) };
  }

  /** The element's name, which repeats its namespace. */
  nameOf(element: XmlElement): string {
    this.#charge(element.name.length, element);
    return element.name;
  }

  #charge(length: number, element: XmlElement): void {
    this.#size += length;
    if (this.#size <= MAX_INHERITED) return;
    const message = `The properties repeat more than ${MAX_INHERITED} characters of names, namespaces and xml:lang`;
    throw new XmlError('XML_TOO_LARGE', `${message}; send fewer at once`, { at: element.source });
  }
}
