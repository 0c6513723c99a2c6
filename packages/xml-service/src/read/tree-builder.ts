import type { XmlElement } from '../element.js';
import type { OpenElement } from './namespace-resolver.js';
import type { ParserSink } from './parser.js';

/** Chooses an element by its start tag, so `children` is still empty. The root's depth is 0. */
export type ElementSelector = (element: XmlElement, depth: number) => boolean;

/** Builds a tree for each chosen element and keeps nothing else. It does not ask about elements inside a chosen one. */
export class TreeBuilder implements ParserSink {
  readonly ready: XmlElement[] = [];
  readonly #select: ElementSelector;
  readonly #ancestors: OpenElement[] = [];
  #current: OpenElement | undefined;

  constructor(select: ElementSelector) {
    this.#select = select;
  }

  open(element: OpenElement, depth: number): void {
    if (this.#current) {
      append(this.#current, element);
      this.#ancestors.push(this.#current);
    } else if (!this.#select(element, depth)) return;
    this.#current = element;
  }

  text(text: string): void {
    if (!this.#current) return;
    const { children } = this.#current;
    const last = children.at(-1);
    if (typeof last === 'string') children[children.length - 1] = last + text;
    else append(this.#current, text);
  }

  close(): void {
    const closed = this.#current;
    // Gives back the spare room of a short list, which the collector would otherwise copy about.
    if (closed && closed.children.length > 1 && closed.children.length < 16) closed.children = closed.children.slice();
    this.#current = this.#ancestors.pop();
    if (closed && !this.#current) this.ready.push(closed);
  }
}

function append(parent: OpenElement, child: XmlElement | string): void {
  // Most elements have one child, and a first push would reserve room for 17.
  if (parent.children.length === 0) parent.children = [child];
  else parent.children.push(child);
}
