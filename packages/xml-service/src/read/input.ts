/** A whole document, or a part of one. */
export type XmlChunk = string | Uint8Array;

/** The part of a web ReadableStream that is used, since not every set of typings makes one iterable. */
interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: XmlChunk | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A document: a string, bytes, a Node or web stream, or any iterable of strings or of bytes. */
export type XmlInput = XmlChunk | ArrayBuffer | AsyncIterable<XmlChunk> | Iterable<XmlChunk> | WebStream;

export function isChunk(value: unknown): value is XmlChunk {
  // `instanceof` fails on bytes from another realm, as under Jest.
  return typeof value === 'string' || Object.prototype.toString.call(value) === '[object Uint8Array]';
}

export function chunksOf(input: XmlInput): AsyncIterable<XmlChunk> | Iterable<XmlChunk> {
  if (isChunk(input)) return [input];
  if (input instanceof ArrayBuffer) return [new Uint8Array(input)];
  if (typeof input === 'object' && input !== null) {
    if (Symbol.asyncIterator in input || Symbol.iterator in input) return input;
    if ('getReader' in input) return readWebStream(input);
  }
  throw new TypeError('The XML input must be a string, bytes, a stream or an iterable of strings or bytes');
}

async function* readWebStream(stream: WebStream): AsyncGenerator<XmlChunk> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value ?? '';
  } finally {
    // On a failed stream this rejects with the error that is already on its way up.
    await reader.cancel().catch(() => undefined);
    reader.releaseLock();
  }
}
