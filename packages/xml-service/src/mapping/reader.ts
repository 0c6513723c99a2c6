import type { XmlElement } from '../element.js';
import { elementName } from '../names.js';
import type { XmlInput } from '../read/input.js';
import type { ReadOptions } from '../read/parser.js';
import { streamElements, streamEvents, type XmlEvent } from '../read/streaming.js';
import type { ElementSelector } from '../read/tree-builder.js';
import type { MappedValue, ReadContext } from './element-map.js';

/** Reads documents as they arrive. Leaving a loop early closes the input. */
export interface XmlReader<Elements = unknown> extends ReadContext {
  /** Every start tag, run of text and end tag. */
  events(input: XmlInput): AsyncIterable<XmlEvent>;
  /** The outermost elements that have one of these names, or that `select` chooses, each as a tree. */
  elements(input: XmlInput, select: string | readonly string[] | ElementSelector): AsyncIterable<XmlElement>;
  /** The outermost elements that have one of these names, each as its mapped value. */
  values<Name extends string>(
    input: XmlInput,
    names: Name | readonly Name[],
  ): AsyncIterable<MappedValue<Elements, Name>>;
}

export function createReader<Elements>(context: ReadContext, options: ReadOptions): XmlReader<Elements> {
  const elements: XmlReader['elements'] = (input, select) => {
    if (typeof select === 'function') return streamElements(input, options, select);
    const names = new Set([select].flat().map(elementName));
    return streamElements(input, options, (element) => names.has(element.name));
  };
  return {
    ...context,
    elements,
    events: (input) => streamEvents(input, options),
    async *values<Name extends string>(input: XmlInput, names: Name | readonly Name[]) {
      for await (const element of elements(input, names)) yield context.read(element) as MappedValue<Elements, Name>;
    },
  };
}
