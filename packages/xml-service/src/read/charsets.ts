import { Buffer } from 'node:buffer';

/** Decodes the next bytes, or with none checks that no character is left unfinished. Throws on invalid bytes. */
export type Decode = (bytes?: Uint8Array) => string;

export interface Charset {
  readonly name: string;
  createDecode(): Decode;
}

// Bytes 0x80 to 0x9F, with U+FFFD for the five that have no meaning. Some Node releases decode them as ISO-8859-1.
const WINDOWS_1252 = '€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ';

/** The charset with this label, if Node knows it. */
export function findCharset(label: string): Charset | undefined {
  let name: string;
  try {
    name = new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
  // TextDecoder follows the web, where ASCII and three ISO charsets are aliases of Windows code pages. XML does not.
  const isCodePage = /125[24]|874/.test(label);
  if (name === 'windows-1252') {
    if (isCodePage) return singleByte(name, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte));
    if (/ascii|ansi/i.test(label)) return singleByte('us-ascii', () => '\uFFFD');
    return singleByte('iso-8859-1', String.fromCharCode);
  }
  if (!isCodePage && (name === 'windows-1254' || name === 'windows-874')) {
    const page = new TextDecoder(name);
    return singleByte(label, (byte) => (byte < 0xa0 ? String.fromCharCode(byte) : page.decode(Uint8Array.of(byte))));
  }
  return {
    name,
    createDecode() {
      const decoder = new TextDecoder(name, { fatal: true, ignoreBOM: true });
      return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
    },
  };
}

function singleByte(name: string, highCharacter: (byte: number) => string): Charset {
  const table = Array.from({ length: 0x80 }, (_, index) => highCharacter(index + 0x80));
  const translate = (byte: string): string => {
    const character = table[byte.charCodeAt(0) - 0x80];
    if (character === undefined || character === '\uFFFD') throw new RangeError(`Not a character in ${name}`);
    return character;
  };
  const decode: Decode = (bytes) =>
    bytes
      ? asBuffer(bytes)
          .toString('latin1')
          .replace(/[\x80-\xFF]/g, translate)
      : '';
  return { name, createDecode: () => decode };
}

/** A Buffer over the same memory. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
