import type { InflateRaw, ZlibOptions } from 'node:zlib';
import type { CodedBytes } from './coded-bytes.js';

// Some small servers leave out the checksum that follows the data. zlib cannot tell that from data that stops half-way,
// so the wrappers are read here. The data marks its own end, and as much of the checksum as came must be right.

type Zlib = typeof import('node:zlib');

const [HEADER_CRC, EXTRA, NAME, COMMENT] = [2, 4, 8, 16];
const ADLER_MODULUS = 65521;

/** Inflates one bare stream, and leaves in `input` what follows it. */
async function* inflateOne(input: CodedBytes, inflater: InflateRaw): AsyncGenerator<Buffer> {
  async function feed(): Promise<void> {
    let given = 0;
    for await (const chunk of input.rest()) {
      await new Promise((resolve) => inflater.write(chunk, resolve));
      given += chunk.length;
      if (inflater.bytesWritten === given) continue;
      input.unread(chunk.subarray(chunk.length - (given - inflater.bytesWritten)));
      break;
    }
    inflater.end();
  }
  const feeding = feed().catch((error: Error) => inflater.destroy(error));
  yield* inflater;
  await feeding;
  if (input.failure !== undefined) throw input.failure;
}

async function checkTrailer(input: CodedBytes, expected: Buffer): Promise<void> {
  const trailer = await input.upTo(expected.length);
  if (!trailer.equals(expected.subarray(0, trailer.length))) throw new Error('incorrect data check');
}

/** RFC 1952 §2.3. */
async function skipGzipHeader(input: CodedBytes): Promise<void> {
  const header = await input.take(10);
  if (header.readUIntBE(0, 3) !== 0x1f8b08) throw new Error('incorrect header check');
  const flags = header.readUInt8(3);
  if (flags & EXTRA) await input.take((await input.take(2)).readUInt16LE(0));
  for (const text of [NAME, COMMENT]) {
    if (!(flags & text)) continue;
    for await (const chunk of input.rest()) {
      const end = chunk.indexOf(0);
      if (end < 0) continue;
      input.unread(chunk.subarray(end + 1));
      break;
    }
  }
  if (flags & HEADER_CRC) await input.take(2);
}

export async function* gunzipLeniently(
  input: CodedBytes,
  zlib: Zlib,
  options: ZlibOptions,
): AsyncGenerator<Uint8Array> {
  do {
    await skipGzipHeader(input);
    let [crc, size] = [0, 0];
    for await (const chunk of inflateOne(input, zlib.createInflateRaw(options))) {
      [crc, size] = [zlib.crc32(chunk, crc), (size + chunk.length) % 2 ** 32];
      yield chunk;
    }
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(size, trailer.writeUInt32LE(crc));
    await checkTrailer(input, trailer);
  } while ((await input.peek(1))[0] === 0x1f);
}

/** RFC 1950 §2.2. */
export async function* inflateLeniently(
  input: CodedBytes,
  zlib: Zlib,
  options: ZlibOptions,
): AsyncGenerator<Uint8Array> {
  await input.take(2);
  let [low, high] = [1, 0];
  for await (const chunk of inflateOne(input, zlib.createInflateRaw(options))) {
    for (const byte of chunk) {
      low = (low + byte) % ADLER_MODULUS;
      high = (high + low) % ADLER_MODULUS;
    }
    yield chunk;
  }
  await checkTrailer(input, Buffer.of(high >> 8, high & 0xff, low >> 8, low & 0xff));
}
