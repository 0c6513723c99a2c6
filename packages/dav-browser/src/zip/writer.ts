import { crc32 } from 'node:zlib';
import { dosTime, timeFields } from './time.js';

// The section numbers are those of PKWARE's APPNOTE. The libraries that write zips keep objects for each entry until the
// end, several kilobytes in all. This keeps only the bytes of its line in the index.

const PIECE_BYTES = 64 * 1024;
const MAX_BLOCK = 0xffff;
const [MAX_16, MAX_32] = [0xffff, 0xffff_ffff];
const [UTF8_NAME, HAS_DESCRIPTOR] = [0x800, 8];
const [STORED, DEFLATED] = [0, 8];
const [PLAIN, ZIP64] = [20, 45];
/** Otherwise some releases of unzip read names as DOS ones. */
const MADE_ON_UNIX = 3 << 8;
const [FILE_MODE, FOLDER_MODE] = [0o100644 * 0x10000, 0o40755 * 0x10000 + 0x10];
const NOTHING = Buffer.alloc(0);

export interface ZipEntry {
  /** With no slash at its end. */
  name: string;
  modified: number;
  /** Absent for a folder. The chunks must add up to the size. */
  content?: { size: number; chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array> } | undefined;
}

type Field = readonly [bytes: 1 | 2 | 4 | 8, value: number];

function record(fields: readonly Field[], ...tail: Uint8Array[]): Buffer {
  const head = Buffer.allocUnsafe(fields.reduce((sum, [bytes]) => sum + bytes, 0));
  let at = 0;
  for (const [bytes, value] of fields)
    at = bytes === 8 ? head.writeBigUInt64LE(BigInt(value), at) : head.writeUIntLE(value, at, bytes);
  return tail.length === 0 ? head : Buffer.concat([head, ...tail]);
}

/** §4.5.3 */
const zip64Field = (values: number[]): Buffer =>
  values.length === 0 ? NOTHING : record([[2, 1], [2, values.length * 8], ...values.map((value): Field => [8, value])]);

/** Joins small pieces, so that neither the socket nor the index has to keep track of each. */
class Pieces {
  readonly ready: Uint8Array[] = [];
  length = 0;
  #waiting: Uint8Array[] = [];
  #waitingBytes = 0;

  add(piece: Uint8Array): void {
    this.length += piece.length;
    this.#waiting.push(piece);
    this.#waitingBytes += piece.length;
    if (this.#waitingBytes >= PIECE_BYTES) this.flush();
  }

  flush(): void {
    if (this.#waitingBytes > 0) this.ready.push(Buffer.concat(this.#waiting));
    [this.#waiting, this.#waitingBytes] = [[], 0];
  }
}

/** RFC 1951 §3.2.4. Deflate's stored blocks, and not "store": a reader of the stream can then tell where a file ends. */
function blockHead(left: number): Buffer {
  const length = Math.min(left, MAX_BLOCK);
  return record([
    [1, Number(left <= MAX_BLOCK)],
    [2, length],
    [2, length ^ MAX_BLOCK],
  ]);
}

/** §4.3.14 to §4.3.16 */
function ending(count: number, start: number, length: number): Buffer {
  const [few, from] = [Math.min(count, MAX_16), Math.min(start, MAX_32)];
  const plain = record([
    [4, 0x06054b50],
    [4, 0],
    [2, few],
    [2, few],
    [4, Math.min(length, MAX_32)],
    [4, from],
    [2, 0],
  ]);
  if (count < MAX_16 && start < MAX_32 && length < MAX_32) return plain;
  const locator = record([
    [4, 0x07064b50],
    [4, 0],
    [8, start + length],
    [4, 1],
  ]);
  const head: Field[] = [
    [4, 0x06064b50],
    [8, 44],
    [2, MADE_ON_UNIX | ZIP64],
    [2, ZIP64],
    [8, 0],
  ];
  return record([...head, [8, count], [8, count], [8, length], [8, start]], locator, plain);
}

/** A zip with no compression, made as it is read. */
export async function* writeZip(entries: AsyncIterable<ZipEntry>): AsyncGenerator<Uint8Array> {
  const [out, index] = [new Pieces(), new Pieces()];
  let count = 0;
  for await (const { name: text, modified, content } of entries) {
    const name = Buffer.from(content ? text : `${text}/`);
    const [offset, size, times] = [out.length, content?.size ?? 0, timeFields(modified) ?? NOTHING];
    const packed = content ? size + 5 * Math.max(Math.ceil(size / MAX_BLOCK), 1) : 0;
    const [isLarge, isFar] = [packed >= MAX_32, offset >= MAX_32];
    const common: Field[] = [
      [2, isLarge || isFar ? ZIP64 : PLAIN],
      [2, content ? UTF8_NAME | HAS_DESCRIPTOR : UTF8_NAME],
      [2, content ? DEFLATED : STORED],
      [4, dosTime(modified)],
    ];
    // §4.3.7
    const unknown: Field = [4, isLarge ? MAX_32 : 0];
    const extra = Buffer.concat([times, zip64Field(isLarge ? [0, 0] : [])]);
    out.add(
      record([[4, 0x04034b50], ...common, [4, 0], unknown, unknown, [2, name.length], [2, extra.length]], name, extra),
    );

    let [sum, done] = [0, 0];
    if (content) {
      if (size === 0) out.add(blockHead(0));
      for await (const chunk of content.chunks) {
        if (chunk.length > 0) sum = crc32(chunk, sum);
        for (let at = 0; at < chunk.length; ) {
          if (done % MAX_BLOCK === 0) out.add(blockHead(size - done));
          const piece = chunk.subarray(at, at + MAX_BLOCK - (done % MAX_BLOCK));
          out.add(piece);
          [at, done] = [at + piece.length, done + piece.length];
        }
        yield* out.ready.splice(0);
      }
      // §4.3.9
      out.add(
        record([
          [4, 0x08074b50],
          [4, sum],
          [isLarge ? 8 : 4, packed],
          [isLarge ? 8 : 4, size],
        ]),
      );
    }

    // §4.3.12
    const more = Buffer.concat([times, zip64Field([...(isLarge ? [size, packed] : []), ...(isFar ? [offset] : [])])]);
    const sizes: Field[] = [
      [4, sum],
      [4, isLarge ? MAX_32 : packed],
      [4, isLarge ? MAX_32 : size],
    ];
    const rest: Field[] = [
      [2, name.length],
      [2, more.length],
      [2, 0],
      [4, 0],
      [4, content ? FILE_MODE : FOLDER_MODE],
    ];
    const start: Field[] = [
      [4, 0x02014b50],
      [2, MADE_ON_UNIX | ZIP64],
    ];
    index.add(record([...start, ...common, ...sizes, ...rest, [4, Math.min(offset, MAX_32)]], name, more));
    yield* out.ready.splice(0);
    // Small files are read by blocking calls, and a quick client never makes us wait.
    if (++count % 128 === 0) await new Promise(setImmediate);
  }
  out.flush();
  index.add(ending(count, out.length, index.length));
  index.flush();
  yield* out.ready;
  yield* index.ready;
}
