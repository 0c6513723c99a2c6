import { isAscii, isUtf8 } from 'node:buffer';
import { createBody } from '@sabrewing/http-messages';
import type { Entry, OpenFile } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';

/** How much of a file is looked at. It is always its start, so that every range and HEAD get one answer. */
const SAMPLE_BYTES = 2 ** 20;
const REMEMBERED_VERSIONS = 2000;

/** Leaves off a character that the end of the sample may have cut. */
function withoutLastCharacter(bytes: Uint8Array): Uint8Array {
  let end = bytes.length - 1;
  while (end > bytes.length - 4 && ((bytes[end] ?? 0) & 0xc0) === 0x80) end--;
  return bytes.subarray(0, end);
}

/** Only what the bytes prove. ASCII needs no label, and the 8-bit encodings cannot be told apart. */
function charsetOf(sample: Uint8Array, whole: boolean): string | undefined {
  const [first, second, third, fourth] = sample;
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Two more zeros make it the mark of UTF-32.
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? undefined : 'utf-16le';
  const bytes = whole ? sample : withoutLastCharacter(sample);
  // UTF-16 with no mark can pass for UTF-8, but has zeros.
  return !isAscii(bytes) && isUtf8(bytes) && !bytes.includes(0) ? 'utf-8' : undefined;
}

/** Whether the type is one of text that does not say its charset yet. */
export const lacksCharset = (type: string): boolean => type.startsWith('text/') && !/;\s*charset=/i.test(type);

/** With homes, a path means another file to each user. */
const keyOf = ({ user }: DavContext, { path, etag, size, modified }: Entry): string =>
  `${etag}\0${size}\0${modified}\0${path}\0${user?.name}`;

/** Finds the charsets of text files, and remembers those of the latest versions. */
export class Charsets {
  readonly #known = new Map<string, string>();

  /** The parameter to add to the type, which may be empty, if this version has been looked at. */
  recall(context: DavContext, entry: Entry): string | undefined {
    return entry.size === 0 ? '' : this.#known.get(keyOf(context, entry));
  }

  /** Gives the parameter, and the file to go on with: one that was read whole is not read again. */
  async examine(context: DavContext, file: OpenFile): Promise<{ parameter: string; file: OpenFile }> {
    const { entry } = file;
    const length = Math.min(entry.size, SAMPLE_BYTES);
    const sample = await createBody(file.read({ start: 0, end: length - 1 }), { length }).bytes();
    const whole = length === entry.size;
    const charset = charsetOf(sample, whole);
    const parameter = charset ? `; charset=${charset}` : '';
    if (this.#known.size >= REMEMBERED_VERSIONS) this.#known.clear();
    if (entry.etag) this.#known.set(keyOf(context, entry), parameter);
    if (!whole) return { parameter, file };
    const read: OpenFile['read'] = ({ start, end }) => sample.subarray(start, end + 1);
    return { parameter, file: { entry, read, close: () => file.close() } };
  }
}
