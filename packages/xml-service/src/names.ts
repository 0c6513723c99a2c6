import { ILLEGAL_CHARACTER, LONE_SURROGATE } from './characters.js';
import { quote, XmlError } from './errors.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

// XML 1.0 section 2.3 without the colon. In code units, since a `u` pattern needs stack for each character it repeats.
const START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uDB7F\\uF900-\\uFDCF\\uFDF0-\\uFFFD';
const NC_NAME = `[${START}][${START}\\uDC00-\\uDFFF\\-.0-9\\xB7\\u0300-\\u036F\\u203F\\u2040]*`;
const WHOLE_NAME = new RegExp(`^${NC_NAME}$`);
const NAMES_IN_TEXT = new RegExp(`${NC_NAME}:?`, 'g');

/** The two parts of a name. The namespace is `''` for a name in no namespace. */
export interface ExpandedName {
  readonly namespace: string;
  readonly localName: string;
}

/** Whether `text` can be a prefix or a local name. */
export function isNcName(text: string): boolean {
  return WHOLE_NAME.test(text) && !LONE_SURROGATE.test(text);
}

/** Everything in `text` that could be the prefix of a QName. */
export function* prefixesIn(text: string): Generator<string> {
  if (!text.includes(':')) return;
  for (const [word] of text.matchAll(NAMES_IN_TEXT)) if (word.endsWith(':')) yield word.slice(0, -1);
}

/** Splits `{namespace}name`. Both `{}name` and `name` are in no namespace. Throws XML_INVALID_NAME. */
export function parseClarkNotation(name: string): ExpandedName {
  // A namespace may hold a brace; a local name cannot.
  const brace = name.startsWith('{') ? name.lastIndexOf('}') : -1;
  const namespace = brace < 0 ? '' : name.slice(1, brace);
  const localName = name.slice(brace + 1);
  if (!isNcName(localName) || ILLEGAL_CHARACTER.test(namespace)) {
    throw new XmlError('XML_INVALID_NAME', `${quote(name)} is not an XML name of the form {namespace}name`);
  }
  return { namespace, localName };
}

/** Whether `text` is a name with its namespace in braces, which ordinary text hardly ever is. */
export function isClarkName(text: string): boolean {
  return text.startsWith('{') && isNcName(text.slice(text.lastIndexOf('}') + 1));
}

/** The one spelling of an element's name: `{}name` when it is in no namespace. */
export function elementName(name: string): string {
  return name.startsWith('{') ? name : `{}${name}`;
}

/** The one spelling of an attribute's name: plain when it is in no namespace. */
export function attributeName(name: string): string {
  return name.startsWith('{}') && name.lastIndexOf('}') === 1 ? name.slice(2) : name;
}

/** Why `prefix` (`''` for the default) cannot be bound to `namespace`, if so (Namespaces in XML 1.0 section 3). */
export function bindingFault(prefix: string, namespace: string): string | undefined {
  if (prefix !== '' && !isNcName(prefix)) return `${quote(prefix)} is not a valid prefix`;
  if (prefix === 'xmlns' || namespace === XMLNS_NAMESPACE) return 'The xmlns prefix and its namespace are reserved';
  if ((prefix === 'xml') !== (namespace === XML_NAMESPACE))
    return `The xml prefix and ${XML_NAMESPACE} go only together`;
  if (prefix !== '' && namespace === '') return `The prefix ${quote(prefix)} cannot be bound to an empty namespace`;
  return ILLEGAL_CHARACTER.test(namespace) ? `The namespace ${quote(namespace)} holds an illegal character` : undefined;
}
