import type { SaxesAttributePlain } from 'saxes';
import { boundedCache } from '../bounded-cache.js';
import { EMPTY_MAP, type NamespaceScope, type XmlElement } from '../element.js';
import { quote } from '../errors.js';
import { bindingFault, isNcName, XML_NAMESPACE } from '../names.js';
import { ScopedMap } from '../scoped-map.js';
import type { Tokenizer } from './tokenizer.js';

/** An element whose children are still being read. */
export interface OpenElement extends XmlElement {
  children: (XmlElement | string)[];
}

interface QName {
  readonly prefix: string;
  readonly localName: string;
  /** What it last resolved to, so that equal names share one string. */
  namespace: string | undefined;
  clark: string;
}

/** Turns start tags into elements with Clark names, by Namespaces in XML 1.0. */
export class NamespaceResolver {
  readonly #tokenizer: Tokenizer;
  readonly #maxLength: number;
  readonly #bindings = new ScopedMap([
    ['', ''],
    ['xml', XML_NAMESPACE],
  ]);
  readonly #marks: number[] = [];
  readonly #split = boundedCache((name) => this.#parse(name));
  #scope: NamespaceScope | undefined;

  constructor(tokenizer: Tokenizer, maxNamespaceLength: number) {
    this.#tokenizer = tokenizer;
    this.#maxLength = maxNamespaceLength;
  }

  get depth(): number {
    return this.#marks.length;
  }

  open(tagName: string, written: readonly SaxesAttributePlain[]): OpenElement {
    const outerScope = this.#scope;
    this.#marks.push(this.#bindings.mark);
    let attributes: Map<string, string> | undefined;
    let prefixes: Map<string, string> | undefined;
    for (const { name, value } of written.length > 0 ? this.#declare(written) : written) {
      const qName = this.#split(name);
      const key = qName.prefix === '' ? name : this.#resolve(qName);
      attributes ??= new Map();
      if (attributes.has(key)) this.#tokenizer.fail(`duplicate attribute: ${quote(key)}`);
      attributes.set(key, value);
      if (qName.prefix === '') continue;
      prefixes ??= new Map();
      prefixes.set(key, qName.prefix);
    }
    const qName = this.#split(tagName);
    const { line, column } = this.#tokenizer;
    const attributePrefixes = prefixes ?? EMPTY_MAP;
    return {
      name: this.#resolve(qName),
      attributes: attributes ?? EMPTY_MAP,
      children: [],
      source: { prefix: qName.prefix, attributePrefixes, scope: this.#scope, outerScope, line, column },
    };
  }

  close(): void {
    const mark = this.#marks.pop() ?? 0;
    if (mark === this.#bindings.mark) return;
    this.#bindings.restore(mark);
    this.#scope = this.#scope?.parent;
  }

  /** Puts a tag's namespace declarations in force, and gives its other attributes. */
  #declare(written: readonly SaxesAttributePlain[]): SaxesAttributePlain[] {
    const others: SaxesAttributePlain[] = [];
    let declarations: Map<string, string> | undefined;
    for (const attribute of written) {
      const { name, value } = attribute;
      if (name !== 'xmlns' && !name.startsWith('xmlns:')) {
        others.push(attribute);
        continue;
      }
      // Every name repeats its namespace, so a long one would multiply the size of a document.
      if (value.length > this.#maxLength) {
        this.#tokenizer.refuse('XML_TOO_LARGE', `A namespace is longer than maxNamespaceLength (${this.#maxLength})`);
      }
      const prefix = name === 'xmlns' ? '' : this.#split(name).localName;
      const fault = bindingFault(prefix, value);
      if (fault) this.#tokenizer.refuse('XML_MALFORMED', fault);
      this.#bindings.set(prefix, value);
      declarations ??= new Map();
      declarations.set(prefix, value);
    }
    if (declarations) this.#scope = { declarations, parent: this.#scope };
    return others;
  }

  #parse(name: string): QName {
    const colon = name.indexOf(':');
    const localName = name.slice(colon + 1);
    if (colon === 0 || !isNcName(localName)) this.#tokenizer.fail(`malformed name: ${quote(name)}`);
    return { prefix: colon < 0 ? '' : name.slice(0, colon), localName, namespace: undefined, clark: '' };
  }

  #resolve(name: QName): string {
    const namespace = this.#bindings.get(name.prefix);
    if (namespace === undefined) this.#tokenizer.fail(`the prefix ${quote(name.prefix)} is not declared`);
    if (namespace !== name.namespace) {
      name.namespace = namespace;
      name.clark = `{${namespace}}${name.localName}`;
    }
    return name.clark;
  }
}
