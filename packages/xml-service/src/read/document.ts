import type { XmlElement } from '../element.js';
import { chunksOf, type XmlChunk, type XmlInput } from './input.js';
import { Parser, type ReadOptions } from './parser.js';
import { type ElementSelector, TreeBuilder } from './tree-builder.js';

/** Reads a whole document and gives its root. An error from the input stream passes through unchanged. */
export function readDocument(input: XmlInput, options: ReadOptions = {}): Promise<XmlElement> {
  return readRoot(input, options, () => true);
}

/** Reads a whole document from a string or bytes, such as one from `formatElement`, and gives its root. */
export function parseElement(text: XmlChunk, options: ReadOptions = {}): XmlElement {
  return parseRoot(text, options, () => true);
}

/** `accept` sees the root's start tag, and throws to refuse the document there. */
export async function readRoot(input: XmlInput, options: ReadOptions, accept: ElementSelector): Promise<XmlElement> {
  const builder = new TreeBuilder(accept);
  const parser = new Parser(builder, options);
  for await (const chunk of chunksOf(input)) parser.write(chunk);
  return finish(parser, builder);
}

export function parseRoot(text: XmlChunk, options: ReadOptions, accept: ElementSelector): XmlElement {
  const builder = new TreeBuilder(accept);
  const parser = new Parser(builder, options);
  parser.write(text);
  return finish(parser, builder);
}

function finish(parser: Parser, builder: TreeBuilder): XmlElement {
  parser.end();
  const [root] = builder.ready;
  if (!root) throw new Error('The root of a well-formed document was not selected');
  return root;
}
