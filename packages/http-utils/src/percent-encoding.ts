import { HttpSyntaxError } from './errors.js';

const UNRESERVED = /^[A-Za-z0-9._~-]*$/;
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Percent-encodes, as UTF-8, everything but the unreserved characters of RFC 3986: letters, digits and `-._~`. */
export function percentEncode(text: string): string {
  if (UNRESERVED.test(text)) return text;
  try {
    return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  } catch (cause) {
    throw new HttpSyntaxError('INVALID_VALUE', 'Text with half a surrogate pair cannot be put in a URL', { cause });
  }
}

/** Decodes escapes as UTF-8 or, if they are not that, as ISO-8859-1. A `%` that starts no escape stays. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) =>
      utf8.decode(Uint8Array.from(run.slice(1).split('%'), (hex) => Number.parseInt(hex, 16))),
    );
  } catch {
    return text.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  }
}

/** Percent-encodes the bytes above 0x7F that some programs put in a request line or header, one for each character. */
export function encodeRawBytes(text: string): string {
  return text.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}
