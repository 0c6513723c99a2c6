import { isUtf8 } from 'node:buffer';

/** A fold that has cut a UTF-8 sequence in two (RFC 5545 §3.1). */
const FOLD_INSIDE_CHARACTER = /(?<=[\x80-\xf4])(?:\r\n|\r|\n)[ \t](?=[\x80-\xbf])/g;

/** As a stream, because in one call some releases of Node take windows-1252 for ISO-8859-1. */
export function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** The bytes as UTF-8 if they are that, else in the given charset if it is known, else as windows-1252. */
export function decodeBytes(bytes: Buffer, charset?: string): string {
  // ISO-2022-JP has only ASCII bytes.
  if (isUtf8(bytes) && !/2022/.test(charset ?? '')) return bytes.toString();
  try {
    return decodeAs(charset ?? 'windows-1252', bytes);
  } catch {
    return decodeAs('windows-1252', bytes);
  }
}

function utf16Of([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : undefined;
}

/**
 * The text of an iCalendar or vCard file, without a byte order mark. It should be UTF-8. UTF-16 is recognized too, and
 * any other line is in the charset that it names, as in vCard 2.1, or else in windows-1252.
 */
export function decodeText(content: Uint8Array): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const wide = utf16Of(bytes);
  if (wide) return decodeAs(wide, bytes);
  if (isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, '');
  const raw = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  // With their continuations, so that a character is never cut.
  return raw
    .split(/(?<=\n|\r(?!\n))(?![ \t])/)
    .map((line) => {
      if (!/[\x80-\xff]/.test(line)) return line;
      const mended = Buffer.from(line.replace(FOLD_INSIDE_CHARACTER, ''), 'latin1');
      if (isUtf8(mended)) return mended.toString();
      const charset = /;CHARSET="?([\w-]+)/i.exec(line.split(':', 1)[0] ?? '')?.[1];
      return decodeBytes(Buffer.from(line, 'latin1'), charset);
    })
    .join('');
}
