import { readFileSync } from 'node:fs';
import { CommandError, reasonOf } from './errors.js';

/** UTF-16 shows in its byte order mark or, without one, in the zero byte of the first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

/** Reads a settings or password file as any editor saves it. A legacy code page is refused: which one is a guess. */
export function readTextFile(file: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    throw new CommandError(`Cannot read ${file}: ${reasonOf(cause)}`, { cause });
  }
  return decodeTextFile(file, bytes);
}

/** The same, for bytes that have been read already. */
export function decodeTextFile(file: string, bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
  const damage = text.search(/[\0\ufffd]/);
  if (damage < 0) return text;
  const line = text.slice(0, damage).split('\n').length;
  throw new CommandError(`${file}, line ${line}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8`);
}

/** Reads and parses a file, and puts its name in front of the parser's complaint. */
export function parseTextFile<T>(file: string, parse: (text: string) => T): T {
  const text = readTextFile(file);
  try {
    return parse(text);
  } catch (cause) {
    throw new CommandError(`${file}: ${reasonOf(cause)}`, { cause });
  }
}
