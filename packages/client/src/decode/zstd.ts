import { pipeline, type Transform } from 'node:stream';
import type { CodedBytes } from './coded-bytes.js';

const FRAME = 0xfd2fb528;
const SKIPPABLE_FRAME = 0x184d2a5;
const RLE_BLOCK = 1;
const STEP_BYTES = 64 * 1024;

/** The bytes of one frame, whose magic number has been read (RFC 8878 §3.1.1). It throws if they stop short. */
async function* frameOf(input: CodedBytes, magic: Buffer): AsyncGenerator<Uint8Array> {
  const descriptor = await input.take(1);
  const flags = descriptor.readUInt8(0);
  const isSingleSegment = (flags & 0x20) !== 0;
  const sizeBytes = flags >> 6 === 0 ? Number(isSingleSegment) : 1 << (flags >> 6);
  const dictionaryBytes = (1 << (flags & 3)) >> 1;
  yield Buffer.concat([magic, descriptor, await input.take(Number(!isSingleSegment) + dictionaryBytes + sizeBytes)]);
  for (let isLast = false; !isLast; ) {
    const header = await input.take(3);
    const block = header.readUIntLE(0, 3);
    isLast = (block & 1) === 1;
    yield Buffer.concat([header, await input.take(((block >> 1) & 3) === RLE_BLOCK ? 1 : block >> 3)]);
  }
  if (flags & 4) yield await input.take(4);
}

/**
 * Decodes a frame at a time. Left to itself, Node's decoder drops what follows a frame in the same chunk, and in
 * Node 22 it takes a frame that is cut off for a whole one.
 */
export async function* decodeZstd(input: CodedBytes, zlib: object, options: object): AsyncGenerator<Uint8Array> {
  const create: ((options: object) => Transform) | undefined = Reflect.get(zlib, 'createZstdDecompress');
  if (!create) throw new Error('it needs Node 22.15 or later');
  do {
    const magic = await input.take(4);
    if (magic.readUInt32LE(0) >>> 4 === SKIPPABLE_FRAME) {
      const size = (await input.take(4)).readUInt32LE(0);
      for (let left = size; left > 0; left -= STEP_BYTES) await input.take(Math.min(left, STEP_BYTES));
    } else if (magic.readUInt32LE(0) === FRAME) {
      const frame = frameOf(input, magic);
      // The decoder carries any failure to its reader.
      yield* pipeline(frame, create(options), () => {});
    } else throw new Error('it is not a Zstandard frame');
  } while ((await input.peek(1)).length > 0);
}
