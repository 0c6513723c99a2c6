/** A text file, with all that is needed to write it back the way it was written. */
export interface TextFile {
  /** With its own line ends, and without a byte order mark. */
  text: string;
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';
  marked: boolean;
}

const MARK = '\ufeff';

/** What is not Unicode is read as Windows-1252, in which every byte is a character and so survives. */
export function decode(bytes: Uint8Array, cut = false): TextFile {
  const start = `${bytes[0]} ${bytes[1]}`;
  const encoding = start === '255 254' ? 'utf-16le' : start === '254 255' ? 'utf-16be' : 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes, { stream: cut });
    return { text: text.replace(/^\ufeff/, ''), encoding, marked: text.startsWith(MARK) };
  } catch {
    return { text: new TextDecoder('windows-1252').decode(bytes), encoding: 'windows-1252', marked: false };
  }
}

/** A textarea has only line feeds. The lines before and after the edit get their own ends back, and the others the commonest. */
function withLineEnds(edited: string, original: string): string {
  const [before, ends, after] = [original.split(/\r\n|\r|\n/), original.match(/\r\n|\r|\n/g) ?? [], edited.split('\n')];
  const countOf = (end: string): number => ends.filter((one) => one === end).length;
  const [usual] = ['\n', '\r\n', '\r'].sort((a, b) => countOf(b) - countOf(a));
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const endOf = (index: number): string | undefined =>
    index < head ? ends[index] : index >= after.length - tail ? ends[index + before.length - after.length] : undefined;
  return after.map((line, index) => (index === after.length - 1 ? line : line + (endOf(index) ?? usual))).join('');
}

export function encode(edited: string, { text: original, encoding, marked }: TextFile): Uint8Array<ArrayBuffer> {
  const text = (marked ? MARK : '') + withLineEnds(edited, original);
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding === 'windows-1252') {
    const table = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
    return Uint8Array.from(text, (character) => {
      if (table.includes(character)) return table.indexOf(character);
      throw new Error(`This file is not in Unicode, and cannot hold “${character}”.`);
    });
  }
  const units = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++)
    units.setUint16(index * 2, text.charCodeAt(index), encoding === 'utf-16le');
  return new Uint8Array(units.buffer);
}
