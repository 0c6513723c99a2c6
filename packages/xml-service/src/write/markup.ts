import { boundedCache } from '../bounded-cache.js';
import { EMPTY_MAP } from '../element.js';
import { quote, XmlError } from '../errors.js';
import { attributeName, bindingFault, isNcName, parseClarkNotation, XML_NAMESPACE, XMLNS_NAMESPACE } from '../names.js';
import { ScopedMap } from '../scoped-map.js';
import { escapeAttribute, escapeText, type IllegalCharacters } from './escape.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';

export interface MarkupOptions {
  illegalCharacters: IllegalCharacters;
  /** Namespaces by prefix, to declare on the root. */
  rootDeclarations?: ReadonlyMap<string, string>;
  /** Makes this the content of an element written elsewhere, which has declared these namespaces, by prefix. */
  within?: ReadonlyMap<string, string>;
}

interface OpenTag {
  readonly name: string;
  readonly namespacesMark: number;
  readonly prefixesMark: number;
  readonly generated: number;
}

const splitName = boundedCache((name) => {
  const parts = parseClarkNotation(name);
  if (parts.namespace !== XMLNS_NAMESPACE) return parts;
  throw new XmlError('XML_INVALID_NAME', `${quote(name)} is in the namespace that is reserved for declarations`);
});

/** Writes tags and text, and declares namespaces as needed. A call that throws has written nothing. */
export class Markup {
  readonly #options: MarkupOptions;
  readonly #namespaces = new ScopedMap([['', '']]);
  readonly #prefixes = new ScopedMap([]);
  readonly #open: OpenTag[] = [];
  #output = '';
  #generated = 0;
  #hasRoot = false;
  #inStartTag = false;
  #attributeNames: Set<string> | undefined;

  constructor(options: MarkupOptions) {
    this.#options = options;
    this.#bind('xml', XML_NAMESPACE);
    for (const [prefix, namespace] of options.within ?? EMPTY_MAP) this.#bind(prefix, namespace);
  }

  get depth(): number {
    return this.#open.length;
  }

  /** Opens an element. `hint` is the prefix to use if it is free or already means the right namespace. */
  start(name: string, hint?: string, declarations: ReadonlyMap<string, string> = EMPTY_MAP): void {
    const { namespace, localName } = splitName(name);
    const isRoot = this.depth === 0 && !this.#options.within;
    if (isRoot && this.#hasRoot) throw unwritable(`A document has one root, so ${quote(name)} cannot follow it`);
    const wanted = isRoot ? new Map([...(this.#options.rootDeclarations ?? []), ...declarations]) : declarations;
    if (wanted.size > 0) checkDeclarations(wanted);

    const namespacesMark = this.#namespaces.mark;
    const prefixesMark = this.#prefixes.mark;
    const generated = this.#generated;
    let declared = namespace === '' ? this.#declare('', '') : '';
    if (wanted.size > 0) {
      for (const [prefix, uri] of wanted) if (prefix !== '' || namespace !== '') declared += this.#declare(prefix, uri);
    }
    const isDefault = this.#namespaces.get('') === namespace && (!hint || namespace === '');
    const prefix = isDefault ? '' : this.#prefixFor(namespace, hint);
    const tag = isDefault ? localName : `${prefix}:${localName}`;
    this.#output += `${this.#inStartTag ? '><' : '<'}${tag}${declared}${this.#declare(prefix, namespace)}`;
    this.#open.push({ name: tag, namespacesMark, prefixesMark, generated });
    this.#hasRoot = true;
    this.#inStartTag = true;
    this.#attributeNames = undefined;
  }

  attribute(name: string, value: string, hint?: string): void {
    const { namespace, localName } = splitName(name);
    const key = attributeName(name);
    if (key === 'xmlns') throw new XmlError('XML_INVALID_NAME', 'xmlns is no attribute; use namespaceMap');
    if (!this.#inStartTag) throw unwritable(`The attribute ${quote(name)} must come before its element's content`);
    if (this.#attributeNames?.has(key)) throw unwritable(`The attribute ${quote(name)} is given twice`);
    const escaped = escapeAttribute(value, this.#options.illegalCharacters);
    const prefix = namespace === '' ? '' : this.#prefixFor(namespace, hint);
    this.#output += prefix === '' ? ' ' : `${this.#declare(prefix, namespace)} ${prefix}:`;
    this.#output += `${localName}="${escaped}"`;
    this.#attributeNames ??= new Set();
    this.#attributeNames.add(key);
  }

  text(text: string): void {
    if (text === '') return;
    if (this.depth === 0) throw unwritable('Text must be inside the root element');
    const escaped = escapeText(text, this.#options.illegalCharacters);
    this.#output += this.#inStartTag ? `>${escaped}` : escaped;
    this.#inStartTag = false;
  }

  close(): void {
    const tag = this.#open.pop();
    if (!tag) throw unwritable('There is no open element to end');
    this.#output += this.#inStartTag ? '/>' : `</${tag.name}>`;
    this.#inStartTag = false;
    this.#namespaces.restore(tag.namespacesMark);
    this.#prefixes.restore(tag.prefixesMark);
    this.#generated = tag.generated;
  }

  take(): string {
    const output = this.#output;
    this.#output = '';
    return output;
  }

  /** Closing what is left open would pass off a document that broke off as a whole one. */
  assertComplete(): void {
    const tag = this.#open.at(-1);
    if (tag) throw unwritable(`The element ${quote(tag.name)} was not ended`);
    if (!this.#hasRoot) throw unwritable('A document needs a root element');
  }

  /** A prefix that means `namespace` or nothing yet. None is ever rebound, since a QName in text may rely on it. */
  #prefixFor(namespace: string, hint: string | undefined): string {
    if (hint && this.#namespaces.get(hint) === namespace) return hint;
    const known = this.#prefixes.get(namespace);
    if (known !== undefined && this.#namespaces.get(known) === namespace) return known;
    if (hint && hint !== 'xmlns' && this.#namespaces.get(hint) === undefined && isNcName(hint)) return hint;
    let prefix: string;
    do prefix = `x${++this.#generated}`;
    while (this.#namespaces.get(prefix) !== undefined);
    return prefix;
  }

  /** The declaration that makes `prefix` mean `namespace`, or nothing if it already does. */
  #declare(prefix: string, namespace: string): string {
    if (this.#namespaces.get(prefix) === namespace) return '';
    this.#bind(prefix, namespace);
    return ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(namespace, 'throw')}"`;
  }

  #bind(prefix: string, namespace: string): void {
    this.#namespaces.set(prefix, namespace);
    if (prefix !== '') this.#prefixes.set(namespace, prefix);
  }
}

export function checkDeclarations(declarations: ReadonlyMap<string, string>): void {
  for (const [prefix, namespace] of declarations) {
    const fault = bindingFault(prefix, namespace);
    if (fault) throw new XmlError('XML_INVALID_NAME', fault);
  }
}

export function unwritable(message: string): XmlError {
  return new XmlError('XML_UNWRITABLE', message);
}
