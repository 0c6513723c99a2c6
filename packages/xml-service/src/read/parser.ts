import { Buffer } from 'node:buffer';
import type { SaxesAttributePlain } from 'saxes';
import { DocumentDecoder } from './decoder.js';
import { isChunk, type XmlChunk } from './input.js';
import { resolveLimits, type XmlLimits } from './limits.js';
import type { Mend } from './mender.js';
import { NamespaceResolver, type OpenElement } from './namespace-resolver.js';
import { Tokenizer } from './tokenizer.js';

/** Options for reading one document. */
export interface ReadOptions extends XmlLimits {
  /** The charset from Content-Type. A byte order mark overrides it, and it overrides the XML declaration. */
  encoding?: string | undefined;
  /** Lets reading go on past flaws in text, such as an `&` that was not escaped. A broken structure still throws. */
  mend?: Mend | undefined;
}

/** Receives a document in order. The root's depth is 0. */
export interface ParserSink {
  open(element: OpenElement, depth: number): void;
  text(text: string): void;
  close(): void;
}

const PIECE_LENGTH = 64 * 1024;

/** Reads one document, chunk by chunk, into a sink. */
export class Parser {
  readonly #tokenizer: Tokenizer;
  readonly #decoder: DocumentDecoder;
  readonly #maxBytes: number;
  #size = 0;
  #chunkType: string | undefined;

  constructor(sink: ParserSink, options: ReadOptions) {
    const { maxBytes, maxDepth, maxNodes, maxNamespaceLength } = resolveLimits(options);
    const tokenizer = new Tokenizer(options.mend);
    this.#tokenizer = tokenizer;
    const resolver = new NamespaceResolver(tokenizer, maxNamespaceLength);
    this.#maxBytes = maxBytes;
    this.#decoder = new DocumentDecoder(tokenizer, options.encoding, options.mend);

    let attributes: SaxesAttributePlain[] = [];
    const onText = (text: string): void => {
      if (resolver.depth > 0 && text !== '') sink.text(text);
    };
    let nodes = 0;
    const count = (): void => {
      if (++nodes > maxNodes)
        tokenizer.refuse('XML_TOO_LARGE', `There are more elements and attributes than maxNodes (${maxNodes})`);
    };
    tokenizer.on('attribute', (attribute) => {
      count();
      attributes.push(attribute);
    });
    tokenizer.on('opentag', (tag) => {
      count();
      const { depth } = resolver;
      if (depth >= maxDepth) tokenizer.refuse('XML_TOO_DEEP', `Elements are nested deeper than maxDepth (${maxDepth})`);
      sink.open(resolver.open(tag.name, attributes), depth);
      if (attributes.length > 0) attributes = [];
    });
    tokenizer.on('text', onText);
    tokenizer.on('cdata', onText);
    tokenizer.on('closetag', () => {
      resolver.close();
      sink.close();
    });
  }

  /** Reads a chunk piece by piece, pausing after each so that the caller can hand on what it gave. */
  *read(chunk: XmlChunk): Generator<void> {
    if (!isChunk(chunk)) throw new TypeError('Each chunk of XML must be a string or a Uint8Array');
    if (chunk.length === 0) return;
    this.#chunkType ??= typeof chunk;
    if (this.#chunkType !== typeof chunk) throw new TypeError('The chunks of a document cannot mix strings and bytes');
    if (this.#maxBytes !== Infinity) this.#size += Buffer.byteLength(chunk);
    if (this.#size > this.#maxBytes) {
      this.#tokenizer.refuseNext('XML_TOO_LARGE', `The document is larger than maxBytes (${this.#maxBytes})`);
    }
    for (let start = 0; start < chunk.length; start += PIECE_LENGTH) {
      if (typeof chunk === 'string') this.#tokenizer.writeString(chunk.slice(start, start + PIECE_LENGTH));
      else this.#decoder.write(chunk.subarray(start, start + PIECE_LENGTH));
      yield;
    }
  }

  write(chunk: XmlChunk): void {
    for (const _ of this.read(chunk));
  }

  end(): void {
    if (this.#chunkType === 'object') this.#decoder.write(undefined);
    this.#tokenizer.finish();
  }
}
