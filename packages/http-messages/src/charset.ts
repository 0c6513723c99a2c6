import { parseMimeType } from '@sabrewing/http-utils';
import { HttpMessageError } from './errors.js';

/** The same memory, as a `Buffer`. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function charsetOfBom(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

function declaredCharset(contentType: string | undefined): string | undefined {
  if (!contentType?.includes(';') || /; ?charset=utf-8$/i.test(contentType)) return undefined;
  return parseMimeType(contentType)?.parameters.get('charset') || undefined;
}

/** Decodes as a browser does: by the byte order mark, then by the declared charset, then as UTF-8. */
export function decodeText(bytes: Uint8Array, contentType: string | undefined): string {
  const charset = charsetOfBom(bytes) ?? declaredCharset(contentType);
  if (charset === undefined) return asBuffer(bytes).toString();
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(charset);
  } catch (cause) {
    const message = `The charset ${JSON.stringify(charset)} is not supported`;
    throw new HttpMessageError('UNSUPPORTED_MEDIA_TYPE', message, { cause });
  }
  // As a stream, because in one call some releases of Node 20 and 22 take windows-1252 for ISO-8859-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
