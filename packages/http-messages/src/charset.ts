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

function decoderFor(label: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    // Some servers put a second pair of quotes around it.
    return new TextDecoder(label.replace(/^['"]|['"]$/g, ''));
  } catch {
    return undefined;
  }
}

/**
 * Decodes as a browser does: by the byte order mark, then by the declared charset, then as UTF-8. With `strict`, a
 * charset that is not known is an error.
 */
export function decodeText(bytes: Uint8Array, contentType: string | undefined, strict = false): string {
  const charset = charsetOfBom(bytes) ?? declaredCharset(contentType);
  const decoder = charset === undefined ? undefined : decoderFor(charset);
  // As a stream, because in one call some releases of Node 20 and 22 take windows-1252 for ISO-8859-1.
  if (decoder) return decoder.decode(bytes, { stream: true }) + decoder.decode();
  if (charset === undefined || !strict) return asBuffer(bytes).toString();
  throw new HttpMessageError('UNSUPPORTED_MEDIA_TYPE', `The charset ${JSON.stringify(charset)} is not supported`);
}
