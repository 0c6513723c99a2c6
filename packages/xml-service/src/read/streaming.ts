import type { XmlElement } from '../element.js';
import { chunksOf, type XmlInput } from './input.js';
import { Parser, type ParserSink, type ReadOptions } from './parser.js';
import { type ElementSelector, TreeBuilder } from './tree-builder.js';

/** One step through a document. The root's depth is 0. A run of text may come as several events. */
export type XmlEvent =
  | { type: 'start'; name: string; attributes: ReadonlyMap<string, string>; depth: number }
  | { type: 'text'; text: string }
  | { type: 'end'; name: string; depth: number };

const same = <T>(item: T): T => item;

/** Each chosen element, as a tree, once its end tag has been read. */
export function streamElements(
  input: XmlInput,
  options: ReadOptions,
  select: ElementSelector,
): AsyncGenerator<XmlElement> {
  return streamMapped(input, options, select, same);
}

/** As `streamElements`, with each one put through `map`. A second generator would cost as much as the mapping. */
export function streamMapped<T>(
  input: XmlInput,
  options: ReadOptions,
  select: ElementSelector,
  map: (element: XmlElement) => T,
): AsyncGenerator<T> {
  const builder = new TreeBuilder(select);
  return drain(input, options, builder, builder.ready, map);
}

export function streamEvents(input: XmlInput, options: ReadOptions): AsyncGenerator<XmlEvent> {
  const ready: XmlEvent[] = [];
  const names: string[] = [];
  const sink: ParserSink = {
    open({ name, attributes }, depth) {
      names.push(name);
      ready.push({ type: 'start', name, attributes, depth });
    },
    text: (text) => ready.push({ type: 'text', text }),
    close: () => ready.push({ type: 'end', name: names.pop() ?? '', depth: names.length }),
  };
  return drain(input, options, sink, ready, same);
}

async function* drain<Item, T>(
  input: XmlInput,
  options: ReadOptions,
  sink: ParserSink,
  ready: Item[],
  map: (item: Item) => T,
): AsyncGenerator<T> {
  const parser = new Parser(sink, options);
  for await (const chunk of chunksOf(input)) {
    for (const _ of parser.read(chunk)) for (const item of ready.splice(0)) yield map(item);
  }
  parser.end();
  for (const item of ready) yield map(item);
}
